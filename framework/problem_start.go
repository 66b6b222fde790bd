package framework

import "slices"

// WarmStart returns the problem with another start: an answer to it, or to a like
// problem, in the terms of [Result]. With nil duals it is only a first guess.
func WarmStart(problem Problem, x, duals []float64) Problem {
	s := *problem.Structure()
	s.Start, s.StartDuals, s.StartBoundDuals = slices.Clone(x), slices.Clone(duals), nil
	if duals != nil { // marks the start as warm even without rows; the values follow from the others
		s.StartBoundDuals = make([]float64, s.Variables())
	}
	return restarted{problem, &s}
}

type restarted struct {
	Problem
	structure *Structure
}

func (p restarted) Structure() *Structure { return p.structure }

func (p restarted) Explain(x []float64, row int) string { return explain(p.Problem, x, row) }

func (p restarted) Lift(x []float64) (Problem, error) { return lift(p.Problem, x) }

// aimless is a problem without its objective.
type aimless struct{ Problem }

func (p aimless) Values(x, rows []float64) (float64, error) {
	_, err := p.Problem.Values(x, rows)
	return 0, err
}

func (p aimless) Derivatives(x, gradient, jacobian []float64) error {
	defer clear(gradient)
	return p.Problem.Derivatives(x, gradient, jacobian)
}

func (p aimless) Hessian(x []float64, _ float64, y, hessian []float64) error {
	return p.Problem.Hessian(x, 0, y, hessian)
}

func explain(problem Problem, x []float64, row int) string {
	if explainer, ok := problem.(Explainer); ok {
		return explainer.Explain(x, row)
	}
	return ""
}
