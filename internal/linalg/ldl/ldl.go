// Package ldl factorises sparse symmetric indefinite matrices as
// PSASPᵀ = LDLᵀ, with a scaling S, a fill-reducing permutation P, and 1×1 and
// 2×2 pivots in D. Once its buffers have grown it does not allocate.
package ldl

import (
	"errors"
	"math"
	"runtime"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// Solver factorises matrices of one pattern.
type Solver struct {
	// Threshold, in (0, 0.5], bounds the entries of L by its reciprocal. A larger
	// one is more stable, and delays more pivots, which costs fill. If that is far too much, the solver lowers it, once.
	Threshold float64
	// Negligible is the size, after scaling, below which a column counts as zero.
	Negligible float64
	// Once Done is closed, a factorisation breaks off.
	Done <-chan struct{}
	// Err says why there are no factors: the last factorisation broke off, or they would not fit in memory.
	Err error

	threads int
	matrix  sparse.Matrix // scaled
	scaler
	factors *factors
	vectors []float64

	waste, patience float64 // in nanoseconds, since the last analysis
	wasBold         bool
	residual        residual
}

// New returns a solver for matrices with the given lower triangle, which it keeps.
func New(lower sparse.Pattern, threshold, negligible float64) *Solver {
	n := lower.Rows()
	s := &Solver{
		Threshold: threshold, Negligible: negligible, threads: runtime.GOMAXPROCS(0), patience: analysisCost(lower),
		matrix: sparse.Matrix{Pattern: lower, Values: make([]float64, lower.Len(), lower.Len()+1)}, vectors: make([]float64, 3*n),
	}
	s.init(lower, s.threads)
	s.residual.init(s.matrix, s.threads)
	return s
}

func analysisCost(lower sparse.Pattern) float64 {
	const atLeast, perEntry = 1e5, 60
	return atLeast + perEntry*float64(lower.Len())
}

// Scratch returns room for the values of a matrix, which saves the caller a copy.
// Once it is written to, the next call must be Factor.
func (s *Solver) Scratch() []float64 { return s.matrix.Values }

// Factor factorises the matrix with the given values. The first call also finds
// the ordering, which looks at them. A matrix that is not finite has no
// eigenvalues but zeros, and must not be solved with.
func (s *Solver) Factor(values []float64) Inertia {
	var pivots []int32
	if s.waste > s.patience && s.factors.inertia.Zero == 0 { // the pivots that were taken become the plan, ever more seldom
		large := s.factors.cost > 1e8
		pivots, s.factors, s.waste, s.patience = s.factors.pivots(), nil, 0, 4*s.patience
		if large { // else both sets of factors would be held at once
			runtime.GC()
		}
	}
	if s.factors == nil {
		var a *analysis
		if a, s.Err = analyse(sparse.Matrix{Pattern: s.matrix.Pattern, Values: values}, pivots, s.Done); s.Err != nil {
			return Inertia{Zero: len(s.scale)}
		}
		s.factors = newFactors(a, s.matrix.Values[:s.matrix.Len()+1], s.threads)
	}
	if !s.equilibrate(s.matrix.Values, values) {
		return Inertia{Zero: len(s.scale)}
	}
	return s.Refactor()
}

// Refactor factorises the same matrix again, after a change of Threshold.
func (s *Solver) Refactor() Inertia {
	const boldest, soon = 1e-14, 100
	s.factors.limits = limits{1 / s.Threshold, s.Negligible, s.Done}
	if s.factors.factorise(); errors.Is(s.factors.broken, errOverrun) && !s.wasBold { // refinement will show whether it is too bold
		s.Threshold, s.wasBold = min(s.Threshold, boldest), true
		return s.Refactor()
	}
	if errors.Is(s.factors.broken, errStopped) {
		s.Err = errStopped
	}
	if waste := s.factors.waste(); soon*waste > s.patience { // so a long sequence ends up allocating nothing
		s.waste += waste
	}
	return s.factors.inertia
}

// Solve writes A⁻¹b into x, and refines it up to the given number of times,
// while its relative residual is above target and falling. It returns that
// residual, of the scaled system. A singular system is solved if it is consistent.
func (s *Solver) Solve(x, b []float64, target float64, refinements int) (residual float64) {
	if s.factors == nil || s.factors.broken != nil {
		clear(x[:len(s.scale)])
		return math.Inf(1)
	}
	n, position := len(s.scale), s.factors.position
	rhs, r, permuted := s.vectors[:n], s.vectors[n:2*n], s.vectors[2*n:]
	for i, k := range position {
		rhs[i] = b[i] * s.scale[i]
		permuted[k] = rhs[i]
	}
	s.factors.solve(permuted)
	x = x[:n]
	for i, k := range position {
		x[i] = permuted[k]
	}
	given := kernel.MaxAbs(rhs)
	residual = s.excess(r, x, rhs, given)
	for ; residual > target && refinements > 0; refinements-- {
		for i, k := range position {
			permuted[k] = r[i]
		}
		s.factors.solve(permuted)
		next := r
		for i, k := range position {
			next[i] = x[i] - permuted[k]
		}
		r, permuted = permuted, next
		before, after := residual, s.excess(r, next, rhs, given)
		if after < before {
			copy(x, next)
			residual = after
		}
		if after >= 0.9*before {
			break
		}
	}
	for i, scale := range s.scale {
		x[i] *= scale
	}
	return residual
}

// excess writes A·x − rhs into r, and returns its relative size. The size of x
// excuses only so much: a huge x is how a nearly singular matrix shows.
func (s *Solver) excess(r, x, rhs []float64, given float64) float64 {
	const largestExcuse = 1e6
	s.residual.write(r, x, rhs)
	size := kernel.MaxAbs(r)
	switch {
	case math.IsNaN(kernel.Dot(r, r)):
		return math.Inf(1)
	case size == 0:
		return 0
	}
	return size / (min(kernel.MaxAbs(x), largestExcuse*given) + given)
}
