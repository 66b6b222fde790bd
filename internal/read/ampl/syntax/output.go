package syntax

import "strings"

// display reads what follows the word. An item may be a whole indexed name, and an indexing may precede an item or a list of them.
func (p *Parser) display(c *Command) {
	var over *Indexing
	var overAll bool
	for outer, more := len(p.dummies), true; more; more = p.accept(",") {
		if p.sees("{") && !p.standsAlone("{", "}") {
			over = p.indexing()
			overAll = p.accept(":")
		}
		inList := over != nil && !overAll && p.sees("(") && p.standsAlone("(", ")") && p.accept("(")
		for another := true; another; another = inList && p.accept(",") {
			from := p.peek().pos
			item := p.shown()
			c.Shown = append(c.Shown, Shown{p.files.text(from, p.peek().pos), over, item})
		}
		if inList {
			p.expect(")")
		}
		if !overAll {
			over = nil
			p.forgetDummies(outer)
		}
	}
	p.redirection(c)
}

func (p *Parser) shown() *Expr {
	if d := p.scope.names[p.peek().symbol()]; d != nil && d.Arity() > 0 && p.findDummy(d.Name) == nil {
		if second := p.second(); second.symbol() != "[" {
			return p.suffixed(p.reference(d, p.next().pos, true))
		}
	}
	e := p.expression(union) // a comparison would take the > of a redirection
	if e.Op == List {
		scalar(e)
	}
	return e
}

// standsAlone reports whether the brackets ahead hold a whole item.
func (p *Parser) standsAlone(opening, closing string) bool {
	defer p.rewind(p.here())
	for depth := 0; p.peek().kind != endOfFile; {
		switch t := p.next(); t.symbol() {
		case opening:
			depth++
		case closing:
			if depth--; depth == 0 {
				return p.sees(",", ";", ">", ">>", "}", "union", "inter", "diff", "symdiff", "cross")
			}
		}
	}
	return false
}

// print reads what follows print or printf.
func (p *Parser) print(c *Command) {
	start, outer := p.here(), len(p.dummies)
	if c.Over = p.optionalIndexing(); c.Over != nil && !p.accept(":") && c.Verb == "print" { // it belongs to the first item
		p.forgetDummies(outer)
		p.rewind(start)
		c.Over = nil
	}
	enclosed := c.Verb == "printf" && p.sees("(") && p.standsAlone("(", ")") && p.accept("(") // as in C
	if c.Targets = p.items(";", ">", ">>", "}"); enclosed {
		p.expect(")")
	}
	if c.Verb == "printf" && len(c.Targets) == 0 {
		p.expected("a format")
	}
	p.redirection(c)
}

func (p *Parser) redirection(c *Command) {
	if c.Appends = p.sees(">>"); p.accept(">", ">>") {
		c.Value = p.fileExpression()
	}
	p.endCommand()
}

func (p *Parser) fileExpression() *Expr {
	if p.sees("(") {
		return p.scalar(power)
	}
	at := p.peek().pos
	p.rewind(p.here())
	return &Expr{Pos: at, Atom: p.scope.Strings.Atom(p.fileName())}
}

// option reads names, each with the pieces of a value to set, or alone to be shown.
func (p *Parser) option(c *Command) {
	c.Verb = "option"
	for more := !p.sees(";"); more; more = p.accept(",") {
		at := p.peek().pos
		item := &Expr{Op: List, Pos: at, Name: p.bareWord()}
		for !p.sees(",", ";") && p.peek().kind != endOfFile && (p.nesting == 0 || !p.sees("}")) {
			if t := *p.peek(); t.kind == quoted || p.sees("(", "$") {
				item.Args = append(item.Args, scalar(p.operand()))
			} else {
				item.Args = append(item.Args, &Expr{Pos: t.pos, Atom: p.scope.Strings.Atom(p.bareWord())})
			}
		}
		c.Targets = append(c.Targets, item)
	}
	p.endCommand()
}

// bareWord reads all up to a blank, a comma or a semicolon, as in a path.
func (p *Parser) bareWord() string {
	if p.sees(",", ";") || p.peek().kind == endOfFile {
		p.expected("the name of an option")
	}
	p.rewind(p.here())
	if p.skipBlanks(); p.rest() == "" { // an included file has ended
		return p.next().text
	}
	end := strings.IndexAny(p.rest(), ",; \t\r\n")
	if end < 0 {
		end = len(p.rest())
	}
	return p.take(word, end).text
}

// text returns what stands between two places of one file, on one line.
func (f *Files) text(from, to Pos) string {
	file := f.at(from)
	text := file.text[from-file.Start:]
	if length := int(to - from); 0 <= length && length <= len(text) {
		text = text[:length]
	}
	text, _, _ = strings.Cut(text, "#")
	return strings.Join(strings.Fields(text), " ")
}
