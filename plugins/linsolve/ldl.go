// Package linsolve has the built-in linear solvers.
package linsolve

import (
	"context"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/ldl"
)

// LDL is the sparse direct solver.
var LDL = framework.Component{
	Kind: framework.KindLinsolve, Name: "ldl",
	Summary: "sparse symmetric indefinite factorisation, with inertia and iterative refinement",
	New:     func() any { return &direct{Threshold: 1e-8, Negligible: 1e-20, Refinements: 10} },
}

type direct struct {
	Threshold   float64 `option:"threshold" range:"(0,0.5]" help:"the least ratio of a pivot to its column; it is raised when a solve is inaccurate"`
	Negligible  float64 `option:"negligible" range:"[0,1)" help:"a column of the scaled matrix below this counts as zero"`
	Refinements int     `option:"refinements" range:"[0,inf)" help:"the most steps of iterative refinement in a solve"`

	pattern framework.KKTPattern
	solver  *ldl.Solver
	done    <-chan struct{}
}

// The relative residuals that refinement aims for, that call for stabler pivots, and that are useless.
const (
	accurate   = 1e-11
	inaccurate = 1e-9
	useless    = 1e-5
)

const stablestThreshold = 1e-2

// Heed implements [framework.Heeder].
func (d *direct) Heed(ctx context.Context) { d.done = ctx.Done() }

func (d *direct) Analyse(pattern framework.KKTPattern) error {
	d.pattern, d.solver = pattern, ldl.New(pattern.Lower(), d.Threshold, d.Negligible)
	d.solver.Done = d.done
	return nil
}

func (d *direct) Factor(values framework.KKT) (framework.Factorisation, error) {
	lower := d.solver.Scratch()
	d.pattern.Assemble(lower, values)
	inertia := d.solver.Factor(lower)
	return framework.Factorisation{Singular: inertia.Zero > 0, HasInertia: true, Negative: inertia.Negative}, d.solver.Err
}

func (d *direct) Solve(rhs, solution []float64, _ float64) (framework.SolveReport, error) {
	for {
		residual := d.solver.Solve(solution, rhs, accurate, d.Refinements)
		if residual <= inaccurate || d.solver.Threshold >= stablestThreshold {
			return framework.SolveReport{Failed: residual > useless}, nil
		}
		d.solver.Threshold = min(math.Sqrt(d.solver.Threshold), stablestThreshold)
		if d.solver.Refactor(); d.solver.Err != nil {
			return framework.SolveReport{}, d.solver.Err
		}
	}
}
