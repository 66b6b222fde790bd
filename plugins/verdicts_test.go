package plugins_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/plugins"
)

// requireVerdict holds a model to its first line: "# expect: solved OBJECTIVE", or another status.
func requireVerdict(t *testing.T, file, settings string) *framework.Result {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var status framework.Status
	var objective float64
	fields, _ := fmt.Sscanf(string(text), "# expect: %s %g", &status, &objective)
	r := solveNamed(t, file, settings)
	if r.Status != status && (status != framework.Solved || settings == "" || !r.Status.Success()) || fields == 2 && math.Abs(r.Objective-objective) > 1e-4*math.Abs(objective) {
		t.Errorf("%s at %g (%s); want %s %g", r.Status, r.Objective, r.Message, status, objective)
	}
	return r
}

func written(t *testing.T, text string) string {
	file := filepath.Join(t.TempDir(), "model.mod")
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestVerdicts(t *testing.T) {
	files, _ := filepath.Glob("testdata/verdicts/*.mod")
	if len(files) == 0 {
		t.Fatal("no models")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) { requireVerdict(t, file, "") })
	}
}

// Each model is typed for amounts of the size k. Its optimum is a number times a power of k.
func TestVerdictsAtAnySize(t *testing.T) {
	for name, c := range map[string]struct {
		optimum, power float64
		text           string
	}{
		"a can, from a start of another size": {3 * math.Cbrt(2), 2, "var r >= 0, := 1; var h >= 0, := 1; minimize a: 2*r*(r + h); v: r^2*h = k^3;"},
		"a fit, from such a start":            {2, 2, "var a >= 0, := 1; minimize r: (a - k)^2 + (a - 3*k)^2;"},
		"a cubic that is flat at the start":   {2. / 3, 1, "var x >= 0; maximize c: x - x^3/(3*k^2);"},
		"a row that is flat at the start":     {1, 1, "var x; minimize c: x; p: x >= 0 complements (x/k)^6 >= 1;"},
		"a charge above a cap":                {7, 1, "var h >= 0; maximize p: 2*h - max(0, h - 3*k)^2/k;"},
		"a newsvendor":                        {9, 1, "var q >= 0; maximize p: sum {d in 1..3} min(q, 2*k*d) - q/2;"},
		"a kink that is pulled apart":         {5, 1, "var x >= -2*k, <= 4*k, := 2*k; maximize d: abs(x + k);"},
		"a saddle on a disc":                  {-0.5, 2, "var x; var y; var z := k; minimize c: x*y + (z - 2*k)^4/k^2; r: x^2 + y^2 <= k^2;"},
		"a saddle in a box":                   {-1, 2, "var x >= -k, <= k; var y >= -k, <= k; minimize e: x^2 - y^2;"},
		"a ridge between wells":               {-1, 4, "var x; var y; minimize e: x^4 - 2*k^2*x^2 + k^2*y^2;"},
		"two firms":                           {2, 1, "var a; var b; minimize t: a + b; f: a >= 0 complements 2*a + b >= 3*k; g: b >= 0 complements a + 2*b >= 3*k;"},
	} {
		for _, k := range []float64{1e-11, 1e-5, 4e-4, 1, 3e4, 3e8} {
			t.Run(fmt.Sprint(name, " ", k), func(t *testing.T) {
				requireVerdict(t, written(t, fmt.Sprintf("# expect: solved %g\nparam k := %g; %s", c.optimum*math.Pow(k, c.power), k, c.text)), "")
			})
		}
	}
}

// A convex problem is built round a known solution, and then stated in random units.
func TestEveryMethodAgreesInAnyUnits(outer *testing.T) {
	methods := map[string][]string{
		"bounds":     {"", "method=interior", "method=sqp", "method=qp qp=interior", "method=qp qp=active-set", "method=qp qp=gradient-projection", "method=slpcc", "method=auglag"},
		"rows":       {"", "method=interior", "method=sqp", "method=qp qp=interior", "method=qp qp=active-set", "method=auglag"},
		"curved":     {"", "method=interior", "method=sqp"},
		"infeasible": {"", "method=interior", "method=qp qp=interior", "method=qp qp=active-set"},
		"pairs":      {"", "method=interior", "method=lcp", "method=lcp lcp=murty", "method=semismooth", "method=path", "method=enumerate"},
	}
	rapid.Check(outer, func(t *rapid.T) {
		kind := rapid.SampledFrom([]string{"bounds", "rows", "curved", "infeasible", "pairs"}).Draw(t, "kind")
		c := drawConvex(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), kind)
		for _, settings := range methods[kind] {
			r := solve(outer, build(outer, c.describe), settings)
			if kind == "infeasible" {
				if r.Status != framework.Infeasible {
					t.Fatalf("%q: %s: %s", settings, r.Status, r.Message)
				}
				continue
			}
			if !r.Status.Success() || kind != "pairs" && math.Abs(r.Objective/c.objectiveUnit-1) > 1e-4 {
				t.Fatalf("%q: %s (%s) with the objective %g, want 1", settings, r.Status, r.Message, r.Objective/c.objectiveUnit)
			}
			for j, v := range c.solution {
				if math.Abs(r.X[j]*c.units[j]-v) > 1e-3 {
					t.Fatalf("%q: x[%d] is %g, want %g", settings, j, r.X[j]*c.units[j], v)
				}
			}
		}
	})
}

type convex struct {
	kind                  string
	solution, units, rows []float64
	slopes                []float64 // of the objective at the solution
	normal                []float64 // of the row that holds it
	objectiveUnit         float64
}

func drawConvex(rng *rand.Rand, kind string) *convex {
	unit := func() float64 { return math.Pow(10, float64(rng.IntN(13)-6)) }
	c := &convex{kind: kind, objectiveUnit: unit()}
	for j := range 2 + rng.IntN(4) {
		value, slope, normal := 0.5+rng.Float64(), 0.0, 0.5+rng.Float64()
		if j > 0 && rng.IntN(3) == 0 {
			value, slope = 0, value
		}
		if kind == "rows" || kind == "curved" {
			slope += normal
		}
		c.solution, c.slopes, c.normal = append(c.solution, value), append(c.slopes, slope), append(c.normal, normal)
		c.units, c.rows = append(c.units, unit()), append(c.rows, unit())
	}
	return c
}

func (c *convex) describe(m *model.Model) {
	var x, errors []model.Expr
	var total, row model.Expr
	for j, v := range c.solution {
		x = append(x, m.Variable("", 0, inf, 0))
		errors = append(errors, x[j].Scale(c.units[j]).Shift(-v))
		total, row = total.Plus(errors[j]), row.Plus(errors[j].Scale(c.normal[j]))
	}
	objective := total.Pow(2).Scale(0.1).Shift(1)
	for j, e := range errors {
		if objective = objective.Plus(e.Pow(2)).Plus(e.Scale(c.slopes[j])); c.kind == "pairs" {
			m.Pair("", e.Scale(2).Plus(total.Scale(0.2)).Shift(c.slopes[j]).Scale(c.rows[j]), x[j])
		}
	}
	switch c.kind {
	case "pairs":
		return
	case "curved":
		objective, row = objective.Plus(model.Cosh(errors[0])).Shift(-1), row.Minus(errors[1].Pow(2).Scale(0.1))
	case "infeasible":
		m.AtMost("", row.Scale(c.rows[1]), -0.01*c.rows[1])
	}
	if m.Minimise(objective.Scale(c.objectiveUnit)); c.kind != "bounds" {
		m.AtLeast("", row.Scale(c.rows[0]), 0)
	}
}

func TestEveryMethodLeavesASaddle(t *testing.T) {
	for _, method := range []string{"interior", "sqp", "qp", "slpcc", "auglag"} {
		// The start is off the saddle in x, so a method takes steps and lands on it.
		requireVerdict(t, written(t, "# expect: solved -4\nvar x := 1; var y >= -2, <= 2; minimize f: x^2 - y^2;"), "method="+method)
	}
	saddle := build(t, func(m *model.Model) { m.Minimise(m.Free("", 0).Times(m.Free("", 0))) })
	r, err := framework.Verify(t.Context(), saddle, framework.Answer{Status: framework.Solved, Message: "optimal", X: []float64{0, 0}}, configure(t, plugins.NewRegistry(), ""))
	if err != nil || r.Status.Success() || !r.Descends {
		t.Errorf("%+v, %v", r, err)
	}
}

// Second differences of a fine grid have huge multipliers, so a violation of 1e-8 is worth much.
func TestRelaxedRowsBuyNoObjective(t *testing.T) {
	file := written(t, `param n := 2000; var x {0..n};
		minimize f: sum {i in 0..n} (x[i] - i/n*(1 - i/n))^2;
		convex {i in 1..n-1}: x[i-1] - 2*x[i] + x[i+1] >= 0;`)
	const n = 2000
	want := 0.0 // the nearest convex function is the mean
	for i := 0.0; i <= n; i++ {
		miss := i/n*(1-i/n) - (n-1.)/(6*n)
		want += miss * miss
	}
	for _, settings := range []string{"method=interior", "interior.row_relaxation=0"} {
		requireSolved(t, solveNamed(t, file, settings), want)
	}
}

func TestMessagesNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"var x >= 0, := 3; minimize c: x; step: (if x > 1 then x else x - 9) >= 0.5;": "row step jumps by",
		"var x := 1; var y := 1; fix y; a: x^2 = 2; stuck: y*y >= 3;":                 "row stuck is outside its bounds by 2, whatever the variables are",
		"var x; minimize c: x; far: abs(x) <= -1;":                                    "far <= -1",
	} {
		if r := solveNamed(t, written(t, text), "max_iterations=300"); r.Status.Success() || !strings.Contains(r.Message, want) {
			t.Errorf("%s\n%s: %s", text, r.Status, r.Message)
		}
	}
}

func TestKinksStayOutOfSight(t *testing.T) {
	problem := build(t, func(m *model.Model) {
		x, y := m.Free("x", 0), m.Free("y", 0)
		m.Minimise(model.Max(model.Abs(x.Shift(-3)), model.Abs(y)).Plus(model.Abs(x).Scale(0.25)))
		m.AtLeast("sum", model.Abs(x).Plus(y), 5)
	})
	r := solve(t, problem, "")
	if requireSolved(t, r, 2); len(r.X) != 2 || len(r.Duals) != 1 || len(r.BoundDuals) != 2 || r.Structure != problem.Structure() {
		t.Errorf("%+v", r)
	}
	requireSolved(t, solve(t, framework.WarmStart(problem, r.X, r.Duals), "starts=3"), 2)
	checked, err := framework.Verify(t.Context(), problem, framework.Answer{Status: r.Status, X: r.X, Duals: r.Duals}, configure(t, plugins.NewRegistry(), ""))
	if err != nil || !checked.Status.Success() {
		t.Errorf("%+v, %v", checked, err)
	}
	file := "testdata/verdicts/kink-minimax-4.mod"
	if linked, apart := requireVerdict(t, file, ""), requireVerdict(t, file, "transport=process"); linked.Objective != apart.Objective {
		t.Errorf("linked %v, as a process %v", linked.Objective, apart.Objective)
	}
}

type claimant struct{ framework.Answer }

func (c *claimant) Solve(context.Context, *framework.Job) (framework.Answer, error) {
	return c.Answer, nil
}

func TestClaimsNeedEvidence(t *testing.T) {
	bends := func(m *model.Model) { x := m.Variable("", 0, inf, 0); m.Maximise(x.Minus(model.Exp(x.Scale(1e-12)))) }
	line := func(m *model.Model) { x := m.Variable("", 0, inf, 0); m.Maximise(x); m.AtLeast("", x, 1) }
	conflict := func(m *model.Model) { m.AtMost("", m.Variable("", 0, inf, 0), -1) }
	curved := func(m *model.Model) { m.AtMost("", model.Sin(m.Variable("", 0, inf, 0)), -0.5) }
	for name, c := range map[string]struct {
		describe func(*model.Model)
		answer   framework.Answer
		stands   bool
	}{
		"a ray":                      {line, framework.Answer{Status: framework.Unbounded, X: []float64{1}, Proof: []float64{1}}, true},
		"a ray from outside":         {line, framework.Answer{Status: framework.Unbounded, X: []float64{0}, Proof: []float64{1}}, false},
		"a ray of a curve":           {bends, framework.Answer{Status: framework.Unbounded, X: []float64{1}, Proof: []float64{1}}, false},
		"a far point":                {line, framework.Answer{Status: framework.Unbounded, X: []float64{1e12}}, true},
		"a near point":               {line, framework.Answer{Status: framework.Unbounded, X: []float64{9}}, false},
		"a far point before a bend":  {bends, framework.Answer{Status: framework.Unbounded, X: []float64{1e11}}, false},
		"a proof":                    {conflict, framework.Answer{Status: framework.Infeasible, Proved: true, Proof: []float64{-1}}, true},
		"a proof of the wrong sign":  {conflict, framework.Answer{Status: framework.Infeasible, Proved: true, Proof: []float64{1}}, false},
		"a proof from a tangent":     {curved, framework.Answer{Status: framework.Infeasible, Proved: true, Proof: []float64{-1}}, false},
		"a violation that is not so": {line, framework.Answer{Status: framework.Infeasible, X: []float64{2}}, false},
	} {
		r := plugins.NewRegistry()
		if err := r.Register(framework.Component{Kind: framework.KindMethod, Name: "claimant", New: func() any { return &claimant{c.answer} }}); err != nil {
			t.Fatal(err)
		}
		result, err := framework.Solve(t.Context(), build(t, c.describe), configure(t, r, "method=claimant"))
		if err != nil || (result.Status == c.answer.Status) != c.stands {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
	}
}

func TestASquareSystemIsSolvedWhateverItsDuals(t *testing.T) {
	r := plugins.NewRegistry()
	if err := r.Register(framework.Component{Kind: framework.KindMethod, Name: "claimant", New: func() any {
		return &claimant{framework.Answer{Status: framework.Failed, X: []float64{math.Sqrt(2e20)}, Duals: []float64{1e9}}}
	}}); err != nil {
		t.Fatal(err)
	}
	result, err := framework.Solve(t.Context(), build(t, func(m *model.Model) { m.Equal("", m.Free("", 1e10).Pow(2).Shift(-2e20), 0) }), configure(t, r, "method=claimant"))
	if err != nil || result.Status != framework.Solved || result.Duals[0] != 0 {
		t.Errorf("%+v, %v", result, err)
	}
}

// The multipliers of SQP run off on this model, and its QPs' shifts once did without end.
func TestSQPEndsWhenItsMultipliersRunOff(t *testing.T) {
	file := written(t, "var r >= 0; var h >= 0; minimize a: r*(r + h); v: r^2*h = 1e24;")
	if r := solveNamed(t, file, "method=sqp scaling=gradient max_iterations=300"); r.Status == framework.Infeasible || r.Status == framework.Unbounded {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

// Lifting makes an MPCC of this, whose sequence here cannot finish.
func TestAFailedLiftIsFollowedByTheModelAsTyped(t *testing.T) {
	file := written(t, "var x >= -1, <= 4, := 2; maximize d: abs(x) - x^4/32;")
	layers := []framework.Layer{framework.ForModel(file), framework.Assignments("test", "auto.mpcc=interior max_iterations=1", "auto.large=0")}
	r, err := framework.SolveModel(t.Context(), file, nil, configure(t, plugins.NewRegistry(), "", layers...))
	if err != nil {
		t.Fatal(err)
	}
	requireSolved(t, r, 1.5)
}

func TestASlopeOfRoundingNoiseSetsNoUnit(t *testing.T) {
	problem := build(t, func(m *model.Model) {
		x, angle := m.Free("", 3), m.Free("", math.Pi/2)
		m.Maximise(x)
		m.Equal("", x.Minus(model.Sin(angle).Scale(3)), 0)
	})
	requireSolved(t, solve(t, framework.WarmStart(problem, []float64{3, math.Pi / 2}, []float64{1}), ""), 3)
}

// Flowsheets write 1e-20 for "positive", and then set such a fraction to zero. The ions are √(1e-14·0.5) each.
func TestABoundThatOnlySaysPositiveSetsNoUnit(t *testing.T) {
	for lower, solved := range map[float64]bool{1e-20: true, 1e-9: false} {
		r := solve(t, build(t, func(m *model.Model) {
			fraction := func() model.Expr { return m.Variable("", lower, 1.001, lower) }
			absent, water, acid, base := fraction(), fraction(), fraction(), fraction()
			m.Equal("", absent.Scale(1000), 0)
			m.Equal("", acid.Times(base).Minus(water.Scale(1e-14)).Scale(1e14), 0)
			m.Equal("", acid.Minus(base), 0)
			m.Equal("", model.Sum(absent, water, acid, base), 0.5)
		}), "")
		if r.Status.Success() != solved || solved && math.Abs(r.X[2]/math.Sqrt(0.5e-14)-1) > 1e-4 {
			t.Errorf("above %g: %s at %v; %s", lower, r.Status, r.X, r.Message)
		}
	}
}
