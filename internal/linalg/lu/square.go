package lu

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/order"
)

// Ordering returns the columns of a square pattern in an order that limits fill while pivots stay on the diagonal.
func Ordering(p sparse.Pattern) []int32 {
	nodeOf := make([]int32, p.Rows())
	for i := range nodeOf {
		nodeOf[i] = int32(i)
	}
	return order.MinimumDegree(order.NewGraph(p, nodeOf, len(nodeOf)))
}

// Square solves with W·M + D, for matrices M of one pattern and diagonal W and D.
type Square struct {
	m                sparse.Matrix
	weight, diagonal []float64

	byColumn sparse.Pattern
	source   []int32
	ordering []int32
	factors  *Factors

	plan      plan
	preferred []int32 // the pivot row for each column

	rowScale, b, x []float64
	rows           []int32
	values         []float64
}

// NewSquare analyses a pattern.
func NewSquare(p sparse.Pattern) *Square {
	n := p.Rows()
	s := &Square{m: sparse.Matrix{Pattern: p}, ordering: Ordering(p), factors: New(n), rowScale: make([]float64, n), b: make([]float64, n), x: make([]float64, n)}
	s.byColumn, s.source = p.Transpose()
	for j := range int32(n) {
		s.preferred = append(s.preferred, j)
	}
	return s
}

// Factor reports whether the matrix is regular. It keeps its arguments.
func (s *Square) Factor(m, weight, diagonal []float64) bool {
	s.m.Values, s.weight, s.diagonal = m, weight, diagonal
	for i, d := range diagonal {
		largest := math.Abs(d)
		for _, v := range m[s.m.Start[i]:s.m.Start[i+1]] {
			largest = max(largest, math.Abs(weight[i]*v))
		}
		s.rowScale[i] = 1 / largest
	}
	s.factors.Reset()
	strays := 0
	for at, j := range s.ordering {
		s.rows, s.values = append(s.rows[:0], j), append(s.values[:0], s.rowScale[j]*diagonal[j])
		for k := s.byColumn.Start[j]; k < s.byColumn.Start[j+1]; k++ {
			if i := s.byColumn.Index[k]; weight[i] != 0 {
				s.rows, s.values = append(s.rows, i), append(s.values, s.rowScale[i]*weight[i]*m[s.source[k]])
			}
		}
		if !s.factors.Append(s.rows, s.values, s.preferred[j]) {
			return false
		}
		if s.factors.rowOf[at] != s.preferred[j] {
			strays++
		}
		if s.hasStrayed(strays) {
			s.reorder()
			return s.Factor(m, weight, diagonal)
		}
	}
	return true
}

// Solve writes the solution for the right side b into x, with one step of refinement.
func (s *Square) Solve(x, b []float64) {
	clear(x)
	for range 2 {
		clear(s.b)
		s.m.AddMul(s.b, x)
		for i, product := range s.b {
			s.b[i] = s.rowScale[i] * (b[i] - s.weight[i]*product - s.diagonal[i]*x[i])
		}
		s.factors.Solve(s.x, s.b)
		for k, j := range s.ordering {
			x[j] += s.x[k]
		}
	}
}
