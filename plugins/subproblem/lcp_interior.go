package subproblem

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/lu"
	"github.com/mpccfw/mpccfw/internal/quadratic/centralpath"
	"github.com/mpccfw/mpccfw/internal/quadratic/horizontal"
	"github.com/mpccfw/mpccfw/internal/quadratic/kkt"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// InteriorLCP is path following for monotone LCPs.
var InteriorLCP = framework.Component{
	Kind: framework.KindLCP, Name: "interior",
	Summary: "predictor-corrector path following, for positive semidefinite matrices of any size; it cannot use a start",
	New:     func() any { return &interiorLCP{Iterations: 100} },
}

// interiorLCP solves with the linear solver where M is symmetric, and else by LU.
type interiorLCP struct {
	Iterations int `option:"iterations" range:"[1,inf)" help:"the most iterations in a solve"`

	follower centralpath.Follower
	outcome  framework.Outcome
	refuter  horizontal.Refuter
	lcp      *framework.LCP
	box      optimality.Box

	isSymmetric bool
	mirror      []int32 // for each entry, where its transpose is; nil if the pattern is not symmetric
	lower       sparse.Matrix
	source      []int32 // of each entry of lower, or -1
	symmetric   *kkt.System

	general                *lu.Square
	weight, diagonal, work []float64
}

func (s *interiorLCP) Setup(pattern sparse.Pattern, solver framework.LinearSolver) (err error) {
	n := pattern.Rows()
	s.weight, s.diagonal, s.work = make([]float64, n), make([]float64, n), make([]float64, n)
	transposed, mirror := pattern.Transpose()
	if !slices.Equal(transposed.Start, pattern.Start) || !slices.Equal(transposed.Index, pattern.Index) {
		return nil
	}
	lower := sparse.Pattern{Cols: n, Start: make([]int32, 1, n+1)}
	for i := range int32(n) {
		k := pattern.Start[i]
		for ; k < pattern.Start[i+1] && pattern.Index[k] < i; k++ {
			lower.Index, s.source = append(lower.Index, pattern.Index[k]), append(s.source, k)
		}
		if k == pattern.Start[i+1] || pattern.Index[k] != i {
			k = -1
		}
		lower.Index, s.source = append(lower.Index, i), append(s.source, k)
		lower.Start = append(lower.Start, int32(lower.Len()))
	}
	s.mirror, s.lower = mirror, sparse.NewMatrix(lower)
	s.symmetric, err = kkt.New(lower, sparse.Pattern{Cols: n, Start: []int32{0}}, solver, &s.outcome)
	return err
}

func (s *interiorLCP) Solve(ctx context.Context, lcp *framework.LCP, z []float64) (framework.Outcome, error) {
	s.lcp, s.box, s.outcome = lcp, optimality.Box{Lower: lcp.Lower, Upper: lcp.Upper}, framework.Outcome{}
	s.refuter.Load(lcp)
	s.isSymmetric = s.symmetric != nil
	for k, other := range s.mirror {
		s.isSymmetric = s.isSymmetric && lcp.M.Values[k] == lcp.M.Values[other]
	}
	for k, source := range s.source {
		if source >= 0 {
			s.lower.Values[k] = lcp.M.Values[source]
		}
	}
	if !s.isSymmetric && s.general == nil {
		s.general = lu.NewSquare(lcp.M.Pattern)
	}
	if s.follower.Watch = nil; lcp.Report != nil {
		s.follower.Watch = func(number int, z []float64, mu, length float64) {
			line := progress.OfLCP(number, lcp, z)
			line.Mu, line.StepLength = mu, length
			lcp.Report(line)
		}
	}
	err := s.follower.Solve(ctx, (*lcpSystem)(s), s.box, z, lcp.Tolerance, cmp.Or(lcp.MaxIterations, s.Iterations), &s.outcome)
	return s.outcome, err
}

// lcpSystem is the solver as a [centralpath.System].
type lcpSystem interiorLCP

func (s *lcpSystem) Evaluate(z, w []float64) {
	copy(w, s.lcp.Q)
	s.lcp.M.AddMul(w, z)
}

func (s *lcpSystem) Factor(d []float64) (string, error) {
	const least, most = 1e-13, 1e-7
	for shift := least; shift <= most; shift *= 1000 {
		if regular, err := s.factor(d, shift); regular || err != nil {
			return "", err
		}
	}
	return "the Newton equations are singular", nil
}

func (s *lcpSystem) factor(d []float64, shift float64) (regular bool, _ error) {
	if s.isSymmetric {
		copy(s.symmetric.D, d)
		flaw, err := s.symmetric.Factor(s.lower, sparse.Matrix{}, 1, shift, 0)
		return flaw != kkt.Singular, err
	}
	for i, v := range d {
		if s.weight[i], s.diagonal[i] = 1, v+shift; math.IsInf(v, 0) {
			s.weight[i], s.diagonal[i] = 0, 1
		}
	}
	s.outcome.Factorisations++
	return s.general.Factor(s.lcp.M.Values, s.weight, s.diagonal), nil
}

func (s *lcpSystem) Solve(rhs, dz []float64) (bool, error) {
	if s.isSymmetric {
		flaw, err := s.symmetric.Solve(rhs, dz)
		return flaw != kkt.Singular, err
	}
	for i, weight := range s.weight {
		s.work[i] = weight * rhs[i]
	}
	s.general.Solve(dz, s.work)
	return true, nil
}

func (s *lcpSystem) Error(z []float64) float64 {
	return optimality.LCPError(s.lcp.M, s.lcp.Q, s.box, z)
}

func (s *lcpSystem) Refute(_, dz []float64) bool {
	s.work = append(s.work[:0], dz...)
	if !s.refuter.Refutes(s.work) {
		return false
	}
	o := &s.outcome
	o.Status, o.Reason, o.Proof = framework.Infeasible, "the iterates grow along a proof that no point within the bounds gives the rows their signs", slices.Clone(s.work)
	return true
}
