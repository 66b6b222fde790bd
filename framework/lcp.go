package framework

import (
	"context"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// LCPSolver is the component of kind "lcp".
type LCPSolver interface {
	// Setup is called once, before all else, with the pattern of M. It may keep
	// its arguments. The solver is new, serves this component alone, and need not be used.
	Setup(pattern sparse.Pattern, solver LinearSolver) error
	// Solve starts from z, which is within the bounds. It overwrites z, and leaves it within them whatever the outcome.
	Solve(ctx context.Context, lcp *LCP, z []float64) (Outcome, error)
}

// LCP is the mixed linear complementarity problem Mz + q ⟂ Lower ≤ z ≤ Upper, entry
// by entry in the sense of a [Pair]. The row of a free variable is thus an equation.
type LCP struct {
	M            sparse.Matrix // square
	Q            []float64
	Lower, Upper []float64

	Tolerance     float64         // on the largest |z − clamp(z − Mz − q)|
	MaxIterations int             // 0 leaves the limit to the solver
	Report        func(Iteration) // as in [QP]
}
