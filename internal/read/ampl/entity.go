package ampl

import (
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// An entity is a declaration with its values. That of a variable is its start, and that of a constraint its dual's.
type entity struct {
	*syntax.Decl

	given    *store[fact] // by data or by let
	fallback *fact        // the default that data gave
	flaw     *syntax.Error
	wasRead  bool
	updating bool // data may replace what is given: after let, or "update data"

	// These are worked out on demand, and forgotten when something that they come from changes.
	derived    *store[fact]
	domain     sets.Set
	readers    map[*entity]bool
	hasDerived bool

	// A variable is off if it is fixed, and a row if it is dropped.
	allOff bool
	off    *store[switched]

	reduced *store[float64] // a variable's bound duals, from the last solve
	added   *store[float64] // the value of entries, as of so many changes
	addedAt int

	firstVariable int
	terms         *store[*term] // of a defined variable or an objective; nil while one is under way
	entries       *store[term]  // what variables add to a row
}

// A fact is a parameter's value or a set's members, and the place that gave it.
type fact struct {
	atom sets.Atom
	set  sets.Set
	pos  syntax.Pos
}

type switched struct {
	off bool
	pos syntax.Pos
}

// These stand for the place of a fact.
const (
	underWay  syntax.Pos = -1
	fromSolve syntax.Pos = -2
)

// A store maps subscripts to values. A nil store is empty.
type store[T any] struct {
	keys   sets.Table
	values []T
}

func (s *store[T]) get(subscripts []sets.Atom) (value T, found bool) {
	if s != nil {
		if k := s.keys.Find(subscripts); k >= 0 {
			return s.values[k], true
		}
	}
	return value, false
}

func (s *store[T]) with(subscripts []sets.Atom, value T) *store[T] {
	if s == nil {
		s = new(store[T])
	}
	if k, added := s.keys.Add(subscripts); added {
		s.values = append(sets.Room(s.values, 1), value)
	} else {
		s.values[k] = value
	}
	return s
}

func (s *store[T]) all(yield func([]sets.Atom, T) bool) {
	for k := 0; s != nil && k < len(s.values) && yield(s.keys.At(k), s.values[k]); k++ {
	}
}

func (e *entity) isOff(subscripts []sets.Atom) bool {
	if s, found := e.off.get(subscripts); found {
		return s.off
	}
	return e.allOff
}

func (m *machine) entity(d *syntax.Decl) *entity {
	e := m.entities[d.Number]
	if e == nil { // a command was read before the file that it calls did a reset
		syntax.Fail(d.Pos, "%s is used after a reset has removed it", d.Name)
	}
	return e
}

// ofKind yields the entities of a kind, in the order declared.
func (m *machine) ofKind(kind syntax.Kind) func(yield func(*entity) bool) {
	return func(yield func(*entity) bool) {
		for _, e := range m.entities {
			if e != nil && e.Kind == kind && !yield(e) {
				return
			}
		}
	}
}

// derive notes that an entity now holds something that comes from those it uses.
func (m *machine) derive(e *entity) {
	if e.hasDerived || m.problem != nil && m.script == nil { // nothing changes any more
		return
	}
	e.hasDerived = true
	for _, d := range e.Uses {
		used := m.entity(d)
		if used.readers == nil {
			used.readers = map[*entity]bool{}
		}
		used.readers[e] = true
	}
}

// changed makes all that was derived from an entity be worked out afresh.
func (m *machine) changed(e *entity) {
	m.changes++
	if e.Order != nil {
		e.derived = nil
	}
	for pending := []*entity{e}; len(pending) > 0; pending = pending[1:] {
		for reader := range pending[0].readers {
			if reader != e {
				reader.domain = nil
			}
			reader.derived, reader.hasDerived, pending = nil, false, append(pending, reader)
		}
		pending[0].readers = nil
	}
}

// domainOf returns the set of an entity's subscripts.
func (m *machine) domainOf(e *entity) sets.Set {
	if m.derive(e); e.domain == nil {
		caller := m.enter(e, nil)
		e.domain = m.members(e.Over)
		m.leave(caller)
	}
	return e.domain
}

// position returns where subscripts lie in an entity's domain.
func (m *machine) position(e *entity, subscripts []sets.Atom, at syntax.Pos) int {
	k := m.domainOf(e).Find(subscripts)
	if k < 0 {
		syntax.Fail(at, "%s does not exist: it is outside the set that %s is indexed over%s", sets.Name(e.Name, subscripts), e.Name, m.nearestMember(e, subscripts))
	}
	return k
}

// instances enters each member of an entity in turn, and yields its subscripts.
func (m *machine) instances(e *entity) func(yield func([]sets.Atom) bool) {
	return func(yield func([]sets.Atom) bool) {
		domain, subscripts := m.domainOf(e), make([]sets.Atom, e.Arity())
		size, began := m.size(domain, e.Pos), m.effort()
		for k, more := 0, true; k < size && more; k++ {
			m.spend(1, e.Pos)
			domain.Member(k, subscripts)
			caller := m.enter(e, subscripts)
			more = yield(subscripts)
			m.leave(caller)
			if k%foresight == foresight-1 {
				m.foresee(began, k+1, size, e.Pos)
			}
		}
	}
}
