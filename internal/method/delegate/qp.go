// Package delegate hands a whole problem to a QP or an LCP component, and turns its outcome into a claim.
package delegate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// QP is the method "qp".
var QP = framework.Component{
	Kind: framework.KindMethod, Name: "qp", Provides: []framework.Capability{framework.TakesAnyUnits},
	Summary: "hands an LP or a QP to the qp component",
	New:     func() any { return &qpMethod{} },
}

type qpMethod struct{}

// Suits implements [framework.Specialist].
func (*qpMethod) Suits(s *framework.Structure) error {
	if len(s.Pairs) > 0 {
		return errors.New("it has pairs; the method sqp takes any model")
	}
	if i := affine.KnownNonlinear(s); i >= 0 {
		return fmt.Errorf("row %s is not linear; the method sqp takes any model", s.RowName(i))
	}
	return nil
}

func (*qpMethod) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	s := job.Problem.Structure()
	if s.Degree == framework.Nonlinear || s.Degree == framework.Quadratic && s.FirstOrder {
		return framework.Answer{Status: framework.Failed, Message: "the problem is not a QP with a Hessian given; the method sqp takes any model"}, nil
	}
	m, err := affine.Read(job.Problem)
	if err != nil {
		return framework.Answer{}, err
	}
	qp := &framework.QP{
		Hessian: m.Hessian, Gradient: m.Gradient, Lower: s.Lower, Upper: s.Upper, Jacobian: m.Jacobian, Tolerance: job.Tolerance,
	}
	qp.RowLower, qp.RowUpper = m.RowBounds(s)
	solver, err := job.OpenQP(m.Hessian.Pattern, m.Jacobian.Pattern)
	if err != nil {
		return framework.Answer{}, err
	}
	a := framework.Answer{X: affine.Start(s), Duals: make([]float64, s.Rows())}
	floats.Scale(affine.Sense(s), a.Duals[:copy(a.Duals, s.StartDuals)])
	answer := func() framework.Answer {
		return framework.Answer{X: a.X, Duals: floats.ScaleTo(make([]float64, s.Rows()), affine.Sense(s), a.Duals)}
	}
	log := NewLog(job, func(number int) framework.Iteration {
		return progress.OfQP(number, optimality.QP{
			H: qp.Hessian, G: qp.Gradient, A: qp.Jacobian,
			Box: optimality.Box{Lower: qp.Lower, Upper: qp.Upper}, Rows: optimality.Box{Lower: qp.RowLower, Upper: qp.RowUpper},
		}, a.X, a.Duals)
	})
	log.sense, log.constant, qp.Report = affine.Sense(s), m.Constant, log.Report
	outcome, err := Refine(job, &qp.Tolerance, answer, func() (framework.Outcome, error) {
		qp.MaxIterations = Allowance(job)
		return log.Around(func() (framework.Outcome, error) { return solver.Solve(ctx, qp, a.X, a.Duals) })
	})
	a = answer()
	a.CurvesUp = outcome.Iterations > 0 && job.Has(framework.KindQP, framework.SeesCurvature)
	a.Proved, a.Proof = outcome.Status == framework.Infeasible, outcome.Proof
	return Conclude(job, a, outcome, s.RowName), err
}

// Refine solves again at a tighter tolerance while the answer of a component is solved, and fails the check.
func Refine(job *framework.Job, tolerance *float64, answer func() framework.Answer, solve func() (framework.Outcome, error)) (o framework.Outcome, err error) {
	const rounds, tightening = 4, 100
	for round := 0; round < rounds && job.Counters.Iterations < job.MaxIterations; round++ {
		o, err = solve()
		job.Count(o)
		if job.Counters.Iterations += o.Iterations; err != nil || o.Status != framework.Solved {
			break
		}
		a := answer()
		if _, passes, err := job.Check(a.X, a.Duals); passes || err != nil {
			return o, err
		}
		*tolerance /= tightening
	}
	return o, err
}

// Allowance returns the iterations that the user's limit leaves to a component, or 0 for its own limit.
func Allowance(job *framework.Job) int {
	if job.Tuned("max_iterations") == "" {
		return 0
	}
	return job.MaxIterations - job.Counters.Iterations
}

// Conclude completes an answer with the outcome of a component. The zero outcome means that no iterations were left.
func Conclude(job *framework.Job, a framework.Answer, o framework.Outcome, rowName func(int) string) framework.Answer {
	switch a.Status, a.Message = o.Status, o.Reason; o.Status {
	case "":
		a.Status, a.Message = framework.Limit, fmt.Sprintf("the limit of %d iterations was reached", job.MaxIterations)
	case framework.Solved:
		a.Message = "a solution was found"
	case framework.Infeasible:
		a.Message += "; " + Conflict(o.Proof, rowName)
		return a
	}
	if _, passes, err := job.Check(a.X, a.Duals); passes && err == nil && (a.Status == framework.Failed || a.Status == framework.Limit) {
		a.Status, a.Message = framework.Acceptable, "an acceptable point was found, short of the tolerance: "+a.Message
	}
	return a
}

// Conflict names the rows that have weight in a proof of infeasibility, or in the multipliers of a least violation.
func Conflict(weights []float64, rowName func(int) string) string {
	const mostNamed = 8
	var names []string
	count, least := 0, 1e-6*floats.Norm(weights, math.Inf(1))
	for i, weight := range weights {
		if math.Abs(weight) > least {
			if count++; count <= mostNamed {
				names = append(names, rowName(i))
			}
		}
	}
	if count > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", count-mostNamed))
	}
	return "the rows in conflict, with each other or with bounds: " + strings.Join(names, ", ")
}
