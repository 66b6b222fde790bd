package auto

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
)

// reconsider asks for other opinions on an answer, where there is cause and they cost little.
func (m *method) reconsider(ctx context.Context, job *framework.Job, shape Shape, first attempt) (framework.Answer, error) {
	s, spent := job.Problem.Structure(), job.Counters.Iterations
	switch {
	case !shape.hasLocalOptima() || s.IsWarm(): // with a warm start, the user has chosen the optimum
		return first.Answer, nil
	case spent == 0:
		best, err := seekBetter(ctx, job, first, split(m.Unmoved), spent)
		if err == nil && shape == MPCC {
			best, err = m.search(ctx, job, best)
		}
		return best.Answer, err
	case shape != MPCC:
		return first.Answer, nil
	}
	isCheap, best := first.PairsBind && work(job) <= m.Cheap, first
	if hasProofs(job) { // that is the cheaper, and leaves nothing to ask if it ends
		var err error
		if best, err = m.search(ctx, job, first); err != nil || best.isProvedBest(s) {
			return best.Answer, err
		}
	}
	if !isCheap {
		return best.Answer, nil
	}
	// Each choice of sides has local optima of its own, and assemblies settle on the sides differently.
	best, err := seekBetter(ctx, job, best, split(m.Opinions), spent)
	if err == nil && !hasProofs(job) {
		best, err = m.search(ctx, job, best)
	}
	return best.Answer, err
}

// hasProofs reports whether the relaxations of the pairs are LPs or QPs.
func hasProofs(job *framework.Job) bool {
	s := job.Problem.Structure()
	return affine.LinearRows(s) && s.Degree.AtMost(framework.Quadratic)
}

// search branches on the pairs. It keeps what it was given unless it ends with something better.
func (m *method) search(ctx context.Context, job *framework.Job, given attempt) (attempt, error) {
	if m.Search == "" || ctx.Err() != nil {
		return given, nil
	}
	problem := job.Problem
	defer func() { job.Problem = problem }()
	if given.Status.Success() {
		job.Problem = framework.WarmStart(problem, given.X, given.Duals)
	}
	job.Log.Info("searching the sides of the pairs; trying " + job.Spell(m.Search))
	next, err := try(ctx, job, m.Search)
	switch {
	case err != nil && ctx.Err() == nil && !errors.Is(err, scaling.ErrUndefined):
		return given, err
	case err != nil || !next.isFinal():
		return given, nil //nolint:nilerr // out of time, what is in hand stands
	case slices.Equal(next.X, given.X) && given.Status.Success():
		given.Bound = next.Bound
		return given, nil
	}
	return next, nil
}

func (a attempt) isProvedBest(s *framework.Structure) bool {
	return a.Status == framework.Unbounded || a.Bound != nil && affine.Sense(s)*(a.Objective-*a.Bound) <= clearly*a.ObjectiveSize
}

// clearly is the share of its size by which two objectives must differ.
const clearly = 1e-5

// seekBetter solves the problem again by other assemblies, until two agree on the best objective.
func seekBetter(ctx context.Context, job *framework.Job, first attempt, others []string, spent int) (attempt, error) {
	const leastIterations, timesFirst, mostIterations = 30, 2, 300
	s, best := job.Problem.Structure(), first
	for _, settings := range others {
		job.Log.Info(fmt.Sprintf("the objective %.9g may not be the best; trying %s", best.Objective, spelt(job, settings)))
		next, err := try(ctx, job, fmt.Sprintf("%s max_iterations=%d", settings, min(leastIterations+timesFirst*spent, mostIterations)))
		if err != nil && ctx.Err() == nil && !errors.Is(err, scaling.ErrUndefined) {
			return best, err
		}
		gain := affine.Sense(s) * (best.Objective - next.Objective)
		if ctx.Err() != nil || next.Status.Success() && math.Abs(gain) <= clearly*best.ObjectiveSize {
			break
		} else if next.Status == framework.Solved && gain > 0 {
			next.Bound = best.Bound
			best = next
		}
	}
	job.Log.Info(fmt.Sprintf("keeping the objective %.9g", best.Objective))
	return best, nil //nolint:nilerr // out of time, the answer in hand stands
}
