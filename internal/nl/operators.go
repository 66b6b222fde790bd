package nl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/expr"
)

type operator struct {
	arity int
	build func(g *expr.Graph, x []expr.ID) expr.ID
}

// These arities are read from the file.
const (
	list      = -1
	piecewise = -2
)

const sumCode = 54

// operators is indexed by the codes of Gay, "Writing .nl Files".
var operators = [...]operator{
	0: binaryOp(expr.Add), 1: binaryOp(expr.Sub), 2: binaryOp(expr.Mul), 3: binaryOp(expr.Div), 5: binaryOp(expr.Pow),
	11: fold(expr.Min), 12: fold(expr.Max), sumCode: fold(expr.Add),
	13: unaryOp(expr.Floor), 14: unaryOp(expr.Ceil), 15: unaryOp(expr.Abs), 16: unaryOp(expr.Neg),
	37: unaryOp(expr.Tanh), 38: unaryOp(expr.Tan), 39: unaryOp(expr.Sqrt), 40: unaryOp(expr.Sinh), 41: unaryOp(expr.Sin),
	43: unaryOp(expr.Log), 44: unaryOp(expr.Exp), 45: unaryOp(expr.Cosh), 46: unaryOp(expr.Cos), 47: unaryOp(expr.Atanh),
	48: binaryOp(expr.Atan2), 49: unaryOp(expr.Atan), 50: unaryOp(expr.Asinh), 51: unaryOp(expr.Asin),
	52: unaryOp(expr.Acosh), 53: unaryOp(expr.Acos),
	4: {2, remainder}, 6: {2, excess}, 42: {1, log10}, 55: {2, quotient},
	57: toDigits(expr.Round), 58: toDigits(expr.Trunc), 64: {piecewise, piecewiseLinear},
	76: binaryOp(expr.Pow), 77: {1, square}, 78: binaryOp(expr.Pow),

	20: {2, anyOf}, 21: {2, allOf}, 70: {list, allOf}, 71: {list, anyOf}, 34: unaryOp(expr.Not),
	22: binaryOp(expr.Less), 23: binaryOp(expr.LessEqual), 24: binaryOp(expr.Equal), 73: binaryOp(expr.Equal),
	28: reversed(expr.LessEqual), 29: reversed(expr.Less), 30: {2, unequal},
	35: {3, choice}, 72: {3, choice},
}

var unsupported = map[int]string{
	56: "precision", 59: "count", 60: "numberof", 61: "numberof", 62: "atleast", 63: "atmost", 65: "symbolic if",
	66: "exactly", 67: "!atleast", 68: "!atmost", 69: "!exactly", 74: "alldiff", 75: "!alldiff",
}

func unaryOp(op expr.Op) operator {
	return operator{1, func(g *expr.Graph, x []expr.ID) expr.ID { return g.Unary(op, x[0]) }}
}

func binaryOp(op expr.Op) operator {
	return operator{2, func(g *expr.Graph, x []expr.ID) expr.ID { return g.Binary(op, x[0], x[1]) }}
}

func reversed(op expr.Op) operator {
	return operator{2, func(g *expr.Graph, x []expr.ID) expr.ID { return g.Binary(op, x[1], x[0]) }}
}

func fold(op expr.Op) operator {
	return operator{list, func(g *expr.Graph, x []expr.ID) expr.ID {
		if len(x) == 0 {
			return g.Constant(0)
		}
		result := x[0]
		for _, operand := range x[1:] {
			result = g.Binary(op, result, operand)
		}
		return result
	}}
}

func toDigits(rounding expr.Op) operator {
	return operator{2, func(g *expr.Graph, x []expr.ID) expr.ID {
		scale := g.Binary(expr.Pow, g.Constant(10), x[1])
		return g.Binary(expr.Div, g.Unary(rounding, g.Binary(expr.Mul, x[0], scale)), scale)
	}}
}

func square(g *expr.Graph, x []expr.ID) expr.ID { return g.Binary(expr.Pow, x[0], g.Constant(2)) }
func choice(g *expr.Graph, x []expr.ID) expr.ID { return g.If(x[0], x[1], x[2]) }

func log10(g *expr.Graph, x []expr.ID) expr.ID {
	return g.Binary(expr.Div, g.Unary(expr.Log, x[0]), g.Constant(math.Ln10))
}

func quotient(g *expr.Graph, x []expr.ID) expr.ID {
	return g.Unary(expr.Trunc, g.Binary(expr.Div, x[0], x[1]))
}

func remainder(g *expr.Graph, x []expr.ID) expr.ID {
	return g.Binary(expr.Sub, x[0], g.Binary(expr.Mul, x[1], quotient(g, x)))
}

// excess is AMPL's "a less b".
func excess(g *expr.Graph, x []expr.ID) expr.ID {
	return g.Binary(expr.Max, g.Binary(expr.Sub, x[0], x[1]), g.Constant(0))
}

func unequal(g *expr.Graph, x []expr.ID) expr.ID {
	return g.Unary(expr.Not, g.Binary(expr.Equal, x[0], x[1]))
}

// allOf and anyOf stop at the operand that decides, as AMPL does.
func allOf(g *expr.Graph, x []expr.ID) expr.ID {
	result := g.Constant(1)
	for k := len(x) - 1; k >= 0; k-- {
		result = g.Binary(expr.When, x[k], result)
	}
	return result
}

func anyOf(g *expr.Graph, x []expr.ID) expr.ID {
	none := g.Constant(1)
	for k := len(x) - 1; k >= 0; k-- {
		none = g.Binary(expr.Unless, x[k], none)
	}
	return g.Unary(expr.Not, none)
}

// piecewiseLinear takes slope, breakpoint, slope, ..., slope, argument. The
// function is 0 at 0.
func piecewiseLinear(g *expr.Graph, x []expr.ID) expr.ID {
	argument := x[len(x)-1]
	result := g.Binary(expr.Mul, x[0], argument)
	for k := 1; k+2 < len(x); k += 2 {
		hinge := g.Binary(expr.Sub, g.Binary(expr.Max, argument, x[k]), g.Binary(expr.Max, g.Constant(0), x[k]))
		result = g.Binary(expr.Add, result, g.Binary(expr.Mul, g.Binary(expr.Sub, x[k+1], x[k-1]), hinge))
	}
	return result
}
