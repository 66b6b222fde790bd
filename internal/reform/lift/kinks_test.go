package lift

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	_ "github.com/mpccfw/mpccfw/internal/machine/seeded"
)

func minimising(describe func(g *expr.Graph) expr.ID) Problem {
	g, inf := expr.NewGraph(2, 0), math.Inf(1)
	return must(Compile(&tape.Model{Structure: framework.Structure{Lower: []float64{-inf, -inf}, Upper: []float64{inf, inf}}, Objective: expr.Function{Root: describe(g)}, Graph: g}))
}

func randomExpression(g *expr.Graph, rng *rand.Rand, depth int) expr.ID {
	if depth == 0 {
		return g.Binary(expr.Add, expr.ID(rng.IntN(2)), g.Constant(rng.NormFloat64()))
	}
	a, b := randomExpression(g, rng, depth-1), randomExpression(g, rng, rng.IntN(depth))
	switch op := []expr.Op{expr.Abs, expr.Max, expr.Min, expr.Add, expr.Sub, expr.Mul, expr.Pow, expr.Tanh, expr.Neg}[rng.IntN(9)]; {
	case op == expr.Pow:
		return g.Binary(op, a, g.Constant(2))
	case op.Operands() == 1:
		return g.Unary(op, a)
	case rng.IntN(3) == 0:
		return g.Binary(op, g.Constant(float64(rng.IntN(3)-1)), a)
	default:
		return g.Binary(op, a, b)
	}
}

// evaluate returns the objective at x, and whether x is feasible.
func evaluate(p framework.Problem, x []float64) (objective float64, feasible bool) {
	const tolerance = 1e-9
	s := p.Structure()
	rows := make([]float64, s.Rows())
	objective, _ = p.Values(x, rows)
	worst := 0.0
	for j, v := range x {
		worst = max(worst, s.Lower[j]-v, v-s.Upper[j])
	}
	for i, c := range rows {
		worst = max(worst, s.RowLower[i]-c, c-s.RowUpper[i])
	}
	for _, pair := range s.Pairs {
		j := pair.Variable
		worst = max(worst, math.Abs(max(min(rows[pair.Row], x[j]-s.Lower[j]), x[j]-s.Upper[j])))
	}
	return objective, worst <= tolerance
}

// The lifted start is feasible and has the model's objective, and no feasible change of the added variables improves on it.
func TestLiftingIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		p, x := minimising(func(g *expr.Graph) expr.ID { return randomExpression(g, rng, 4) }), []float64{rng.NormFloat64(), rng.NormFloat64()}
		lifted, _ := p.Lift(x)
		if lifted == nil {
			return
		}
		want, _ := p.Values(x, nil)
		point := lifted.Structure().Start
		if got, feasible := evaluate(lifted, point); !feasible || math.Abs(got-want) > 1e-9*max(1, math.Abs(want)) {
			t.Fatalf("the lifted start has the objective %g, want %g; feasible: %t", got, want, feasible)
		}
		for range 200 {
			j, change := 2+rng.IntN(len(point)-2), rng.NormFloat64()
			point[j] += change
			if got, feasible := evaluate(lifted, point); !feasible {
				point[j] -= change
			} else if got < want-1e-7*max(1, math.Abs(want)) {
				t.Fatalf("a feasible point has the objective %g, below the model's %g", got, want)
			}
		}
	})
}

func TestOnlyWhatMustBeIsLifted(t *testing.T) {
	abs := func(g *expr.Graph) expr.ID { return g.Unary(expr.Abs, 0) }
	for name, c := range map[string]struct {
		variables, pairs int
		describe         func(g *expr.Graph) expr.ID
	}{
		"|x|":          {1, 0, abs},
		"−|x|":         {2, 1, func(g *expr.Graph) expr.ID { return g.Unary(expr.Neg, abs(g)) }},
		"exp |x|":      {1, 0, func(g *expr.Graph) expr.ID { return g.Unary(expr.Exp, abs(g)) }},
		"y·|x|":        {2, 1, func(g *expr.Graph) expr.ID { return g.Binary(expr.Mul, 1, abs(g)) }},
		"x·|x|":        {0, 0, func(g *expr.Graph) expr.ID { return g.Binary(expr.Mul, 0, abs(g)) }},
		"|x|³":         {0, 0, func(g *expr.Graph) expr.ID { return g.Binary(expr.Pow, abs(g), g.Constant(3)) }},
		"min(x, 1)":    {1, 1, func(g *expr.Graph) expr.ID { return g.Binary(expr.Min, 0, g.Constant(1)) }},
		"max(x, y, 1)": {1, 0, func(g *expr.Graph) expr.ID { return g.Binary(expr.Max, g.Binary(expr.Max, 0, 1), g.Constant(1)) }},
		"if y, |x|":    {0, 0, func(g *expr.Graph) expr.ID { return g.If(1, abs(g), g.Constant(0)) }},
	} {
		variables, pairs := 0, 0
		if lifted, _ := minimising(c.describe).Lift([]float64{1, 1}); lifted != nil {
			variables, pairs = lifted.Structure().Variables()-2, len(lifted.Structure().Pairs)
		}
		if variables != c.variables || pairs != c.pairs {
			t.Errorf("%s adds %d variables and %d pairs, want %d and %d", name, variables, pairs, c.variables, c.pairs)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
