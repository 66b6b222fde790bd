package ampl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// suffix returns what a suffix says of a variable or a constraint, at the variables' current values.
func (m *machine) suffix(e *entity, subscripts []sets.Atom, name string, at syntax.Pos) sets.Atom {
	m.position(e, subscripts, at)
	m.spend(1, at)
	if name == "astatus" {
		status := "in"
		if e.isOff(subscripts) {
			status = map[bool]string{true: "fix", false: "drop"}[e.Kind == syntax.Var]
		}
		return m.scope.Strings.Atom(status)
	}
	caller := m.enter(e, subscripts)
	var r standing
	if e.Kind == syntax.Constraint {
		r = m.standing(e.Sides[0])
		r.dual = numberOf(m.fact(e, subscripts, at).atom, at)
	} else if r.lower, r.upper, _ = m.bounds(e); name != "lb" && name != "ub" {
		r.body = numberOf(m.fact(e, subscripts, at).atom, at)
		r.dual, _ = e.reduced.get(subscripts)
	}
	value := r.of(name)
	if len(e.Sides) == 2 {
		other := m.standing(e.Sides[1])
		value = map[string]float64{"Lbody": r.body, "Rbody": other.body, "Lslack": r.slack(), "Rslack": other.slack(), "slack": min(r.slack(), other.slack())}[name]
	}
	m.leave(caller)
	return sets.Number(value + 0)
}

// A standing is a value between its bounds.
type standing struct{ lower, body, upper, dual float64 }

func (r standing) slack() float64 { return min(r.body-r.lower, r.upper-r.body) }

func (r standing) of(suffix string) float64 {
	nearerLower := r.body-r.lower < r.upper-r.body
	if r.lower == r.upper {
		nearerLower = r.dual > 0
	}
	switch suffix {
	case "lb":
		return r.lower
	case "ub":
		return r.upper
	case "body":
		return r.body
	case "lslack":
		return r.body - r.lower
	case "uslack":
		return r.upper - r.body
	case "slack":
		return r.slack()
	case "lrc", "ldual":
		return r.dual * indicator(nearerLower)
	case "urc", "udual":
		return r.dual * indicator(!nearerLower)
	}
	return r.dual
}

// standing evaluates a relation of the constraint that has been entered. As in AMPL, its constant terms count among the bounds.
func (m *machine) standing(s syntax.Side) standing {
	r, constant := standing{lower: math.Inf(-1), body: m.number(s.Body), upper: math.Inf(1)}, 0.0
	if s.Lower != nil || s.Upper != nil {
		constant = m.constantPart(s.Body)
	}
	if r.body -= constant; !m.subject.AwaitsEntries {
		r.body += m.addedToSubject()
	}
	if s.Lower != nil {
		r.lower = m.number(s.Lower) - constant
	}
	if s.Upper != nil {
		r.upper = m.number(s.Upper) - constant
	}
	return r
}

func (m *machine) constantPart(e *syntax.Expr) (sum float64) {
	switch {
	case !e.Varies:
		return m.number(e)
	case e.Op == syntax.Sum:
		for _, term := range e.Args {
			sum += m.constantPart(term)
		}
	case e.Op == syntax.Reduce && e.Name == "sum":
		m.all(e.Over, func() { sum += m.constantPart(e.Args[0]) })
	case e.Op != syntax.Math:
	case e.Math == expr.Neg:
		return -m.constantPart(e.Args[0])
	case e.Math == expr.Add, e.Math == expr.Sub, e.Math == expr.Mul && !e.Args[0].Varies, (e.Math == expr.Mul || e.Math == expr.Div) && !e.Args[1].Varies:
		return e.Math.Apply(m.constantPart(e.Args[0]), m.constantPart(e.Args[1]))
	}
	return sum
}

// addedToSubject returns the current value of what variables put into the row that has been entered, by coeff, obj, from and to.
func (m *machine) addedToSubject() float64 {
	row, own := m.subject, m.subscripts
	if row.addedAt != m.changes+1 {
		row.added, row.addedAt = nil, m.changes+1
		for e := range m.ofKind(syntax.Var) {
			for _, entry := range e.Entries {
				if entry.Row.Decl == row.Decl {
					m.addValues(row, e, entry)
				}
			}
		}
	}
	sum, _ := row.added.get(own)
	return sum
}

func (m *machine) addValues(row, variable *entity, entry syntax.Entry) {
	for subscripts := range m.instances(variable) {
		value := numberOf(m.fact(variable, subscripts, variable.Pos).atom, variable.Pos)
		m.all(entry.Over, func() {
			at, added := m.tuple(entry.Row.Args), m.number(entry.Coefficient)
			if !entry.IsWhole {
				added *= value
			}
			sum, _ := row.added.get(at)
			row.added = row.added.with(at, sum+added)
			m.pop(at)
		})
	}
}
