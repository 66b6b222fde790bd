package conflict

import (
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/parametric"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// linear tests the rows that are known to be linear, by the simplex method in natural units.
type linear struct {
	s       *framework.Structure
	factors []float64 // of the variables, then the rows
	offset  []float64 // likewise; that of a variable is 0
	qp      optimality.QP
	simplex *parametric.Method
	left    int // pivots
}

// newLinear returns nil if there is no such row.
func newLinear(job *framework.Job, work float64) *linear {
	const pivotsAnIteration = 10
	s := job.Problem.Structure()
	n, m := s.Variables(), s.Rows()
	natural, err := job.Natural()
	if err != nil || !slices.Contains(s.Linear, true) {
		return nil
	}
	x, slopes := make([]float64, n), sparse.NewMatrix(s.Jacobian)
	l := &linear{s: s, factors: slices.Concat(natural.Variables, natural.Rows), offset: make([]float64, n+m), left: int(min(pivotsAnIteration*work/float64(n+m), math.MaxInt32))}
	optimality.Box{Lower: s.Lower, Upper: s.Upper}.Project(x)
	if _, err := job.Problem.Values(x, l.offset[n:]); err != nil || job.Problem.Derivatives(x, make([]float64, n), slopes.Values) != nil {
		return nil
	}
	for i := range m {
		cols, values := slopes.Entries(i)
		if !s.Linear[i] {
			l.offset[n+i] = 0
			clear(values)
		}
		for k, j := range cols {
			l.offset[n+i] -= values[k] * x[j]
			values[k] *= l.factors[n+i] / l.factors[j]
		}
	}
	l.qp = optimality.QP{H: sparse.NewMatrix(sparse.Diagonal(n)), A: slopes}
	l.simplex = parametric.New(l.qp.H.Pattern, slopes.Pattern)
	return l
}

// candidates returns the bounds, and the linear rows that are in no pair; of those, only the ones that a proof weighs, if there is one.
func (l *linear) candidates(all []item, proof []float64) []item {
	n := l.s.Variables()
	return only(all, func(it item) bool {
		return it.k < n || it.partner < 0 && l.s.Linear[it.k-n] && (proof == nil || proof[it.k-n] != 0)
	})
}

func (l *linear) test(ctx context.Context, items []item) (finding, func(item) bool) {
	const overhead = 3
	if l.left <= 0 {
		return outOfWork, nil
	}
	n := l.s.Variables()
	lower, upper := boxOf(l.s, items)
	for k, factor := range l.factors {
		lower[k], upper[k] = factor*(lower[k]-l.offset[k]), factor*(upper[k]-l.offset[k])
	}
	l.qp.Box, l.qp.Rows = optimality.Box{Lower: lower[:n], Upper: upper[:n]}, optimality.Box{Lower: lower[n:], Upper: upper[n:]}
	o, err := l.simplex.Solve(ctx, l.qp, nil, make([]float64, n), nil, 1e-9, l.left)
	switch l.left -= overhead + o.Iterations; {
	case err == nil && o.Status == framework.Solved:
		return canHold, nil
	case err != nil || o.Status != framework.Infeasible || !new(optimality.Judge).Separates(l.qp.A, l.qp.Box, l.qp.Rows, o.Proof):
		return undecided, nil
	}
	// A bound is needed if its weight has its sign. A variable's weight is what cancels those of the rows.
	weights := slices.Concat(make([]float64, n), o.Proof)
	l.qp.A.AddMulTransposed(weights[:n], o.Proof)
	return conflictProved, func(it item) bool {
		weight := weights[it.k]
		if it.k < n {
			weight = -weight
		}
		return weight > 0 && !math.IsInf(it.lower, 0) || weight < 0 && !math.IsInf(it.upper, 0)
	}
}
