package nl

import "github.com/mpccfw/mpccfw/internal/expr"

// A call is an operator whose operands are still being read. They are kept on
// a stack of our own, so that nesting is limited only by the size of the file.
type call struct {
	operator *operator
	first    int // its first operand in reader.operands
	arity    int
}

// expression reads one expression in prefix form.
func (r *reader) expression() expr.ID {
	r.calls, r.operands = r.calls[:0], r.operands[:0]
	for r.err == nil {
		if letter := r.letter("an expression"); letter == 'o' {
			r.beginCall()
		} else {
			r.operands = append(r.operands, r.leaf(letter))
		}
		r.endLine()
		for r.err == nil && len(r.calls) > 0 {
			c := r.calls[len(r.calls)-1]
			if len(r.operands)-c.first < c.arity {
				break
			}
			r.calls = r.calls[:len(r.calls)-1]
			r.operands = append(r.operands[:c.first], c.operator.build(r.graph, r.operands[c.first:]))
		}
		if r.err == nil && len(r.calls) == 0 {
			return r.operands[0]
		}
	}
	return r.zero
}

func (r *reader) beginCall() {
	code := r.integer("an operator's number")
	if code < 0 || code >= len(operators) || operators[code].build == nil {
		if name, known := unsupported[code]; known {
			r.fail("the operator %s (o%d) is not supported", name, code)
		}
		r.fail("unknown operator o%d", code)
		return
	}
	c := call{operator: &operators[code], first: len(r.operands), arity: operators[code].arity}
	if c.arity == list || c.arity == piecewise {
		r.endLine()
		r.more()
		count := r.count("the number of operands")
		if count == 0 && code != sumCode {
			r.fail("the operator o%d has no operands", code)
		}
		if c.arity == piecewise {
			count *= 2 // slopes, the breakpoints between them, and the argument
		}
		c.arity = count
	}
	r.calls = append(r.calls, c)
}

func (r *reader) leaf(letter byte) expr.ID {
	switch {
	case letter == 'v':
		return r.variable(r.index("a variable's number", r.variables+r.defined))
	case letter == 's' && r.order != nil:
		return r.graph.Constant(float64(int16(r.order.Uint16(r.take(2, "a number")))))
	case letter == 's' || letter == 'l':
		return r.graph.Constant(float64(r.integer("a whole number")))
	case letter == 'n':
		return r.graph.Constant(r.real("a number"))
	case letter == 'f':
		r.fail("imported functions are not supported")
	case letter == 'h':
		r.fail("strings in expressions are not supported")
	default:
		r.fail("expected an expression, found %q", letter)
	}
	return r.zero
}

// variable returns the node of a variable or of a defined variable.
func (r *reader) variable(j int) expr.ID {
	switch {
	case r.err != nil:
		return r.zero
	case j < r.variables:
		return expr.ID(j)
	case r.definitions[j-r.variables] == absent:
		r.fail("the defined variable v%d is used before its V segment", j)
		return r.zero
	}
	return r.definitions[j-r.variables]
}
