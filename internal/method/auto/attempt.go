package auto

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// An attempt is an assembly's answer, checked.
type attempt struct {
	framework.Answer
	framework.Measurement
	tried bool
}

func try(ctx context.Context, job *framework.Job, settings string) (a attempt, err error) {
	a = attempt{tried: true, Measurement: framework.Measurement{Violation: math.Inf(1)}}
	a.Answer, err = job.Attempt(ctx, settings)
	if s := job.Problem.Structure(); len(a.X) != s.Variables() || len(a.Duals) != s.Rows() {
		return a, err
	}
	a.Measurement, _ = job.Measure(a.X, a.Duals) // the residuals are then infinite
	if len(job.Problem.Structure().Pairs) > 0 {  // methods trade the rows against the pairs differently
		a.Shortfall = 0
	}
	return a, err
}

func (a attempt) isFinal() bool {
	return a.Status.Success() || a.Status == framework.Unbounded || a.Proved
}

// isBetterThan prefers the nearer point to feasibility; between like ones, the first with a verdict.
// Methods weigh the rows differently, so it takes a much nearer point to refute a verdict.
func (a attempt) isBetterThan(other attempt) bool {
	const nearer, refutes = 0.5, 0.1
	switch mine, theirs := a.Status == framework.Infeasible, other.Status == framework.Infeasible; {
	case !other.tried || a.isFinal():
		return true
	case mine && !theirs:
		return !other.Feasible && other.Violation > refutes*a.Violation
	case theirs && !mine:
		return a.Feasible || a.Violation <= refutes*other.Violation
	}
	return !other.Feasible && a.Violation < nearer*other.Violation
}

// A tally is the attempts that had no answer.
type tally struct {
	all        int
	shortfalls []float64 // of those that ended infeasible
}

func (t *tally) add(a attempt) {
	if t.all++; a.Status == framework.Infeasible {
		t.shortfalls = append(t.shortfalls, a.Shortfall)
	}
}

// conclude lets a verdict without a proof stand only if most attempts gave it, at about the least
// violation. On a feasible model they tend to end in different ways, or at different local minima.
// Pairs give the violation so many of those that it takes two in three.
func (t *tally) conclude(best framework.Answer, hasPairs bool) framework.Answer {
	const alike = 1.25
	agreeing := 0
	for _, shortfall := range t.shortfalls {
		if shortfall <= alike*slices.Min(t.shortfalls) {
			agreeing++
		}
	}
	if best.Status == framework.Infeasible && (2*agreeing <= t.all || hasPairs && 3*agreeing < 2*t.all) {
		best.Status = framework.Failed
		best.Message += fmt.Sprintf("; only %d of %d attempts ended so", agreeing, t.all)
	} else if best.Status != framework.Infeasible && t.all > 1 {
		best.Message += fmt.Sprintf("; this is the best of %d attempts", t.all)
	}
	return best
}

// isUnanimous reports whether all attempts ended at the same least violation, by two paths at least: one path gives the same bits.
// With pairs none is measured.
func (t *tally) isUnanimous() bool {
	const same = 1.01
	if len(t.shortfalls) < t.all {
		return false
	}
	least, most := slices.Min(t.shortfalls), slices.Max(t.shortfalls)
	return least < most && most < same*least
}
