// Package model builds problems in Go: from expressions, which get exact sparse
// derivatives, or from plain [Callbacks].
package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/reform/lift"
)

// Model is a problem under construction. The zero value is empty and ready; it
// must not be copied after use. Names may be empty. Mistakes are reported by Build.
type Model struct {
	structure framework.Structure
	graph     expr.Graph // its variables lie among the other nodes, each with its number in A
	objective Expr
	rows      []expr.ID
	err       error
}

// Variable adds a variable between two bounds, which may be infinite. The
// variables of a result are in the order added.
func (m *Model) Variable(name string, lower, upper, start float64) Expr {
	s := &m.structure
	node := m.graph.Append(expr.Node{Op: expr.Variable, A: expr.ID(s.Variables())})
	s.Lower, s.Upper, s.Start = append(s.Lower, lower), append(s.Upper, upper), append(s.Start, start)
	s.VariableNames = append(s.VariableNames, name)
	return Expr{m, node, start}
}

// Free adds a variable without bounds.
func (m *Model) Free(name string, start float64) Expr {
	return m.Variable(name, math.Inf(-1), math.Inf(1), start)
}

// Integer adds a variable that must be whole. Only the method "branch" keeps it so.
func (m *Model) Integer(name string, lower, upper, start float64) Expr {
	m.structure.Integers = append(m.structure.Integers, m.structure.Variables())
	return m.Variable(name, lower, upper, start)
}

// Minimise sets the objective.
func (m *Model) Minimise(objective Expr) { m.objective, m.structure.Maximise = objective, false }

// Maximise sets the objective.
func (m *Model) Maximise(objective Expr) { m.objective, m.structure.Maximise = objective, true }

// Between adds the row lower ≤ e ≤ upper. The duals of a result are in the order that rows were added.
func (m *Model) Between(name string, lower float64, e Expr, upper float64) {
	s := &m.structure
	s.RowLower, s.RowUpper, s.RowNames = append(s.RowLower, lower), append(s.RowUpper, upper), append(s.RowNames, name)
	m.rows = append(m.rows, m.nodeOf(e))
}

// Equal adds the row e = value.
func (m *Model) Equal(name string, e Expr, value float64) { m.Between(name, value, e, value) }

// AtLeast adds the row e ≥ lower.
func (m *Model) AtLeast(name string, e Expr, lower float64) { m.Between(name, lower, e, math.Inf(1)) }

// AtMost adds the row e ≤ upper.
func (m *Model) AtMost(name string, e Expr, upper float64) { m.Between(name, math.Inf(-1), e, upper) }

// Pair adds the row e, complementary to a variable in the sense of [framework.Pair].
func (m *Model) Pair(name string, e, variable Expr) {
	node := m.graph.Nodes[m.nodeOf(variable)]
	if node.Op != expr.Variable {
		m.fail(fmt.Errorf("pair %q: its partner must be a variable; Complement pairs two expressions", name))
		return
	}
	m.structure.Pairs = append(m.structure.Pairs, framework.Pair{Row: len(m.rows), Variable: int(node.A)})
	m.Between(name, math.Inf(-1), e, math.Inf(1))
}

// Complement requires 0 ≤ a ⟂ b ≥ 0. It adds a variable for a, and two rows.
func (m *Model) Complement(name string, a, b Expr) {
	slackName, start := "", 0.0
	if name != "" {
		slackName = name + ".slack"
	}
	if a.start > 0 && !math.IsInf(a.start, 0) {
		start = a.start
	}
	slack := m.Variable(slackName, 0, math.Inf(1), start)
	m.Equal(slackName, slack.Minus(a), 0)
	m.Pair(name, b, slack)
}

func (m *Model) nodeOf(e Expr) expr.ID {
	if e.model == m {
		return e.node
	}
	if e.model != nil {
		m.fail(errors.New("an expression uses a variable of another model"))
	}
	return m.graph.Constant(e.start)
}

func (m *Model) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Build compiles the model as it stands. Each problem built serves one solve at a time.
func (m *Model) Build() (framework.Problem, error) {
	objective := m.nodeOf(m.objective)
	if m.err != nil {
		return nil, m.err
	}
	// The tape wants the variables first.
	g := expr.NewGraph(m.structure.Variables(), len(m.graph.Nodes))
	renumbered := make([]expr.ID, len(m.graph.Nodes))
	for id, n := range m.graph.Nodes {
		switch n.Op {
		case expr.Variable:
			renumbered[id] = n.A
		case expr.Constant:
			renumbered[id] = g.Append(n)
		default:
			renumbered[id] = g.Append(expr.Node{Op: n.Op, A: renumbered[n.A], B: renumbered[n.B]})
		}
	}
	compiled := tape.Model{Structure: m.structure, Graph: g, Objective: expr.Function{Root: renumbered[objective]}}
	compiled.Rows = slices.Grow(compiled.Rows, len(m.rows))
	for _, root := range m.rows {
		compiled.Rows = append(compiled.Rows, expr.Function{Root: renumbered[root]})
	}
	problem, err := lift.Compile(&compiled)
	if err != nil {
		return nil, err
	}
	return built{problem, &compiled}, nil
}

// built is a problem that convert can write out.
type built struct {
	lift.Problem
	expressions *tape.Model
}

func (b built) Expressions() *tape.Model { return b.expressions }
