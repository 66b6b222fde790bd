// Package interior is the primal-dual interior method. Pairs enter as the
// penalty ρ Σ sₖsₗ, and a last solve on the branch that this identifies makes
// them hold exactly.
package interior

import (
	"context"
	"errors"

	"github.com/mpccfw/mpccfw/framework"
)

// Component is the method "interior".
var Component = framework.Component{
	Kind: framework.KindMethod, Name: "interior",
	Summary: "primal-dual interior method, with a penalty for pairs",
	New: func() any {
		return &method{InitialMu: 0.1, BoundPush: 0.01, SteepestGradient: 100, RowRelaxation: 1e-8}
	},
}

type method struct {
	InitialMu        float64 `option:"initial_mu" range:"(0,inf)" help:"the first barrier parameter"`
	BoundPush        float64 `option:"bound_push" range:"(0,inf)" help:"how far inside its bounds the start point is moved, relative to their size"`
	SteepestGradient float64 `option:"steepest_gradient" range:"(0,inf)" help:"a function that is steeper at the start point is scaled down to this"`
	RowRelaxation    float64 `option:"row_relaxation" range:"[0,1)" help:"how far an inequality's bounds are widened, relative to their size"`
}

// A solver is one solve by the method.
type solver struct {
	*method
	job   *framework.Job
	scale scaling
	best  *incumbent
}

// An outcome is where a run of the loop ended, and why.
type outcome struct {
	estimate
	cause error
}

func (o outcome) status() framework.Status {
	if s, ok := errors.AsType[*stop](o.cause); ok {
		return s.status
	}
	return ""
}

// brokeOff reports whether the solve must end here, whatever else could be tried.
func (o outcome) brokeOff() bool {
	return o.status() == framework.Limit || o.status() == "" && !errors.Is(o.cause, errPenaltySolved)
}

func (m *method) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	s := &solver{method: m, job: job, best: newIncumbent()}
	return s.answer(s.solve(ctx))
}

func (s *solver) solve(ctx context.Context) outcome {
	model := s.job.Problem.Structure()
	start := estimate{x: make([]float64, model.Variables()), duals: model.StartDuals}
	copy(start.x, model.Start)
	for j, v := range start.x {
		start.x[j] = pushInside(v, model.Lower[j], model.Upper[j], s.BoundPush)
	}
	var err error
	if s.scale, err = scaleAt(s.job.Problem, start.x, s.SteepestGradient); err != nil {
		return outcome{start, err}
	}

	f := s.formulate(model)
	l, end := s.optimise(ctx, f, "", func(l *loop) error { return l.startCold(f, start, s.InitialMu, s.BoundPush) })
	if len(f.products) == 0 || end.brokeOff() || end.status() == framework.Unbounded || end.status() == framework.Infeasible {
		return end
	}
	return s.finishOnBranch(ctx, f, l, end)
}

func (s *solver) formulate(model *framework.Structure) *formulation {
	return formulate(s.job.Problem, model, s.scale, s.RowRelaxation)
}

// optimise runs the loop on a formulation.
func (s *solver) optimise(ctx context.Context, f *formulation, phase string, start func(*loop) error) (*loop, outcome) {
	l, err := newLoop(s.job, &f.program, &optimum{formulation: f, job: s.job, best: s.best}, phase)
	if err != nil {
		return nil, outcome{cause: err}
	}
	defer l.close()
	if err = start(l); err == nil {
		if i := f.brokenConstantRow(acceptableSlack * s.job.Tolerance); i >= 0 {
			err = stopf(framework.Infeasible, "row %s has the value %g whatever the variables are, outside its bounds", f.model.RowName(i), f.rows[i])
		} else {
			err = l.run(ctx)
		}
	}
	end := outcome{cause: err}
	f.export(&end.estimate, l.now.w, l.y)
	end.boundDuals = f.exportBoundDuals(l.z)
	return l, end
}

// finishOnBranch fixes the zero side of each pair, and solves what is left from
// the end of the penalty phase.
func (s *solver) finishOnBranch(ctx context.Context, penalised *formulation, l *loop, end outcome) outcome {
	f, mu := s.formulate(penalised.branch(l)), l.mu
	exhausted, widest := l.penaltySays.Exhausted, penalised.widestPair(l)
	_, finish := s.optimise(ctx, f, "branch", func(l *loop) error { return l.startWarm(f, end.estimate, mu) })
	if !finish.status().Success() && !finish.brokeOff() {
		s.job.Log.Info("the branch did not solve from a warm start; starting it cold", "cause", finish.cause)
		_, finish = s.optimise(ctx, f, "branch", func(l *loop) error { return l.startCold(f, estimate{x: end.x}, s.InitialMu, s.BoundPush) })
	}
	switch {
	case finish.status().Success() || finish.brokeOff() || finish.status() == framework.Unbounded:
		return finish
	case exhausted:
		end.cause = stopf(framework.Infeasible, "the pairs cannot be met near this point; the worst is that of row %s", widest)
	case errors.Is(end.cause, errPenaltySolved):
		end.cause = stopf(framework.Failed, "the pairs could not be made exact: %v", finish.cause)
	}
	return end
}

// answer turns an outcome into a claim. A solve that failed may still have passed through an acceptable point.
func (s *solver) answer(end outcome) (framework.Answer, error) {
	a := framework.Answer{Status: end.status(), Message: end.cause.Error(), X: end.x, Duals: end.duals}
	if near := s.best.nearest; (a.Status == framework.Failed || a.Status == framework.Infeasible) && near.x != nil {
		if _, passes, err := s.job.Check(near.x, near.duals); passes && err == nil {
			a.Status, a.X, a.Duals = framework.Acceptable, near.x, near.duals
			a.Message = "an acceptable point was found, short of the tolerance: " + a.Message
		}
	}
	if (end.brokeOff() || a.Status == framework.Failed) && s.best.x != nil {
		a.X, a.Duals = s.best.x, s.best.duals
	}
	if a.Status == "" {
		return a, end.cause
	}
	return a, nil
}
