package ampl

import (
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// load takes what a data statement gives for one name.
func (m *machine) load(d *syntax.Datum) {
	e := m.entity(d.Decl)
	give := func(subscripts []sets.Atom, f fact) {
		if earlier, found := e.given.get(subscripts); found && m.isOverridden(e, subscripts) {
			return
		} else if found && e.Kind < syntax.Var && !e.updating {
			syntax.Fail(f.pos, "%s already has a value, from %s", sets.Name(e.Name, subscripts), m.files.Place(earlier.pos))
		}
		e.given = e.given.with(subscripts, f)
	}
	if e.Kind == syntax.Set {
		members := new(sets.NewTable(e.Dimension, len(d.Places)))
		for k, at := range d.Places {
			member := d.Keys[k*e.Dimension:][:e.Dimension]
			if _, added := members.Add(member); !added {
				syntax.Fail(at, "%s has the member %s twice", e.Name, sets.Format(member))
			}
		}
		give(d.Subscripts, fact{set: members, pos: d.Pos})
	}
	if n := len(d.Values); n > 0 && e.given == nil {
		e.given = &store[fact]{sets.NewTable(e.Arity(), n), make([]fact, 0, n)}
	}
	for k, value := range d.Values {
		give(d.Keys[k*e.Arity():][:e.Arity()], fact{atom: value, pos: d.Places[k]})
	}
	if d.Default != nil {
		e.fallback, e.derived = &fact{atom: *d.Default, pos: d.Pos}, nil
	}
	m.changed(e)
}

// reopenData lets data be given again: "reset data" forgets the old values, and "update data" keeps them until then.
func (m *machine) reopenData(c *syntax.Command) {
	entities := m.entities
	if c.Targets != nil {
		entities = nil
	}
	for _, target := range c.Targets {
		entities = append(entities, m.entity(target.Decl))
	}
	for _, e := range entities {
		if e == nil {
			continue
		}
		if e.updating = c.Verb == "update data"; !e.updating {
			e.given, e.fallback, e.derived = nil, nil, nil
			m.changed(e)
			m.applyOverrides(e)
		}
	}
}

// assign does a let, fix, unfix, drop, restore or objective, for one member of its indexing.
func (m *machine) assign(c *syntax.Command) {
	ref := c.Targets[0]
	e, subscripts := m.entity(ref.Decl), m.tuple(ref.Args)
	defer m.pop(subscripts)
	isWhole := len(subscripts) < e.Arity()
	if c.Value != nil {
		f := m.assigned(c.Value, e, subscripts)
		if m.isOverridden(e, subscripts) {
			m.warn("%s: this changes %s from the value that it was given from outside", m.files.Place(ref.Pos), e.Name)
		}
		if f.pos = ref.Pos; isWhole {
			e.given, e.fallback, e.derived = nil, &f, nil
		} else {
			e.given = e.given.with(subscripts, f)
		}
		e.updating = true
		m.changed(e)
	}
	if c.Verb == "objective" {
		for other := range m.ofKind(syntax.Objective) {
			other.allOff, other.off = true, nil
		}
	}
	switch off := c.Verb == "fix" || c.Verb == "drop"; {
	case c.Verb == "let":
	case isWhole:
		e.allOff, e.off = off, nil
	default:
		e.off = e.off.with(subscripts, switched{off, ref.Pos})
	}
}

// assigned evaluates the value of a let. "let S := S union T" costs the size of T, so that a loop builds a set in linear time.
func (m *machine) assigned(value *syntax.Expr, e *entity, subscripts []sets.Atom) fact {
	if value.Op != syntax.Combine || value.Name != "union" || value.Args[0].Decl != e.Decl {
		return m.evaluate(value)
	}
	current, _ := e.given.get(subscripts)
	table, isListed := current.set.(*sets.Table)
	if !isListed || m.set(value.Args[0]) != current.set {
		return m.evaluate(value)
	}
	more := m.set(value.Args[1])
	return fact{set: m.addIf(table.Successor(), more, false, nil, value.Pos)}
}
