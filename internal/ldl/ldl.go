// Package ldl factorises sparse symmetric indefinite matrices as
// PSASPᵀ = LDLᵀ, with a scaling S, a fill-reducing permutation P, and 1×1 and
// 2×2 pivots in D. Once its buffers have grown it does not allocate.
package ldl

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/kernel"
)

// Inertia counts eigenvalues by sign.
type Inertia struct {
	Positive, Negative, Zero int
}

// Solver factorises matrices of one pattern.
type Solver struct {
	// Threshold, in (0, 0.5], bounds the entries of L by its reciprocal. A larger
	// one is more stable, and delays more pivots, which costs fill.
	Threshold float64
	// Negligible is the size, after scaling, below which a column counts as zero.
	Negligible float64

	pattern  sparse.Pattern
	analysis *analysis
	matrix   sparse.Matrix // permuted and scaled
	scale    []float64
	numeric  multifrontal
	factors  factors
	vectors  []float64
}

// New returns a solver for matrices with the given lower triangle.
func New(lower sparse.Pattern, threshold, negligible float64) *Solver {
	n := lower.Rows()
	return &Solver{Threshold: threshold, Negligible: negligible, pattern: lower, scale: make([]float64, n), vectors: make([]float64, 4*n)}
}

// Factor factorises the matrix with the given values. The first call also finds
// the ordering, which looks at them. A matrix that is not finite has no
// eigenvalues but zeros, and must not be solved with.
func (s *Solver) Factor(values []float64) Inertia {
	if s.analysis == nil {
		s.analysis = analyse(sparse.Matrix{Pattern: s.pattern, Values: values})
		s.matrix, s.pattern = sparse.NewMatrix(s.analysis.upper), sparse.Pattern{}
	}
	for k, slot := range s.analysis.slots {
		s.matrix.Values[slot] = values[k]
	}
	if !equilibrate(s.matrix, s.scale, s.vectors[:2*len(s.scale)]) {
		return Inertia{Zero: len(s.scale)}
	}
	return s.Refactor()
}

// Refactor factorises the same matrix again, after a change of Threshold.
func (s *Solver) Refactor() Inertia {
	s.numeric.front.maxGrowth, s.numeric.front.negligible = 1/s.Threshold, s.Negligible
	s.numeric.factorise(s.analysis, s.matrix, &s.factors)
	return s.factors.inertia
}

// Solve writes A⁻¹b into x, and refines it up to the given number of times,
// while its relative residual is above target and falling. It returns that
// residual, of the scaled system. A singular system is solved if it is consistent.
func (s *Solver) Solve(x, b []float64, target float64, refinements int) (residual float64) {
	n := len(s.scale)
	rhs, best, next, r := s.vectors[:n], s.vectors[n:2*n], s.vectors[2*n:3*n], s.vectors[3*n:]
	for i, k := range s.analysis.position {
		rhs[k] = b[i] * s.scale[k]
	}
	copy(best, rhs)
	s.factors.solve(best)
	residual = s.excess(r, best, rhs)
	for ; residual > target && refinements > 0; refinements-- {
		s.factors.solve(r)
		for k, correction := range r {
			next[k] = best[k] - correction
		}
		before, after := residual, s.excess(r, next, rhs)
		if after < before {
			best, next, residual = next, best, after
		}
		if after >= 0.9*before {
			break
		}
	}
	for i, k := range s.analysis.position {
		x[i] = best[k] * s.scale[k]
	}
	return residual
}

// excess writes A·x − rhs into r, and returns its relative size. The size of x
// excuses only so much: a huge x is how a nearly singular matrix shows.
func (s *Solver) excess(r, x, rhs []float64) float64 {
	const largestExcuse = 1e6
	for k, v := range rhs {
		r[k] = -v
	}
	s.matrix.AddMulSymmetric(r, x)
	size, given := kernel.MaxAbs(r), kernel.MaxAbs(rhs)
	switch {
	case math.IsNaN(kernel.Dot(r, r)):
		return math.Inf(1)
	case size == 0:
		return 0
	}
	return size / (min(kernel.MaxAbs(x), largestExcuse*given) + given)
}
