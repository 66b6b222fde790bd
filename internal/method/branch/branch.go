// Package branch is branch and bound on the sides of pairs, and on integer variables.
package branch

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
)

// Component is the method "branch".
var Component = framework.Component{
	Kind: framework.KindMethod, Name: "branch", Prefers: map[framework.Kind]string{framework.KindQP: "simplex"},
	Summary: "branches on pairs and integer variables; proves the optimum if the rows are linear and the objective is linear or a convex quadratic",
	New: func() any {
		return &method{
			First: "method=auto qp=active-set auto.search=", Local: "method=interior max_iterations=150", Integers: true,
			Gap: 5e-7, Trials: 1, Starts: 30, SearchWork: 1.5e7, Memory: 256,
		}
	},
}

type method struct {
	First    string `option:"first" help:"the attempt that gives the first incumbent; empty for none"`
	Local    string `option:"local" help:"the attempt that polishes an incumbent, and solves a relaxation that is not known to be convex"`
	Integers bool   `option:"integers" help:"keep the integer variables whole"`

	Gap    float64 `option:"gap" range:"[0,inf)" help:"a node is dropped unless it can beat the incumbent by this share of the objective's size"`
	Trials int     `option:"trials" range:"[0,inf)" help:"both sides of a choice are solved on trial until so many losses are known of each"`
	Starts int     `option:"starts" range:"[1,inf)" help:"without convexity, the tree is searched from so many starts"`

	ProofWork  float64 `option:"proof_work" range:"[0,inf)" help:"with convexity, the search ends once its iterations times the model's size come to this, or to four times this if the gap is closing; 0 for 8e8, or for no end if a limit is set"`
	SearchWork float64 `option:"search_work" range:"[0,inf)" help:"without convexity, it ends once they come to this"`
	Nodes      int     `option:"nodes" range:"[0,inf)" help:"the limit on nodes; 0 for none"`
	Memory     float64 `option:"memory" range:"[0,inf)" help:"the megabytes of waiting nodes from which the search goes depth first, and so adds no more"`
}

func (m *method) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	t, err := newTree(job, m)
	if err != nil {
		return framework.Answer{}, err
	}
	defer t.close()
	first, err := t.solveLocally(ctx)
	if err != nil && (ctx.Err() != nil || !errors.Is(err, scaling.ErrUndefined)) || first.Status == framework.Infeasible && first.Proved {
		return first, err
	}
	err = nil
	if first.Status == framework.Unbounded && (len(t.integers) == 0 || !t.isConvex) {
		return first, nil
	} else if first.Status.Success() {
		err = t.offerFirst(first)
	}
	if err == nil {
		err = t.search(ctx)
	}
	if err == nil {
		err = t.polish(ctx)
	}
	return t.conclude(first), err
}

// solveLocally takes a warm start that is an answer already as it is.
func (t *tree) solveLocally(ctx context.Context) (framework.Answer, error) {
	job := t.job
	if s := job.Problem.Structure(); s.IsWarm() && len(s.Start) > 0 && len(s.StartDuals) == s.Rows() {
		if _, passes, err := job.Check(s.Start, s.StartDuals); passes || err != nil {
			return framework.Answer{Status: framework.Solved, X: s.Start, Duals: s.StartDuals}, err
		}
	}
	if t.First == "" {
		return framework.Answer{Status: framework.Failed}, nil
	} else if t.isConvex { // for want of an answer the tree is surer than any fallback, and second opinions would relax the integers
		if a, err := job.Attempt(ctx, t.Local); err != nil || !a.Status.Success() || len(t.integers) > 0 {
			return a, err
		}
	}
	return job.Attempt(ctx, t.First)
}

// conclude makes the claim.
func (t *tree) conclude(first framework.Answer) framework.Answer {
	t.report()
	a, bound, nodes := t.best.Answer, t.bound(), fmt.Sprintf("%d nodes", t.nodes)
	if t.nodes == 1 {
		nodes = "1 node"
	}
	if a.Whole = len(t.integers) > 0; t.isConvex {
		a.Bound = new(affine.Sense(t.s) * bound)
	}
	switch found := a.X != nil; {
	case a.Status == framework.Unbounded:
		a.Message = "the objective falls without end along a feasible ray"
	case t.limit != "":
		a.Status, a.Message = framework.Limit, t.limit
	case found && t.isConvex && bound >= t.cutoff():
		a.Message = "an optimal solution was found, and a search of " + nodes + " leaves none better"
	case found && t.isConvex:
		a.Message = "a locally optimal solution was found, the best in a search of " + nodes + " that ended short of a proof; with method=branch, a time_limit lets it go on"
	case found:
		a.Message = "a locally optimal solution was found, the best in a search of " + nodes + "; there is no proof, since the relaxations are not known to be convex"
	case t.isConvex && t.nodes == 0 && math.IsInf(bound, 1):
		a.Status, a.Proved, a.Message = framework.Infeasible, true, "the bounds that the rows imply rule out every branch"
	case t.isConvex && math.IsInf(bound, 1):
		a.Status, a.Proved, a.Message = framework.Infeasible, true, "every branch has a combination of rows that contradicts its bounds, as a search of "+nodes+" proves"
	case first.Status == framework.Infeasible:
		first.Message += "; a search of " + nodes + " found no feasible point either, which is no proof"
		return first
	default:
		a.Status, a.Message = framework.Failed, "a search of "+nodes+" found no feasible point, and no proof that there is none"
	}
	if a.X == nil {
		a.X, a.Duals = first.X, first.Duals
	}
	if a.X == nil { // the model's own start may be outside its bounds
		a.X = affine.Start(t.s)
	}
	return a
}
