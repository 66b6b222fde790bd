package ampl

import (
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// foresight is how many passes of a loop lie between two looks at its pace.
const foresight = 16

// members returns the set that an indexing runs over. A missing one has the empty tuple.
func (m *machine) members(x *syntax.Indexing) sets.Set {
	if x == nil {
		return sets.Cross()
	}
	if x.IsProduct && x.Condition == nil {
		return m.product(x.Clauses)
	}
	result := new(sets.Table)
	m.all(x, func() {
		member := m.current(x)
		m.add(result, member, x.Pos)
		m.pop(member)
	})
	return result
}

func (m *machine) product(clauses []syntax.Clause) sets.Set {
	factors := make([]sets.Set, len(clauses))
	for k, c := range clauses {
		if factors[k] = m.set(c.Set); factors[k].Size() == 0 {
			return factors[k]
		}
	}
	return sets.Cross(factors...)
}

// all sets the dummies of an indexing to each member in turn.
func (m *machine) all(x *syntax.Indexing, visit func()) {
	m.each(x, func() bool { visit(); return true })
}

// each is like all, until visit returns false. It reports whether it came to the end.
func (m *machine) each(x *syntax.Indexing, visit func() bool) bool {
	if x == nil {
		return visit()
	}
	return m.walk(x, 0, visit)
}

func (m *machine) walk(x *syntax.Indexing, level int, visit func() bool) bool {
	if level == len(x.Clauses) {
		return x.Condition != nil && !m.truth(x.Condition) || visit()
	}
	c := &x.Clauses[level]
	s := m.set(c.Set)
	count := m.size(s, c.Set.Pos)
	var positions []int32 // those to visit, if not all
	narrowed := c.Mask != 0
	switch {
	case narrowed:
		key := m.tuple(c.Fixed)
		positions = m.slice(s, c.Mask, key, c.Set.Pos)
		m.pop(key)
	case level == len(x.Clauses)-1 && x.Condition != nil && count > worthAShortcut:
		positions, narrowed = m.candidates(x, s)
	case level == 0 && count > worthALook:
		m.refuseHugeProduct(x)
	}
	if narrowed {
		count = len(positions)
	}

	member, began, more := m.push(len(c.Slots)), m.effort(), true
	for k := 0; k < count && more; k++ {
		if m.spend(1, x.Pos); narrowed {
			s.Member(int(positions[k]), member)
		} else {
			s.Member(k, member)
		}
		for component, slot := range c.Slots {
			if slot >= 0 {
				m.frame[slot] = member[component]
			}
		}
		if more = m.walk(x, level+1, visit); k%foresight == foresight-1 {
			m.foresee(began, k+1, count, x.Pos)
		}
	}
	m.pop(member)
	return more
}

// worthALook is the size of a first clause from which the work is counted beforehand.
const worthALook = 50

func (m *machine) refuseHugeProduct(x *syntax.Indexing) {
	clauses := x.Clauses
	if x.Condition != nil && m.shortcut(x) != nil {
		clauses = clauses[:len(clauses)-1]
	}
	if x.IsProduct && len(clauses) > 1 && m.product(clauses).Size() > m.limits.steps {
		m.tooLong(x.Pos)
	}
}

// slice returns the positions of the members that have the key in the components of the mask.
func (m *machine) slice(s sets.Set, mask uint32, key []sets.Atom, at syntax.Pos) []int32 {
	if len(key) < s.Dimension() {
		m.size(s, at)
		return sets.List(s).Slice(mask, key)
	}
	if k := s.Find(key); k >= 0 {
		return []int32{int32(k)}
	}
	return nil
}
