package framework

import (
	"context"
	"fmt"
	"slices"
)

// Lifter is a [Problem] with kinks, such as those of abs and max, that has a smooth form. [Solve]
// works on that form, and reports on the problem's own variables and rows.
type Lifter interface {
	// Lift returns a problem with the same solutions and more variables, whose first variables, rows and pairs are this
	// one's; or nil if there is nothing to lift. Its start is x, with the values that go with x for the rest.
	Lift(x []float64) (Problem, error)
}

func lift(problem Problem, x []float64) (Problem, error) {
	if lifter, ok := problem.(Lifter); ok {
		return lifter.Lift(x)
	}
	return nil, nil
}

// smoothForm returns the problem lifted at its start, or as it is.
func smoothForm(problem Problem) (Problem, error) {
	own := problem.Structure()
	if err := own.Check(); err != nil {
		return nil, fmt.Errorf("the problem is malformed: %w", err)
	}
	lifted, err := lift(problem, Answer{}.filledIn(own).X)
	if lifted == nil || err != nil {
		return problem, err
	}
	s := *lifted.Structure()
	if err := s.Check(); err != nil {
		return nil, fmt.Errorf("the lifted problem is malformed: %w", err)
	} else if s.Variables() <= own.Variables() || s.Rows() < own.Rows() {
		return nil, fmt.Errorf("the lifted problem has %d variables and %d rows, and must have more than the problem itself", s.Variables(), s.Rows())
	}
	s.StartDuals, s.StartBoundDuals = padded(own.StartDuals, s.Rows()), padded(own.StartBoundDuals, s.Variables())
	return restarted{lifted, &s}, nil
}

// lifted returns an answer as one to the problem's smooth form. It has no duals, since the added rows need theirs too.
func (a Answer) lifted(problem Problem) (Answer, error) {
	at, err := smoothForm(WarmStart(problem, a.X, nil))
	if err == nil {
		a.X, a.Duals = at.Structure().Start, nil
	}
	return a, err
}

// solveAsTyped follows a failure on a smooth form with added pairs, which make a problem harder where
// its solution is at no kink. An answer counts only if it passes the check of the smooth form.
func (j *Job) solveAsTyped(ctx context.Context, problem Problem, failure Answer) Answer {
	j.Log.Info("that ended without an answer; trying the model with its kinks as typed")
	typed := *j
	typed.take(problem)
	a := typed.run(ctx)
	if j.Counters = typed.Counters; !a.Status.Success() {
		return failure
	}
	err := recovering(func() (err error) {
		if a, err = a.lifted(problem); err == nil {
			a.Duals, err = j.judge.EstimateDuals(ctx, a.X)
		}
		if err == nil {
			a, err = j.examine(ctx, a)
		}
		return err
	})
	if err != nil || !a.Status.Success() {
		return failure
	}
	return a
}

func padded(values []float64, length int) []float64 {
	if values == nil {
		return nil
	}
	return slices.Concat(values, make([]float64, length-len(values)))
}

// lower leaves in a result only what belongs to the problem that was lifted.
func (r *Result) lower(problem Problem) {
	s := problem.Structure()
	if n, m := s.Variables(), s.Rows(); n < len(r.X) {
		r.Structure, r.X, r.BoundDuals, r.Duals = s, r.X[:n], r.BoundDuals[:n], r.Duals[:m]
		if r.Rows = r.Rows[:m]; r.Conflict != nil { // what defines the added variables goes without saying
			r.Conflict.Rows = slices.DeleteFunc(r.Conflict.Rows, func(q Requirement) bool { return q.Index >= m })
			r.Conflict.Bounds = slices.DeleteFunc(r.Conflict.Bounds, func(q Requirement) bool { return q.Index >= n })
		}
		r.Biactive = slices.DeleteFunc(r.Biactive, func(k int) bool { return k >= len(s.Pairs) })
		if err := recovering(func() (err error) { r.Objective, err = problem.Values(r.X, r.Rows); return err }); err != nil {
			r.Status, r.Message = Failed, "the answer could not be checked: "+err.Error()
		}
	}
}
