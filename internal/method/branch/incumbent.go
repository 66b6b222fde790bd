package branch

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
)

// The incumbent is the best feasible point so far.
type incumbent struct {
	framework.Answer
	objective, size float64 // to be minimised, and what a change of it is small against
	isPolished      bool
}

// cutoff returns the bound from which a node is not worth solving.
func (t *tree) cutoff() float64 {
	const alike = 1e-5 // two local solves of one optimum differ by less
	if t.isConvex {
		return t.best.objective - t.Gap*t.best.size
	}
	return t.best.objective - max(t.Gap, alike)*t.best.size
}

func (t *tree) offerFirst(a framework.Answer) error {
	if len(t.integers) > 0 { // it was not kept whole, or not exactly
		return nil
	}
	_, err := t.offer(a)
	t.best.isPolished = true
	return err
}

// offer takes a point as the incumbent, if it is feasible and better.
func (t *tree) offer(a framework.Answer) (taken bool, _ error) {
	m, err := t.job.Measure(a.X, a.Duals)
	objective := affine.Sense(t.s) * m.Objective
	if taken = err == nil && m.Feasible && objective < t.best.objective && (t.isConvex || m.Passes || len(t.integers) > 0); taken {
		t.best = incumbent{
			Answer:    framework.Answer{Status: framework.Solved, X: slices.Clone(a.X), Duals: slices.Clone(a.Duals), CurvesUp: true},
			objective: objective, size: m.ObjectiveSize,
		}
		t.report()
	}
	return taken, err
}

// settle solves the branch that is nearest to a point, and offers its optimum.
func (t *tree) settle(ctx context.Context, d *domain, p *point) error {
	t.trial.set(d)
	cuts, values := t.cuts[:0], p.farOut()
	for _, c := range t.pairs {
		if left, right := t.distances(d, c, values); right <= left && !d.has(c[0]) {
			cuts = append(cuts, c[1])
		} else {
			cuts = append(cuts, c[0])
		}
	}
	for _, j := range t.integers {
		whole := math.Round(p.values[j])
		cuts = append(cuts, cut{int32(j), true, whole}, cut{int32(j), false, whole})
	}
	if t.cuts = cuts; !t.narrow(&t.trial, cuts...) {
		return nil
	}
	q := &t.trialPoint
	err := t.relax(ctx, &t.trial, p.warmth(t.n), q)
	switch {
	case err != nil:
	case q.status == framework.Unbounded:
		t.best = incumbent{Answer: framework.Answer{Status: q.status, X: slices.Clone(q.values[:t.n]), Proof: slices.Clone(q.ray[:t.n])}, objective: math.Inf(-1), isPolished: true}
	case q.status.Success():
		_, err = t.offer(framework.Answer{X: q.values[:t.n], Duals: q.duals})
	}
	return err
}

// polish has the local solver go on from an incumbent that is not proved best, across the corners of its branch; or that fails the check.
func (t *tree) polish(ctx context.Context) error {
	if t.best.X == nil || t.best.isPolished || t.limit != "" {
		return nil
	}
	_, passes, err := t.job.Check(t.best.X, t.best.Duals)
	if err != nil || len(t.integers) > 0 || passes && t.isConvex && t.bound() >= t.cutoff() {
		return err
	}
	a, err := t.job.Explore(ctx, framework.WarmStart(t.job.Problem, t.best.X, t.best.Duals).Structure(), t.Local)
	if errors.Is(err, scaling.ErrUndefined) || err == nil && !a.Status.Success() {
		return nil
	} else if err != nil {
		return err
	}
	rough := t.best
	if !passes {
		t.best.objective = math.Inf(1)
	} else {
		t.best.objective = t.cutoff()
	}
	taken, err := t.offer(a)
	if !taken {
		t.best = rough
	}
	return err
}
