package plugins_test

import (
	"context"
	"log/slog"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/plugins"
)

var lcpComponents = []string{"lemke", "murty", "cottle-dantzig", "van-de-panne", "jacobi", "psor", "interior"}

// linearPairs is 0 ≤ z ⟂ Mz + q ≥ 0, with M by rows.
func linearPairs(matrix, q []float64) func(*model.Model) {
	return func(m *model.Model) {
		z := make([]model.Expr, len(q))
		for j := range z {
			z[j] = m.Variable("", 0, inf, 0)
		}
		for i := range z {
			row := model.Sum()
			for j, v := range matrix[i*len(q):][:len(q)] {
				row = row.Plus(z[j].Scale(v))
			}
			m.Pair("", row.Shift(q[i]), z[i])
		}
	}
}

func TestEachLCPComponentOnBothTransports(t *testing.T) {
	for _, name := range lcpComponents {
		var results [2]*framework.Result
		for k, transport := range []string{"linked", "process"} {
			results[k] = solve(t, build(t, linearPairs([]float64{4, 1, 0, 1, 4, 1, 0, 1, 4}, []float64{-4, 1, -8})), "method=lcp lcp="+name+" transport="+transport)
		}
		if results[0].Status != framework.Solved || !floats.EqualApprox(results[0].X, []float64{1, 0, 2}, 1e-7) || !slices.Equal(results[0].X, results[1].X) {
			t.Errorf("%s: linked %+v\nprocess %+v", name, results[0], results[1])
		}
	}
}

// Brute force over the 2ⁿ sets of positive variables is what enumerate must agree with; for n = 2 that is by hand.
func TestEnumerateDecidesEveryLCP(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		v := make([]float64, 6)
		for k := range v {
			v[k] = float64(rapid.SampledFrom([]int{-3, -2, -1, 1, 2, 5}).Draw(r, "entry"))
		}
		a, b, c, d, p, q := v[0], v[1], v[2], v[3], v[4], v[5]
		det := a*d - b*c
		if det == 0 {
			r.Skip()
		}
		solvable := p >= 0 && q >= 0 || -p/a >= 0 && (q*a-c*p)/a >= 0 || -q/d >= 0 && (p*d-b*q)/d >= 0 || (b*q-d*p)/det >= 0 && (c*p-a*q)/det >= 0
		for _, settings := range []string{"method=enumerate", ""} {
			if got := solve(t, build(t, linearPairs(v[:4], v[4:])), settings); got.Status.Success() != solvable || !solvable && got.Status != framework.Infeasible {
				r.Fatalf("%s: %s (%s), where solvable is %v", settings, got.Status, got.Message, solvable)
			}
		}
	})
}

// A monotone MCP with every kind of bound, whose solution is planted. With slacks, it is written as Pyomo does.
func monotoneMCP(want []float64, slacks bool) func(*model.Model) {
	return func(m *model.Model) {
		bounds := [][2]float64{{0, inf}, {-1, 1}, {-inf, inf}, {-inf, 0}}
		var z, d []model.Expr
		for j, b := range bounds {
			z = append(z, m.Variable("", b[0], b[1], 0))
			nearest := min(max(want[j], b[0]), b[1])
			d = append(d, z[j].Shift(-nearest))
		}
		for j, b := range bounds {
			f := model.Sum(d[j].Scale(2), d[j].Pow(3), d[(j+1)%4], d[(j+3)%4].Scale(-1)).Shift(min(max(want[j], b[0]), b[1]) - want[j])
			if slacks {
				v := m.Free("", 0)
				m.Equal("", v.Minus(f), 0)
				f = v
			}
			m.Pair("", f, z[j])
		}
	}
}

func TestComplementarityMethodsOnMonotoneProblems(t *testing.T) {
	all := []string{"method=auto", "method=josephy", "method=path", "method=path lcp=interior", "method=smoothing", "method=nesqp", "method=projection", "method=extragradient", "method=hyperplane"}
	for _, function := range strings.Fields("min scaled-variable scaled-row fischer-burmeister penalised") {
		all = append(all, "method=semismooth semismooth.rho=2 semismooth.function="+function)
	}
	for _, settings := range all {
		config := configure(t, plugins.NewRegistry(), settings)
		t.Run(settings, rapid.MakeCheck(func(r *rapid.T) {
			want := rapid.SliceOfN(rapid.Map(rapid.IntRange(-8, 8), func(k int) float64 { return float64(k) / 4 }), 4, 4).Draw(r, "want")
			got, err := framework.Solve(t.Context(), build(t, monotoneMCP(want, rapid.Bool().Draw(r, "slacks"))), config)
			want = []float64{max(want[0], 0), min(max(want[1], -1), 1), want[2], min(want[3], 0)}
			if err != nil || got.Status != framework.Solved || !floats.EqualApprox(got.X[:4], want, 1e-6) {
				r.Fatalf("%+v, %v; want %v", got, err, want)
			}
		}))
	}
	requireSolved(t, solve(t, build(t, monotoneMCP([]float64{1, 0.5, 1, -1}, false)), "method=semismooth semismooth.function=product"), 0)
}

// The nearest point to (3, 2) with x + y ≤ 3 and x ≤ 1.5 is (1.5, 1.5); the row's dual is −1.
func nearestInPolygon(m *model.Model) {
	x, y := m.Variable("x", 0, 1.5, 0), m.Variable("y", 0, inf, 0)
	m.Minimise(x.Shift(-3).Pow(2).Plus(y.Shift(-2).Pow(2)))
	m.AtMost("sum", x.Plus(y).Shift(1), 4)
}

func TestMethodsForLinearRows(t *testing.T) {
	for _, settings := range []string{
		"", "method=qp", "method=qp qp=interior", "method=qp qp=interior transport=process", "method=qp qp.step=null-space", "method=qp transport=process",
		"method=projection", "method=extragradient", "method=hyperplane", "method=sqp",
	} {
		r := solve(t, build(t, nearestInPolygon), settings)
		if requireSolved(t, r, 2.5); math.Abs(r.Duals[0]+1) > 1e-6 {
			t.Errorf("%s: the dual is %g", settings, r.Duals[0])
		}
	}
}

func TestSQP(t *testing.T) {
	for _, settings := range []string{"", "merit=l1", "merit=auglag", "qp.step=null-space", "transport=process"} {
		t.Run(settings, func(t *testing.T) {
			requireSolved(t, solve(t, build(t, hs71), "method=sqp "+settings), 17.0140173)
			requireSolved(t, solve(t, build(t, everyPair), "method=sqp "+settings), 4)
			// At the origin the linearised row reads 0 ≥ 4.
			requireSolved(t, solve(t, build(t, func(m *model.Model) {
				x := m.Variable("", -1, 5, 0)
				m.Minimise(x.Shift(-1).Pow(2))
				m.AtLeast("", x.Pow(2), 4)
			}), "method=sqp "+settings), 1)
		})
	}
}

func TestInfeasibleIsProvedAndNamesItsRows(t *testing.T) {
	for _, settings := range []string{"", "method=qp", "method=qp qp=interior"} {
		r := solve(t, build(t, func(m *model.Model) {
			x, y := m.Free("x", 0), m.Free("y", 0)
			m.Minimise(x.Pow(2).Plus(y.Pow(2)))
			m.AtLeast("supply", x.Plus(y), 3)
			m.AtMost("idle", x.Minus(y), 50)
			m.AtMost("budget", x.Plus(y), 2)
		}), settings)
		if r.Status != framework.Infeasible || !strings.HasSuffix(r.Message, ": supply >= 3, budget <= 2") {
			t.Errorf("%s: %s: %s", settings, r.Status, r.Message)
		}
	}
}

// Lemke's method ends on a ray for this bimatrix game, which has a solution.
// The row's gradient vanishes at the start, and the model is feasible.
func TestAStallOfSQPIsNoProof(t *testing.T) {
	r := solve(t, build(t, func(m *model.Model) { m.AtLeast("far", m.Free("", 0).Pow(4), 1) }), "method=sqp")
	if r.Status != framework.Failed || !strings.HasSuffix(r.Message, ": far") {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

func TestARayIsNoProof(t *testing.T) {
	game := linearPairs([]float64{0, 0, 10, 20, 0, 0, 30, 15, 10, 20, 0, 0, 30, 15, 0, 0}, []float64{-1, -1, -1, -1})
	if r := solve(t, build(t, game), "method=lcp"); r.Status != framework.Failed || !strings.Contains(r.Message, "ray") {
		t.Errorf("lemke: %s: %s", r.Status, r.Message)
	}
	var log strings.Builder
	requireSolved(t, solve(t, build(t, game), "", framework.Watcher{Log: slog.New(slog.NewTextHandler(&log, nil))}), 0)
	if !strings.Contains(log.String(), "is an LCP") || !strings.Contains(log.String(), "that ended failed") {
		t.Errorf("the log does not say what auto chose, and why:\n%s", &log)
	}
}

type boastful struct{ status framework.Status }

func (boastful) Setup(sparse.Pattern, framework.LinearSolver) error { return nil }
func (b boastful) Solve(context.Context, *framework.LCP, []float64) (framework.Outcome, error) {
	return framework.Outcome{Status: b.status, Proof: []float64{1}}, nil
}

func TestFalseClaimsOfAComponentFail(t *testing.T) {
	for _, status := range []framework.Status{framework.Solved, framework.Infeasible, framework.Unbounded} {
		registry := plugins.NewRegistry()
		if err := registry.Register(framework.Component{Kind: framework.KindLCP, Name: "boastful", New: func() any { return boastful{status} }}); err != nil {
			t.Fatal(err)
		}
		r, err := framework.Solve(t.Context(), build(t, linearPairs([]float64{1}, []float64{-1})), configure(t, registry, "method=lcp lcp=boastful"))
		if err != nil || r.Status != framework.Failed {
			t.Errorf("the claim %s gives %+v, %v", status, r, err)
		}
	}
}

// For F(x) = x − p the solution is the projection of p, which Moreau's decomposition characterises.
func TestVIsOnCones(t *testing.T) {
	for _, method := range []string{"auto", "projection", "extragradient", "hyperplane", "cone-newton"} {
		config := configure(t, plugins.NewRegistry(), "method="+method)
		t.Run(method, rapid.MakeCheck(func(r *rapid.T) {
			p, slope := rapid.SliceOfN(rapid.Float64Range(-5, 5), 3, 3).Draw(r, "p"), rapid.Float64Range(0.1, 2).Draw(r, "slope")
			f := func(x, out []float64) error {
				out[0], out[1], out[2] = 2*x[0]+x[1]-p[0], x[1]-x[0]-p[1], 3*x[2]-p[2]
				return nil
			}
			got, err := framework.SolveVI(t.Context(), framework.VI{F: f, Start: make([]float64, 3), Cones: []framework.Cone{{Size: 3, Slope: slope}}}, config)
			if err != nil || got.Status != framework.Solved {
				r.Fatalf("%+v, %v", got, err)
			}
			x, w := got.X, make([]float64, 3)
			if _ = f(x, w); math.Hypot(x[1], x[2]) > slope*x[0]+1e-6 || slope*math.Hypot(w[1], w[2]) > w[0]+1e-6 || math.Abs(floats.Dot(x, w)) > 1e-6 {
				r.Fatalf("x = %v and F = %v are not complementary on the cone", x, w)
			}
		}))
	}
}

func tridiagonal(n int, lowerOnly bool) sparse.Matrix {
	m := sparse.Matrix{Pattern: sparse.Pattern{Cols: n, Start: []int32{0}}}
	for i := range n {
		for j := max(0, i-1); j < min(n, i+2) && (j <= i || !lowerOnly); j++ {
			m.Index, m.Values = append(m.Index, int32(j)), append(m.Values, 3-4*math.Abs(float64(i-j)))
		}
		m.Start = append(m.Start, int32(m.Len()))
	}
	return m
}

// sequences returns a time step for each solver.
func sequences(t testing.TB, n int) map[string]func() {
	steps, time := map[string]func(){}, 0.0
	add := func(settings string, load []float64, solve func(context.Context) (framework.Outcome, error)) {
		ctx := t.Context()
		steps[settings] = func() {
			time += 0.05
			for i := range load {
				load[i] = math.Sin(time + float64(i))
			}
			if o, err := solve(ctx); err != nil || o.Status != framework.Solved {
				t.Fatalf("%s: %+v, %v", settings, o, err)
			}
		}
	}
	for _, name := range lcpComponents {
		m := tridiagonal(n, false)
		s, err := framework.NewLCPSequence(t.Context(), m.Pattern, configure(t, plugins.NewRegistry(), "lcp="+name))
		if err != nil {
			t.Fatal(err)
		}
		s.M = m
		add("lcp="+name, s.Q, s.Solve)
	}
	for name, rows := range map[string]sparse.Matrix{"active-set": tridiagonal(n, true), "interior": tridiagonal(n, true), "gradient-projection": {}} {
		h := tridiagonal(n, true)
		s, err := framework.NewQPSequence(t.Context(), h.Pattern, rows.Pattern, configure(t, plugins.NewRegistry(), "qp="+name))
		if err != nil {
			t.Fatal(err)
		}
		s.Hessian, s.Jacobian = h, rows
		clear(s.Lower)
		copy(s.RowUpper, slices.Repeat([]float64{0.7}, n))
		add("qp="+name, s.Gradient, s.Solve)
	}
	return steps
}

func TestSequencesDoNotAllocate(t *testing.T) {
	for settings, step := range sequences(t, 20) {
		for range 130 {
			step()
		}
		// The linear solver may plan its pivots anew, a few times in all.
		if allocations := min(testing.AllocsPerRun(50, step), testing.AllocsPerRun(50, step)); allocations > 0 {
			t.Errorf("%s allocates %g times in a step", settings, allocations)
		}
	}
}

func TestSequencesRefuseBadValues(t *testing.T) {
	s, err := framework.NewLCPSequence(t.Context(), sparse.Diagonal(2), configure(t, plugins.NewRegistry(), ""))
	if err != nil {
		t.Fatal(err)
	}
	s.Q[1] = math.NaN()
	if o, err := s.Solve(t.Context()); err == nil || err.Error() != "Q[1] is NaN" || !reflect.DeepEqual(o, framework.Outcome{Status: framework.Failed}) {
		t.Errorf("%+v, %v", o, err)
	}
}

func BenchmarkTimeStep(b *testing.B) {
	for settings, step := range sequences(b, 100) {
		b.Run(settings, func(b *testing.B) {
			for b.Loop() {
				step()
			}
		})
	}
}
