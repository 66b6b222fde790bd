package tape

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
)

// Model is a problem given by expressions.
type Model struct {
	Structure framework.Structure // without the patterns, which follow from the expressions
	Graph     *expr.Graph
	Objective expr.Function
	Rows      []expr.Function
}

// Compile returns a problem that keeps no reference to the expressions, unless its derivatives would not fit in memory.
func (m *Model) Compile() (*Problem, error) {
	t, err := compile(m.Graph, m.Objective, m.Rows, m.Structure.FirstOrder)
	if err != nil {
		return nil, err
	}
	p := &Problem{tape: t, structure: m.Structure}
	p.structure.Jacobian, p.structure.Hessian, p.structure.Anywhere = p.jacobianPattern(), p.second.pattern, true
	p.structure.Linear, p.structure.Degree = slices.Clone(p.isLinear[1:1+p.rows]), framework.Constant+framework.Degree(m.Graph.Degree(m.Objective))
	return p, nil
}

// Problem is a [framework.Problem] and a [framework.Explainer].
type Problem struct {
	*tape
	structure framework.Structure
}

// Structure implements [framework.Problem].
func (p *Problem) Structure() *framework.Structure { return &p.structure }
