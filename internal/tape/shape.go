package tape

import (
	"encoding/binary"
	"math"

	"github.com/mpccfw/mpccfw/internal/expr"
)

// A shape is an element with its inputs and numbers left open, compiled once
// for all the elements that share it.
type shape struct {
	inputs, parameters       int
	value, gradient, hessian program
	gradientOf               []int    // the input of each output of gradient
	hessianOf                [][2]int // the two inputs of each output of hessian
}

// A program is straight-line code over registers. The inputs come first, then
// the parameters, the literals, and one register for each instruction.
type program struct {
	literals []float64
	code     []expr.Node // operands are registers
	outputs  []expr.ID
}

// A signature spells a shape in postfix. These leaves carry an argument.
const (
	inputLeaf     = 0xfd + iota // one byte: which input
	parameterLeaf               // none: parameters are numbered as they appear
	literalLeaf                 // eight bytes: the value
)

func newShape(a *algebra, signature []byte, inputs, parameters int) *shape {
	a.reset(inputs, parameters)
	f := parse(a, signature, inputs)
	s := &shape{inputs: inputs, parameters: parameters}
	var first, second []expr.ID
	for i := range inputs {
		d := a.derivative(f, expr.ID(i))
		if d == a.zero {
			continue
		}
		first, s.gradientOf = append(first, d), append(s.gradientOf, i)
		for j := range i + 1 {
			if dd := a.derivative(d, expr.ID(j)); dd != a.zero {
				second, s.hessianOf = append(second, dd), append(s.hessianOf, [2]int{i, j})
			}
		}
	}
	s.value, s.gradient, s.hessian = schedule(a.Graph, f), schedule(a.Graph, first...), schedule(a.Graph, second...)
	return s
}

func parse(a *algebra, signature []byte, inputs int) expr.ID {
	var stack []expr.ID
	parameter := expr.ID(inputs)
	for at := 0; at < len(signature); at++ {
		switch signature[at] {
		case inputLeaf:
			at++
			stack = append(stack, expr.ID(signature[at]))
		case parameterLeaf:
			stack = append(stack, parameter)
			parameter++
		case literalLeaf:
			stack = append(stack, a.number(math.Float64frombits(binary.LittleEndian.Uint64(signature[at+1:]))))
			at += 8
		default:
			op := expr.Op(signature[at])
			first := len(stack) - op.Operands()
			stack = append(stack[:first], a.apply(op, stack[first], stack[len(stack)-1]))
		}
	}
	return stack[0]
}

// schedule returns the program that computes the outputs and nothing else.
func schedule(g *expr.Graph, outputs ...expr.ID) program {
	needed := make([]bool, len(g.Nodes))
	for _, id := range outputs {
		needed[id] = true
	}
	for id := len(g.Nodes) - 1; id >= 0; id-- {
		if n := g.Nodes[id]; needed[id] && n.Op.Operands() > 0 {
			needed[n.A], needed[n.B] = true, true
		}
	}

	var p program
	register := make([]expr.ID, len(g.Nodes))
	for id, n := range g.Nodes {
		switch {
		case n.Op == expr.Variable:
			register[id] = expr.ID(id)
		case n.Op == expr.Constant && needed[id]:
			register[id] = expr.ID(g.Variables + len(p.literals))
			p.literals = append(p.literals, n.Value())
		}
	}
	for id, n := range g.Nodes {
		if needed[id] && n.Op.Operands() > 0 {
			register[id] = expr.ID(g.Variables + len(p.literals) + len(p.code))
			p.code = append(p.code, expr.Node{Op: n.Op, A: register[n.A], B: register[n.B]})
		}
	}
	for _, id := range outputs {
		p.outputs = append(p.outputs, register[id])
	}
	return p
}
