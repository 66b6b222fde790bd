package pivoting

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/horizontal"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// A failure is why a method stopped without a solution.
type failure string

func (f failure) Error() string { return string(f) }

const (
	errSingular   = failure("a basis is singular to working precision")
	errInaccurate = failure("rounding errors have spoilt the last basis")
	errLimit      = failure("the limit on pivots was reached")
	errRay        = failure("the path ends on a ray, which proves nothing: M is not copositive-plus")
)

// Rule is a pivoting method.
type Rule func(*run) error

// Solver is a [framework.LCPSolver] that follows a rule.
type Solver struct {
	Pivots int `option:"pivots" range:"[1,inf)" help:"the most pivots from one start, for each variable"`

	Rule Rule
	// Starts, if above 1, lets the rule try so many cold starts, which it varies.
	Starts int

	run     run
	refuter horizontal.Refuter
	whole   *tableau
	split   *splitting // made when the free variables first prove dependent
}

// A run is one use of a rule.
type run struct {
	*tableau
	ctx     context.Context
	result  framework.Outcome
	limit   int
	log     progress.Log
	attempt int // 0 for the first cold start and the warm one
}

// count allows for one more pivot.
func (r *run) count() error {
	if r.result.Iterations >= r.limit {
		return errLimit
	}
	if r.log.Wants(r.result.Iterations) { // the pairs always hold here; what is left is the artificial variable, or the bounds
		worst := math.Abs(r.value[r.artificial()])
		for v := range r.artificial() {
			worst = max(worst, math.Abs(r.excess(v)))
		}
		r.log(framework.Iteration{Number: r.result.Iterations, Feasibility: worst})
	}
	r.result.Iterations++
	return r.ctx.Err()
}

// Setup implements [framework.LCPSolver].
func (s *Solver) Setup(pattern sparse.Pattern, _ framework.LinearSolver) error {
	s.whole = newTableau(pattern)
	return nil
}

// Solve starts from the basis that z suggests, and failing that from z on its bounds.
func (s *Solver) Solve(ctx context.Context, lcp *framework.LCP, z []float64) (framework.Outcome, error) {
	r := &s.run
	*r = run{tableau: s.whole, ctx: ctx, log: lcp.Report}
	r.outcome = &r.result
	r.load(lcp)
	s.refuter.Load(lcp)
	var err error
	if isWarm(lcp, z) && r.begin(z) {
		if err = s.follow(lcp, z); s.isFinal(err, lcp) {
			return s.conclude(err)
		}
	}
	for ; r.attempt < max(1, s.Starts); r.attempt++ {
		if !r.begin(nil) {
			s.split = s.split.of(lcp)
			r.tableau = s.split.tableau
			r.outcome = &r.result
			r.load(&s.split.lcp)
			r.begin(nil)
		}
		if err = s.follow(lcp, z); s.isFinal(err, lcp) {
			break
		}
	}
	return s.conclude(err)
}

func isWarm(lcp *framework.LCP, z []float64) bool {
	for j, v := range z {
		if v != lcp.Lower[j] && finite(lcp.Lower[j]) || v != lcp.Upper[j] && finite(lcp.Upper[j]) {
			return true
		}
	}
	return false
}

// follow runs the rule from the basis set up, and writes the point that it reaches.
func (s *Solver) follow(lcp *framework.LCP, z []float64) error {
	const fewest = 1000
	r, box := &s.run, optimality.Box{Lower: lcp.Lower, Upper: lcp.Upper}
	r.limit, r.result.Proof = cmp.Or(lcp.MaxIterations, r.result.Iterations+max(fewest, s.Pivots*len(z))), nil
	err := s.Rule(r)
	if err == nil {
		r.refine()
		for j := range r.n {
			r.rank[j] = r.value[j] * r.columnScale[j]
		}
		for j, v := range s.joined(r.rank) {
			if finite(v) {
				z[j] = box.Clamp(j, v)
			}
		}
		if optimality.LCPError(lcp.M, lcp.Q, box, z) > lcp.Tolerance {
			return errInaccurate
		}
	}
	if r.result.Proof != nil {
		if r.result.Proof = s.joined(r.result.Proof); !s.refuter.Refutes(r.result.Proof) {
			r.result.Proof = nil
		}
	}
	return err
}

// joined turns a vector of the tableau's z into one of the LCP's, in place.
func (s *Solver) joined(z []float64) []float64 {
	if s.run.tableau == s.whole {
		return z
	}
	return s.split.join(z)
}

func (s *Solver) isFinal(err error, lcp *framework.LCP) bool {
	_, failed := errors.AsType[failure](err)
	return !failed || s.run.result.Proof != nil || lcp.MaxIterations > 0 && errors.Is(err, errLimit)
}

func (s *Solver) conclude(err error) (framework.Outcome, error) {
	o := s.run.result
	switch cause, failed := errors.AsType[failure](err); {
	case err == nil:
		o.Status = framework.Solved
	case !failed:
		return o, err
	case o.Proof != nil:
		o.Status, o.Reason = framework.Infeasible, "a ray proves that no point within the bounds gives the rows their signs"
	case cause == errLimit:
		o.Status, o.Reason = framework.Limit, string(cause)
	default:
		o.Status, o.Reason = framework.Failed, string(cause)
	}
	return o, nil
}
