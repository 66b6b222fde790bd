package subproblem

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
)

// GradientProjection follows Moré and Toraldo, "On the Solution of Large
// Quadratic Programming Problems with Bound Constraints".
var GradientProjection = framework.Component{
	Kind: framework.KindQP, Name: "gradient-projection",
	Summary: "for bounds: a projected gradient step finds a face, and the QP is then minimised on it",
	New:     func() any { return &gradientProjection{Face: "cg", Rounds: 100} },
}

type gradientProjection struct {
	Face   string `option:"face" oneof:"cg linsolve" help:"minimise on a face by conjugate gradients, or with the linear solver, which suits a poor condition"`
	Rounds int    `option:"rounds" range:"[1,inf)" help:"the most faces in a solve"`

	h       sparse.Matrix
	system  faceSystem
	barrier faceBarrier

	qp     *framework.QP
	report framework.Outcome
	free   []bool

	gradient, direction, change, product, residual, search []float64
}

func (s *gradientProjection) Setup(hessian, noRows sparse.Pattern, solver framework.LinearSolver) error {
	n := hessian.Rows()
	s.h.Pattern, s.free = hessian, make([]bool, n)
	for _, v := range []*[]float64{&s.gradient, &s.direction, &s.change, &s.product, &s.residual, &s.search} {
		*v = make([]float64, n)
	}
	if s.Face == "cg" {
		return nil
	}
	s.system = faceSystem{solver: solver, report: &s.report, matrix: sparse.NewMatrix(hessian), diagonal: make([]float64, n), rhs: make([]float64, n)}
	s.barrier = faceBarrier{system: &s.system, x: make([]float64, n), gradient: make([]float64, n), step: make([]float64, n)}
	return solver.Analyse(framework.KKTPattern{G: hessian, Jacobian: noRows, M: sparse.Diagonal(0)})
}

func (s *gradientProjection) Solve(ctx context.Context, qp *framework.QP, x, _ []float64) (framework.Outcome, error) {
	s.qp, s.h, s.report = qp, qp.Hessian, framework.Outcome{}
	copy(s.gradient, qp.Gradient)
	s.h.AddMulSymmetric(s.gradient, x)
	for total := 0.0; ; s.report.Iterations++ {
		if progress.Log(qp.Report).Wants(s.report.Iterations) {
			qp.Report(progress.OfQP(s.report.Iterations, conditionsOf(qp), x, nil))
		}
		switch {
		case s.steepestDescent(x) <= qp.Tolerance:
			return s.end(framework.Solved, "")
		case s.report.Iterations >= cmp.Or(qp.MaxIterations, s.Rounds):
			return s.end(framework.Limit, "the limit on faces was reached")
		case ctx.Err() != nil:
			return s.report, ctx.Err()
		}
		gain := s.projectedSearch(x, s.minimiserAlong(s.direction))
		for j, v := range x {
			s.free[j] = qp.Lower[j] < v && v < qp.Upper[j]
		}
		if s.Face == "cg" {
			s.conjugateGradients(x)
			gain += s.projectedSearch(x, 1)
		} else {
			more, err := s.newtonSteps(x)
			if gain += more; err != nil {
				return s.report, err
			}
		}
		if total += gain; !(gain > 1e-30*total) && s.steepestDescent(x) > qp.Tolerance {
			return s.end(framework.Failed, "no step along the projected gradient makes progress")
		} else if total > 1e30 {
			return s.end(framework.Failed, "the objective seems to fall without end")
		}
	}
}

func (s *gradientProjection) end(status framework.Status, reason string) (framework.Outcome, error) {
	s.report.Status, s.report.Reason = status, reason
	return s.report, nil
}

// steepestDescent sets the direction to the projected negative gradient, and returns its size.
func (s *gradientProjection) steepestDescent(x []float64) float64 {
	for j, g := range s.gradient {
		if s.direction[j] = -g; g > 0 && x[j] <= s.qp.Lower[j] || g < 0 && x[j] >= s.qp.Upper[j] {
			s.direction[j] = 0
		}
	}
	return kernel.MaxAbs(s.direction)
}

// minimiserAlong returns the best step along p without bounds, or one long enough to meet them.
func (s *gradientProjection) minimiserAlong(p []float64) float64 {
	if curvature := s.h.Quadratic(p); curvature > 0 {
		return -kernel.Dot(s.gradient, p) / curvature
	}
	return s.across(p)
}

func (s *gradientProjection) across(p []float64) float64 {
	width := 0.0
	for j, v := range p {
		if v != 0 {
			width = max(width, s.qp.Upper[j]-s.qp.Lower[j])
		}
	}
	return min(width, 1e20) / kernel.MaxAbs(p)
}

// projectedSearch backtracks along the direction, bent at the bounds, and returns the decrease.
func (s *gradientProjection) projectedSearch(x []float64, length float64) (gain float64) {
	const sufficient, mostTrials = 0.01, 50
	// The first bound that the direction meets is always worth a trial, since the path is straight until there.
	first := math.Inf(1)
	for j, p := range s.direction {
		if room := max((s.qp.Lower[j]-x[j])/p, (s.qp.Upper[j]-x[j])/p); p != 0 && room > 0 {
			first = min(first, room*(1+1e-12))
		}
	}
	for range mostTrials {
		for j, v := range x {
			s.search[j] = min(max(v+length*s.direction[j], s.qp.Lower[j]), s.qp.Upper[j])
			s.change[j] = s.search[j] - v
		}
		clear(s.product)
		s.h.AddMulSymmetric(s.product, s.change)
		slope := kernel.Dot(s.gradient, s.change)
		if gain = -slope - kernel.Dot(s.product, s.change)/2; gain > 0 && gain >= -sufficient*slope {
			copy(x, s.search)
			floats.Add(s.gradient, s.product)
			return gain
		}
		if length > first {
			length = max(length/4, first)
		} else {
			length /= 4
		}
	}
	return 0
}

// conjugateGradients sets the direction. It stops outside the box, and follows negative curvature to there.
func (s *gradientProjection) conjugateGradients(x []float64) {
	d, r, p, q := s.direction, s.residual, s.search, s.product
	clear(d)
	clear(p)
	s.onFree(r, s.gradient)
	enough := max(s.qp.Tolerance/2, 1e-6*kernel.MaxAbs(r))
	gamma := math.Inf(1)
	for steps := 0; kernel.MaxAbs(r) > enough && steps < 2*len(d); steps++ {
		previous := gamma
		gamma = kernel.Dot(r, r)
		floats.Scale(gamma/previous, p)
		floats.Sub(p, r)
		clear(q)
		s.h.AddMulSymmetric(q, p)
		s.onFree(q, q)
		s.report.LinearIterations++
		curvature := kernel.Dot(p, q)
		if !(curvature > 0) {
			floats.AddScaled(d, s.across(p), p)
			return
		}
		floats.AddScaled(d, gamma/curvature, p)
		floats.AddScaled(r, gamma/curvature, q)
		for j, step := range d {
			if x[j]+step < s.qp.Lower[j] || x[j]+step > s.qp.Upper[j] {
				return
			}
		}
	}
}

func (s *gradientProjection) onFree(out, v []float64) {
	for j, free := range s.free {
		if out[j] = v[j]; !free {
			out[j] = 0
		}
	}
}

// newtonSteps minimises on the face. Projection changes few bounds at a time where the condition is poor,
// so if bounds take half of the gain away, a barrier finds a better face, unless the caller allows only one.
func (s *gradientProjection) newtonSteps(x []float64) (gain float64, err error) {
	if err = s.newtonOnFace(s.gradient); err != nil {
		return 0, err
	}
	promised, reach := -kernel.Dot(s.gradient, s.direction)/2, kernel.MaxAbs(s.direction)
	if gain = s.projectedSearch(x, 1); gain >= promised/2 || s.qp.MaxIterations == 1 {
		return gain, nil
	}
	if err = s.barrier.follow(s.qp, x, s.gradient, reach); err != nil {
		return gain, err
	}
	floats.SubTo(s.direction, s.barrier.x, x)
	gain += s.projectedSearch(x, 1)

	// The Newton step from the nearest point of the barrier's face.
	for j := range x {
		s.free[j], s.change[j] = s.qp.Lower[j] < s.qp.Upper[j], 0
	}
	for _, w := range s.barrier.walls {
		if w.binds() {
			s.free[w.variable], s.change[w.variable] = false, w.bound-x[w.variable]
		}
	}
	copy(s.residual, s.gradient)
	s.h.AddMulSymmetric(s.residual, s.change)
	if err = s.newtonOnFace(s.residual); err != nil {
		return gain, err
	}
	floats.AddScaled(s.direction, 1+1e-12, s.change) // a little past the bounds, to land on them exactly
	return gain + s.projectedSearch(x, 1), nil
}

// newtonOnFace sets the direction, for that gradient.
func (s *gradientProjection) newtonOnFace(gradient []float64) error {
	for j, free := range s.free {
		if s.system.diagonal[j], s.system.rhs[j] = 0, -gradient[j]; !free {
			s.system.diagonal[j] = math.Inf(1)
		}
	}
	_, err := s.system.factorAndSolve(s.h, s.direction)
	return err
}
