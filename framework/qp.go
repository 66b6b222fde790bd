package framework

import (
	"context"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// QPSolver is the component of kind "qp". It finds a local solution of a [QP].
// Only one that [TakesRows] is given any.
type QPSolver interface {
	// Setup is called once, before all else, with the patterns of a [QP]. It may
	// keep its arguments. The solver is new, serves this component alone, and need not be used.
	Setup(hessian, jacobian sparse.Pattern, solver LinearSolver) error
	// Solve starts from x, which is within the bounds, and from the rows' duals.
	// It overwrites both, and leaves x within the bounds whatever the outcome.
	Solve(ctx context.Context, qp *QP, x, duals []float64) (Outcome, error)
}

// QP is the quadratic program
//
//	minimise gᵀx + ½ xᵀHx   subject to   Lower ≤ x ≤ Upper,   RowLower ≤ Ax ≤ RowUpper.
//
// At a solution, g + Hx − Aᵀ·duals is complementary to x in the sense of a [Pair], and the duals are to Ax.
type QP struct {
	Hessian            sparse.Matrix // the lower triangle of H, with every diagonal entry
	Gradient           []float64
	Lower, Upper       []float64
	Jacobian           sparse.Matrix // A
	RowLower, RowUpper []float64

	Tolerance     float64 // on the largest |x − clamp(x − c)| of those pairs
	MaxIterations int     // 0 leaves the limit to the solver
	// Report, unless nil, takes lines for the log, numbered from the start of this solve. A solver need not give any.
	Report func(Iteration)

	// Held, unless it is empty, is a basis to start from: an entry for each variable, then for each row.
	// A solver may overwrite it with the one that it ends at, or pass it over.
	Held []Held
}

// Held says which bound, if any, a basis holds a variable or a row at. It is the sign of the multiplier.
type Held int8

// The ways to be held.
const (
	HeldHigh Held = iota - 1
	NotHeld
	HeldLow
)

// Outcome is how the solve of a [QP] or an [LCP] went.
type Outcome struct {
	// Status is Solved, Limit, Failed, or with a proof Infeasible or Unbounded.
	// A claim that does not stand up to a check becomes Failed.
	Status Status
	Reason string // for any but Solved
	// Proof is, for Infeasible, a weight y for each row such that no point within
	// the bounds makes the weighted sum of rows as large as they require. For
	// Unbounded it is a feasible ray from x.
	Proof []float64

	Iterations, Factorisations, LinearIterations int
}
