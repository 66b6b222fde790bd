package ampl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// atom evaluates an expression to a number or a string. Variables have their current values.
func (m *machine) atom(e *syntax.Expr) sets.Atom {
	switch e.Op {
	case syntax.Literal:
		return e.Atom
	case syntax.Dummy:
		return m.frame[e.Slot]
	case syntax.Ref:
		return m.lookUp(e).atom
	case syntax.If:
		return m.atom(m.branch(e))
	case syntax.Call:
		return m.call(e)
	case syntax.Suffix:
		subscripts := m.tuple(e.Args[0].Args)
		value := m.suffix(m.entity(e.Args[0].Decl), subscripts, e.Name, e.Args[0].Pos)
		m.pop(subscripts)
		return value
	case syntax.Option:
		return m.option(e.Name)
	case syntax.Reported:
		return m.report(e.Name)
	}
	return sets.Number(m.number(e))
}

func (m *machine) branch(e *syntax.Expr) *syntax.Expr {
	if m.truth(e.Args[0]) {
		return e.Args[1]
	}
	return e.Args[2]
}

func (m *machine) number(e *syntax.Expr) float64 {
	switch e.Op {
	case syntax.Math:
		a := m.number(e.Args[0])
		if len(e.Args) == 1 {
			return apply(e.Math, a, a, e.Pos)
		}
		return apply(e.Math, a, m.number(e.Args[1]), e.Pos)
	case syntax.Sum:
		sum := 0.0
		for _, term := range e.Args {
			sum = apply(expr.Add, sum, m.number(term), e.Pos)
		}
		return sum
	case syntax.Reduce:
		return m.reduce(e)
	case syntax.Hinged:
		h := m.hinge(e)
		return h.at(m.number(e.Args[2])) - h.at(m.number(e.Args[3]))
	case syntax.ToCome:
		return m.addedToSubject()
	case syntax.Compare, syntax.And, syntax.Or, syntax.In, syntax.Within:
		return indicator(m.truth(e))
	}
	return numberOf(m.atom(e), e.Pos)
}

func numberOf(a sets.Atom, at syntax.Pos) float64 {
	v, ok := a.Number()
	if !ok {
		syntax.Fail(at, "expected a number, found the string %.60v", a)
	}
	return v
}

func (m *machine) whole(e *syntax.Expr) int {
	v := m.number(e)
	if v != math.Trunc(v) || math.Abs(v) > math.MaxInt32 {
		syntax.Fail(e.Pos, "expected a whole number of up to 9 digits, found %g", v)
	}
	return int(v)
}

func apply(op expr.Op, a, b float64, at syntax.Pos) float64 {
	v := op.Apply(a, b)
	switch {
	case !math.IsNaN(v):
	case op.Operands() == 1:
		syntax.Fail(at, "%s(%v) is undefined", op, sets.Number(a))
	default:
		syntax.Fail(at, "%v %s %v is undefined", sets.Number(a), op, sets.Number(b))
	}
	return v
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// folding returns the operator that an iterated one repeats, and its value over no members.
func folding(name string) (_ expr.Op, empty float64) {
	switch name {
	case "prod":
		return expr.Mul, 1
	case "min":
		return expr.Min, math.Inf(1)
	case "max":
		return expr.Max, math.Inf(-1)
	}
	return expr.Add, 0
}

func (m *machine) reduce(e *syntax.Expr) float64 {
	if e.Name == "exists" || e.Name == "forall" {
		decisive := e.Name == "exists"
		undecided := m.each(e.Over, func() bool { return m.truth(e.Args[0]) != decisive })
		return indicator(undecided != decisive)
	}
	op, result := folding(e.Name)
	m.all(e.Over, func() { result = apply(op, result, m.number(e.Args[0]), e.Pos) })
	return result
}

func (m *machine) truth(e *syntax.Expr) bool {
	switch e.Op {
	case syntax.Compare:
		return compare(m.atom(e.Args[0]), e.Name, m.atom(e.Args[1]), e.Pos)
	case syntax.And:
		return m.truth(e.Args[0]) && m.truth(e.Args[1])
	case syntax.Or:
		return m.truth(e.Args[0]) || m.truth(e.Args[1])
	case syntax.In:
		member := m.member(e.Args[0])
		found := m.contains(e.Args[1], member)
		m.pop(member)
		return found
	case syntax.Within:
		return m.firstOutside(m.set(e.Args[0]), e.Args[1]) == nil
	}
	return m.number(e) != 0
}

func compare(a sets.Atom, relation string, b sets.Atom, at syntax.Pos) bool {
	if relation == "=" || relation == "<>" {
		return (a == b) == (relation == "=")
	}
	_, aIsNumber := a.Number()
	if _, bIsNumber := b.Number(); aIsNumber != bIsNumber {
		syntax.Fail(at, "%.60v %s %.60v compares a number with a string", a, relation, b)
	}
	switch order := sets.Compare(a, b); relation {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	default:
		return order >= 0
	}
}

// items visits the expressions of a list, an iterated one for each of its members.
func (m *machine) items(list []*syntax.Expr, visit func(*syntax.Expr)) {
	for _, item := range list {
		if item.Op == syntax.Each {
			m.all(item.Over, func() { visit(item.Args[0]) })
		} else {
			visit(item)
		}
	}
}
