package subproblem

import (
	"cmp"
	"context"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/parametric"
)

// Simplex is the parametric self-dual simplex method.
var Simplex = framework.Component{
	Kind: framework.KindQP, Name: "simplex", Provides: []framework.Capability{framework.TakesRows},
	Summary: "pivots from any basis, with updated factors; the quickest to solve an LP or a convex QP again with other bounds",
	New:     func() any { return &simplex{Steps: 20} },
}

type simplex struct {
	Steps int `option:"steps" range:"[1,inf)" help:"the most steps in a solve, for each variable and row"`

	method *parametric.Method
}

func (s *simplex) Setup(hessian, jacobian sparse.Pattern, _ framework.LinearSolver) error {
	s.method = parametric.New(hessian, jacobian)
	return nil
}

func (s *simplex) Solve(ctx context.Context, qp *framework.QP, x, duals []float64) (framework.Outcome, error) {
	const fewest = 300
	limit := cmp.Or(qp.MaxIterations, max(fewest, s.Steps*(len(x)+len(duals))))
	s.method.Log = qp.Report
	return s.method.Solve(ctx, conditionsOf(qp), qp.Held, x, duals, qp.Tolerance, limit)
}
