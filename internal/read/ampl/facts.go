package ampl

import (
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

// lookUp returns the value that a reference has now.
func (m *machine) lookUp(ref *syntax.Expr) fact {
	subscripts := m.tuple(ref.Args)
	f := m.fact(m.entity(ref.Decl), subscripts, ref.Pos)
	m.pop(subscripts)
	return f
}

func (m *machine) fact(e *entity, subscripts []sets.Atom, at syntax.Pos) fact {
	if e.wasRead = true; e.flaw != nil {
		m.subscripts = nil // it is no fault of the reader
		panic(e.flaw)
	}
	if f, found := e.given.get(subscripts); found && e.Order == nil {
		return f
	}
	f, found := e.derived.get(subscripts)
	if found && f.pos == underWay {
		m.circular(e, subscripts, at)
	} else if found {
		return f
	}
	m.position(e, subscripts, at)
	if e.Recursive && e.Value != nil && e.derived == nil {
		// In the order of the subscripts, a recurrence goes only one call deep.
		e.derived = new(store[fact])
		for earlier := range m.instances(e) {
			if slices.Equal(earlier, subscripts) {
				break
			}
			m.fact(e, earlier, at)
		}
		return m.fact(e, subscripts, at)
	}
	return m.workOut(e, subscripts, at)
}

func (m *machine) circular(e *entity, subscripts []sets.Atom, at syntax.Pos) {
	m.subscripts = nil
	syntax.Fail(at, "%s is defined in terms of itself", sets.Name(e.Name, subscripts))
}

func (m *machine) workOut(e *entity, subscripts []sets.Atom, at syntax.Pos) fact {
	formula := e.Value
	if formula == nil {
		formula = e.Default
	}
	f, isGiven := e.given.get(subscripts)
	switch {
	case isGiven:
		formula = nil
	case e.fallback != nil:
		f, formula = *e.fallback, nil
	case formula == nil && e.Kind >= syntax.Var:
		return fact{}
	case formula == nil:
		syntax.Fail(at, "no data are given for the %s %s", e.Kind, sets.Name(e.Name, subscripts))
	}
	caller := m.enter(e, subscripts)
	if formula != nil {
		if e.Recursive {
			e.derived = e.derived.with(subscripts, fact{pos: underWay})
		}
		if f = m.evaluate(formula); e.Kind == syntax.Objective && !e.AwaitsEntries {
			f.atom = sets.Number(numberOf(f.atom, at) + m.addedToSubject())
		}
	}
	if e.Order != nil {
		f.set = m.ordered(e.Order, f)
	}
	m.obeysRules(e, f)
	m.leave(caller)
	// A plain default costs no more to find again, and may stand for a huge domain.
	// An objective also depends on the variables that enter it by obj, which it does not name.
	if e.Kind == syntax.Set || e.Recursive || e.Kind != syntax.Objective && formula != nil && formula.Op != syntax.Literal {
		if e.derived = e.derived.with(subscripts, f); len(e.derived.values) > m.limits.members {
			syntax.Fail(e.Pos, "%s has more values than the limit of %d", e.Name, m.limits.members)
		}
	}
	return f
}

func (m *machine) evaluate(e *syntax.Expr) fact {
	if e.IsSet {
		return fact{set: m.set(e), pos: e.Pos}
	}
	return fact{atom: m.atom(e), pos: e.Pos}
}

// obeysRules checks a value against the declaration of the member that has been entered.
func (m *machine) obeysRules(e *entity, f fact) {
	fail := func(format string, args ...any) {
		name := m.subjectName()
		m.subscripts = nil
		syntax.Fail(f.pos, "%s %s", name, fmt.Sprintf(format, args...))
	}
	switch v, isNumber := f.atom.Number(); {
	case !isNumber && !e.Symbolic:
		fail("is %v, and is not declared symbolic", f.atom)
	case e.Kind >= syntax.Var: // a start need not be within the bounds
		return
	case e.Binary && v != 0 && v != 1:
		fail("is %v, and must be 0 or 1", f.atom)
	case e.Integer && v != math.Trunc(v):
		fail("is %v, and must be an integer", f.atom)
	}
	for _, rule := range e.Rules {
		switch rule.Relation {
		case "within":
			if stray := m.firstOutside(f.set, rule.Operand); stray != nil {
				fail("has the member %s, which is outside the set that it is declared within", sets.Format(stray))
			}
		case "in":
			if !m.contains(rule.Operand, []sets.Atom{f.atom}) {
				fail("is %v, which is outside the set that it is declared in", f.atom)
			}
		default:
			if limit := m.atom(rule.Operand); !compare(f.atom, rule.Relation, limit, rule.Operand.Pos) {
				fail("is %v, and must be %s %v", f.atom, rule.Relation, limit)
			}
		}
	}
}

// verify checks what data and let have given. That has waited, since sets may get their members last.
// As in AMPL, a flaw counts only in what the model reads.
func (m *machine) verify() {
	for _, e := range m.entities {
		if e == nil || e.given == nil && e.off == nil {
			continue
		}
		e.flaw = m.attempt(func() {
			for subscripts, f := range e.given.all {
				if f.pos == fromSolve { // its set may have shrunk since
					continue
				}
				m.position(e, subscripts, f.pos)
				caller := m.enter(e, subscripts)
				m.obeysRules(e, f)
				m.leave(caller)
			}
			for subscripts, s := range e.off.all {
				m.position(e, subscripts, s.pos)
			}
		})
		if e.flaw != nil && (e.wasRead || e.Kind >= syntax.Var) {
			panic(e.flaw)
		}
	}
}

func (m *machine) warnOfFlaws() {
	for _, e := range m.entities {
		if e != nil && e.flaw != nil {
			m.warn("%s: %s; the model does not use %s", m.files.Place(e.flaw.Pos), e.flaw.Cause, e.Name)
			return
		}
	}
}

// nearestMember suggests a member of a small domain for a misspelt string.
func (m *machine) nearestMember(e *entity, subscripts []sets.Atom) string {
	const mostCompared, longest = 10_000, 100
	wrong := sets.Name(e.Name, subscripts)
	hasString := slices.ContainsFunc(subscripts, func(a sets.Atom) bool { _, isNumber := a.Number(); return !isNumber })
	if !hasString || e.domain.Size() > mostCompared || len(wrong) > longest {
		return ""
	}
	var names []string
	for member := range m.instances(e) {
		names = append(names, sets.Name(e.Name, member))
	}
	if nearest := suggest.Nearest(wrong, names); nearest != "" {
		return " (the nearest is " + nearest + ")"
	}
	return ""
}
