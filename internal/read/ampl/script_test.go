package ampl

import (
	"io"
	"io/fs"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// FuzzScript requires that a script ends, or gives an error, without a panic. Each solve returns its start.
func FuzzScript(f *testing.F) {
	const model = "set S := {'a', 'b c'}; param p{S} default 2; var x{S} >= 0; var z = sum{s in S} x[s]; minimize f: z^2; c{s in S}: x[s] + 1 <= p[s];"
	for _, script := range []string{
		"solve; display x, c.body, c.slack, x.rc, z, S, {s in S} (x[s], p[s]), solve_result;",
		"for {s in S} { let p[s] := 3; drop c[s]; solve; printf '%*s %g %q\\n', 4, s, c[s].dual, s > out; } close;",
		"option a 1, b 'x' $a; option; option display_round 2; print {s in S}: s, $b; display {s in S}: x[s].ub, f;",
		"k: z >= 0 complements x['a'] >= 1; var y, obj f 2, coeff c['a'] 1; fix x; solve; display k.Lslack, c.ub, f; reset; exit 1;",
	} {
		f.Add(model + script)
	}
	f.Fuzz(func(_ *testing.T, text string) {
		m := newMachine(func(path string) ([]byte, error) {
			if path != "m.run" {
				return nil, fs.ErrNotExist
			}
			return []byte(text), nil
		}, smallLimits)
		solves := 0
		m.scope.Prints, m.script = true, &script{Host: Host{Out: io.Discard, Warn: func(string) {}, Solve: func(model *tape.Model, _ string) (*framework.Result, error) {
			if solves++; solves > 20 {
				return nil, io.EOF
			}
			s := &model.Structure
			return &framework.Result{Structure: s, X: s.Start, BoundDuals: s.Start, Duals: make([]float64, s.Rows())}, nil
		}}}
		_ = m.runAll([]string{"m.run"}) // most texts have mistakes
	})
}
