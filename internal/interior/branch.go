package interior

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// solvePairs solves the penalty problem, then the branch that it points to.
// Where many pairs are nearly biactive that branch can be the wrong one, and
// the penalty problem is then solved more precisely.
func (s *solver) solvePairs(ctx context.Context, r run) outcome {
	const rounds, tightening = 3, 100
	var end outcome
	for range rounds {
		end = r.optimise(ctx)
		if end.brokeOff() || end.status() == framework.Unbounded || end.status() == framework.Infeasible {
			return end
		}
		finish := s.solveBranch(ctx, r, func(b run) error {
			b.patience = patienceOnBranch
			return b.startWarm(b.formulation, end.estimate, r.mu)
		})
		if finish.isFinal() {
			return finish
		}
		s.job.Log.Info("the branch did not solve", "cause", finish.cause)
		if !errors.Is(end.cause, errPenaltySolved) || r.penaltySays.Exhausted {
			break
		}
		if _, passes, err := s.job.Check(end.x, end.duals); passes && err == nil {
			end.cause = r.success(r.loop)
			return end
		}
		r.tolerance, r.tinySteps, r.acceptable = r.tolerance/tightening, 0, 0
	}

	finish := s.solveBranch(ctx, r, func(b run) error { return b.startCold(b.formulation, estimate{x: end.x}, s.InitialMu, s.BoundPush) })
	switch {
	case finish.isFinal():
		return finish
	case r.penaltySays.Exhausted && r.errors.Feasibility <= acceptableSlack*s.job.Tolerance:
		end.cause = stopf(framework.Infeasible, "the pairs cannot be met near this point; the worst is that of row %s", r.widestPair(r.loop))
	case errors.Is(end.cause, errPenaltySolved):
		end.cause = stopf(framework.Failed, "the pairs could not be closed; the worst is that of row %s", r.widestPair(r.loop))
	}
	return end
}

// patienceOnBranch is the iterations that a warm start gets; from the right branch it needs a few.
const patienceOnBranch = 30

func (s *solver) solveBranch(ctx context.Context, penalised run, start func(run) error) outcome {
	b, err := s.newRun(penalised.branch(penalised.loop), "branch")
	if err != nil {
		return outcome{cause: err}
	}
	defer b.close()
	if err := start(b); err != nil {
		return outcome{cause: err}
	}
	return b.optimise(ctx)
}

// isFinal reports whether the outcome on a branch is that of the whole problem.
func (o outcome) isFinal() bool {
	return o.status().Success() || o.status() == framework.Unbounded || o.brokeOff()
}

// branch returns the problem, without pairs, in which the smaller side of each
// pair at the loop's iterate is zero.
func (f *formulation) branch(l *loop) *framework.Structure {
	b := *f.model
	b.Pairs = nil
	b.Lower, b.Upper = slices.Clone(b.Lower), slices.Clone(b.Upper)
	b.RowLower, b.RowUpper = slices.Clone(b.RowLower), slices.Clone(b.RowUpper)
	for _, pair := range f.model.Pairs {
		b.RowLower[pair.Row], b.RowUpper[pair.Row] = 0, 0
		if b.Lower[pair.Variable] == b.Upper[pair.Variable] {
			b.RowLower[pair.Row], b.RowUpper[pair.Row] = math.Inf(-1), math.Inf(1)
		}
	}
	for k, t := range f.pairSlacks {
		pair, i, j := f.products[k], f.kept[t.row], f.free[t.variable]
		bound := f.sides[pair.first].bound
		if l.now.gap[pair.first] > l.now.gap[pair.second] || b.Lower[j] == b.Upper[j] && b.Lower[j] != bound {
			continue
		}
		b.Lower[j], b.Upper[j] = bound, bound
		if t.sign > 0 {
			b.RowUpper[i] = math.Inf(1)
		} else {
			b.RowLower[i] = math.Inf(-1)
		}
	}
	return &b
}

// widestPair returns the row of the pair that is furthest from holding.
func (f *formulation) widestPair(l *loop) string {
	k := slices.IndexFunc(f.products, func(pair product) bool {
		return min(l.now.gap[pair.first], l.now.gap[pair.second]) >= l.openPair
	})
	return f.model.RowName(int(f.kept[f.pairSlacks[max(k, 0)].row]))
}
