package ampl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

func (m *machine) addVariables() {
	p := m.problem
	for e := range m.ofKind(syntax.Var) {
		if e.firstVariable = p.Variables(); e.Value != nil {
			continue
		}
		for subscripts := range m.instances(e) {
			lower, upper, isInteger := m.bounds(e)
			start := m.start(e)
			switch {
			case !e.isOff(subscripts):
				if isInteger {
					p.Integers = append(p.Integers, p.Variables())
				}
			case start < lower || start > upper:
				m.warn("%s is fixed outside its bounds", e.Name)
				fallthrough
			default:
				lower, upper = start, start
			}
			p.addVariable(m.subjectName(), lower, upper, start)
		}
	}
}

// bounds returns those of the variable that has been entered.
func (m *machine) bounds(e *entity) (lower, upper float64, isInteger bool) {
	lower, upper, isInteger = math.Inf(-1), math.Inf(1), e.Integer || e.Binary
	if e.Binary {
		lower, upper = 0, 1
	}
	for _, rule := range e.Rules {
		if rule.Relation == "in" {
			hull := m.hull(rule.Operand)
			lower, upper, isInteger = max(lower, hull.Low), min(upper, hull.High), isInteger || hull.Integer
			continue
		}
		v := m.number(rule.Operand)
		if rule.Relation != "<=" {
			lower = max(lower, v)
		}
		if rule.Relation != ">=" {
			upper = min(upper, v)
		}
	}
	lower, upper = expr.Bounds(lower, upper)
	return lower, upper, isInteger
}

// hull returns the interval that relaxes a set of values.
func (m *machine) hull(e *syntax.Expr) sets.Interval {
	if e.Op == syntax.Combine && e.Has(func(part *syntax.Expr) bool { return part.Op == syntax.Interval }) {
		syntax.Fail(e.Pos, "a variable in a combination of intervals is not supported")
	}
	s := m.set(e)
	if interval, ok := s.(sets.Interval); ok {
		return interval
	}
	hull := sets.Interval{Low: math.Inf(1), High: math.Inf(-1), Integer: true}
	m.visit(s, e.Pos, func(member []sets.Atom) bool {
		v, ok := member[0].Number()
		if !ok {
			syntax.Fail(e.Pos, "a variable cannot take the string %.60v", member[0])
		}
		hull.Low, hull.High = min(hull.Low, v), max(hull.High, v)
		return true
	})
	return hull
}

// addEntries gathers what variables and arcs put into rows by coeff, obj, from and to.
func (m *machine) addEntries() {
	for e := range m.ofKind(syntax.Var) {
		if e.Entries == nil {
			continue
		}
		for subscripts := range m.instances(e) {
			variable := m.reference(e, subscripts, e.Pos)
			for _, entry := range e.Entries {
				m.all(entry.Over, func() { m.addEntry(entry, variable) })
			}
		}
	}
}

func (m *machine) addEntry(entry syntax.Entry, variable term) {
	row, at := m.entity(entry.Row.Decl), entry.Row.Pos
	if len(row.Sides) == 2 && !row.AwaitsEntries {
		syntax.Fail(at, "%s is a complementarity, and needs to_come to say where coefficients go", row.Name)
	}
	subscripts := m.tuple(entry.Row.Args)
	m.position(row, subscripts, at)
	sum, _ := row.entries.get(subscripts)
	added := m.term(entry.Coefficient)
	if !entry.IsWhole {
		added = m.binary(expr.Mul, added, variable, at)
	}
	row.entries = row.entries.with(subscripts, m.plus(sum, expr.Add, added, at))
	m.pop(subscripts)
}

// addDefinitions makes rows of the bounds on defined variables. It also expands
// the recursive ones in order, so that each goes only one call deep. The others wait until they are used.
func (m *machine) addDefinitions() {
	for e := range m.ofKind(syntax.Var) {
		if e.Value == nil || e.Rules == nil && !e.Recursive {
			continue
		}
		for subscripts := range m.instances(e) {
			value := m.reference(e, subscripts, e.Pos)
			if lower, upper, _ := m.bounds(e); e.Rules != nil {
				m.addRow(relation{lower, value, upper}, 0)
			}
		}
	}
}
