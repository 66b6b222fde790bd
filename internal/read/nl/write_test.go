package nl

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

func writtenText(m *tape.Model) []byte { return Files("m.nl", m)[2].Data }

func valuesAt(m *tape.Model, x []float64) []float64 {
	values := make([]float64, 1+len(m.Rows))
	values[0], _ = must(m.Compile()).Values(x, values[1:])
	return values
}

func TestWritingKeepsTheModel(t *testing.T) {
	m, _ := Parse("m.nl", []byte(asText(everything)))
	again, err := Parse("m.nl", writtenText(m))
	if err != nil {
		t.Fatal(err)
	}
	if x := []float64{1, 5, 3}; !reflect.DeepEqual(again.Structure, m.Structure) || !slices.Equal(valuesAt(again, x), valuesAt(m, x)) {
		t.Errorf("wrote\n%s", writtenText(m))
	}
}

func TestEveryOperatorIsWritten(t *testing.T) {
	for op := expr.Neg; op <= expr.Equal; op++ {
		if op == expr.Sign { // only derivatives have it
			continue
		}
		g := expr.NewGraph(2, 0)
		node := g.Binary(op, 0, expr.ID(op.Operands()-1))
		m := &tape.Model{Graph: g, Objective: expr.Function{Root: g.Unary(expr.Exp, node)}}
		m.Structure = framework.Structure{Lower: []float64{-inf, -inf}, Upper: []float64{inf, inf}}
		again, err := Parse("m.nl", writtenText(m))
		if err != nil {
			t.Fatalf("%v: %v", op, err)
		}
		for _, x := range [][]float64{{0.6, 1.7}, {1.7, 0.6}, {0, 2}, {2, 2}} {
			if got, want := valuesAt(again, x), []float64{math.Exp(op.Apply(x[0], x[1]))}; !floats.Same(got, want) && !floats.EqualApprox(got, want, 1e-14) {
				t.Errorf("%v at %v is %v, want %v", op, x, got, want)
			}
		}
	}
}

// The AMPL Solver Library needs these counts and zeros, which our own reader can do without.
func TestHeaderAndSparsityFollowTheFormat(t *testing.T) {
	g := expr.NewGraph(3, 0)
	shared := g.Unary(expr.Sin, 1)
	m := &tape.Model{Graph: g, Objective: expr.Function{Root: g.Binary(expr.Mul, shared, 0)}}
	m.Rows = []expr.Function{{Root: g.Binary(expr.Sub, shared, 2)}, {Root: g.Binary(expr.Add, 0, g.Constant(4))}}
	m.Structure = framework.Structure{
		Lower: []float64{-inf, 1, 0}, Upper: []float64{inf, 2, inf}, RowLower: []float64{3, -inf}, RowUpper: []float64{3, inf},
		Pairs: []framework.Pair{{Row: 1, Variable: 2}},
	}
	var lines []string
	for line := range strings.Lines(string(writtenText(m))) {
		line, _, _ = strings.Cut(line, "#")
		lines = append(lines, strings.TrimSpace(line))
	}
	const want = "g3 1 1 0|3 2 1 0 1|1 1 1 0 0 0|0 0|2 2 2|0 0 0 1|0 0 0 0 0|3 2|9 4|1 0 0 0 0|V3 0 0|o41|v1|C0|v3|C1|n4|O0 0|o2|v3|v0|" +
		"r|4 3|5 1 3|b|3|0 1 2|2 0|k2|1|2|J0 2|1 0|2 -1|J1 1|0 1|G0 2|0 0|1 0"
	if got := strings.Join(lines, "|"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
