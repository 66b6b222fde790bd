package optimality

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// QP is: minimise gᵀx + ½xᵀHx over the x in Box that have Ax within Rows.
type QP struct {
	H, A      sparse.Matrix
	G         []float64
	Box, Rows Box
}

// Error returns the largest natural residual of the KKT conditions.
func (u *Judge) Error(p QP, x, y []float64) (worst float64) {
	reduced, terms := zeroed(&u.slopes, len(x)), zeroed(&u.terms, len(x))
	for j, g := range p.G {
		reduced[j], terms[j] = g, math.Abs(g)
	}
	excused := excusedBy(p.G)
	add := func(j int, term float64) { reduced[j], terms[j] = reduced[j]+term, terms[j]+math.Abs(term) }
	for i := range x {
		cols, values := p.H.Entries(i)
		for k, j := range cols {
			if add(i, values[k]*x[j]); int(j) != i {
				add(int(j), values[k]*x[i])
			}
		}
	}
	for i, dual := range y {
		cols, values := p.A.Entries(i)
		for k, j := range cols {
			add(int(j), -dual*values[k])
		}
		value, size := Row(p.A, i, x)
		worst = max(worst, Relative(p.Rows.Natural(i, value, dual), size))
	}
	for j, v := range x {
		worst = max(worst, Relative(p.Box.Natural(j, v, reduced[j]), min(terms[j], excused)))
	}
	return worst
}

// FallsWithoutEnd reports whether x is feasible and the objective is unbounded along the feasible ray x + t·d.
func (u *Judge) FallsWithoutEnd(p QP, x, d []float64, tolerance float64) bool {
	for i := range p.A.Rows() {
		if value, size := Row(p.A, i, x); Relative(value-p.Rows.Clamp(i, value), size) > tolerance {
			return false
		}
	}
	return u.IsRay(p, x, d)
}

// IsRay reports whether x + t·d meets no bound, and the objective falls without end along it.
func (u *Judge) IsRay(p QP, x, d []float64) bool {
	if len(d) != len(x) {
		return false
	}
	meets := func(b Box, k int, change float64) bool {
		return change < 0 && !math.IsInf(b.Lower[k], 0) || change > 0 && !math.IsInf(b.Upper[k], 0)
	}
	for i := range p.A.Rows() {
		if change, terms := Row(p.A, i, d); math.Abs(change) > exactness*terms && meets(p.Rows, i, change) {
			return false
		}
	}
	bend, terms := zeroed(&u.slopes, len(d)), 0.0
	for j, change := range d {
		if meets(p.Box, j, change) {
			return false
		}
		_, size := Row(p.H, j, d)
		terms += size * math.Abs(change)
	}
	p.H.AddMulSymmetric(bend, d)
	if curvature := kernel.Dot(bend, d); math.Abs(curvature) > 1e-14*terms {
		return curvature < 0
	}
	slope, terms := 0.0, 0.0
	for j, change := range d {
		slope, terms = slope+p.G[j]*change+bend[j]*x[j], terms+math.Abs(p.G[j]*change)+math.Abs(bend[j]*x[j])
	}
	return slope < -100*exactness*terms
}

// LowerBound returns a value that a convex QP's objective is nowhere below, by weak duality from any x and y; and the objective at x.
// A multiplier for a bound that is missing counts as zero within the tolerance, and else makes the value −∞.
func (u *Judge) LowerBound(p QP, x, y []float64, tolerance float64) (bound, objective float64) {
	reduced := zeroed(&u.slopes, len(x))
	p.H.AddMulSymmetric(reduced, x)
	for j, g := range p.G {
		objective += (g + reduced[j]/2) * x[j]
		reduced[j] += g
	}
	bound = objective
	add := func(multiplier, value float64, b Box, k int) {
		end := b.Lower[k]
		if multiplier < 0 {
			end = b.Upper[k]
		}
		if !math.IsInf(end, 0) || !(math.Abs(multiplier) <= tolerance) {
			bound += multiplier * (end - value)
		}
	}
	for i, dual := range y {
		if dual != 0 {
			value := 0.0
			cols, values := p.A.Entries(i)
			for k, j := range cols {
				value, reduced[j] = value+values[k]*x[j], reduced[j]-dual*values[k]
			}
			add(dual, value, p.Rows, i)
		}
	}
	for j, multiplier := range reduced {
		add(multiplier, x[j], p.Box, j)
	}
	if math.IsNaN(bound) {
		bound = math.Inf(-1)
	}
	return bound, objective
}
