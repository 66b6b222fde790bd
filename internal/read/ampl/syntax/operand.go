package syntax

import (
	"math"
	"strings"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
)

func (p *Parser) operand() *Expr {
	switch t := *p.peek(); {
	case t.kind == number:
		return literal(t.pos, p.next().value)
	case t.kind == quoted:
		return &Expr{Pos: t.pos, Atom: p.scope.Strings.Atom(p.next().text)}
	case t.kind == word && levelOf(t.text) == noOperator || p.sees("union", "inter", "not") || p.scope.names[t.symbol()] != nil:
		return p.named(p.next())
	case p.sees("{"):
		return p.braces()
	case p.accept("+"):
		return p.scalar(negation)
	case p.accept("-"):
		return p.math(t.pos, expr.Neg, p.scalar(negation))
	case p.accept("!"):
		return p.not(p.scalar(comparison))
	case p.accept("("):
		return p.parenthesised(t.pos)
	case p.sees("["):
		return p.interval(t.pos, "interval")
	case p.accept("<<"):
		return p.hinged(t.pos, p.hingedArgument)
	case p.accept("$"):
		return &Expr{Op: Option, Pos: t.pos, Name: p.word("the name of an option").text}
	}
	p.expected("an expression")
	return nil
}

func (p *Parser) parenthesised(at Pos) *Expr {
	items := []*Expr{p.expression(equivalence)}
	for p.accept(",") {
		items = append(items, p.expression(equivalence))
	}
	if len(items) == 2 && p.accept("]") {
		return p.setNode(&Expr{Op: Interval, Pos: at, Name: "interval(]"}, 1, scalar(items[0]), scalar(items[1]))
	}
	if p.expect(")"); len(items) == 1 {
		return items[0]
	}
	for _, item := range items {
		scalar(item)
	}
	return p.node(&Expr{Op: List, Pos: at}, items...)
}

// named reads what begins with a word. A model's own names hide the built-in ones.
func (p *Parser) named(t token) *Expr {
	if d := p.findDummy(t.text); d != nil && !p.sees("[", "(") {
		return &Expr{Op: Dummy, Pos: t.pos, Slot: d.slot, Name: t.text}
	}
	if d := p.scope.names[t.text]; d != nil && (!p.sees("(", "{") || !isBuiltIn(t.text)) {
		return p.suffixed(p.reference(d, t.pos, false))
	}
	switch t.text {
	case "if":
		return p.conditional(t.pos)
	case "not":
		return p.not(p.scalar(comparison))
	case "Infinity":
		return literal(t.pos, math.Inf(1))
	case "Reals", "Integers":
		form := map[string]string{"Reals": "interval[]", "Integers": "integer[]"}[t.text]
		return p.setNode(&Expr{Op: Interval, Pos: t.pos, Name: form}, 1, literal(t.pos, math.Inf(-1)), literal(t.pos, math.Inf(1)))
	case "interval", "integer":
		return p.interval(t.pos, t.text)
	case "to_come", "net_in", "net_out":
		return p.toCome(t)
	}
	if operand := reductionLevel(t.text); operand != noOperator && p.sees("{") {
		return p.reduction(t, operand)
	}
	if isAmong(t.text, reportedWords) {
		return &Expr{Op: Reported, Pos: t.pos, Name: t.text}
	}
	if isUnsupported(t.text) || strings.HasPrefix(t.text, "_") {
		unsupported(t.pos, t.text)
	}
	return p.call(t)
}

// reference reads the subscripts after a name. In a command's target they may be left out, to mean all.
func (p *Parser) reference(d *Decl, at Pos, mayBeWhole bool) *Expr {
	var subscripts []*Expr
	if p.accept("[") {
		for more := true; more; more = p.accept(",") {
			subscripts = append(subscripts, constant(p.scalar(equivalence), "a subscript"))
		}
		p.expect("]")
	}
	if len(subscripts) != d.Arity() && (subscripts != nil || !mayBeWhole) {
		Fail(at, "%s takes %s, and has %d here", d.Name, plural(d.Arity(), "subscript"), len(subscripts))
	}
	e := &Expr{Op: Ref, Pos: at, Decl: d, IsSet: d.Kind == Set, Dimension: int32(d.Dimension)}
	if user := p.decl; user != nil { // in a command, a variable stands for its current value
		e.Varies = d.Kind >= Var
		if user.Recursive = user.Recursive || d == user; d.lastUser != user {
			d.lastUser, user.Uses = user, append(user.Uses, d)
		}
	}
	return p.node(e, subscripts...)
}

func (p *Parser) suffixed(e *Expr) *Expr {
	if !p.accept(".") {
		if e.Decl.Kind == Constraint && p.decl != nil {
			Fail(e.Pos, "the constraint %s cannot be part of an expression", e.Decl.Name)
		}
		return e
	}
	suffix := p.word("a suffix")
	e.Varies = false
	switch kind := e.Decl.Kind; {
	case namesValue(kind, suffix.text):
		return e
	case kind == Var && isAmong(suffix.text, "lb ub lb0 ub0"), p.decl == nil && isAmong(suffix.text, suffixesOf(e.Decl)):
		return p.node(&Expr{Op: Suffix, Pos: suffix.pos, Name: strings.TrimSuffix(suffix.text, "0")}, e)
	}
	advice := ""
	if p.decl == nil && e.Decl.Kind >= Var {
		advice = "; this one has ." + strings.ReplaceAll(suffixesOf(e.Decl), " ", ", .")
	}
	Fail(suffix.pos, "the suffix .%s of a %s is not supported%s", suffix.text, e.Decl.Kind, advice)
	return nil
}

// suffixesOf returns those that a command may read.
func suffixesOf(d *Decl) string {
	switch {
	case d.Kind == Var:
		return "val lb ub lslack uslack slack rc lrc urc astatus"
	case d.Kind == Constraint && len(d.Sides) == 2:
		return "dual Lbody Rbody Lslack Rslack slack astatus"
	case d.Kind == Constraint:
		return "dual body lb ub lslack uslack slack ldual udual astatus"
	case d.Kind == Objective:
		return "val astatus"
	}
	return ""
}

// namesValue reports whether a suffix is another name for the current value.
func namesValue(kind Kind, suffix string) bool {
	return kind == Var && (suffix == "val" || suffix == "init") || kind == Objective && suffix == "val" ||
		kind == Constraint && (suffix == "dual" || suffix == "dinit")
}

func (p *Parser) conditional(at Pos) *Expr {
	condition := p.scalar(equivalence)
	p.expect("then")
	return p.branches(at, condition)
}

func (p *Parser) branches(at Pos, condition *Expr) *Expr {
	e, then, otherwise := &Expr{Op: If, Pos: at}, p.expression(union), literal(at, 0)
	if then.IsSet {
		p.expect("else")
		otherwise = p.set(union)
		return p.setNode(e, commonDimension(at, then.Dimension, otherwise.Dimension), condition, then, otherwise)
	}
	if p.accept("else") {
		otherwise = p.scalar(union)
	}
	return p.node(e, condition, scalar(then), otherwise)
}

// reductionLevel returns the level of an iterated operator's operand.
func reductionLevel(name string) level {
	switch name {
	case "sum", "prod", "min", "max":
		return multiplication
	case "exists", "forall":
		return conjunction
	case "count":
		return power
	case "setof":
		return concatenation
	case "union":
		return intersection
	case "inter":
		return crossing
	}
	return noOperator
}

func (p *Parser) reduction(t token, operandLevel level) *Expr {
	defer p.forgetDummies(len(p.dummies))
	e := &Expr{Op: Reduce, Pos: t.pos, Name: t.text, Over: p.indexing()}
	operand := p.expression(operandLevel)
	switch t.text {
	case "setof":
		e.Op = SetOf
		return p.setNode(e, width(operand), operand)
	case "union", "inter":
		e.Op = Gather
		return p.setNode(e, set(operand).Dimension, operand)
	case "count":
		e.Name, operand = "sum", p.not(p.not(scalar(operand)))
	}
	return p.node(e, scalar(operand))
}

func (p *Parser) interval(at Pos, kind string) *Expr {
	bracket := func(choices ...string) string {
		if !p.sees(choices...) {
			p.expected(`"` + choices[0] + `" or "` + choices[1] + `"`)
		}
		return p.next().text
	}
	opening, low := bracket("[", "("), p.scalar(concatenation)
	p.expect(",")
	high := p.scalar(concatenation)
	return p.setNode(&Expr{Op: Interval, Pos: at, Name: kind + opening + bracket("]", ")")}, 1, low, high)
}

func (p *Parser) toCome(t token) *Expr {
	if p.decl == nil || p.decl.Kind != Constraint && p.decl.Kind != Objective {
		Fail(t.pos, "%s belongs in a constraint, a node or an objective", t.text)
	}
	p.decl.AwaitsEntries = true
	e := &Expr{Op: ToCome, Pos: t.pos, Varies: true}
	if t.text == "net_out" {
		return p.math(t.pos, expr.Neg, e)
	}
	return e
}

// hinged reads the piecewise-linear term <<breakpoints; slopes>> x, or (x, where it is zero).
func (p *Parser) hinged(at Pos, readArgument func() *Expr) *Expr {
	numbers := func(end string) *Expr {
		return constant(p.node(&Expr{Op: List, Pos: at}, p.iteratedList(end)...), "a breakpoint or a slope")
	}
	breakpoints, slopes := numbers(";"), numbers(">>")
	argument, zero := readArgument(), literal(at, 0)
	if argument.Op == List && len(argument.Args) == 2 {
		argument, zero = argument.Args[0], constant(argument.Args[1], "the zero of a piecewise-linear term")
	}
	return p.node(&Expr{Op: Hinged, Pos: at}, breakpoints, slopes, scalar(argument), zero)
}

func (p *Parser) hingedArgument() *Expr { return p.expression(power + 1) }

// iteratedList reads items, each of which an indexing may precede, and the mark that ends them.
func (p *Parser) iteratedList(end string) []*Expr {
	items := p.items(end)
	p.expect(end)
	return items
}

func (p *Parser) items(ends ...string) (items []*Expr) {
	for more := !p.sees(ends...); more; more = p.accept(",") {
		if !p.sees("{") {
			items = append(items, p.scalar(concatenation))
			continue
		}
		outer, e := len(p.dummies), &Expr{Op: Each, Pos: p.peek().pos}
		e.Over = p.indexing()
		items = append(items, p.node(e, p.scalar(concatenation)))
		p.forgetDummies(outer)
	}
	return items
}
