package framework

import (
	"fmt"
	"math"
	"slices"
)

// holdIntegers has the judge take the integer variables of a whole answer as fixed at their nearest whole values, until release is called.
func (j *Job) holdIntegers(a Answer) (release func()) {
	s, relaxed := *j.Problem.Structure(), j.judge
	if !a.Whole || a.Status == Unbounded || len(s.Integers) == 0 {
		return func() {}
	}
	own, a := s, a.filledIn(&s)
	s.Lower, s.Upper, s.RowLower, s.RowUpper = slices.Clone(s.Lower), slices.Clone(s.Upper), slices.Clone(s.RowLower), slices.Clone(s.RowUpper)
	for _, k := range s.Integers {
		s.Lower[k], s.Upper[k] = max(s.Lower[k], math.Round(a.X[k])), min(s.Upper[k], math.Round(a.X[k]))
	}
	s.Pairs = slices.DeleteFunc(slices.Clone(s.Pairs), func(p Pair) bool { // a fixed variable would leave its row free
		atLower, atUpper := s.Upper[p.Variable] == own.Lower[p.Variable], s.Lower[p.Variable] == own.Upper[p.Variable]
		if s.RowLower[p.Row], s.RowUpper[p.Row] = 0, 0; atUpper {
			s.RowLower[p.Row] = math.Inf(-1)
		}
		if atLower {
			s.RowUpper[p.Row] = math.Inf(1)
		}
		return s.Lower[p.Variable] >= s.Upper[p.Variable]
	})
	j.judge = newJudge(restarted{j.Problem, &s}, j.assembly.config.checkLimit())
	j.judge.Use(relaxed.Units)
	return func() { j.judge = relaxed }
}

// placeGlobally says how far from the best of all feasible points a result can be. The judge has last measured it.
func (j *Job) placeGlobally(r *Result, a Answer) {
	const mostEntries = 20_000 // of a Hessian that is factorised for no other reason
	v, s := j.judge, r.Structure
	r.Bound, r.Gap = -v.Sense*math.Inf(1), math.Inf(1)
	if !a.Whole && (r.Status.Success() || r.Status == Unbounded) {
		r.Relaxed = v.Fractions(r.X, s.Integers)
	}
	if r.Relaxed > 0 {
		r.Message += fmt.Sprintf("; the integer variables were relaxed, and %d of %d are not whole: method=branch keeps them so", r.Relaxed, len(s.Integers))
	}
	hasNoChoices := len(s.Pairs) == 0 && slices.Equal(v.Lower, s.Lower) && slices.Equal(v.Upper, s.Upper)
	_ = recovering(func() error { // a model that cannot be evaluated gets no bound
		switch {
		case r.Status.Success() && s.Degree == Constant:
			r.Bound = r.Objective
		case a.Bound != nil && !math.IsNaN(*a.Bound) && v.IsConvex(math.MaxInt):
			r.Bound = *a.Bound
		case r.Status == Solved && hasNoChoices && v.IsConvex(mostEntries):
			r.Bound = r.Objective
		}
		if math.IsInf(r.Bound, 0) {
			return nil
		} else if err := v.Measure(r.X, r.Duals); err != nil || !v.Feasible() || r.Relaxed > 0 || !a.Whole && v.Fractions(r.X, s.Integers) > 0 {
			return err
		}
		if gap := v.Sense * (r.Objective - r.Bound); gap > 0 {
			r.Gap = gap / v.ObjectiveSize()
		} else if -gap <= 100*j.assembly.config.checkLimit()*v.ObjectiveSize() {
			r.Bound, r.Gap = r.Objective, 0
		} else { // the point refutes the bound
			r.Bound = -v.Sense * math.Inf(1)
		}
		r.Global = r.Status.Success() && r.Gap <= j.assembly.config.checkLimit()
		return nil
	})
}
