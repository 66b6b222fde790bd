package syntax

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

// mostNested limits the depth of expressions and of commands.
const mostNested = 10_000

// Scope is the names and the strings met so far, in all files. The zero value is empty.
type Scope struct {
	Strings sets.Strings
	Prints  bool  // else the commands that print are passed over unread
	Commas  []Pos // in data, those that may be decimal ones, or marks of thousands

	names    map[string]*Decl
	suffixes []string
	late     []string // declared after the first solve, and so passed over
	omission string   // what stands in data for a value left out, if not "."
	count    int
}

// A mode says whether "param p" begins data or a declaration.
type mode uint8

const (
	modelMode mode = iota
	dataMode
	mixedMode // commands have followed data: it is data if p is declared
)

// Parser reads the statements of one file.
type Parser struct {
	lexer
	scope       *Scope
	mode        mode
	stopsAtData bool

	ahead    token
	hasAhead bool
	behind   cursor // where the token ahead was read from

	// These belong to the statement being read.
	decl    *Decl // nil in a command
	dummies []dummy
	frame   int
	loops   []loop
	nesting int
	parting parting
}

type dummy struct {
	name string
	slot int32
	set  *Expr // what it runs over, unless it is part of a tuple
}

// NewParser returns a parser for a file, which begins with declarations or with data.
func NewParser(files *Files, scope *Scope, file *File, isData bool) *Parser {
	p := &Parser{lexer: lexer{cursor: cursor{file: file}, files: files}, scope: scope}
	if isData {
		p.mode = dataMode
	}
	return p
}

func (p *Parser) peek() *token {
	if !p.hasAhead {
		p.behind = p.cursor
		p.ahead, p.hasAhead = p.scan(), true
	}
	return &p.ahead
}

func (p *Parser) next() token {
	t := *p.peek()
	p.hasAhead = false
	return t
}

// here returns the place of the next token, to come back to with rewind.
func (p *Parser) here() cursor {
	if p.hasAhead {
		return p.behind
	}
	return p.cursor
}

func (p *Parser) rewind(to cursor) { p.cursor, p.hasAhead = to, false }

// second returns the token after the next.
func (p *Parser) second() token {
	defer p.rewind(p.here())
	p.next()
	return p.next()
}

// symbol returns a word or a mark, and "" for any other token.
func (t *token) symbol() string {
	if t.kind == word || t.kind == mark {
		return t.text
	}
	return ""
}

func (p *Parser) sees(symbols ...string) bool { return slices.Contains(symbols, p.peek().symbol()) }

func (p *Parser) accept(symbols ...string) bool {
	found := p.sees(symbols...)
	p.hasAhead = !found
	return found
}

func (p *Parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.expected(`"` + symbol + `"`)
	}
}

func (p *Parser) expected(what string) {
	t := p.peek()
	if t.kind == endOfFile {
		Fail(t.pos, "the file ends where %s should be", what)
	}
	hint := ""
	if plain, isTypeset := map[string]string{"−": "-", "–": "-", "≤": "<=", "≥": ">=", "×": "*", "·": "*", "⟂": "complements", "⊥": "complements",
		"‘": "'", "’": "'", "“": `"`, "”": `"`}[t.symbol()]; isTypeset {
		hint = "; write " + plain
	} else if p.inData && t.kind == mark && !isAmong(t.text, "; : := , ( ) [ ] *") {
		hint = "; data hold no expressions, and a name with such a character needs quotes"
	}
	Fail(t.pos, "expected %s, found %.40q%s", what, t.text, hint)
}

func (p *Parser) word(what string) token {
	if p.peek().kind != word {
		p.expected(what)
	}
	return p.next()
}

// nest and unnest bracket each recursion.
func (p *Parser) nest() {
	if p.nesting++; p.nesting > mostNested {
		Fail(p.peek().pos, "the nesting is deeper than the limit of %d", mostNested)
	}
}

func (p *Parser) unnest() { p.nesting-- }

func (p *Parser) findDummy(name string) *dummy {
	for k := len(p.dummies) - 1; k >= 0; k-- {
		if p.dummies[k].name == name {
			return &p.dummies[k]
		}
	}
	return nil
}

// declared reads a name that must be in the scope.
func (p *Parser) declared() (*Decl, Pos) {
	t := p.word("a name")
	d := p.scope.names[t.text]
	if d == nil {
		p.unknown(t, nil)
	}
	return d, t.pos
}

func (p *Parser) unknown(t token, builtIn []string) {
	if slices.Contains(p.scope.late, t.text) {
		Fail(t.pos, "%.60s is declared after the first solve, where statements are passed over; declare it before, or use \"mpccfw run\"", t.text)
	}
	var known []string
	for _, d := range p.dummies {
		known = append(known, d.name)
	}
	known = slices.Concat(slices.Sorted(maps.Keys(p.scope.names)), known, builtIn)
	Fail(t.pos, "%.60s is not declared%s", t.text, didYouMean(t.text, known))
}

func didYouMean(name string, known []string) string {
	const longest = 100 // comparing costs the product of the lengths
	if nearest := suggest.Nearest(name[:min(len(name), longest)], known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

func unsupported(at Pos, what string) { Fail(at, "%s is not supported", what) }

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
