package ampl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// A term is a number, plus a node of the graph if it varies. Kept apart, the number can move into a row's bounds.
type term struct {
	varies bool
	node   expr.ID
	shift  float64
}

func number(v float64) term     { return term{shift: v} }
func varying(node expr.ID) term { return term{varies: true, node: node} }

func (t term) is(v float64) bool { return !t.varies && t.shift == v }

// node returns a term as one node.
func (m *machine) node(t term, at syntax.Pos) expr.ID {
	g := m.problem.graph
	const spare = 8
	if cap(g.Nodes)-len(g.Nodes) < spare || len(g.Nodes) > m.limits.nodes {
		m.makeRoom(g, spare, at)
	}
	switch {
	case !t.varies:
		return m.problem.constant(t.shift)
	case t.shift == 0:
		return t.node
	}
	return g.Binary(expr.Add, t.node, m.problem.constant(t.shift))
}

// constant reuses a node where it can: an indexed row has the same numbers again and again.
func (p *problem) constant(v float64) expr.ID {
	recent := &p.constants[math.Float64bits(v)*0x9e3779b97f4a7c15>>56]
	if int(*recent) >= len(p.graph.Nodes) || p.graph.Nodes[*recent] != expr.Literal(v) {
		*recent = p.graph.Constant(v)
	}
	return *recent
}

func (m *machine) nodeOf(e *syntax.Expr) expr.ID { return m.node(m.term(e), e.Pos) }

// built returns the term of a node that the graph may have folded to a number.
func (m *machine) built(node expr.ID, at syntax.Pos) term {
	v, isNumber := m.problem.graph.IsConstant(node)
	if !isNumber {
		return varying(node)
	}
	if math.IsNaN(v) {
		syntax.Fail(at, "this is undefined where the fixed variables are")
	}
	return number(v)
}

// plus returns a + b or a − b.
func (m *machine) plus(a term, op expr.Op, b term, at syntax.Pos) term {
	sum := term{a.varies || b.varies, a.node, apply(op, a.shift, b.shift, at)}
	switch g := m.problem.graph; {
	case a.varies && b.varies:
		sum.node = g.Binary(op, m.node(varying(a.node), at), b.node)
	case b.varies && op == expr.Sub:
		sum.node = g.Unary(expr.Neg, b.node)
	case b.varies:
		sum.node = b.node
	}
	return sum
}

// binary leaves out what zeros and ones make idle, so that dense data with zeros give a sparse problem.
func (m *machine) binary(op expr.Op, a, b term, at syntax.Pos) term {
	isInfinite := math.IsInf(a.shift, 0) || math.IsInf(b.shift, 0)
	switch {
	case !a.varies && !b.varies:
		return number(apply(op, a.shift, b.shift, at))
	case op == expr.Add:
		return m.plus(a, op, b, at)
	case op == expr.Mul && (a.is(0) || b.is(0)), op == expr.Div && (a.is(0) || b.is(math.Inf(1))):
		return term{}
	case op == expr.Mul && a.is(1), op == expr.Min && a.is(math.Inf(1)), op == expr.Max && a.is(math.Inf(-1)):
		return b
	case (op == expr.Mul || op == expr.Div || op == expr.Pow) && b.is(1):
		return a
	case op == expr.Pow && b.is(0):
		return number(1)
	case op == expr.Div && b.is(0):
		syntax.Fail(at, "this divides by zero")
	case op == expr.Mul && isInfinite:
		syntax.Fail(at, "this multiplies a variable by an infinite number")
	}
	return varying(m.problem.graph.Binary(op, m.node(a, at), m.node(b, at)))
}

func (m *machine) unary(op expr.Op, a term, at syntax.Pos) term {
	switch {
	case op == expr.Neg:
		return m.plus(term{}, expr.Sub, a, at)
	case !a.varies:
		return number(apply(op, a.shift, a.shift, at))
	}
	return varying(m.problem.graph.Unary(op, m.node(a, at)))
}
