package conflict

import (
	"context"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
)

// local tests any rows, by solving for a feasible point from the answer's.
type local struct {
	job    *framework.Job
	answer framework.Answer
	left   float64
}

// binding leaves out what holds with room to spare at a least violation, since that cannot be its cause.
func (l *local) binding(items []item) []item {
	const room = 1e-3
	s := l.job.Problem.Structure()
	values := slices.Concat(l.answer.X, make([]float64, s.Rows()))
	natural, err := l.job.Natural()
	if err == nil {
		_, err = l.job.Problem.Values(l.answer.X, values[s.Variables():])
	}
	if err != nil || len(s.Pairs) > 0 { // with pairs, the point need not be a least violation of the rows
		return items
	}
	factors := slices.Concat(natural.Variables, natural.Rows)
	return only(items, func(it item) bool { return !(factors[it.k]*min(values[it.k]-it.lower, it.upper-values[it.k]) > room) })
}

func (l *local) test(ctx context.Context, items []item) (finding, func(item) bool) {
	const leastSize, fewest = 100, 200 // iterations
	s := l.job.Problem.Structure()
	n, size := s.Variables(), float64(leastSize+s.Variables()+s.Rows()+s.Jacobian.Len()+s.Hessian.Len())
	if l.left < fewest*size {
		return outOfWork, nil
	}
	lower, upper := boxOf(s, items)
	if !s.Anywhere {
		copy(lower, s.Lower)
		copy(upper, s.Upper)
	}
	part := &framework.Structure{
		Lower: lower[:n], Upper: upper[:n], RowLower: lower[n:], RowUpper: upper[n:], Jacobian: s.Jacobian, Start: l.answer.X, Degree: framework.Constant,
	}
	for _, it := range items {
		if it.partner >= 0 {
			part.Pairs = append(part.Pairs, framework.Pair{Row: it.k - n, Variable: it.partner})
		}
	}
	if l.answer.Whole {
		part.Integers = s.Integers
	}
	settings, before := "conflict-test", l.job.Counters.Iterations
	if affine.LinearRows(s) {
		settings = "conflict-proof"
	}
	a, err := l.job.Explore(ctx, part, settings)
	switch l.left -= size * float64(5+l.job.Counters.Iterations-before); {
	case err != nil:
	case a.Status.Success():
		return canHold, nil
	case a.Status == framework.Infeasible && a.Proved:
		return conflictProved, nil
	case a.Status == framework.Infeasible:
		return conflictNearby, nil
	}
	return undecided, nil
}
