package syntax

import (
	"slices"
	"strings"
)

// The words that begin statements. Those passed over only describe the model, or save it.
const (
	declarationWords = "set param var minimize maximize subject subj s.t. node arc check suffix"
	commandWords     = "let fix unfix drop restore objective for repeat if break continue model data commands reset update solve end quit exit option options"
	printingWords    = "display print printf close"
	passedOverWords  = "_display csvdisplay expand solexpand show xref write"
	unsupportedWords = "function table read problem environ delete purge redeclare solution load unload reload call cd remove"
)

const reportedWords = "solve_result solve_result_num solve_message solve_exitcode _solve_time _solve_elapsed_time _total_solve_time _nvars _ncons"

func isAmong(word, words string) bool {
	for w := range strings.SplitSeq(words, " ") {
		if w == word {
			return true
		}
	}
	return false
}

func statementWords() []string {
	return strings.Fields(declarationWords + " " + commandWords + " " + printingWords + " " + passedOverWords + " include")
}

func isStatementWord(word string) bool { return slices.Contains(statementWords(), word) }

// Next returns the next statement, or nil at the end of the file. It reads no
// further than that, so the caller can act on the statement first.
func (p *Parser) Next() Statement {
	for p.peek().kind != endOfFile && (!p.stopsAtData || !p.sees("data")) {
		p.decl, p.dummies, p.frame = nil, p.dummies[:0], 0
		if s := p.statement(); s != nil {
			if c, isCommand := s.(*Command); isCommand {
				c.Frame = p.frame
			}
			return s
		}
	}
	return nil
}

// statement returns nil for one that leaves nothing to do.
func (p *Parser) statement() Statement {
	if p.accept(";") {
		return nil
	}
	if p.beginsData() {
		return p.data()
	}
	if p.mode == dataMode {
		p.mode = mixedMode
	}
	start, t := p.here(), p.word("a statement")
	if !p.sees(":") || t.text == "check" {
		if d := p.keywordDeclaration(t); d != nil {
			return d
		}
		if c, known := p.command(t); c != nil {
			return c
		} else if known {
			return nil
		}
	}
	if !p.sees(":", "{", ":=") && p.peek().kind != quoted || p.nesting > 0 {
		Fail(t.pos, "%.60s begins no statement%s", t.text, didYouMean(t.text, statementWords()))
	} else if d := p.scope.names[t.text]; d != nil && p.sees(":=") {
		Fail(t.pos, "an assignment begins with let")
	} else if t.text == "param" {
		Fail(t.pos, `a table of data needs "data;" before it`)
	}
	p.rewind(start)
	return p.declaration(Constraint, p.constraintBody)
}

func (p *Parser) keywordDeclaration(t token) *Decl {
	switch t.text {
	case "set":
		return p.declaration(Set, p.setAttributes)
	case "param":
		return p.declaration(Param, p.paramAttributes)
	case "var":
		return p.declaration(Var, p.varAttributes)
	case "minimize", "maximize":
		return p.objective(t.text == "maximize")
	case "subject", "subj":
		p.expect("to")
		return p.declaration(Constraint, p.constraintBody)
	case "s.t.":
		return p.declaration(Constraint, p.constraintBody)
	case "check":
		if !p.sees(";") && p.nesting == 0 {
			return p.declaration(Check, p.checkCondition)
		}
	}
	switch {
	case p.peek().kind != word: // these two are common as names
	case t.text == "node":
		return p.declaration(Constraint, p.constraintBody)
	case t.text == "arc":
		return p.declaration(Var, p.varAttributes)
	}
	return nil
}

// skipStatement passes over tokens up to a semicolon or the end of a block.
func (p *Parser) skipStatement() {
	for depth := 0; !p.accept(";"); p.next() {
		switch {
		case p.peek().kind == endOfFile:
			p.expected(`";"`)
		case p.sees("{"):
			depth++
		case p.sees("}") && depth == 0:
			return
		case p.sees("}"):
			depth--
		}
	}
}

// Fork returns a parser that will read on from here, up to any data.
func (p *Parser) Fork() *Parser {
	fork := *p
	fork.dummies, fork.loops, fork.stopsAtData = nil, nil, true
	return &fork
}

// SkipToData passes over what follows a solve, up to a data section. It returns the
// place of the first statement there that could change the problem or solve again, if there is one.
func (p *Parser) SkipToData() (skipped Pos, found bool) {
	const changes = "solve let fix unfix drop restore objective reset update var minimize maximize subject subj s.t. model data commands"
	dataStands := true // a later section is for another solve once these data are reset
	for p.peek().kind != endOfFile && !p.sees("end", "quit", "exit") {
		first := p.next()
		if first.symbol() == "data" && dataStands && p.accept(";") {
			p.mode = dataMode
			break
		}
		if isAmong(first.symbol(), "set param") {
			p.scope.late = append(p.scope.late, p.peek().text)
		}
		dataStands = dataStands && !isAmong(first.symbol(), "reset update")
		for last, isKnown := first, isStatementWord(first.symbol()) || isAmong(first.symbol(), "; } else"); last.kind != endOfFile; {
			if !found && (!isKnown || isAmong(last.symbol(), changes)) {
				skipped, found = first.pos, true
			}
			if isAmong(last.symbol(), "; }") {
				break
			} else if last = p.next(); last.symbol() == "}" && !p.sees("data", "end") {
				last.text = ""
			}
		}
	}
	return skipped, found
}
