package lu

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/gram"
)

// A plan is a way to choose the order of the columns, and the row where each would like its pivot.
type plan int

const (
	onDiagonal plan = iota
	onMatching
	anywhere
)

// hasStrayed reports whether so many pivots have left their rows that the ordering which counted on them is to be given up.
// The last plan has the most fill, so the factors must also have grown.
func (s *Square) hasStrayed(strays int) bool {
	const share, few, growth, small = 20, 20, 5, 100_000
	size := len(s.factors.l.rows) + len(s.factors.u.rows)
	return share*strays > len(s.ordering) && (s.plan == onDiagonal && strays > few || s.plan == onMatching && size > small+growth*s.m.Len())
}

// reorder takes the next plan.
func (s *Square) reorder() {
	n := len(s.ordering)
	var entries sparse.Builder
	for i := range n {
		entries.Add(i, i)
		for _, j := range s.m.Row(i) {
			entries.Add(i, int(j))
		}
	}
	a, places := entries.Build(n, n)
	if s.plan++; s.plan == onMatching {
		s.orderByMatching(a, places)
		return
	}
	// The factor of AᵀA bounds those of A whatever the pivots are. Dense rows count only as in A.
	// See George and Ng, "An Implementation of Gaussian Elimination with Partial Pivoting for Sparse Systems".
	isSparse := func(i int) bool { return float64(len(a.Row(i))) <= math.Sqrt(float64(n)) }
	s.ordering = Ordering(gram.New(a, a, isSparse).Pattern)
}

// orderByMatching moves the rows so that the diagonal's product is largest, and orders that matrix.
func (s *Square) orderByMatching(a sparse.Pattern, places []int32) {
	cost, n := sparse.NewMatrix(a), a.Rows()
	for i := range n {
		row := s.m.Values[s.m.Start[i]:s.m.Start[i+1]]
		cost.Values[places[0]] += s.rowScale[i] * s.diagonal[i]
		for k, v := range row {
			cost.Values[places[1+k]] += s.rowScale[i] * s.weight[i] * v
		}
		places = places[1+len(row):]
	}
	for k, v := range cost.Values {
		cost.Values[k] = math.Round(max(0, -math.Log2(math.Abs(v)))) // ties shorten the searches
	}
	rowOf := match(cost)
	if rowOf == nil {
		return
	}
	var entries sparse.Builder
	for j, i := range rowOf {
		for _, k := range s.m.Row(int(i)) {
			entries.Add(j, int(k))
		}
	}
	moved, _ := entries.Build(n, n)
	s.ordering, s.preferred = Ordering(moved), rowOf
}
