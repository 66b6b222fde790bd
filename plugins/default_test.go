package plugins_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/plugins"
)

// The model is strictly convex, so its answer is unique; and a solve's final check, which knows nothing of presolve, tests the duals.
func TestPresolveKeepsTheAnswerAndRestoresTheDuals(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		problem := build(outer, func(m *model.Model) {
			var x, costs []model.Expr
			for j := range 8 {
				x = append(x, m.Variable("", 0, 4, 1))
				costs = append(costs, x[j].Shift(-3*rng.NormFloat64()).Pow(2))
			}
			if m.Minimise(model.Sum(costs...)); rng.IntN(2) == 0 {
				m.Maximise(model.Sum(costs...).Scale(-1))
			}
			// Each row holds at the origin.
			for range 6 {
				a, b, slope := x[rng.IntN(4)], x[4+rng.IntN(4)], 0.5+rng.Float64()
				switch rng.IntN(6) {
				case 0:
					m.AtLeast("", a.Scale(-slope), -rng.Float64())
				case 1:
					m.Equal("", b.Scale(slope), 0)
				case 2:
					m.AtMost("", a.Scale(slope).Plus(b), 0)
				case 3:
					m.AtMost("", a.Minus(b.Scale(slope)), 0)
				case 4:
					m.AtMost("", a.Pow(2).Plus(b), 1)
				case 5:
					m.Pair("", b.Shift(slope), m.Variable("", 0, inf, 1))
				}
			}
		})
		with, without := solve(outer, problem, "method=interior"), solve(outer, problem, "interior.presolve=false interior.softness=1")
		if with.Status != framework.Solved || !without.Status.Success() || !floats.EqualApprox(with.X, without.X, 1e-3) {
			t.Fatalf("with presolve %s at %v; without, %s at %v", with.Message, with.X, without.Message, without.X)
		}
	})
}

// The equations are dependent, and their Jacobian vanishes in one direction at the answer.
func TestSoftEquationsEndExact(t *testing.T) {
	r := solve(t, build(t, func(m *model.Model) {
		x, y, z := m.Variable("", 0, inf, 2), m.Variable("", 0, inf, 2), m.Free("", 2)
		m.Minimise(model.Sum(x.Shift(-1).Pow(2), y.Shift(-1).Pow(2), z.Pow(2)))
		m.Equal("", x.Pow(2).Plus(z), 4)
		m.Equal("", x.Pow(2).Plus(z).Scale(3), 12)
		m.Equal("", y.Plus(z.Pow(2)), 0)
	}), "interior.softness=1")
	if !r.Status.Success() || !floats.EqualApprox(r.X, []float64{2, 0, 0}, 1e-3) || r.Residuals.Feasibility > 1e-7 {
		t.Errorf("%s at %v, with the violation %g", r.Message, r.X, r.Residuals.Feasibility)
	}
}

// firstOrder hides a problem's Hessian, and its pattern.
type firstOrder struct {
	framework.Problem
	t *testing.T
}

func (p firstOrder) Structure() *framework.Structure {
	s := *p.Problem.Structure()
	s.FirstOrder, s.Hessian = true, sparse.Pattern{}
	return &s
}

func (p firstOrder) Hessian([]float64, float64, []float64, []float64) error {
	p.t.Error("the Hessian was asked for")
	return nil
}

func TestGradientsAloneSuffice(t *testing.T) {
	requireSolved(t, solve(t, firstOrder{build(t, hs71), t}, ""), 17.0140173)
	requireSolved(t, solve(t, firstOrder{build(t, everyPair), t}, ""), 4)
	valley := solve(t, firstOrder{build(t, func(m *model.Model) {
		var terms []model.Expr
		for range 500 {
			x, y := m.Free("", -1.2), m.Free("", 1)
			terms = append(terms, y.Minus(x.Pow(2)).Pow(2).Scale(100), x.Shift(-1).Pow(2))
		}
		m.Minimise(model.Sum(terms...))
	}), t}, "")
	if requireSolved(t, valley, 0); valley.Counters.Gradients > 200 {
		t.Errorf("%d gradients for 1000 variables", valley.Counters.Gradients)
	}
}

// Without an answer, every assembly gets its turn.
func TestTheLastAssemblyKeepsTheVerdict(t *testing.T) {
	for _, paired := range []bool{false, true} {
		problem := build(t, func(m *model.Model) {
			x, y := m.Variable("", 0, inf, 1), m.Variable("", 0, inf, 1)
			m.AtMost("", model.Sum(x.Shift(-2).Pow(2), y.Shift(-2).Pow(2)), 1)
			if paired {
				m.Pair("", y, x)
			} else {
				m.AtMost("", x.Plus(y), 1)
			}
		})
		for _, p := range []framework.Problem{problem, firstOrder{problem, t}} {
			if r := solve(t, p, ""); r.Status != framework.Infeasible {
				t.Errorf("paired %t, %T: %s: %s", paired, p, r.Status, r.Message)
			}
		}
	}
}

func solveInTurn(t *testing.T, describe func(m *model.Model), sequence string) *framework.Result {
	t.Helper()
	layer := framework.Assignments("test", "auto.nlp="+sequence, "auto.large=0")
	r, err := framework.Solve(t.Context(), build(t, describe), configure(t, plugins.NewRegistry(), "", layer))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestOneVerdictAmongOtherEndsDoesNotStand(t *testing.T) {
	r := solveInTurn(t, func(m *model.Model) { m.AtMost("", m.Free("", 3).Pow(2), -1) }, "method=interior max_iterations=1; method=interior")
	if r.Status != framework.Failed || !strings.Contains(r.Message, "only 1 of 2") {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

func TestAMovedStartMayBeUndefined(t *testing.T) {
	narrow := func(m *model.Model) { m.Maximise(model.Log(m.Free("", 5e-4).Pow(2).Scale(-1e6).Shift(1))) }
	requireSolved(t, solveInTurn(t, narrow, "method=interior max_iterations=1; method=interior interior.jitter=9; method=interior"), 0)
}

func TestALaterAssemblyTakesOver(t *testing.T) {
	r := solveInTurn(t, hs71, "method=lcp; method=interior max_iterations=2; method=interior barrier=adaptive")
	requireSolved(t, r, 17.0140173)
	if alone := solve(t, build(t, hs71), "barrier=adaptive"); r.Counters.Iterations != 2+alone.Counters.Iterations {
		t.Errorf("%d iterations, want 2 and then %d", r.Counters.Iterations, alone.Counters.Iterations)
	}
}

// The start is on the worse of two branches, and each has a strict local minimum.
func TestASecondOpinionFindsTheOtherBranch(t *testing.T) {
	problem := build(t, func(m *model.Model) {
		x, y := m.Variable("", 0, inf, 3), m.Variable("", 0, inf, 0)
		m.Minimise(x.Shift(-2).Pow(2).Plus(y.Shift(-3).Pow(2)))
		m.Pair("", y, x)
	})
	requireSolved(t, solve(t, problem, "auto.cheap=0 auto.search="), 9)
	requireSolved(t, solve(t, problem, "auto.cheap=0"), 4)
	if r := solve(t, problem, "auto.search="); math.Abs(r.Objective-4) > 1e-6 {
		t.Errorf("the objective is %g, want 4", r.Objective)
	}
}

func TestAwkwardStartsAreLeft(t *testing.T) {
	for name, c := range map[string]struct {
		objective float64
		describe  func(m *model.Model)
	}{
		"a logarithm of zero": {0, func(m *model.Model) {
			x, y := m.Free("", 0), m.Free("", 0)
			m.Minimise(x.Shift(-1).Pow(2).Plus(y.Shift(-2).Pow(2)))
			m.AtLeast("", model.Log(x).Plus(model.Log(y)), 0)
		}},
		"a saddle": {-0.25, func(m *model.Model) {
			x, y := m.Free("", 0), m.Free("", 0)
			m.Minimise(x.Pow(2).Minus(y.Pow(2)).Plus(y.Pow(4)))
		}},
		"a maximum": {-1, func(m *model.Model) { m.Minimise(m.Variable("", -1, 1, 0).Pow(2).Scale(-1)) }},
	} {
		t.Run(name, func(t *testing.T) { requireSolved(t, solve(t, build(t, c.describe), ""), c.objective) })
	}
	nowhere := solve(t, build(t, func(m *model.Model) { m.AtLeast("root", model.Sqrt(m.Free("", 0).Pow(2).Scale(-1).Shift(-4)), 1) }), "")
	if nowhere.Status != framework.Failed || !strings.Contains(nowhere.Message, "row root is undefined at the start point, where it takes sqrt(-4)") {
		t.Errorf("%s: %s", nowhere.Status, nowhere.Message)
	}
}

func TestPresolveFixesNothingWhereADerivativeIsUndefined(t *testing.T) {
	requireSolved(t, solve(t, build(t, func(m *model.Model) {
		x, y := m.Variable("", 0, 9, 1), m.Free("", 0)
		m.Minimise(x.Times(model.Sqrt(x)).Plus(y.Shift(-1).Pow(2)))
		m.Equal("", x, 0)
	}), "method=interior"), 0)
}

// The lowest line above a parabola. Many rows are nearly active, and a face of them all would have dense factors.
func TestAnLPWithFarMoreRowsThanVariables(t *testing.T) {
	r := solve(t, build(t, func(m *model.Model) {
		constant, slope := m.Free("", 0), m.Free("", 0)
		m.Minimise(constant.Plus(slope.Scale(0.5)))
		for k := range 5001 {
			at := float64(k) / 5000
			m.AtLeast("", constant.Plus(slope.Scale(at)), -at*at)
		}
	}), "method=qp qp=interior")
	requireSolved(t, r, -0.25)
}

func TestTheDefaultPresetSpellsOutTheDefault(t *testing.T) {
	values := map[string]any{}
	for _, s := range configure(t, plugins.NewRegistry(), "").Settings() {
		values[s.Key] = s.Value
	}
	named := 0
	for _, s := range configure(t, plugins.NewRegistry(), "preset=default").Settings() {
		if strings.HasPrefix(s.Key, "attempts.") {
			named, values[s.Key] = named+1, s.Option.Default
		}
		if s.Key != "preset" && s.Value != values[s.Key] {
			t.Errorf("%s is %q in the preset, and %q by default", s.Key, s.Value, values[s.Key])
		}
	}
	if named != len(configs.Default("attempts")) {
		t.Errorf("the preset names %d attempts, and the default %d", named, len(configs.Default("attempts")))
	}
}

func TestAttemptsGoByName(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(file, []byte("auto: {nlp: [brief, sqp]}\nattempts: {brief: method=interior max_iterations=2}\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	r, err := framework.Solve(t.Context(), build(t, hs71), configure(t, plugins.NewRegistry(), "", framework.File(file)))
	if want := 2 + solve(t, build(t, hs71), "method=sqp").Counters.Iterations; err != nil || r.Counters.Iterations != want {
		t.Errorf("%+v, %v; want %d iterations", r, err, want)
	}
	if r := solveInTurn(t, hs71, "sofft"); !strings.Contains(r.Message, `did you mean "soft"`) {
		t.Error(r.Message)
	}
}
