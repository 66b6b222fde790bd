// Package parametric is a simplex method for LPs and convex QPs that starts from any basis.
//
// It widens the bounds and tilts the gradient by t times some amounts, such that the basis is optimal at t = 1, and follows
// the solution down to t = 0. After a change of bounds alone it is the dual simplex method, and after one of the gradient the primal.
// See Vanderbei, "Linear Programming: Foundations and Extensions", on the self-dual method, and Best, "An Algorithm for the
// Solution of the Parametric Quadratic Programming Problem".
package parametric

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// A line is a value as a function of t.
type line struct{ at0, slope float64 }

func (l line) at(t float64) float64 { return l.at0 + t*l.slope }

// An unknown is the value of a variable or a row, or its multiplier. Of those two, one is in the basis and the other is held.
type unknown struct{ value, lower, upper line }

// Method holds the basis between solves. Constraint k is variable k, or for k ≥ n row k − n. Its value is unknown k, and its multiplier unknown size + k.
type Method struct {
	Log progress.Log

	n, size  int
	basis    *basis
	unknowns []unknown
	held     []framework.Held
	tilt     []float64 // a multiplier counts as zero at t times this
	jitter   []float64 // in [1, 2), against ties

	qp           optimality.QP
	tolerance, t float64
	outcome      framework.Outcome

	expressed []float64 // the entering column
	moved     []int32   // the places where that is not zero
	wanted    []int32
	proof     []float64
}

// New sets up for the patterns of a QP.
func New(hessian, jacobian sparse.Pattern) *Method {
	n, size := hessian.Rows(), hessian.Rows()+jacobian.Rows()
	s := &Method{
		n: n, size: size, basis: newBasis(newEquations(hessian, jacobian)), unknowns: make([]unknown, 2*size), held: make([]framework.Held, size),
		tilt: make([]float64, size), jitter: make([]float64, size), expressed: make([]float64, size), proof: make([]float64, size),
	}
	random := rand.New(rand.NewPCG(1, 1))
	for k := range s.jitter {
		s.jitter[k] = 1 + random.Float64()
	}
	s.basis.forget()
	s.holdVariables()
	return s
}

// Solve implements [framework.QPSolver], in at most so many steps. It starts from held, or if that is empty from where the last solve ended.
func (s *Method) Solve(ctx context.Context, qp optimality.QP, held []framework.Held, x, duals []float64, tolerance float64, limit int) (framework.Outcome, error) {
	s.qp, s.tolerance, s.outcome = qp, tolerance, framework.Outcome{}
	if s.basis.load(qp.H, qp.A) {
		s.basis.forget()
	}
	copy(s.held, held)
	err := s.optimise(ctx, limit)
	if ray := s.outcome; ray.Status == framework.Unbounded { // that needs a feasible point, which there is for no gradient if for any
		s.qp.G, ray.Proof = nil, slices.Clone(ray.Proof)
		if err = s.optimise(ctx, limit); s.outcome.Status == framework.Solved {
			s.outcome.Status, s.outcome.Reason, s.outcome.Proof = ray.Status, ray.Reason, ray.Proof
		}
	}
	for j := range x {
		if v := s.unknowns[j].value.at0; !math.IsNaN(0 * v) {
			x[j] = qp.Box.Clamp(j, v)
		}
	}
	for i := range duals {
		duals[i] = s.unknowns[s.size+s.n+i].value.at0
	}
	copy(held, s.held)
	return s.outcome, err
}

// optimise follows the path, and starts it anew wherever rounding has built up.
func (s *Method) optimise(ctx context.Context, limit int) error {
	const mostStarts = 12
	s.outcome.Status, s.outcome.Proof = "", nil
	for range mostStarts {
		if s.start() {
			s.outcome.Status, s.outcome.Reason = framework.Solved, ""
			return nil
		}
		if err := s.follow(ctx, limit); err != nil || s.outcome.Status != "" {
			return err
		}
	}
	s.end(framework.Failed, "rounding keeps the basis from settling")
	return nil
}

// report shows the basis's own point, with t in the place of μ.
func (s *Method) report() {
	values := make([]float64, len(s.unknowns))
	for c := range values {
		values[c] = s.unknowns[c].value.at0
	}
	line := progress.OfQP(s.outcome.Iterations, s.qp, values[:s.n], values[s.size+s.n:])
	line.Mu = s.t
	s.Log(line)
}

func (s *Method) end(status framework.Status, reason string) {
	s.outcome.Status, s.outcome.Reason = status, reason
}

func (s *Method) holdVariables() {
	for k := range s.held {
		if s.held[k] = framework.NotHeld; k < s.n {
			s.held[k] = framework.HeldLow
		}
	}
}

func (s *Method) listWanted() []int32 {
	s.wanted = s.wanted[:0]
	for k, held := range s.held {
		if held != framework.NotHeld {
			k += s.size
		}
		s.wanted = append(s.wanted, int32(k))
	}
	return s.wanted
}

// start takes the basis of what is held, and reports whether it is optimal. If not, it makes it so for t = 1.
func (s *Method) start() (optimal bool) {
	for {
		regular, factorised := s.basis.become(s.listWanted())
		if factorised {
			s.outcome.Factorisations++
		}
		if regular {
			break
		}
		s.holdVariables()
	}
	clear(s.tilt)
	for k := range s.held {
		s.place(k)
	}
	s.correct()
	if s.isOptimal() && (s.correct() <= s.tolerance || s.isOptimal()) {
		return true
	}
	s.widen()
	return false
}

// place puts constraint k at the bound that holds it; or at the other, or at zero, for want of that.
func (s *Method) place(k int) {
	box, i := s.qp.Box, k
	if k >= s.n {
		box, i = s.qp.Rows, k-s.n
	}
	v := &s.unknowns[k]
	*v, s.unknowns[s.size+k] = unknown{lower: line{at0: box.Lower[i]}, upper: line{at0: box.Upper[i]}}, unknown{}
	switch hasLower, hasUpper := !math.IsInf(v.lower.at0, 0), !math.IsInf(v.upper.at0, 0); {
	case s.held[k] == framework.NotHeld:
	case hasUpper && (s.held[k] == framework.HeldHigh || !hasLower):
		v.value = v.upper
		s.hold(k, framework.HeldHigh)
	case hasLower:
		v.value = v.lower
		s.hold(k, framework.HeldLow)
	}
}

// hold gives the multiplier of constraint k the sign of a side.
func (s *Method) hold(k int, side framework.Held) {
	v, multiplier := &s.unknowns[k], &s.unknowns[s.size+k]
	s.held[k], multiplier.lower, multiplier.upper = side, line{at0: math.Inf(-1)}, line{at0: math.Inf(1)}
	switch {
	case v.lower.at0 == v.upper.at0:
	case side == framework.HeldLow:
		multiplier.lower = line{slope: s.tilt[k]}
	default:
		multiplier.upper = line{slope: s.tilt[k]}
	}
}

// correct solves for what the equations lack at t = 0, and returns the largest change.
func (s *Method) correct() (largest float64) {
	b := s.basis
	for j, g := range s.qp.G {
		b.rhs[j] = -g
	}
	for c := range s.unknowns {
		if v := s.unknowns[c].value.at0; v != 0 {
			rows, values := b.columns.Entries(c)
			for k, i := range rows {
				b.rhs[i] -= v * values[k]
			}
		}
	}
	b.factors.Solve(s.expressed, b.rhs)
	for p, c := range b.column {
		v := &s.unknowns[c].value.at0
		*v += s.expressed[p]
		largest = max(largest, math.Abs(s.expressed[p])-1e-9*math.Abs(*v))
	}
	return largest
}

func (u *unknown) violation() float64 {
	return max(u.lower.at0-u.value.at0, u.value.at0-u.upper.at0, 0)
}

func (s *Method) isOptimal() bool {
	return !slices.ContainsFunc(s.basis.column, func(c int32) bool { return !(s.unknowns[c].violation() <= s.tolerance) })
}

// widen moves the bounds of what is in the basis, so that it is well within them at t = 1. Where nothing on one side, primal or dual,
// is violated, that side moves only enough to break ties.
func (s *Method) widen() {
	const tie = 1e-6
	primal, dual := tie, tie
	for _, c := range s.basis.column {
		if v := s.unknowns[c].violation(); int(c) < s.size {
			primal = max(primal, v)
		} else {
			dual = max(dual, v)
		}
	}
	for _, c := range s.basis.column {
		u, k := &s.unknowns[c], int(c)%s.size
		switch room := s.jitter[k]; {
		case int(c) < s.size:
			u.lower.slope, u.upper.slope = -room*primal, room*primal
		case u.lower.at0 == u.upper.at0: // the constraint has no bound to be held at
			s.tilt[k], u.lower.slope, u.upper.slope = u.value.at0, u.value.at0, u.value.at0
		default:
			s.tilt[k] = -room * dual * float64(s.held[k])
			s.hold(k, s.held[k])
		}
	}
	s.t = 1
}
