package ampl

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// runToSolve runs a file up to its first solve, which is taken to mean the problem as it then stands.
// A data section further on still counts.
func (m *machine) runToSolve(file *syntax.File, isData bool) {
	parser := syntax.NewParser(&m.files, &m.scope, file, isData)
	for {
		if jump := m.runFile(file, parser); jump == nil || jump.Verb != "solve" {
			return
		}
	}
}

// skipAfterSolve keeps the rest of a file for when the answer is known, and passes over it.
func (m *machine) skipAfterSolve(parser *syntax.Parser) {
	if m.solves == 1 {
		m.afterSolve = append(m.afterSolve, parser.Fork())
	}
	if skipped, found := parser.SkipToData(); found {
		m.warn("%s: the problem is that of the first solve, and the statements from here on do not change it; %s", m.files.Place(skipped), useRun)
	}
}

// runFile, like the other functions that run statements, returns the command that cut them short, or nil.
func (m *machine) runFile(file *syntax.File, parser *syntax.Parser) (jump *syntax.Command) {
	caller := m.activation
	m.running = append(m.running, file)
	for s := parser.Next(); s != nil; s = parser.Next() {
		if c, isCommand := s.(*syntax.Command); isCommand {
			m.frame = m.push(c.Frame)
		}
		jump = m.run(s)
		if m.leave(caller); jump != nil {
			break
		}
	}
	if m.running = m.running[:len(m.running)-1]; jump != nil && jump.Verb == "solve" && m.script == nil {
		m.skipAfterSolve(parser)
	}
	return jump
}

func (m *machine) run(statements ...syntax.Statement) (jump *syntax.Command) {
	for k := 0; k < len(statements) && jump == nil; k++ {
		switch s := statements[k].(type) {
		case *syntax.Decl:
			m.entities = append(sets.Room(m.entities, 1), &entity{Decl: s})
			m.applyOverrides(m.entities[len(m.entities)-1])
		case syntax.Data:
			for _, d := range s {
				m.load(d)
			}
		case *syntax.Command:
			jump = m.command(s)
		}
	}
	return jump
}

func (m *machine) command(c *syntax.Command) (jump *syntax.Command) {
	m.spend(1, c.Pos)
	switch c.Verb {
	case "if":
		if m.truth(c.Value) {
			return m.run(c.Body...)
		}
		return m.run(c.Else...)
	case "for":
		m.overMembers(c, func() bool { return m.pass(c, &jump) })
	case "repeat":
		return m.repeat(c)
	case "solve":
		if m.solves++; m.script == nil || m.script.Solve == nil {
			return c
		}
		m.solve(c.Pos)
	case "quit", "exit":
		if m.script != nil {
			if m.script.hasEnded = true; c.Value != nil {
				m.script.exit = m.whole(c.Value)
			}
		}
		return c
	case "break", "continue", "end":
		return c
	case "option":
		m.setOptions(c)
	case "reset options":
		clear(m.options)
	case "display", "print", "printf", "close":
		m.output(c)
	case "model", "data", "commands":
		return m.runNamedFile(c)
	case "check":
		m.runChecks()
	case "reset":
		clear(m.entities)
	case "reset data", "update data":
		m.reopenData(c)
	case syntax.PassedOver:
		m.passOver(c.Value.Atom.Text())
	default:
		m.overMembers(c, func() bool { m.assign(c); return true })
	}
	return jump
}

func (m *machine) passOver(verb string) {
	if m.script != nil {
		m.warn("the command %s is passed over", verb)
	} else if !slices.Contains(m.passedOver, verb) {
		m.passedOver = append(m.passedOver, verb)
	}
}

// overMembers settles the members of a command's indexing first, since the command may change what they depend on.
func (m *machine) overMembers(c *syntax.Command, do func() bool) {
	members := m.members(c.Over)
	began, done := effort{steps: m.steps + members.Size()}, 0
	m.visit(members, c.Pos, func(member []sets.Atom) bool {
		if m.bind(c.Over, member); done%foresight == foresight-1 {
			m.foresee(began, done, members.Size(), c.Pos)
		}
		done++
		return do()
	})
}

// pass runs a loop's body once, and reports whether the loop goes on.
func (m *machine) pass(loop *syntax.Command, outward **syntax.Command) bool {
	jump := m.run(loop.Body...)
	if jump != nil && jump.Loop != loop {
		if *outward = jump; jump.Verb == "solve" && m.script == nil {
			m.warn("%s: this solve is in a loop, and only the first is made; %s", m.files.Place(jump.Pos), useRun)
		}
	}
	return jump == nil || jump.Loop == loop && jump.Verb == "continue"
}

func (m *machine) repeat(c *syntax.Command) (jump *syntax.Command) {
	holds := func(condition *syntax.Expr) bool { return condition == nil || m.truth(condition) }
	for passes := 1; holds(c.Before) && m.pass(c, &jump) && holds(c.After); passes++ {
		if m.spend(1, c.Pos); passes == m.limits.members {
			syntax.Fail(c.Pos, "this loop has not ended after %d passes, which is the limit", passes)
		}
	}
	return jump
}

func (m *machine) runNamedFile(c *syntax.Command) *syntax.Command {
	const mostOpen = 100
	file := m.files.Include(c.Pos, m.atom(c.Value).Text())
	if slices.Contains(m.running, file) || len(m.running) > mostOpen {
		syntax.Fail(c.Pos, "%s reads itself, or files are nested more than %d deep", file.Path, mostOpen)
	}
	parser := syntax.NewParser(&m.files, &m.scope, file, c.Verb == "data")
	if jump := m.runFile(file, parser); jump != nil && jump.Verb != "end" {
		return jump
	}
	return nil
}

func (m *machine) runChecks() {
	for e := range m.ofKind(syntax.Check) {
		for subscripts := range m.instances(e) {
			if m.truth(e.Value) {
				continue
			}
			if m.subscripts = nil; len(subscripts) == 0 {
				syntax.Fail(e.Pos, "this check fails")
			}
			syntax.Fail(e.Pos, "this check fails for %s", sets.Format(subscripts))
		}
	}
}
