package auto

import (
	"context"
	"errors"
	"fmt"
	"math"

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
		return seekBetter(ctx, job, first, split(m.Unmoved))
	case !first.PairsBind || work(job) > m.Cheap:
		return first.Answer, nil
	}
	// Each choice of sides has local optima of its own, and assemblies settle on the sides differently.
	return seekBetter(ctx, job, first, split(m.Opinions))
}

// seekBetter solves the problem again by other assemblies, until two agree on the best objective.
func seekBetter(ctx context.Context, job *framework.Job, first attempt, others []string) (framework.Answer, error) {
	const leastIterations, timesFirst, clearly = 30, 2, 1e-5
	s, spent := job.Problem.Structure(), job.Counters.Iterations
	best := first
	for _, settings := range others {
		job.Log.Info(fmt.Sprintf("the objective %.9g may not be the best; trying %s", best.Objective, job.Spell(settings)))
		next, err := try(ctx, job, fmt.Sprintf("%s max_iterations=%d", settings, leastIterations+timesFirst*spent))
		if err != nil && ctx.Err() == nil && !errors.Is(err, scaling.ErrUndefined) {
			return best.Answer, err
		}
		gain := affine.Sense(s) * (best.Objective - next.Objective)
		if ctx.Err() != nil || next.Status.Success() && math.Abs(gain) <= clearly*best.ObjectiveSize {
			break
		} else if next.Status == framework.Solved && gain > 0 {
			best = next
		}
	}
	job.Log.Info(fmt.Sprintf("keeping the objective %.9g", best.Objective))
	return best.Answer, nil //nolint:nilerr // out of time, the answer in hand stands
}
