package syntax

import (
	"slices"
)

// PassedOver is the [Command.Verb] of any command without effect here. Its Value is its own word.
const PassedOver = "passed over"

type loop struct {
	name    string
	command *Command
}

// command reports whether the word begins one. A command that is known may leave nothing to do.
func (p *Parser) command(t token) (c *Command, known bool) {
	c = &Command{Verb: t.text, Pos: t.pos}
	defer p.forgetDummies(len(p.dummies))
	switch t.text {
	case "let", "fix", "unfix", "drop", "restore", "objective":
		p.assignment(c)
	case "for", "repeat":
		p.loop(c)
	case "if":
		c.Value = p.scalar(equivalence)
		p.expect("then")
		if c.Body = p.block(); p.accept("else") {
			c.Else = p.block()
		}
	case "break", "continue":
		p.jump(c)
	case "model", "data", "commands":
		return p.fileCommand(c), true
	case "reset", "update":
		p.reset(c)
	case "solve", "check":
		p.endCommand()
	case "end", "quit", "exit":
		if p.peek().kind == number {
			c.Value = literal(t.pos, p.next().value)
		}
		p.accept(";")
	case "option", "options":
		p.option(c)
	case "suffix":
		p.scope.suffixes = append(p.scope.suffixes, p.word("a suffix").text)
		p.passOver(c, t.text)
	case "shell":
		Fail(t.pos, "shell is not supported: a model never runs a program")
	default:
		return p.otherCommand(c)
	}
	return c, true
}

func (p *Parser) otherCommand(c *Command) (_ *Command, known bool) {
	switch {
	case isAmong(c.Verb, unsupportedWords) && (!p.sees("{") || c.Verb == "read"): // "load {i in I}: ..." is a constraint
		unsupported(c.Pos, "the statement "+c.Verb)
	case isAmong(c.Verb, passedOverWords), isAmong(c.Verb, printingWords) && !p.scope.Prints:
		p.passOver(c, c.Verb)
	case c.Verb == "display":
		p.display(c)
	case c.Verb == "close":
		if !p.sees(";") {
			c.Value = p.fileExpression()
		}
		p.endCommand()
	case isAmong(c.Verb, printingWords):
		p.print(c)
	default:
		return nil, false
	}
	return c, true
}

func (p *Parser) passOver(c *Command, what string) {
	p.skipStatement()
	*c = Command{Verb: PassedOver, Pos: c.Pos, Value: &Expr{Atom: p.scope.Strings.Atom(what)}}
}

// endCommand reads the semicolon, which the last command of a block may lack.
func (p *Parser) endCommand() {
	if p.nesting == 0 || !p.sees("}") {
		p.expect(";")
	}
}

func (p *Parser) assignment(c *Command) {
	if c.Over = p.optionalIndexing(); c.Over != nil {
		p.accept(":")
	}
	d, at := p.declared()
	target := p.reference(d, at, c.Verb != "let")
	c.Targets = []*Expr{target}
	switch {
	case c.Verb == "let" && p.accept("."):
		if suffix := p.word("a suffix"); !namesValue(d.Kind, suffix.text) {
			p.assignSuffix(c, suffix)
			return
		}
	case !applies(c.Verb, d.Kind):
		Fail(at, "%s does not apply to the %s %s", c.Verb, d.Kind, d.Name)
	}
	if d.Value != nil && (c.Verb == "let" || d.Kind == Var) {
		Fail(at, "%s is computed by its declaration, so %s cannot change it; declare it with default instead", d.Name, c.Verb)
	}
	if c.Verb == "let" || d.Kind == Var && p.sees(":=") {
		if p.expect(":="); d.Kind == Set {
			c.Value = p.set(equivalence)
			commonDimension(c.Value.Pos, int32(d.Dimension), c.Value.Dimension)
		} else {
			c.Value = p.scalar(equivalence)
		}
	}
	p.endCommand()
}

func applies(verb string, kind Kind) bool {
	switch verb {
	case "let":
		return kind != Objective
	case "fix", "unfix":
		return kind == Var
	case "objective":
		return kind == Objective
	}
	return kind == Constraint || kind == Objective
}

// assignSuffix passes over hints to other solvers, but not the suffixes that change the problem.
func (p *Parser) assignSuffix(c *Command, suffix token) {
	isHint := slices.Contains(p.scope.suffixes, suffix.text) || isAmong(suffix.text, "sstatus relax")
	if !isHint || isAmong(suffix.text, "sosno ref") {
		unsupported(suffix.pos, "assigning the suffix ."+suffix.text)
	}
	p.passOver(c, "suffix")
}

func (p *Parser) loop(c *Command) {
	name := ""
	if p.peek().kind == word && !p.sees("while", "until") {
		name = p.next().text
	}
	if c.Verb == "for" {
		c.Over = p.indexing()
	} else {
		c.Before = p.loopCondition()
	}
	p.loops = append(p.loops, loop{name, c})
	c.Body = p.block()
	if p.loops = p.loops[:len(p.loops)-1]; c.Verb == "repeat" {
		c.After = p.loopCondition()
	}
}

func (p *Parser) loopCondition() *Expr {
	if p.accept("while") {
		return p.scalar(equivalence)
	} else if p.accept("until") {
		return p.not(p.scalar(equivalence))
	}
	return nil
}

func (p *Parser) block() (body []Statement) {
	p.nest()
	defer p.unnest()
	braced := p.accept("{")
	for more := !braced || !p.accept("}"); more; more = braced && !p.accept("}") {
		if s := p.statement(); s != nil {
			body = append(body, s)
		}
	}
	return body
}

func (p *Parser) jump(c *Command) {
	name := ""
	if p.peek().kind == word {
		name = p.next().text
	}
	for _, l := range p.loops {
		if name == "" || name == l.name {
			c.Loop = l.command
		}
	}
	if c.Loop == nil {
		Fail(c.Pos, "%s has no such loop around it", c.Verb)
	}
	p.endCommand()
}

// fileCommand reads model, data or commands. Without a file, the first two switch the mode.
func (p *Parser) fileCommand(c *Command) *Command {
	switch {
	case p.accept(";"):
		if p.mode = modelMode; c.Verb == "data" {
			p.mode = dataMode
		}
		return nil
	default:
		c.Value = p.fileExpression()
	}
	p.endCommand()
	return c
}

// reset reads "reset", "reset data NAMES" and "update data NAMES".
func (p *Parser) reset(c *Command) {
	switch {
	case p.accept("options"):
		c.Verb = "reset options"
	case c.Verb == "reset" && p.sees(";"):
		if p.nesting > 0 {
			unsupported(c.Pos, "reset inside a command")
		}
		p.scope.names, p.mode = map[string]*Decl{}, modelMode
	default:
		p.expect("data")
		for c.Verb += " data"; p.peek().kind == word; p.accept(",") {
			d, at := p.declared()
			c.Targets = append(c.Targets, &Expr{Op: Ref, Pos: at, Decl: d})
		}
	}
	p.endCommand()
}
