package framework

import (
	"context"
)

// Method is the outer loop of a solver: it calls the other components.
type Method interface {
	// Solve works on the job until it ends or ctx is done. With an error it
	// should still return the best point that it has.
	Solve(ctx context.Context, job *Job) (Answer, error)
}

// Specialist is a [Method] for problems of some shape. Others are refused before the solve starts.
type Specialist interface {
	// Suits returns why the method cannot take a problem, and what could; or nil.
	Suits(s *Structure) error
}

// Answer is a method's claim, which [Solve] then checks.
type Answer struct {
	Status   Status
	Message  string
	Proved   bool      // Infeasible holds everywhere, and not just near X
	X, Duals []float64 // as in [Result]; nil stands for the start point, and for duals that the check estimates
	// Proof is as in [Outcome], if the method has one. It is checked on the problem's own functions.
	Proof []float64
	// CurvesUp says that the method has seen X to be no saddle, which saves the check a factorisation.
	CurvesUp bool
	// Whole says that the claim is about the problem with its integer variables, and not about their relaxation.
	Whole bool
	// Bound, unless nil, is a value that no feasible point's objective is better than. It counts only where
	// the rows are known to be linear and the objective convex, and the method is not from another executable.
	Bound *float64

	saddle bool // a direction of negative curvature leads down from X
}

// countedProblem counts and times evaluations.
type countedProblem struct {
	Problem
	guard    guard
	counters *Counters
}

func (p countedProblem) Values(x, rows []float64) (_ float64, err error) {
	defer p.guard.leave(p.guard.clock.enter(), &err)
	p.counters.Values++
	return p.Problem.Values(x, rows)
}

func (p countedProblem) Derivatives(x, gradient, jacobian []float64) (err error) {
	defer p.guard.leave(p.guard.clock.enter(), &err)
	p.counters.Gradients++
	return p.Problem.Derivatives(x, gradient, jacobian)
}

func (p countedProblem) Hessian(x []float64, sigma float64, y, hessian []float64) (err error) {
	defer p.guard.leave(p.guard.clock.enter(), &err)
	p.counters.Hessians++
	return p.Problem.Hessian(x, sigma, y, hessian)
}

func (p countedProblem) Explain(x []float64, row int) string { return explain(p.Problem, x, row) }
