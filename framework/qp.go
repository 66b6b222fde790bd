package framework

import "github.com/mpccfw/mpccfw/framework/sparse"

// QPSolver is the component of kind "qp". It finds a local solution of
//
//	minimise gᵀx + ½ xᵀHx   subject to   Lower ≤ x ≤ Upper,
//
// where H may be indefinite if the bounds are finite.
type QPSolver interface {
	// Setup is called once, before all else, with the lower triangle of H, which
	// has every diagonal entry. It may keep its arguments. The solver is new,
	// serves this component alone, and need not be used.
	Setup(hessian sparse.Pattern, solver LinearSolver) error
	// Solve moves x, which is within the bounds, to a point within them that is no worse.
	Solve(qp *QP, x []float64) (QPReport, error)
}

// QP is the values of a quadratic program.
type QP struct {
	Hessian, Gradient []float64
	Lower, Upper      []float64
	Tolerance         float64 // on the largest entry of the projected gradient
}

// QPReport is how the solve of a QP went.
type QPReport struct {
	Converged                                    bool
	Iterations, Factorisations, LinearIterations int
}
