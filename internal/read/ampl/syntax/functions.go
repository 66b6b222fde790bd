package syntax

import (
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
)

// A function's parameters are a letter each: x may vary, c is constant, S is a
// set, and D is a set that a dummy as first argument implies. A * repeats the one before it.
type function struct {
	name, parameters string
	required         int
	math             expr.Op // if the expression graph has it as it is
}

var functions = [...]function{
	{"abs", "x", 1, expr.Abs}, {"sqrt", "x", 1, expr.Sqrt}, {"exp", "x", 1, expr.Exp}, {"log", "x", 1, expr.Log},
	{"sin", "x", 1, expr.Sin}, {"cos", "x", 1, expr.Cos}, {"tan", "x", 1, expr.Tan},
	{"asin", "x", 1, expr.Asin}, {"acos", "x", 1, expr.Acos}, {"atan", "x", 1, expr.Atan}, {"atan2", "xx", 2, expr.Atan2},
	{"sinh", "x", 1, expr.Sinh}, {"cosh", "x", 1, expr.Cosh}, {"tanh", "x", 1, expr.Tanh},
	{"asinh", "x", 1, expr.Asinh}, {"acosh", "x", 1, expr.Acosh}, {"atanh", "x", 1, expr.Atanh},
	{"floor", "x", 1, expr.Floor}, {"ceil", "x", 1, expr.Ceil},
	{"log10", "x", 1, 0}, {"round", "xx", 1, 0}, {"trunc", "xx", 1, 0}, {"precision", "cc", 2, 0}, {"min", "x*", 1, 0}, {"max", "x*", 1, 0},

	{"card", "S", 1, 0}, {"arity", "S", 1, 0}, {"first", "S", 1, 0}, {"last", "S", 1, 0}, {"member", "cS", 2, 0},
	{"ord", "cD", 2, 0}, {"ord0", "cD", 2, 0}, {"next", "cDc", 2, 0}, {"prev", "cDc", 2, 0}, {"nextw", "cDc", 2, 0}, {"prevw", "cDc", 2, 0},

	{"length", "c", 1, 0}, {"substr", "ccc", 2, 0}, {"num", "c", 1, 0}, {"num0", "c", 1, 0}, {"char", "c", 1, 0}, {"ichar", "c", 1, 0},
	{"match", "cc", 2, 0}, {"sub", "ccc", 3, 0}, {"gsub", "ccc", 3, 0}, {"sprintf", "c*", 1, 0},

	{"Uniform", "cc", 2, 0}, {"Uniform01", "", 0, 0}, {"Normal", "cc", 2, 0}, {"Normal01", "", 0, 0}, {"Irand224", "", 0, 0},
	{"Cauchy", "", 0, 0}, {"Exponential", "", 0, 0}, {"Gamma", "c", 1, 0}, {"Beta", "cc", 2, 0}, {"Poisson", "c", 1, 0},
}

func findFunction(name string) int {
	return slices.IndexFunc(functions[:], func(f function) bool { return f.name == name })
}

func isBuiltIn(name string) bool {
	return findFunction(name) >= 0 || reductionLevel(name) != noOperator
}

func isUnsupported(name string) bool {
	switch name {
	case "alldiff", "numberof", "atleast", "atmost", "exactly", "alias", "indexarity", "time", "ctime":
		return true
	}
	return false
}

func (p *Parser) call(t token) *Expr {
	k := findFunction(t.text)
	if k < 0 && reductionLevel(t.text) != noOperator {
		p.expected(`"{"`)
	} else if k < 0 {
		builtIn := []string{"Infinity"}
		if p.sees("(", "{") {
			builtIn = []string{"sum", "prod", "setof", "exists", "forall"}
			for _, f := range functions {
				builtIn = append(builtIn, f.name)
			}
		}
		p.unknown(t, builtIn)
	}
	f := &functions[k]
	var args []*Expr
	switch {
	case f.name == "card" && p.sees("{"):
		args = []*Expr{p.braces()}
	case !p.accept("("):
		if f.required > 0 {
			p.expected(`"(" after the function ` + f.name)
		}
	case f.parameters == "x*":
		args = p.iteratedList(")")
	default:
		args = p.arguments(f)
	}
	if len(args) < f.required {
		Fail(t.pos, "%s needs %s, and has %d", f.name, plural(f.required, "argument"), len(args))
	}
	if f.math != 0 {
		return p.math(t.pos, f.math, args...)
	}
	return p.node(&Expr{Op: Call, Pos: t.pos, Name: f.name}, args...)
}

func (p *Parser) arguments(f *function) (args []*Expr) {
	parameters, repeats := strings.CutSuffix(f.parameters, "*")
	for more := !p.sees(")"); more; more = p.accept(",") {
		if len(args) == len(parameters) && !repeats {
			Fail(p.peek().pos, "%s takes at most %s", f.name, plural(len(parameters), "argument"))
		}
		arg := p.expression(equivalence)
		switch parameters[min(len(args), len(parameters)-1)] {
		case 'x':
			scalar(arg)
		case 'c':
			constant(scalar(arg), "an argument of "+f.name)
		default:
			if set(arg).Dimension > 1 && f.name != "card" && f.name != "arity" {
				Fail(arg.Pos, "%s needs a set of dimension 1", f.name)
			}
		}
		args = append(args, arg)
	}
	p.expect(")")
	if len(args) == 1 && strings.HasPrefix(parameters, "cD") {
		if implied := p.origin(args[0]); implied != nil {
			args = append(args, implied)
		}
	}
	return args
}

// origin returns the set that a value was taken from, or nil.
func (p *Parser) origin(e *Expr) *Expr {
	switch {
	case e.Op == Dummy:
		return p.findDummy(e.Name).set
	case e.Op == Call && isAmong(e.Name, "first last member next prev nextw prevw"):
		return e.Args[min(1, len(e.Args)-1)]
	}
	return nil
}
