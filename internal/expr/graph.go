// Package expr is the expression graph that model readers build and the tape compiles.
package expr

import "math"

// ID names a node of a graph. A node's operands have lower IDs than it has.
type ID int32

// Node is an operator with its operands. An operator of one operand repeats it in B.
type Node struct {
	Op   Op
	A, B ID // for a Constant, the two halves of its value
}

// Value returns the value of a Constant.
func (n Node) Value() float64 {
	return math.Float64frombits(uint64(uint32(n.A))<<32 | uint64(uint32(n.B)))
}

// Literal returns the Constant node for v.
func Literal(v float64) Node {
	bits := math.Float64bits(v)
	return Node{Constant, ID(bits >> 32), ID(bits)}
}

// Graph is a growing list of nodes, of which the first are the variables.
type Graph struct {
	Variables int
	Nodes     []Node
}

// NewGraph returns a graph in which variable j has the ID j, with room for
// the given number of further nodes.
func NewGraph(variables, room int) *Graph {
	return &Graph{Variables: variables, Nodes: make([]Node, variables, variables+room)}
}

// Append adds a node as it is.
func (g *Graph) Append(n Node) ID {
	g.Nodes = append(g.Nodes, n)
	return ID(len(g.Nodes) - 1)
}

// Constant adds a number.
func (g *Graph) Constant(v float64) ID { return g.Append(Literal(v)) }

// IsConstant returns the value of a node that is a number.
func (g *Graph) IsConstant(id ID) (float64, bool) {
	n := g.Nodes[id]
	return n.Value(), n.Op == Constant
}

// Unary adds op(a).
func (g *Graph) Unary(op Op, a ID) ID { return g.Binary(op, a, a) }

// Binary adds op(a, b), folded to a number where both are numbers.
func (g *Graph) Binary(op Op, a, b ID) ID {
	if x, y := g.Nodes[a], g.Nodes[b]; x.Op == Constant && y.Op == Constant {
		return g.Constant(op.Apply(x.Value(), y.Value()))
	}
	return g.Append(Node{op, a, b})
}

// If adds a choice between two expressions. The one not chosen may be undefined.
func (g *Graph) If(condition, then, otherwise ID) ID {
	return g.Binary(Add, g.Binary(When, condition, then), g.Binary(Unless, condition, otherwise))
}

// Term is a coefficient times a variable.
type Term struct {
	Variable    int32
	Coefficient float64
}

// Function is an objective or a row: linear terms plus an expression.
type Function struct {
	Linear []Term
	Root   ID
}
