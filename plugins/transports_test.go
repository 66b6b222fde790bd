package plugins_test

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/plugins"
)

// A trace is all that a solve tells, but for its times. Go prints a float64 so that it reads back to the same bits.
type trace struct {
	result *framework.Result
	lines  []string
	notes  strings.Builder
}

func traced(run func(framework.Watcher) *framework.Result) *trace {
	t := new(trace)
	withoutTime := func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return a
	}
	t.result = run(framework.Watcher{
		Iteration: func(it framework.Iteration) { t.lines = append(t.lines, fmt.Sprintf("%+v", it)) },
		Log:       slog.New(slog.NewTextHandler(&t.notes, &slog.HandlerOptions{ReplaceAttr: withoutTime})),
	})
	t.result.Elapsed, t.result.Times, t.result.Structure = 0, nil, nil
	r := *t.result
	r.Transport, r.Conflict = 0, nil
	t.lines = append(t.lines, t.notes.String(), fmt.Sprintf("%+v %+v", r, t.result.Conflict))
	return t
}

// requireSameApart solves with the settings, and again with further ones that move something into a process.
func requireSameApart(t *testing.T, run func(settings string, w framework.Watcher) *framework.Result, settings, apart string) *trace {
	t.Helper()
	linked := traced(func(w framework.Watcher) *framework.Result { return run(settings, w) })
	process := traced(func(w framework.Watcher) *framework.Result { return run(settings+" "+apart, w) })
	if linked.result.Counters.Iterations == 0 || linked.result.Transport != 0 || process.result.Transport == 0 {
		t.Errorf("nothing was compared: %+v", linked.result)
	}
	for k, line := range linked.lines {
		if other := process.lines[min(k, len(process.lines)-1)]; line != other {
			t.Fatalf("linked: %s\n%s: %s", line, apart, other)
		}
	}
	return linked
}

func onModel(t *testing.T, name string) func(string, framework.Watcher) *framework.Result {
	return func(settings string, w framework.Watcher) *framework.Result { return solveNamed(t, name, settings, w) }
}

func onBuilt(t *testing.T, describe func(*model.Model)) func(string, framework.Watcher) *framework.Result {
	return func(settings string, w framework.Watcher) *framework.Result {
		return solve(t, build(t, describe), settings, w)
	}
}

func TestEachIngredientGivesTheSameIteratesAsAProcess(t *testing.T) {
	kinds := []framework.Kind{framework.KindPairs, framework.KindHessian, framework.KindScaling, framework.KindRegularisation, framework.KindStop, framework.KindPenalty}
	for _, c := range plugins.NewRegistry().Components() {
		if !slices.Contains(kinds, c.Kind) {
			continue
		}
		settings := fmt.Sprintf("%s=%s", c.Kind, c.Name)
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			settings += " method=interior max_iterations=40"
			requireSameApart(t, onModel(t, toll), settings, string(c.Kind)+".transport=process")
			requireSameApart(t, onModel(t, toll), settings, "method.transport=process")
			// These vectors are long enough for shared memory.
			requireSameApart(t, onModel(t, "luksan:pairs-03"), settings+" problem.size=1500 max_iterations=4", "transport=process")
		})
	}
}

func TestEachMethodGivesTheSameIteratesAsAProcess(t *testing.T) {
	lcp := func(m *model.Model) {
		x, y, z := m.Variable("", 0, inf, 0), m.Variable("", 0, 1, 0), m.Variable("", 0, inf, 2)
		m.Pair("", x.Scale(3).Plus(y).Shift(-2), x)
		m.Pair("", model.Sum(x, y.Scale(2), z).Shift(-5), y)
		m.Pair("", z.Scale(2).Minus(x).Shift(1), z)
	}
	qp := func(m *model.Model) {
		x, y := m.Variable("", 0, 4, 0), m.Free("", 0)
		m.Maximise(x.Times(y).Minus(x.Pow(2)).Minus(y.Shift(-3).Pow(2)))
		m.AtMost("", x.Plus(y), 2)
	}
	infeasible := func(m *model.Model) {
		x, y := m.Free("", 3), m.Free("", 1)
		m.Minimise(x.Plus(y))
		m.AtMost("", x.Pow(2).Plus(y.Pow(2)), 1)
		m.AtLeast("", x.Times(y), 2)
	}
	undefined := func(m *model.Model) { // at its start, so that auto draws others
		x := m.Free("", -0.1)
		m.Minimise(x.Minus(model.Log(x)))
	}
	for name, c := range map[string]struct {
		describe func(*model.Model)
		settings string
		want     string // in the notes
	}{
		"interior":         {everyPair, "method=interior", ""},
		"natural units":    {hs71, "method=interior scaling=natural barrier=adaptive", ""},
		"restoration":      {infeasible, "method=interior", ""},
		"trust region":     {hs71, "method=interior subproblem=trust-region merit=l1", ""},
		"sqp":              {hs71, "method=sqp", ""},
		"sqp with pairs":   {everyPair, "method=sqp", ""},
		"auglag":           {hs71, "method=auglag", ""},
		"qp":               {qp, "method=qp", ""},
		"lcp":              {lcp, "method=lcp", ""},
		"path":             {lcp, "method=path", ""},
		"semismooth":       {lcp, "method=semismooth", ""},
		"extragradient":    {qp, "method=extragradient max_iterations=20", ""},
		"auto":             {everyPair, "", "trying"},
		"several attempts": {infeasible, "", "that ended"},
		"other starts":     {undefined, "", "undefined"},
		"many starts":      {hs71, "starts=3", "start 3 ended"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, apart := range []string{"method.transport=process", "method.transport=process transport=process"} {
				if notes := requireSameApart(t, onBuilt(t, c.describe), c.settings, apart).notes.String(); !strings.Contains(notes, c.want) {
					t.Errorf("the notes lack %q: %s", c.want, notes)
				}
			}
		})
	}
}
