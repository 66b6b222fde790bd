package tape

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	_ "github.com/mpccfw/mpccfw/internal/machine/seeded"
)

// grower makes random expressions that share parts, have wide sums, and stay inside every domain.
type grower struct {
	*expr.Graph
	rng  *rand.Rand
	made []expr.ID
}

func (g *grower) grow(depth int) expr.ID {
	switch choice := g.rng.IntN(10); {
	case choice == 0 && len(g.made) > 0:
		return g.made[g.rng.IntN(len(g.made))]
	case depth == 0 && choice == 1:
		return g.Constant(g.rng.NormFloat64())
	case depth == 0:
		return expr.ID(g.rng.IntN(g.Variables))
	}
	g.made = append(g.made, g.operator(depth-1))
	return g.made[len(g.made)-1]
}

func (g *grower) operator(depth int) expr.ID {
	unit := func() expr.ID { return g.Binary(expr.Mul, g.Constant(0.8), g.Unary(expr.Sin, g.grow(depth))) }
	aboveOne := func() expr.ID { return g.Binary(expr.Add, g.Constant(2), unit()) }
	pick := func(ops ...expr.Op) expr.Op { return ops[g.rng.IntN(len(ops))] }
	switch g.rng.IntN(9) {
	case 0:
		return g.Unary(pick(expr.Asin, expr.Acos, expr.Atanh, expr.Tan, expr.Exp, expr.Sinh, expr.Cosh), unit())
	case 1:
		return g.Unary(pick(expr.Sqrt, expr.Log, expr.Acosh, expr.Abs), aboveOne())
	case 2:
		return g.Unary(pick(expr.Neg, expr.Cos, expr.Atan, expr.Tanh, expr.Asinh), g.grow(depth))
	case 3:
		return g.Binary(pick(expr.Div, expr.Atan2), g.grow(depth), aboveOne())
	case 4:
		return g.Binary(expr.Pow, aboveOne(), []expr.ID{g.Constant(float64(g.rng.IntN(13)-6) / 2), unit()}[g.rng.IntN(2)])
	case 5:
		sum := g.grow(depth)
		for range g.rng.IntN(12) {
			sum = g.Binary(pick(expr.Add, expr.Sub), sum, g.grow(g.rng.IntN(min(depth, 1)+1)))
		}
		return sum
	case 6: // the branch not taken is undefined
		return g.If(g.Binary(expr.Less, unit(), aboveOne()), g.grow(depth), g.Unary(expr.Sqrt, g.Unary(expr.Neg, aboveOne())))
	case 7:
		return g.Binary(pick(expr.Min, expr.Max), unit(), aboveOne())
	}
	return g.Binary(expr.Mul, g.grow(depth), unit())
}

// interpret is the definition of a model's values: the objective, then the rows.
func interpret(m *Model, x []float64) (values []float64) {
	node := make([]float64, len(m.Graph.Nodes))
	copy(node, x)
	for id, n := range m.Graph.Nodes {
		if n.Op == expr.Constant {
			node[id] = n.Value()
		} else if n.Op != expr.Variable {
			node[id] = n.Op.Apply(node[n.A], node[n.B])
		}
	}
	for _, f := range append([]expr.Function{m.Objective}, m.Rows...) {
		v := node[f.Root]
		for _, term := range f.Linear {
			v += term.Coefficient * x[term.Variable]
		}
		values = append(values, v)
	}
	return values
}

// difference is of the fourth order.
func difference(f func(x []float64) []float64, x []float64, j int) []float64 {
	const h = 1e-5
	sum := make([]float64, len(f(x)))
	for k, weight := range []float64{1, -8, 0, 8, -1} {
		shifted := slices.Clone(x)
		shifted[j] += float64(k-2) * h
		for i, v := range f(shifted) {
			sum[i] += weight * v / (12 * h)
		}
	}
	return sum
}

func lagrangianGradient(p framework.Problem, weights []float64) func(x []float64) []float64 {
	return func(x []float64) []float64 {
		gradient, jacobian := make([]float64, len(x)), sparse.NewMatrix(p.Structure().Jacobian)
		_ = p.Derivatives(x, gradient, jacobian.Values)
		for j := range gradient {
			gradient[j] *= weights[0]
		}
		jacobian.AddMulTransposed(gradient, weights[1:])
		return gradient
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	withIntermediates := 0
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n, rows := 1+rng.IntN(14), rng.IntN(4)
		g := &grower{Graph: expr.NewGraph(n, 0), rng: rng}
		m := &Model{Graph: g.Graph, Objective: expr.Function{Root: g.grow(4)}}
		x, weights := make([]float64, n), []float64{rng.NormFloat64()}
		for range rows {
			m.Rows = append(m.Rows, expr.Function{Root: g.grow(rng.IntN(5)), Linear: []expr.Term{{Variable: int32(rng.IntN(n)), Coefficient: 3}}})
			weights = append(weights, float64(rng.IntN(5)-2))
		}
		for j := range x {
			x[j] = rng.NormFloat64()
		}
		p := must(m.Compile())
		if p.second.outer != nil {
			withIntermediates++
		}
		agree := func(what string, got, want []float64, tolerance float64) {
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }) {
				t.Fatalf("%s: %v, want %v", what, got, want)
			}
		}

		values := make([]float64, 1+rows)
		values[0], _ = p.Values(x, values[1:])
		agree("values", values, interpret(m, x), 1e-10)
		gradient, jacobian, hessian := make([]float64, n), sparse.NewMatrix(p.Structure().Jacobian), sparse.NewMatrix(p.Structure().Hessian)
		if err := hessian.CheckLower(n); err != nil {
			t.Fatal(err)
		}
		_ = p.Hessian(x, weights[0], weights[1:], hessian.Values)
		_ = p.Derivatives(x, gradient, jacobian.Values)
		for j := range n {
			unit, first, second := make([]float64, n), make([]float64, 1+rows), make([]float64, n)
			unit[j], first[0] = 1, gradient[j]
			jacobian.AddMul(first[1:], unit)
			agree("first derivatives", first, difference(func(x []float64) []float64 { return interpret(m, x) }, x, j), 1e-6)
			hessian.AddMulSymmetric(second, unit)
			agree("second derivatives", second, difference(lagrangianGradient(p, weights), x, j), 1e-5)
		}
	})
	if withIntermediates < 20 {
		t.Errorf("only %d models had intermediates in their Hessians", withIntermediates)
	}
}

// chain has n − 1 rows sin(xⱼ − xⱼ₊₁)·xⱼ and the chained Rosenbrock objective.
func chain(n int) *Model {
	g := expr.NewGraph(n, 0)
	m := &Model{Graph: g, Objective: expr.Function{Root: g.Constant(0)}}
	square := func(a expr.ID) expr.ID { return g.Binary(expr.Pow, a, g.Constant(2)) }
	for j := range expr.ID(n - 1) {
		m.Objective.Root = g.Binary(expr.Add, m.Objective.Root, square(g.Binary(expr.Sub, square(j), j+1)))
		m.Rows = append(m.Rows, expr.Function{Root: g.Binary(expr.Mul, g.Unary(expr.Sin, g.Binary(expr.Sub, j, j+1)), j)})
	}
	return m
}

func TestBatchesLongerThanTheLanes(t *testing.T) {
	const n = 2*lanes + 7
	m := chain(n)
	p, x, got := must(m.Compile()), make([]float64, n), make([]float64, n)
	for j := range x {
		x[j] = math.Cos(float64(j))
	}
	got[0], _ = p.Values(x, got[1:])
	if want := interpret(m, x); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("values %v, want %v", got, want)
	}
	if entries := p.Structure().Hessian.Len(); entries != 2*n-1 {
		t.Errorf("the tridiagonal Hessian has %d entries", entries)
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	const n = 512*lanes + 5
	evaluate := func(threads int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		p, x := must(chain(n).Compile()), make([]float64, n)
		for j := range x {
			x[j] = math.Cos(float64(j))
		}
		values, gradient := make([]float64, n), make([]float64, n)
		jacobian, hessian := make([]float64, p.Structure().Jacobian.Len()), make([]float64, p.Structure().Hessian.Len())
		values[0], _ = p.Values(x, values[1:])
		_ = p.Derivatives(x, gradient, jacobian)
		_ = p.Hessian(x, 1, x[1:], hessian)
		if shared := p.apart[1] != nil; !shared {
			t.Fatalf("with %d threads, work was shared: %v", threads, shared)
		}
		return slices.Concat(values, gradient, jacobian, hessian)
	}
	if !slices.Equal(evaluate(1), evaluate(3)) {
		t.Error("three threads give other numbers than one")
	}
}

func TestHessianOfAQuadraticProgram(t *testing.T) {
	g := expr.NewGraph(2, 0)
	objective := g.Binary(expr.Mul, g.Binary(expr.Sub, g.Binary(expr.Mul, g.Constant(3), 0), 1), 0) // (3x − y)·x
	m := &Model{Graph: g, Objective: expr.Function{Root: objective}, Rows: []expr.Function{{Root: g.Binary(expr.Add, 0, 1)}}}
	p, got := must(m.Compile()), make([]float64, 2)
	for _, sigma := range []float64{2, -1} {
		if _ = p.Hessian([]float64{5, sigma}, sigma, []float64{7}, got); !slices.Equal(got, []float64{6 * sigma, -sigma}) {
			t.Errorf("with σ = %g the Hessian is %v", sigma, got)
		}
	}
}

func TestDeepNesting(t *testing.T) {
	g, want, slope := expr.NewGraph(1, 0), 1.0, 1.0
	root := expr.ID(0)
	for range 100_000 {
		root, want, slope = g.Unary(expr.Sin, root), math.Sin(want), slope*math.Cos(want)
	}
	p, gradient := must((&Model{Graph: g, Objective: expr.Function{Root: root}}).Compile()), []float64{0}
	got, _ := p.Values([]float64{1}, nil)
	_ = p.Derivatives([]float64{1}, gradient, nil)
	if got != want || math.Abs(gradient[0]/slope-1) > 1e-9 {
		t.Errorf("value %g and slope %g, want %g and %g", got, gradient[0], want, slope)
	}
}

func TestExplainFindsTheOperationInASharedExpression(t *testing.T) {
	g := expr.NewGraph(2, 0)
	shared := g.Unary(expr.Log, g.Binary(expr.Sub, 0, 1))
	m := &Model{Graph: g, Objective: expr.Function{Root: shared}, Rows: []expr.Function{
		{Root: g.Unary(expr.Exp, shared)}, {Root: g.Unary(expr.Exp, 0)}, {Root: g.Binary(expr.Div, 1, 0)},
	}}
	explainer := must(m.Compile())
	for row, want := range []string{"log(-2)", "log(-2)", "", "2 / 0"} {
		if got := explainer.Explain([]float64{0, 2}, row-1); got != want {
			t.Errorf("row %d: %q, want %q", row-1, got, want)
		}
	}
}

func BenchmarkEvaluate(b *testing.B) {
	const n = 100_000
	m := chain(n)
	b.Run("compile", func(b *testing.B) {
		for b.Loop() {
			must(m.Compile())
		}
	})
	p := must(m.Compile())
	x, rows, gradient := make([]float64, n), slices.Repeat([]float64{1}, n-1), make([]float64, n)
	jacobian, hessian := make([]float64, p.Structure().Jacobian.Len()), make([]float64, p.Structure().Hessian.Len())
	b.Run("iteration", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			x[0]++
			_, _ = p.Values(x, rows)
			_ = p.Derivatives(x, gradient, jacobian)
			_ = p.Hessian(x, 1, rows, hessian)
		}
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
