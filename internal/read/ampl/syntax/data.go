package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
)

func (p *Parser) beginsData() bool {
	if p.mode == modelMode || !p.sees("set", "param", "var", "defaultsym", "nodefaultsym") {
		return false
	}
	second := p.second()
	return p.mode == dataMode || second.kind != word || second.text == "default" || p.scope.names[second.text] != nil || p.sees("defaultsym")
}

func (p *Parser) data() Data {
	first := p.next()
	p.inData, p.mode, p.parting = true, dataMode, parting{}
	var data Data
	switch first.text {
	case "set":
		data = Data{p.setData()}
	case "defaultsym":
		p.scope.omission = p.next().text
	case "nodefaultsym":
		p.scope.omission = " " // which no word can be
	default:
		data = p.paramData()
	}
	p.expect(";")
	p.inData = false
	return data
}

func (p *Parser) newDatum(isSet bool) *Datum {
	d, at := p.declared()
	switch {
	case isSet != (d.Kind == Set) || d.Kind == Objective:
		Fail(at, "%s is a %s, so this statement cannot give it data", d.Name, d.Kind)
	case d.Value != nil:
		Fail(at, "%s is computed by its declaration, so it takes no data; declare it with default instead", d.Name)
	}
	return &Datum{Decl: d, Pos: at}
}

// atom reads a number or a string. Commas in data mean nothing.
func (p *Parser) atom(what string) sets.Atom {
	if kind := p.peek().kind; kind == mark || kind == endOfFile {
		p.expected(what)
	}
	t := p.next()
	p.noteParting(t)
	if p.accept(","); t.kind == number {
		return sets.Number(t.value)
	}
	if t.kind == word && strings.Contains(t.text, "..") && (isDigit(t.text[0]) || t.text == "..") {
		Fail(t.pos, "data cannot hold a range: list the members, or give the range in the model; if %.40s is a name, put it in quotes", t.text)
	}
	return p.scope.Strings.Atom(t.text)
}

// parting is how the entries of a data statement have been set apart so far.
type parting struct {
	byBlanks, inBrackets, noted bool
	comma                       Pos // the first between two digits, or 0
}

// noteParting finds a comma between digits among entries that blanks part, just after one has been read.
func (p *Parser) noteParting(entry token) {
	s, rest := &p.parting, p.rest()
	switch after := strings.TrimLeft(rest, " \t"); {
	case s.inBrackets || s.noted || after == "":
		return
	case len(after) < len(rest):
		s.byBlanks = s.byBlanks || !strings.ContainsRune(",;:#\r\n", rune(after[0]))
	case s.comma == 0 && len(rest) > 1 && rest[0] == ',' && isDigit(rest[1]) && entry.kind == number:
		s.comma = p.pos()
	}
	if s.noted = s.byBlanks && s.comma != 0; s.noted {
		p.scope.Commas = append(p.scope.Commas, s.comma)
	}
}

// A template is a tuple with stars, which the data that follow it fill in.
type template struct {
	tuple      []sets.Atom
	stars      []int
	transposed bool
}

func allStars(dimension int) *template {
	t := &template{tuple: make([]sets.Atom, dimension)}
	for k := range dimension {
		t.stars = append(t.stars, k)
	}
	return t
}

// template reads one in brackets or parentheses; or (tr), which turns the tables under the current one.
func (p *Parser) template(current *template, owner *Decl) *template {
	opening, closing := p.next(), "]"
	if opening.text == "(" {
		if second := p.second(); len(current.tuple) > 1 && p.sees("tr") && second.symbol() == ")" {
			p.next()
			p.next()
			current.transposed = true
			return current
		}
		closing = ")"
	}
	t := &template{}
	p.parting.inBrackets = true
	defer func() { p.parting.inBrackets = false }()
	for !p.accept(closing) {
		if p.accept("*") {
			t.stars, t.tuple = append(t.stars, len(t.tuple)), append(t.tuple, sets.Atom{})
			p.accept(",")
		} else {
			t.tuple = append(t.tuple, p.atom(`a number, a name, "*" or "`+closing+`"`))
		}
	}
	if len(t.tuple) != len(current.tuple) {
		Fail(opening.pos, "this has %s, and %s needs %d", plural(len(t.tuple), "component"), owner.Name, len(current.tuple))
	}
	return t
}

func (p *Parser) fill(t *template, stars []int) {
	for _, k := range stars {
		t.tuple[k] = p.atom("a subscript")
	}
}

// records reads to the end of a statement. A record is a tuple with what follows
// it, which the function reads. A table has one for each cell.
func (p *Parser) records(owner *Decl, dimension int, record func(tuple []sets.Atom, at Pos, inTable bool)) {
	t := allStars(dimension)
	for !p.sees(";") {
		switch at := p.peek().pos; {
		case p.accept(",", ":="):
		case p.sees("(", "["):
			if t = p.template(t, owner); len(t.stars) == 0 && owner.Kind == Set {
				record(t.tuple, at, false)
				t = allStars(dimension)
			} else if t.transposed && !p.sees(":", ":=") || p.sees(":") {
				p.table(t, record)
			}
		case p.sees(":"):
			p.table(t, record)
		default:
			p.fill(t, t.stars)
			record(t.tuple, at, false)
		}
	}
}

// table reads the columns' labels, a line of them for each subscript that they give, and then the rows.
func (p *Parser) table(t *template, record func(tuple []sets.Atom, at Pos, inTable bool)) {
	at := p.peek().pos
	var header [][]sets.Atom
	for p.accept(":"); header == nil || p.accept(":"); {
		var labels []sets.Atom
		for !p.sees(":", ":=") {
			labels = append(labels, p.atom(`a column's label or ":="`))
		}
		if header = append(header, labels); len(labels) != len(header[0]) || len(labels) == 0 {
			Fail(at, "each line of a table's header needs a label for each column")
		}
	}
	p.expect(":=")
	inRow := len(t.stars) - len(header)
	if inRow < 1 {
		Fail(at, "a table needs %d free subscripts, and here there are %d", len(header)+1, len(t.stars))
	}
	rowStars, columnStars := t.stars[:inRow], t.stars[inRow:]
	if t.transposed {
		columnStars, rowStars = t.stars[:len(header)], t.stars[len(header):]
	}
	for !p.sees(";", ":", "(", "[") {
		p.fill(t, rowStars)
		for column := range header[0] {
			for line, k := range columnStars {
				t.tuple[k] = header[line][column]
			}
			record(t.tuple, p.peek().pos, true)
		}
	}
}

func (d *Datum) add(tuple []sets.Atom, at Pos) {
	d.Keys, d.Places = append(sets.Room(d.Keys, len(tuple)), tuple...), append(sets.Room(d.Places, 1), at)
}

func (p *Parser) setData() *Datum {
	d := p.newDatum(true)
	if arity := d.Decl.Arity(); arity > 0 {
		if !p.sees("[") {
			p.expected("the subscripts of " + d.Decl.Name)
		}
		t := p.template(allStars(arity), d.Decl)
		if d.Subscripts = t.tuple; t.stars != nil {
			Fail(d.Pos, "the subscripts of a set cannot have stars")
		}
	}
	p.accept(":=", "=")
	if p.sees("{") {
		Fail(p.peek().pos, "data list the members of a set without braces")
	}
	p.records(d.Decl, d.Decl.Dimension, func(tuple []sets.Atom, at Pos, inTable bool) {
		if inTable && !p.sees("+", "-") {
			p.expected(`"+" or "-"`)
		}
		if !inTable || p.next().text == "+" {
			d.add(tuple, at)
		}
	})
	return d
}

// paramData reads "param p := ...", or "param : [SET :] p q := ..." with a value of each in a record.
func (p *Parser) paramData() Data {
	fallback := p.defaultValue()
	var columns Data
	var members *Datum
	if p.accept(":") {
		if d := p.scope.names[p.peek().text]; d != nil && d.Kind == Set {
			if members = p.newDatum(true); d.Arity() > 0 {
				unsupported(members.Pos, "an indexed set in the header of a table")
			}
			p.expect(":")
		}
		for ; columns == nil || !p.sees(":=", "default"); p.accept(",") {
			columns = append(columns, p.newDatum(false))
		}
	} else {
		columns = Data{p.newDatum(false)}
	}
	if own := p.defaultValue(); own != nil {
		fallback = own
	}
	first := columns[0].Decl
	for _, d := range columns {
		if d.Default = fallback; d.Decl.Arity() != first.Arity() || members != nil && members.Decl.Dimension != first.Arity() {
			Fail(d.Pos, "%s takes %s, which does not fit the rest of this table", d.Decl.Name, plural(d.Decl.Arity(), "subscript"))
		}
	}
	p.accept("=")
	p.records(first, first.Arity(), func(tuple []sets.Atom, at Pos, _ bool) {
		if members != nil {
			members.add(tuple, at)
		}
		for _, d := range columns {
			p.value(d, tuple)
		}
	})
	if members != nil {
		return slices.Insert(columns, 0, members)
	}
	return columns
}

func (p *Parser) defaultValue() *sets.Atom {
	if !p.accept("default") {
		return nil
	}
	return new(p.atom("a default value"))
}

func (p *Parser) value(d *Datum, tuple []sets.Atom) {
	if p.accept(cmp.Or(p.scope.omission, ".")) {
		p.accept(",")
		return
	}
	t := p.peek()
	if t.kind != number && (!d.Decl.Symbolic || t.kind != word && t.kind != quoted) {
		p.expected("a value for " + sets.Name(d.Decl.Name, tuple))
	}
	d.add(tuple, t.pos)
	d.Values = append(sets.Room(d.Values, 1), p.atom("a value"))
}
