// Package activeset is the primal active-set method for QPs: (21) to (23) of
// Acary, "Solvers for the Time-Discretized Problems". Until the point is feasible
// it minimises the sum of violations in the same way.
package activeset

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// Method holds the working set and the buffers of a solve. Constraint k is the
// bounds of variable k, or for k ≥ n those of row k − n.
type Method struct {
	Log progress.Log

	n, m     int
	equality equalitySolver
	outcome  framework.Outcome
	judge    optimality.Judge

	qp        optimality.QP
	tolerance float64
	x         []float64

	// For each constraint.
	lower, upper, norm []float64
	held               []float64 // 1 or −1 if it is in the working set at its lower or upper bound, else 0
	violated           []float64 // 1 or −1 if it is below or above its bounds, else 0
	value, change      []float64 // at x, and along the step
	virtual            []float64 // the value at the virtual point, less that at x
	multiplier         []float64
	exempt             []bool // it depends on the working set, and so cannot block
	newest             int    // the last to join the set, or -1

	gradient, rhs, solution []float64
	feasible                bool
	unexplained             float64 // the largest entry of the gradient at x that the multipliers leave
	shift, lastShift        float64 // added to H, for this step and for the last that needed any
}

// New sets up for the patterns of a QP. The step is "full-space", "range-space" or "null-space".
func New(hessian, jacobian sparse.Pattern, solver framework.LinearSolver, step string) (_ *Method, err error) {
	s := &Method{n: hessian.Rows(), m: jacobian.Rows(), gradient: make([]float64, hessian.Rows())}
	for _, v := range []*[]float64{&s.lower, &s.upper, &s.norm, &s.held, &s.violated, &s.value, &s.change, &s.virtual, &s.multiplier, &s.rhs, &s.solution} {
		*v = make([]float64, s.n+s.m)
	}
	s.exempt = make([]bool, s.n+s.m)
	s.equality, err = newEqualitySolver(s, hessian, jacobian, solver, step)
	return s, err
}

// Solve implements [framework.QPSolver], in at most so many iterations.
func (s *Method) Solve(ctx context.Context, qp optimality.QP, x, duals []float64, tolerance float64, limit int) (framework.Outcome, error) {
	s.load(qp, x, tolerance)
	err := s.crash(duals)
	if err == nil {
		err = s.iterate(ctx, limit)
	}
	if s.feasible {
		copy(duals, s.multiplier[s.n:])
	}
	return s.outcome, err
}

func (s *Method) load(qp optimality.QP, x []float64, tolerance float64) {
	s.qp, s.x, s.tolerance, s.outcome, s.lastShift = qp, x, tolerance, framework.Outcome{}, 0
	copy(s.lower[copy(s.lower, qp.Box.Lower):], qp.Rows.Lower)
	copy(s.upper[copy(s.upper, qp.Box.Upper):], qp.Rows.Upper)
	for k := range s.norm {
		if s.norm[k] = 1; k >= s.n {
			_, values := qp.A.Entries(k - s.n)
			s.norm[k] = max(kernel.MaxAbs(values), 1e-300)
		}
	}
	clear(s.multiplier)
	clear(s.exempt)
	s.newest = -1
}

func (s *Method) end(status framework.Status, reason string) error {
	s.outcome.Status, s.outcome.Reason = status, reason
	return nil
}

func (s *Method) iterate(ctx context.Context, limit int) error {
	const mostIdle = 30
	s.recentre()
	for idle := 0; ; s.outcome.Iterations++ {
		if s.outcome.Iterations >= limit {
			return s.end(framework.Limit, "the limit on changes of the working set was reached")
		}
		if s.Log.Wants(s.outcome.Iterations) {
			s.Log(progress.OfQP(s.outcome.Iterations, s.qp, s.x, s.multiplier[s.n:]))
		}
		s.measure()
		clear(s.rhs)
		if found, err := s.findStep(); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		} else if !found && s.newest >= 0 { // only rounding made it block
			s.held[s.newest], s.exempt[s.newest], s.newest = 0, true, -1
			continue
		} else if !found {
			return s.end(framework.Failed, "the working set is dependent to working precision")
		}
		length, blocking, side := s.stepLength()
		if math.IsInf(length, 0) {
			s.outcome.Proof = optimality.Tidy(slices.Clone(s.change[:s.n]))
			return s.end(framework.Unbounded, "the objective falls without end along a feasible ray")
		}
		floats.AddScaled(s.x, length, s.change[:s.n])
		s.qp.Box.Project(s.x)
		if length > 0 && !s.isNegligible() {
			s.recentre()
		}
		if blocking >= 0 {
			s.hold(blocking, side)
			idle = 0
			continue
		}
		if idle++; !s.isStationary(length) && idle < mostIdle {
			continue
		}
		if k := s.wrongSigned(); k >= 0 {
			s.held[k], s.newest, idle = 0, -1, 0
			clear(s.exempt)
			continue
		}
		s.outcome.Iterations++
		return s.conclude()
	}
}

func (s *Method) conclude() error {
	if s.feasible {
		return s.end(framework.Solved, "")
	}
	proof := make([]float64, s.m)
	floats.AddTo(proof, s.multiplier[s.n:], s.violated[s.n:])
	if !s.judge.Separates(s.qp.A, s.qp.Box, s.qp.Rows, optimality.Tidy(proof)) {
		return s.end(framework.Failed, "no step reduces the violation of the rows, though it is too small to prove them infeasible")
	}
	s.outcome.Proof = proof
	return s.end(framework.Infeasible, "the least sum of violations is not zero")
}

func (s *Method) bound(k int, side float64) float64 {
	if side > 0 {
		return s.lower[k]
	}
	return s.upper[k]
}

func (s *Method) hold(k int, side float64) {
	if s.held[k], s.newest, s.virtual[k] = side, k, -side*s.leeway(k); k < s.n {
		s.x[k] = s.bound(k, side)
	}
}

// measure finds the constraints' values, and the gradient of what is being minimised.
func (s *Method) measure() {
	copy(s.value, s.x)
	s.feasible = true
	for k := s.n; k < len(s.value); k++ {
		value, terms := optimality.Row(s.qp.A, k-s.n, s.x)
		s.value[k], s.violated[k] = value, 0
		if short := s.qp.Rows.Clamp(k-s.n, value) - value; s.held[k] == 0 && optimality.Relative(short, terms) > s.tolerance {
			s.violated[k], s.feasible = math.Copysign(1/s.norm[k], short), false
		}
	}
	if s.feasible {
		copy(s.gradient, s.qp.G)
		s.qp.H.AddMulSymmetric(s.gradient, s.x)
		return
	}
	clear(s.gradient)
	s.qp.A.AddMulTransposed(s.gradient, s.violated[s.n:])
	floats.Scale(-1, s.gradient)
}

// accuracy is the size of a reduced gradient that counts as zero.
func (s *Method) accuracy() float64 {
	if s.feasible {
		return max(s.tolerance/2, 1e-14*kernel.MaxAbs(s.gradient))
	}
	return max(1e-11, 1e-14*s.largestPull())
}

// isNegligible reports whether x is stationary on the working set without the step, which may then be all rounding.
func (s *Method) isNegligible() bool { return s.unexplained <= s.accuracy() }

// isStationary reports whether the multipliers explain the gradient after a step that nothing blocked.
func (s *Method) isStationary(length float64) bool {
	return s.isNegligible() || length == 1 && s.shift*kernel.MaxAbs(s.change[:s.n]) <= s.accuracy()
}

// wrongSigned returns the inequality in the working set that most wants to leave it, or -1.
func (s *Method) wrongSigned() int {
	worst, most, accuracy := -1, 0.0, s.accuracy()
	for k, side := range s.held {
		pull := -side * s.multiplier[k]
		if s.lower[k] < s.upper[k] && pull*max(1, s.norm[k]) > accuracy && pull*s.norm[k] > most {
			worst, most = k, pull*s.norm[k]
		}
	}
	return worst
}
