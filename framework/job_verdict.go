package framework

import (
	"context"
	"fmt"
	"slices"

	"github.com/mpccfw/mpccfw/internal/verdict"
)

func newJudge(problem Problem, limit float64) *verdict.Judge {
	s := problem.Structure()
	model := &verdict.Model{
		Functions: problem, Sense: s.sense(), Lower: s.Lower, Upper: s.Upper, RowLower: s.RowLower, RowUpper: s.RowUpper, Start: s.Start,
		Jacobian: s.Jacobian, Hessian: s.Hessian, FirstOrder: s.FirstOrder, Linear: s.Linear, Degree: verdict.Nonlinear, RowName: s.RowName,
		Pairs: make([]verdict.Pair, len(s.Pairs)),
	}
	if s.Degree.AtMost(Quadratic) {
		model.Degree = int(s.Degree - Constant)
	}
	for k, pair := range s.Pairs {
		model.Pairs[k] = verdict.Pair(pair)
	}
	return verdict.NewJudge(model, limit)
}

// contradiction returns what makes the problem infeasible on its face, or "".
func (j *Job) contradiction() (string, error) {
	s := j.Problem.Structure()
	isPaired := make([]bool, s.Rows())
	for _, pair := range s.Pairs {
		isPaired[pair.Row] = true
	}
	for k, lower := range s.Lower {
		if crossed(lower, s.Upper[k]) {
			return fmt.Sprintf("no value of variable %s lies between its bounds %g and %g", s.VariableName(k), lower, s.Upper[k]), nil
		}
	}
	for i, lower := range s.RowLower {
		if !isPaired[i] && crossed(lower, s.RowUpper[i]) {
			return fmt.Sprintf("no value of row %s lies between its bounds %g and %g", s.RowName(i), lower, s.RowUpper[i]), nil
		}
	}
	i, excess, err := j.judge.StuckRow()
	if i < 0 {
		return "", err
	}
	return fmt.Sprintf("row %s is outside its bounds by %g, whatever the variables are", s.RowName(i), excess), nil
}

// examine holds a claim to its evidence. One that does not stand becomes Failed.
func (j *Job) examine(ctx context.Context, a Answer) (_ Answer, err error) {
	defer j.holdIntegers(a)()
	v := j.judge
	if a.Status.Success() && a.Duals == nil && len(a.X) == len(v.Lower) && len(v.RowLower) > 0 && v.Degree != 0 {
		if a.Duals, err = v.EstimateDuals(ctx, a.X); err != nil {
			return a, err
		}
	}
	a = a.filledIn(j.Problem.Structure())
	if err := v.Measure(a.X, a.Duals); err != nil {
		return a, err
	}
	if v.Degree == 0 && v.Feasible() && (a.Status != Solved || !v.Passes()) {
		return j.withoutObjective(a)
	}
	stands, flaw := true, ""
	switch {
	case a.Status.Success():
		stands, flaw = v.Passes(), "the solver claimed an answer that fails the check: "+describeResiduals(v)
	case a.Status == Unbounded && a.Proof != nil:
		stands, err = v.IsRay(a.Proof) // with rational data, a ray from one whole point passes others without end
		stands = stands && (!a.Whole || v.Fractions(a.X, j.Problem.Structure().Integers) == 0)
		flaw = "the solver has a ray, but it does not show the model itself to be unbounded" + j.undeclared()
	case a.Status == Unbounded:
		stands, err = v.RunsOff()
		flaw = "the iterates ran far out, but the model's own functions do not show it to be unbounded; bounds on the variables may help"
	case a.Status == Infeasible && a.Proof != nil:
		stands, err = v.Contradicts(a.Proof)
		flaw = "the solver has a proof of infeasibility, but it does not hold for the model itself" + j.undeclared()
	case a.Status == Infeasible && !v.Feasible() && j.assembly.config.isForeign():
		var least []float64
		least, err = v.LeastViolated()
		flaw = "the solver calls the problem infeasible, but has no proof, and no minimum of the violation above zero was found from its point"
		if stands = least != nil; stands {
			a.X, a.Proved, a.Message = least, false, a.Message+"; the violation is least near this point, and there is no proof"
			err = v.Measure(a.X, a.Duals)
		}
	case a.Status == Infeasible:
		stands, flaw = !v.Feasible(), "the solver ended at a feasible point, which it took for infeasible"
	}
	if !stands {
		a.Status, a.Message, a.Proved, a.Proof, a.Bound = Failed, flaw, false, nil, nil
	}
	return a, err
}

// withoutObjective mends a claim at a feasible point of a problem whose objective is constant: the point is a solution, with duals of zero.
func (j *Job) withoutObjective(a Answer) (Answer, error) {
	a = Answer{Status: Acceptable, Message: "a point that passes the check was found, short of the tolerance", Whole: a.Whole, X: a.X, Duals: make([]float64, len(a.Duals))}
	if r := j.judge.Natural; max(r.Feasibility, r.Complementarity) <= j.Tolerance {
		a.Status, a.Message = Solved, "a solution was found"
	}
	err := j.judge.Measure(a.X, a.Duals)
	if !j.judge.Passes() {
		a.Status, a.Message = Failed, "the point that was reached fails the check: "+describeResiduals(j.judge)
	}
	return a, err
}

func (j *Job) undeclared() string {
	if s := j.Problem.Structure(); len(s.Linear) != s.Rows() || s.Degree == Unknown {
		return "; its source does not declare which functions are linear"
	}
	return ""
}

func describeResiduals(v *verdict.Judge) string {
	return fmt.Sprintf("feasibility %.1e, complementarity %.1e, optimality %.1e; in natural units %.1e, %.1e, %.1e",
		v.Own.Feasibility, v.Own.Complementarity, v.Own.Optimality, v.Natural.Feasibility, v.Natural.Complementarity, v.Natural.Optimality)
}

func (a Answer) filledIn(s *Structure) Answer {
	if a.X == nil || len(a.X) != s.Variables() {
		a.X = make([]float64, s.Variables())
		copy(a.X, s.Start)
	}
	if a.Duals == nil || len(a.Duals) != s.Rows() {
		a.Duals = make([]float64, s.Rows())
	}
	return a
}

// conclude turns an answer that has been examined into what the user is told.
func (j *Job) conclude(ctx context.Context, a Answer) *Result {
	defer j.holdIntegers(a)()
	v, s := j.judge, j.Problem.Structure()
	a = a.filledIn(s)
	r := &Result{Status: a.Status, Message: a.Message, X: a.X, Duals: a.Duals, Counters: j.Counters, Structure: s, Stationarity: NotStationary}
	err := recovering(func() error { return v.Measure(r.X, r.Duals) })
	r.Objective, r.Residuals, r.NaturalResiduals, r.BoundDuals = v.Objective, Residuals(v.Own), Residuals(v.Natural), v.BoundDuals()
	r.Rows = slices.Clone(v.Rows())
	runaways := ""
	if a.Status == Unbounded && err == nil {
		runaways = v.Runaways(a.Proof, s.VariableName)
	}
	biactive, c := v.Certify(ctx, j.assembly.config.general.CertificateWork)
	for k, place := range biactive { // the judge may lack the pairs of integer variables
		biactive[k] = place + slices.Index(s.Pairs[place:], Pair(v.Pairs[place]))
	}
	if r.Biactive = biactive; v.Passes() {
		r.Stationarity = [...]Stationarity{StronglyStationary, BStationary, MStationary, CStationary, WeaklyStationary}[c.Kind]
		r.Descends, r.Undecided = c.Descent != nil || a.saddle, c.Undecided
	}
	switch {
	case r.Status.Success() && err != nil:
		r.Status, r.Message = Failed, "the answer could not be checked: "+err.Error()
	case r.Status.Success() && !v.Passes():
		r.Status, r.Message = Failed, "the solver claimed an answer that fails the check: "+describeResiduals(v)
	case r.Status.Success() && a.saddle:
		r.Status, r.Message = Failed, "the solver claimed an answer that is a saddle"
	case r.Status.Success() && r.Descends:
		r.Status, r.Message = Acceptable, "a stationary point was found, but a direction descends from it"
	case r.Status == Unbounded && a.Proof == nil:
		r.Message += fmt.Sprintf("; it has reached %.3g", r.Objective)
	case r.Status == Failed && err == nil && v.AtInfinity() >= 0:
		r.Message += fmt.Sprintf("; variable %s runs off while another vanishes, so the optimum may lie at infinity", s.VariableName(v.AtInfinity()))
	case r.Status == Failed || r.Status == Limit && ctx.Err() == nil || r.Status == Infeasible && !a.Proved:
		var jump string
		if recovering(func() (err error) { jump, err = v.Jump(); return err }) == nil && jump != "" {
			r.Message += "; " + jump
		}
	}
	r.Message += runaways
	j.placeGlobally(r, a)
	return r
}
