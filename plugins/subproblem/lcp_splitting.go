package subproblem

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// The splitting methods, (38) and (40) of Acary, "Solvers for the Time-Discretized Problems".
var (
	Jacobi = framework.Component{
		Kind: framework.KindLCP, Name: "jacobi",
		Summary: "projected Jacobi sweeps; for diagonally dominant matrices",
		New:     func() any { return &splitting{Omega: 1, Sweeps: 100_000, simultaneous: true} },
	}
	PSOR = framework.Component{
		Kind: framework.KindLCP, Name: "psor",
		Summary: "projected successive overrelaxation, or Gauss–Seidel at ω = 1; for symmetric positive definite and diagonally dominant matrices",
		New:     func() any { return &splitting{Omega: 1, Sweeps: 100_000} },
	}
)

type splitting struct {
	Omega  float64 `option:"omega" range:"(0,2)" help:"ω, the relaxation"`
	Sweeps int     `option:"sweeps" range:"[1,inf)" help:"the most sweeps in a solve"`

	simultaneous bool
	step, next   []float64 // ω/Mᵢᵢ; the iterate being made
}

func (s *splitting) Setup(pattern sparse.Pattern, _ framework.LinearSolver) error {
	s.step, s.next = make([]float64, pattern.Rows()), make([]float64, pattern.Rows())
	return nil
}

func (s *splitting) Solve(ctx context.Context, lcp *framework.LCP, z []float64) (o framework.Outcome, _ error) {
	const divergence = 1e12
	box := optimality.Box{Lower: lcp.Lower, Upper: lcp.Upper}
	first := optimality.LCPError(lcp.M, lcp.Q, box, z)
	if i := s.findSteps(lcp); i >= 0 && first > lcp.Tolerance {
		return framework.Outcome{Status: framework.Failed, Reason: fmt.Sprintf("the diagonal entry of row %d is not positive, and a splitting divides by it", i)}, nil
	}
	// A sweep sees each row's residual on its way, so the true error is needed only near the end.
	for seen := first; seen > lcp.Tolerance || optimality.LCPError(lcp.M, lcp.Q, box, z) > lcp.Tolerance; o.Iterations++ {
		if o.Iterations >= cmp.Or(lcp.MaxIterations, s.Sweeps) {
			o.Status, o.Reason = framework.Limit, fmt.Sprintf("the error is still %.1e after %d sweeps", seen, o.Iterations)
			return o, nil
		}
		if seen = s.sweep(lcp, box, z); seen > divergence*max(1, first) || math.IsInf(seen, 0) {
			o.Status, o.Reason = framework.Failed, "the sweeps diverge: M is not diagonally dominant enough for this ω"
			return o, nil
		}
		if copy(z, s.next); ctx.Err() != nil {
			return o, ctx.Err()
		} else if progress.Log(lcp.Report).Wants(o.Iterations + 1) {
			lcp.Report(progress.OfLCP(o.Iterations+1, lcp, z))
		}
	}
	o.Status = framework.Solved
	return o, nil
}

// findSteps returns a row that has none, or -1.
func (s *splitting) findSteps(lcp *framework.LCP) int {
	for i := range s.step {
		s.step[i] = 0
		cols, values := lcp.M.Entries(i)
		for k, j := range cols {
			if int(j) == i && values[k] > 0 {
				s.step[i] = s.Omega / values[k]
			}
		}
		if s.step[i] == 0 && lcp.Lower[i] < lcp.Upper[i] {
			return i
		}
	}
	return -1
}

func (s *splitting) sweep(lcp *framework.LCP, box optimality.Box, z []float64) (worst float64) {
	if copy(s.next, z); !s.simultaneous {
		z = s.next
	}
	for i, step := range s.step {
		w, terms := optimality.Row(lcp.M, i, z)
		w += lcp.Q[i]
		worst = max(worst, optimality.Relative(box.Natural(i, z[i], w), min(terms, 1e12)))
		s.next[i] = box.Clamp(i, z[i]-step*w)
	}
	return worst
}
