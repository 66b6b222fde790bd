package framework

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/internal/verdict"
)

// restated is a problem in other units: each variable, each row and the objective is divided by its own.
// Those are powers of two, so nothing is rounded on the way there or back.
type restated struct {
	Problem
	units      *verdict.Units
	structure  Structure
	x, weights []float64
}

func restate(problem Problem, units *verdict.Units) *restated {
	p := &restated{Problem: problem, units: units, structure: *problem.Structure(), x: make([]float64, len(units.Variable)), weights: make([]float64, len(units.Row))}
	s := &p.structure
	s.Lower, s.Upper, s.Start = over(s.Lower, units.Variable, 1), over(s.Upper, units.Variable, 1), over(s.Start, units.Variable, 1)
	s.RowLower, s.RowUpper = over(s.RowLower, units.Row, 1), over(s.RowUpper, units.Row, 1)
	s.StartDuals, s.StartBoundDuals = times(s.StartDuals, units.Row, 1/units.Objective), times(s.StartBoundDuals, units.Variable, 1/units.Objective)
	return p
}

// times returns factor · values · units, entry by entry. Values of another length stand for none.
func times(values, units []float64, factor float64) []float64 {
	if len(values) != len(units) {
		return nil
	}
	values = slices.Clone(values)
	floats.Scale(factor, floats.MulTo(values, values, units))
	return values
}

// over is like times.
func over(values, units []float64, factor float64) []float64 {
	if len(values) != len(units) {
		return nil
	}
	values = slices.Clone(values)
	floats.Scale(factor, floats.DivTo(values, values, units))
	return values
}

// restore returns an answer in the problem's own units.
func (p *restated) restore(a Answer) Answer {
	if p == nil {
		return a
	}
	a.X, a.Duals = times(a.X, p.units.Variable, 1), over(a.Duals, p.units.Row, p.units.Objective)
	if a.Whole = false; a.Bound != nil { // whole in other units is not whole
		a.Bound = new(*a.Bound * p.units.Objective)
	}
	if a.Status == Unbounded {
		a.Proof = times(a.Proof, p.units.Variable, 1)
	} else {
		a.Proof = over(a.Proof, p.units.Row, 1)
	}
	return a
}

func (p *restated) Structure() *Structure { return &p.structure }

func (p *restated) own(x []float64) []float64 { return floats.MulTo(p.x, x, p.units.Variable) }

func (p *restated) Values(x, rows []float64) (float64, error) {
	objective, err := p.Problem.Values(p.own(x), rows)
	floats.Div(rows, p.units.Row)
	return objective / p.units.Objective, err
}

func (p *restated) Derivatives(x, gradient, jacobian []float64) error {
	err := p.Problem.Derivatives(p.own(x), gradient, jacobian)
	ofVariable, start, index := p.units.Variable, p.structure.Jacobian.Start, p.structure.Jacobian.Index
	floats.Scale(1/p.units.Objective, floats.MulTo(gradient, gradient, ofVariable))
	for i, unit := range p.units.Row {
		for k, factor := start[i], 1/unit; k < start[i+1]; k++ {
			jacobian[k] *= factor * ofVariable[index[k]]
		}
	}
	return err
}

func (p *restated) Hessian(x []float64, sigma float64, y, hessian []float64) error {
	err := p.Problem.Hessian(p.own(x), sigma/p.units.Objective, floats.DivTo(p.weights, y, p.units.Row), hessian)
	ofVariable, start, index := p.units.Variable, p.structure.Hessian.Start, p.structure.Hessian.Index
	for i := range p.structure.Hessian.Rows() {
		for k := start[i]; k < start[i+1]; k++ {
			hessian[k] *= ofVariable[i] * ofVariable[index[k]]
		}
	}
	return err
}

func (p *restated) Explain(x []float64, row int) string { return explain(p.Problem, p.own(x), row) }
