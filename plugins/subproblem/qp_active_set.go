package subproblem

import (
	"cmp"
	"context"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/activeset"
)

// ActiveSet is the primal active-set method.
var ActiveSet = framework.Component{
	Kind: framework.KindQP, Name: "active-set", Provides: []framework.Capability{framework.TakesRows},
	Summary: "changes one constraint at a time; exact, quick from a good start, and takes semidefinite and nonconvex QPs",
	New:     func() any { return &activeSet{Step: "full-space", Changes: 10} },
}

type activeSet struct {
	Step    string `option:"step" oneof:"full-space range-space null-space" help:"solve each equality QP by the sparse KKT matrix; by a dense one in the rows, for a positive definite Hessian; or by a dense basis of their null space"`
	Changes int    `option:"changes" range:"[1,inf)" help:"the most iterations in a solve, for each variable and row"`

	method *activeset.Method
}

func (s *activeSet) Setup(hessian, jacobian sparse.Pattern, solver framework.LinearSolver) (err error) {
	s.method, err = activeset.New(hessian, jacobian, solver, s.Step)
	return err
}

func (s *activeSet) Solve(ctx context.Context, qp *framework.QP, x, duals []float64) (framework.Outcome, error) {
	const fewest = 300
	limit := cmp.Or(qp.MaxIterations, max(fewest, s.Changes*(len(x)+len(duals))))
	s.method.Log = qp.Report
	return s.method.Solve(ctx, conditionsOf(qp), x, duals, qp.Tolerance, limit)
}
