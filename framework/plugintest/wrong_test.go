package plugintest_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	f "github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/framework/plugintest"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/plugins"
	"github.com/mpccfw/mpccfw/plugins/barrier"
	"github.com/mpccfw/mpccfw/plugins/hessian"
	"github.com/mpccfw/mpccfw/plugins/merit"
	"github.com/mpccfw/mpccfw/plugins/pairs"
	"github.com/mpccfw/mpccfw/plugins/penalty"
	"github.com/mpccfw/mpccfw/plugins/regularisation"
	"github.com/mpccfw/mpccfw/plugins/scaling"
	"github.com/mpccfw/mpccfw/plugins/stop"
	"github.com/mpccfw/mpccfw/plugins/subproblem"
)

// spoilt returns a built-in component with one thing wrong.
func spoilt[K any](c f.Component, spoil func(K) any) f.Component {
	sound := c.New
	c.Name, c.New = "wrong", func() any { return spoil(sound().(K)) }
	return c
}

func providing(c f.Component, capabilities ...f.Capability) f.Component {
	c.Provides = capabilities
	return c
}

type wrongPairs struct {
	f.PairTreatment
	values func(*f.PairPoint, *f.PairValues)
	room   func(*f.PairState, *f.PairRoom)
}

func (p wrongPairs) Evaluate(at *f.PairPoint, into *f.PairValues) error {
	err := p.PairTreatment.Evaluate(at, into)
	if p.values != nil {
		p.values(at, into)
	}
	return err
}

func (p wrongPairs) Widen(s *f.PairState, room *f.PairRoom) error {
	err := p.PairTreatment.(f.PairWidener).Widen(s, room)
	if p.room != nil {
		p.room(s, room)
	}
	return err
}

func withPhi(c f.Component, spoil func(*f.PairPoint, *f.PairValues)) f.Component {
	return spoilt(c, func(t f.PairTreatment) any { return wrongPairs{PairTreatment: t, values: spoil} })
}

func withRoom(spoil func(*f.PairState, *f.PairRoom)) f.Component {
	return spoilt(pairs.Scholtes, func(t f.PairTreatment) any { return wrongPairs{PairTreatment: t, room: spoil} })
}

type wrongHessian struct {
	f.HessianModel
	problem       f.Problem
	before, after func(f.Problem, *f.HessianState, *f.Curvature)
}

func (h *wrongHessian) Setup(problem f.Problem, shape f.HessianShape) (f.HessianForm, error) {
	h.problem = problem
	return h.HessianModel.Setup(problem, shape)
}

func (h *wrongHessian) Update(given *f.HessianState, into *f.Curvature) error {
	state := *given
	if h.before != nil {
		h.before(h.problem, &state, into)
	}
	err := h.HessianModel.Update(&state, into)
	if h.after != nil {
		h.after(h.problem, &state, into)
	}
	return err
}

func withCurvature(c f.Component, before, after func(f.Problem, *f.HessianState, *f.Curvature)) f.Component {
	return spoilt(c, func(m f.HessianModel) any { return &wrongHessian{HessianModel: m, before: before, after: after} })
}

type alwaysOwn struct{ f.HessianModel }

func (alwaysOwn) Setup(f.Problem, f.HessianShape) (f.HessianForm, error) {
	return f.HessianForm{Own: true}, nil
}

type scalerFunc func(f.Problem) f.Factors

func (s scalerFunc) Scale(p f.Problem, _ *f.ScalingState) (f.Scaling, error) {
	return f.Scaling{Factors: s(p)}, nil
}

func withFactors(s scalerFunc) f.Component {
	return spoilt(scaling.None, func(f.Scaler) any { return s })
}

type regulariserFunc func(*f.RegularisationState) (f.Shifts, error)

func (r regulariserFunc) Next(s *f.RegularisationState) (f.Shifts, error) { return r(s) }

func withShifts(spoil func(*f.RegularisationState, *f.Shifts)) f.Component {
	return spoilt(regularisation.Inertia, func(r f.Regulariser) any {
		return regulariserFunc(func(s *f.RegularisationState) (f.Shifts, error) {
			shifts, err := r.Next(s)
			spoil(s, &shifts)
			return shifts, err
		})
	})
}

type stopFunc func(*f.StopState) f.Nearness

func (r stopFunc) Measure(s *f.StopState) (f.Nearness, error) { return r(s), nil }

func withNearness(r stopFunc) f.Component { return spoilt(stop.KKT, func(f.StopRule) any { return r }) }

type picksByNumber struct{}

func (*picksByNumber) Pick(s *f.BranchingState) (int, error) { return int(s.Choices[0]), nil }

type methodFunc func(context.Context, *f.Job) (f.Answer, error)

func (m methodFunc) Solve(ctx context.Context, job *f.Job) (f.Answer, error) { return m(ctx, job) }

func interior(ctx context.Context, job *f.Job) (f.Answer, error) {
	return job.Attempt(ctx, "method=interior")
}

func method(m methodFunc) f.Component {
	return f.Component{Kind: f.KindMethod, Name: "wrong", New: func() any { return m }}
}

func withAnswer(spoil func(*f.Job, *f.Answer)) f.Component {
	return method(func(ctx context.Context, job *f.Job) (f.Answer, error) {
		a, err := interior(ctx, job)
		spoil(job, &a)
		return a, err
	})
}

type penaltyFunc func(*f.PenaltyState) (f.PenaltyUpdate, error)

func (p penaltyFunc) Next(s *f.PenaltyState) (f.PenaltyUpdate, error) { return p(s) }

func withWeights(spoil func(*f.PenaltyState)) f.Component {
	return providing(spoilt(penalty.Dynamic, func(p f.Penalty) any {
		return penaltyFunc(func(s *f.PenaltyState) (f.PenaltyUpdate, error) {
			spoil(s)
			return p.Next(s)
		})
	}), f.WeighsPairs)
}

func withMu(factor func(*f.BarrierState) float64) f.Component {
	return spoilt(barrier.Monotone, func(b f.Barrier) any {
		return barrierFunc(func(s *f.BarrierState) float64 {
			mu, _ := b.Next(s)
			return mu * factor(s)
		})
	})
}

type tiringMerit struct{ f.Merit }

func (m tiringMerit) Begin(s f.Search) (f.Outlook, error) {
	o, err := m.Merit.Begin(s)
	o.Shortest += float64(s.Iteration) / 1000
	return o, err
}

// A meddler stands between a subproblem and its regularisation.
type meddler struct {
	f.Subproblem
	meddle func(*f.RegularisationState) // nil drops the rule
}

func (m meddler) Regularise(rule f.Regulariser) error {
	if m.meddle == nil {
		return nil
	}
	return m.Subproblem.(f.Regularised).Regularise(regulariserFunc(func(s *f.RegularisationState) (f.Shifts, error) {
		m.meddle(s)
		return rule.Next(s)
	}))
}

func withReports(meddle func(*f.RegularisationState)) f.Component {
	return spoilt(subproblem.Newton, func(s f.Subproblem) any { return meddler{s, meddle} })
}

// A boaster has the objective xᵖ and the row xᵖ, and declares what it likes.
type boaster struct {
	power  float64
	degree f.Degree
	linear bool
}

func (b boaster) Models() ([]string, error) { return []string{"wrong:power"}, nil }

func (b boaster) Open(name string, _ []string) (f.Problem, error) {
	if name != "wrong:power" {
		return nil, errors.New("no such model")
	}
	var m model.Model
	power := m.Free("x", 1).Pow(b.power)
	m.Minimise(power)
	m.AtMost("c", power, 2)
	problem, err := m.Build()
	if err == nil {
		problem.Structure().Degree, problem.Structure().Linear = b.degree, []bool{b.linear}
	}
	return problem, err
}

func declaring(b boaster) f.Component {
	return f.Component{Kind: f.KindProblem, Name: "wrong", New: func() any { return b }}
}

var wrongComponents = []struct {
	component    f.Component
	rule, breach string
}{
	{providing(pairs.Pairwise), "go together", "must have one of penalises and constrains"},
	{providing(pairs.Scholtes, f.Constrains, f.Widens), "go together", "one that widens also shrinks"},
	{providing(pairs.Summation, f.Penalises), "go together", "Summed:true"},
	{withPhi(pairs.FischerBurmeister, func(_ *f.PairPoint, v *f.PairValues) { v.A, v.B = v.B, v.A }), "match differences", ": A is"},
	{withPhi(pairs.FischerBurmeister, func(_ *f.PairPoint, v *f.PairValues) { floats.Scale(1.01, v.BB) }), "match differences", ": BB is"},
	{withPhi(pairs.LinFukushima, func(at *f.PairPoint, v *f.PairValues) { v.AB[len(at.First)] = 1 }), "match differences", "on function 1 at"},
	{withPhi(pairs.Penalty, func(at *f.PairPoint, _ *f.PairValues) { at.First[0]++ }), "match differences", "modified its input"},
	{withPhi(pairs.Penalty, func(_ *f.PairPoint, v *f.PairValues) { floats.Scale(-1, v.Value) }), "is zero on a closed pair", "φ is -"},
	{withPhi(pairs.Penalty, func(at *f.PairPoint, v *f.PairValues) { floats.Add(v.Value, at.First) }), "is zero on a closed pair", "b = 0: φ is"},
	{withPhi(pairs.KanzowSchwartz, func(_ *f.PairPoint, v *f.PairValues) { floats.AddConst(-1e-3, v.Value) }), "refuses an open pair", "is feasible"},
	{withRoom(func(_ *f.PairState, r *f.PairRoom) { r.First[0] = 0.1 }), "refuses an open pair", "on a = -0.01"},
	{withPhi(pairs.Pairwise, func(at *f.PairPoint, v *f.PairValues) { floats.Add(v.Value, at.First) }), "admits a point", "on a = 0.01, b = 0"},
	{withPhi(pairs.FischerBurmeister, func(_ *f.PairPoint, v *f.PairValues) { floats.AddConst(-0.1, v.Value) }), "admits a point", "no point within"},
	{withRoom(func(s *f.PairState, r *f.PairRoom) { r.First[0] = max(0, s.Theta[0]-1e-3) }), "gives room", "the room becomes"},

	{spoilt(hessian.Exact, func(m f.HessianModel) any { return alwaysOwn{m} }), "a finite curvature", "and there is none"},
	{withCurvature(hessian.BFGS, nil, func(_ f.Problem, s *f.HessianState, c *f.Curvature) {
		c.Values[0] = math.Sqrt(floats.Dot(s.Step, s.Change))
	}), "a finite curvature", "NaN"},
	{withCurvature(hessian.SR1, nil, func(_ f.Problem, _ *f.HessianState, c *f.Curvature) { c.Signs = nil }), "a finite curvature", "entries for 0 vectors"},
	{withCurvature(hessian.BFGS, nil, func(p f.Problem, s *f.HessianState, _ *f.Curvature) {
		_ = p.Hessian(s.X, 1, s.Y, make([]float64, p.Structure().Hessian.Len()))
	}), "within its bounds", "that is FirstOrder"},
	{withCurvature(hessian.Differences, func(_ f.Problem, s *f.HessianState, _ *f.Curvature) {
		s.X = slices.Clone(s.X)
		s.X[0] += 1e-8
	}, nil), "within its bounds", "outside its bounds"},
	{withCurvature(hessian.BFGS, func(_ f.Problem, s *f.HessianState, _ *f.Curvature) { s.Step, s.Change = s.Change, s.Step }, nil), "secant equation", "its curvature along the step"},
	{withCurvature(hessian.SR1, nil, func(_ f.Problem, _ *f.HessianState, c *f.Curvature) { c.Values[0] *= 1.001 }), "secant equation", "its matrix times the step"},
	{withCurvature(hessian.Differences, func(_ f.Problem, s *f.HessianState, _ *f.Curvature) { s.Y = []float64{0, 0} }, nil), "agrees in its pattern", "entry (0, 0)"},

	{withFactors(func(p f.Problem) f.Factors {
		s := p.Structure()
		gradient := make([]float64, s.Variables())
		_ = p.Derivatives(s.Start, gradient, sparse.NewMatrix(s.Jacobian).Values)
		return f.Factors{Objective: 1 / floats.Norm(gradient, 2)}
	}), "positive, finite factors", "Objective:+Inf"},
	{withFactors(func(p f.Problem) f.Factors { return f.Factors{Rows: make([]float64, p.Structure().Variables())} }), "positive, finite factors", "and 1 rows"},
	{withFactors(func(f.Problem) f.Factors { return f.Factors{Objective: 1e-9} }), "does not spoil", "1e-09"},
	{providing(scaling.Natural, f.Retries), "another choice", "both times"},

	{withShifts(func(_ *f.RegularisationState, s *f.Shifts) { s.Done = true }), "ends its tries", "before any factorisation"},
	{withShifts(func(_ *f.RegularisationState, s *f.Shifts) { s.Hessian = min(s.Hessian, 1e10) }), "ends its tries", "not done after 200"},
	{withShifts(func(_ *f.RegularisationState, s *f.Shifts) { s.Rows = -s.Rows }), "ends its tries", "Rows:-"},
	{withShifts(func(state *f.RegularisationState, s *f.Shifts) { s.Done = s.Done || state.Solved }), "curves up", "no step that curves up"},
	{withShifts(func(state *f.RegularisationState, s *f.Shifts) { s.Done = s.Done || state.Singular }), "rows are dependent", "has no step"},
	{withShifts(func(_ *f.RegularisationState, s *f.Shifts) { s.Hessian = max(s.Hessian, 1e-3) }), "die away", "still shifts"},

	{withNearness(func(s *f.StopState) f.Nearness { return f.Nearness{Error: s.DualityGap, Floor: 1} }), "not negative", "Error:-7"},
	{withNearness(func(s *f.StopState) f.Nearness { return f.Nearness{Error: 1, Floor: 1 / float64(s.Bounds)} }), "not negative", "Floor:+Inf"},
	{withNearness(func(s *f.StopState) f.Nearness { return f.Nearness{Error: s.Feasibility + s.Optimality, Floor: 1} }), "does not stop far", "Complementarity:1"},
	{withNearness(func(s *f.StopState) f.Nearness { return f.Nearness{Error: s.Gap, Floor: 0.1} }), "on the central path", "the error is still"},

	{f.Component{Kind: f.KindBranching, Name: "wrong", New: func() any { return new(picksByNumber) }}, "one of the choices", "place 7"},

	{method(func(context.Context, *f.Job) (f.Answer, error) { return f.Answer{}, errors.New("too hard") }), "solves a small problem", "too hard"},
	{method(func(context.Context, *f.Job) (f.Answer, error) { return f.Answer{Status: "optimal"}, nil }), "solves a small problem", `status is "optimal"`},
	{withAnswer(func(_ *f.Job, a *f.Answer) { a.X = append(a.X, 0) }), "solves a small problem", "3 values"},
	{withAnswer(func(job *f.Job, a *f.Answer) { a.X = job.Problem.Structure().Start }), "claims nothing but", "and the solution is"},
	{withAnswer(func(_ *f.Job, a *f.Answer) { floats.Scale(-1, a.Duals) }), "claims nothing but", "its duals are"},
	{withAnswer(func(_ *f.Job, a *f.Answer) { a.Status = f.Infeasible }), "claims nothing but", "calls it infeasible"},
	{withAnswer(func(_ *f.Job, a *f.Answer) { a.Status = f.Acceptable }), "no false verdict", "is infeasible, and is called acceptable"},
	{withAnswer(func(_ *f.Job, a *f.Answer) { a.Status = f.Infeasible }), "no false verdict", "is unbounded, and is called infeasible"},
	{withAnswer(func(job *f.Job, _ *f.Answer) { job.Counters.Iterations = 0 }), "counts its iterations", "counted no iteration"},
	{method(func(ctx context.Context, job *f.Job) (f.Answer, error) {
		job.MaxIterations += job.Counters.Iterations
		return interior(ctx, job)
	}), "counts its iterations", "the limit at 102"},
	{method(func(ctx context.Context, job *f.Job) (f.Answer, error) {
		if ctx.Err() != nil {
			job.Counters.Iterations += 3
		}
		return interior(ctx, job)
	}), "context is done", "it goes on for"},

	{spoilt(merit.L1, func(m f.Merit) any { return tiringMerit{m} }), "any iteration", "Iteration:2000"},
	{withMu(func(s *f.BarrierState) float64 { return s.StepLength }), "positive, finite μ", "μ is 0"},
	{withMu(func(s *f.BarrierState) float64 { return math.Sqrt(1 + s.Objective) }), "positive, finite μ", "μ is NaN"},
	{withWeights(func(s *f.PenaltyState) { s.Weights[1] = 0 }), "positive, finite ρ", "the weights of the two pairs"},
	{withWeights(func(s *f.PenaltyState) { s.Weights[0] = 0.5 }), "raises the weight of the pair", "the closed one 1"},
	{withWeights(func(s *f.PenaltyState) { s.Weights[0] *= 1.1 }), "lets the solve end", "with the weights"},
	{withReports(nil), "tells its regularisation", "0 times"},
	{withReports(func(s *f.RegularisationState) { s.Excess = -s.Excess }), "tells its regularisation", "Excess:-2"},
	{declaring(boaster{power: 1, degree: f.Constant}), "declares only", "of degree 0"},
	{declaring(boaster{power: 2, degree: f.Linear}), "declares only", "of degree 1"},
	{declaring(boaster{power: 3, degree: f.Quadratic}), "declares only", "of degree 2"},
	{declaring(boaster{power: 2, degree: f.Quadratic, linear: true}), "declares only", "row c is declared linear"},
}

func TestEachRuleCatchesAWrongComponent(t *testing.T) {
	suite, caught := plugintest.Suite{Registry: plugins.NewRegistry()}, map[[2]string]bool{}
	whole := []f.Kind{f.KindPairs, f.KindHessian, f.KindScaling, f.KindRegularisation, f.KindStop, f.KindMethod}
	for _, c := range wrongComponents {
		d := f.Description{Kind: c.component.Kind, Name: "wrong", Provides: c.component.Provides}
		results := suite.Check(d, func() (any, error) { return c.component.New(), nil })
		k := slices.IndexFunc(results, func(r plugintest.Result) bool { return strings.Contains(r.Rule, c.rule) })
		if k < 0 || results[k].Breach == nil || !strings.Contains(results[k].Breach.Error(), c.breach) {
			t.Errorf("%s: the rule %q should find %q: %v", d.Kind, c.rule, c.breach, results)
		}
		for i, r := range results {
			if rule := [2]string{string(d.Kind), r.Rule}; slices.Contains(whole, d.Kind) {
				caught[rule] = caught[rule] || i == k
			}
		}
	}
	for rule, ok := range caught {
		if !ok {
			t.Errorf("no wrong component is aimed at %q", rule)
		}
	}
}

func TestTrueDeclarationsAndNonePass(t *testing.T) {
	for _, b := range []boaster{{1, f.Linear, true}, {1, f.Quadratic, false}, {2, f.Quadratic, false}, {3, f.Unknown, false}, {3, f.Nonlinear, false}} {
		plugintest.Run(t, declaring(b))
	}
}
