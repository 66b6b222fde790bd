package mcp

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/method/delegate"
	"github.com/mpccfw/mpccfw/internal/quadratic/horizontal"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
)

// LCP is the method "lcp".
var LCP = framework.Component{
	Kind: framework.KindMethod, Name: "lcp", Provides: []framework.Capability{framework.TakesAnyUnits},
	Summary: "hands a linear complementarity problem to the lcp component",
	New:     func() any { return &lcpMethod{} },
}

type lcpMethod struct{}

// Suits implements [framework.Specialist].
func (*lcpMethod) Suits(s *framework.Structure) error {
	if i := affine.KnownNonlinear(s); i >= 0 {
		return fmt.Errorf("row %s is not linear; the methods path, josephy and semismooth take nonlinear rows", s.RowName(i))
	}
	return Suits(s)
}

// Open is [NewSystem] for a job, whose problem must have no objective.
func Open(job *framework.Job) (*System, []float64, error) {
	s, z, err := NewSystem(job.Problem)
	if err == nil && kernel.MaxAbs(s.gradient) > 0 {
		err = errors.New("the problem has an objective, which a complementarity method would ignore; the methods interior and sqp take any model")
	}
	return s, z, err
}

// readLCP returns the system of a job as an LCP, and its start point.
func readLCP(job *framework.Job) (*System, *framework.LCP, []float64, error) {
	s, z, err := Open(job)
	if err != nil {
		return nil, nil, nil, err
	}
	lcp := &framework.LCP{M: s.Jacobian, Q: make([]float64, len(z)), Lower: s.Lower, Upper: s.Upper, Tolerance: job.Tolerance}
	origin := make([]float64, len(z))
	s.Project(origin)
	if err = errors.Join(s.F(origin, lcp.Q), s.differentiate(origin)); err == nil && !finite(floats.Sum(lcp.Q)) {
		err = errors.New("a row is undefined, so the problem is not linear")
	}
	floats.Scale(-1, origin)
	s.Jacobian.AddMul(lcp.Q, origin)
	return s, lcp, z, err
}

func (*lcpMethod) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	s, lcp, z, err := readLCP(job)
	if err != nil {
		return framework.Answer{}, err
	}
	exchange := horizontal.Reduce(lcp)
	lcp = exchange.LCP
	solver, err := job.OpenLCP(lcp.M.Pattern)
	if err != nil {
		return framework.Answer{}, err
	}
	log := delegate.NewLog(job, func(number int) framework.Iteration { return progress.OfLCP(number, lcp, z) })
	lcp.Report = log.Report
	outcome, err := delegate.Refine(job, &lcp.Tolerance, func() framework.Answer { return s.answer(z) }, func() (framework.Outcome, error) {
		lcp.MaxIterations = delegate.Allowance(job)
		exchange.Into(z)
		defer exchange.Back(z)
		return log.Around(func() (framework.Outcome, error) { return solver.Solve(ctx, lcp, z) })
	})
	if outcome.Status == framework.Infeasible {
		exchange.ProofBack(outcome.Proof)
	}
	a := delegate.Conclude(job, s.answer(z), outcome, s.rowName)
	if a.Proved = a.Status == framework.Infeasible; a.Proved {
		a.Proof = s.weightsOfRows(outcome.Proof)
	}
	return a, err
}
