package interior

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// solvePairs solves the penalised or relaxed problem, then the branch that it points to.
// Where many pairs are nearly biactive that branch can be the wrong one, and
// the first problem is then solved more precisely.
func (s *solver) solvePairs(ctx context.Context, r run) outcome {
	const rounds, tightening = 3, 100
	var end outcome
	for range rounds {
		end = r.optimise(ctx)
		if errors.Is(end.cause, errNonstrict) {
			return s.fixNonstrict(ctx, r, end)
		}
		if end.brokeOff() || end.status() == framework.Unbounded || end.status() == framework.Infeasible {
			return end
		}
		finish := s.solveBranch(ctx, r, func(b run) error {
			b.patience = patienceOnBranch
			return b.startWarm(end.estimate, r.mu)
		})
		if finish.isFinal() {
			return finish
		}
		s.job.Log.Info("the branch did not solve", "cause", finish.cause)
		if !errors.Is(end.cause, errPairsIdentified) || r.penaltySays.Exhausted {
			break
		}
		if _, passes, err := s.job.Check(end.x, end.duals); passes && err == nil {
			end.cause = r.success(r.loop)
			return end
		}
		r.tolerance, r.tinySteps, r.acceptable = r.tolerance/tightening, 0, 0
	}

	finish := s.solveBranch(ctx, r, func(b run) error { return b.startCold(estimate{x: end.x}) })
	switch {
	case finish.isFinal():
		return finish
	case r.penaltySays.Exhausted && r.errors.Feasibility <= acceptableSlack*s.job.Tolerance:
		end.cause = stopf(framework.Infeasible, "the pairs cannot be met near this point; the worst is that of row %s", r.widestPair())
	case errors.Is(end.cause, errPairsIdentified):
		end.cause = stopf(framework.Failed, "the pairs could not be closed; the worst is that of row %s", r.widestPair())
	}
	return end
}

// patienceOnBranch is the iterations that a warm start gets; from the right branch it needs a few.
const patienceOnBranch = 30

func (s *solver) solveBranch(ctx context.Context, from run, start func(run) error) outcome {
	return s.solveFrom(ctx, from.branch(), func(b run) error {
		b.phase = "branch"
		return start(b)
	})
}

// isFinal reports whether the outcome on a branch is that of the whole problem.
func (o outcome) isFinal() bool {
	return o.status().Success() || o.status() == framework.Unbounded || o.brokeOff()
}

func withOwnBounds(model *framework.Structure) *framework.Structure {
	own := *model
	own.Lower, own.Upper = slices.Clone(own.Lower), slices.Clone(own.Upper)
	own.RowLower, own.RowUpper = slices.Clone(own.RowLower), slices.Clone(own.RowUpper)
	return &own
}

// branch returns the problem, without pairs, in which the smaller side of each
// pair at the iterate is zero.
func (r run) branch() *framework.Structure {
	b := withOwnBounds(r.model)
	for _, pair := range b.Pairs {
		b.RowLower[pair.Row], b.RowUpper[pair.Row] = 0, 0
		if b.Lower[pair.Variable] == b.Upper[pair.Variable] {
			b.RowLower[pair.Row], b.RowUpper[pair.Row] = math.Inf(-1), math.Inf(1)
		}
	}
	b.Pairs = nil
	for k, h := range r.halves {
		i, j, bound := r.kept[h.row], r.free[h.variable], r.bound(h)
		if gap, value := r.pairSides(k); gap > value || b.Lower[j] == b.Upper[j] && b.Lower[j] != bound {
			continue
		}
		b.Lower[j], b.Upper[j] = bound, bound
		if h.sign > 0 {
			b.RowUpper[i] = math.Inf(1)
		} else {
			b.RowLower[i] = math.Inf(-1)
		}
	}
	return b
}
