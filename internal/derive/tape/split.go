package tape

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
)

// An element stays small, so that its symbolic Hessian does. Whatever lies
// beyond these limits becomes an intermediate.
const (
	widestInnerSum = 6  // leaves of a sum inside a nonlinear operator
	mostOperators  = 48 // with one more leaf than that, its inputs fit a 64-bit set
	mostInputs     = 10
)

// A shared expression of so few cheap operators is repeated in each use, which costs less than an intermediate.
const mostRepeated = 2

// splitter cuts functions into linear terms, elements and intermediates.
type splitter struct {
	graph    *expr.Graph
	tape     *tape
	parents  []uint8 // for each node, up to 2
	leaves   []uint8 // for each node, up to 255; a shared operand counts once
	function []int32 // for each node, the intermediate that it is, or 0
	depth    []int32 // for each function, the level that holds it

	algebra algebra
	shapes  map[string]*shape
	batches map[batchKey]*batch

	owner   int32 // the function being cut
	pending []weighted
	element struct {
		signature  []byte
		inputs     []int32
		parameters []float64
		operators  int
	}
}

type batchKey struct {
	shape *shape
	depth int32
}

type weighted struct {
	node   expr.ID
	weight float64
}

// split fills in the levels.
func split(t *tape, g *expr.Graph, functions []expr.Function) {
	s := splitter{
		graph: g, tape: t,
		function: make([]int32, len(g.Nodes)), depth: make([]int32, len(functions)),
		shapes: map[string]*shape{}, batches: map[batchKey]*batch{},
	}
	s.countParents(functions)
	s.measure()
	terms := 0
	for _, function := range functions {
		for _, term := range function.Linear {
			if term.Coefficient != 0 {
				terms++
			}
		}
	}
	t.levels = []level{{linear: make([]linearTerm, 0, terms)}}
	t.constant = make([]float64, len(functions))
	for f, function := range functions {
		s.begin(int32(f))
		for _, term := range function.Linear {
			if term.Coefficient != 0 {
				s.addLinear(term.Variable, term.Coefficient)
			}
		}
		s.addSum(function.Root, -1)
	}
	// Operands precede their users, so each intermediate is met after all its
	// users, when its depth is final.
	for id := expr.ID(len(g.Nodes) - 1); id >= 0; id-- {
		if f := s.function[id]; f != 0 {
			s.begin(f)
			s.addSum(id, id)
		}
	}
	for b := range t.batches {
		for k := b.parameters; k < len(b.columns); k++ {
			b.columns[k] = make([]float64, len(b.owner))
		}
	}
}

func (s *splitter) countParents(functions []expr.Function) {
	nodes := s.graph.Nodes
	s.parents = make([]uint8, len(nodes))
	use := func(id expr.ID) { s.parents[id] = min(s.parents[id]+1, 2) }
	for _, f := range functions {
		use(f.Root)
	}
	for id := len(nodes) - 1; id >= 0; id-- {
		if n := nodes[id]; s.parents[id] > 0 && n.Op.Operands() > 0 {
			use(n.A)
			if n.Op.Operands() == 2 {
				use(n.B)
			}
		}
	}
}

// measure counts each node's leaves, and stops sharing the nodes that are cheaper to repeat.
func (s *splitter) measure() {
	s.leaves = make([]uint8, len(s.graph.Nodes))
	operators := make([]uint8, len(s.graph.Nodes)) // up to one more than are repeated
	size := func(id expr.ID) (int, int) {
		if s.shared(id) {
			return 1, 0
		}
		return int(s.leaves[id]), int(operators[id])
	}
	for id, n := range s.graph.Nodes {
		if n.Op == expr.Variable {
			s.leaves[id] = 1
		}
		if n.Op.Operands() == 0 {
			continue
		}
		leaves, below := size(n.A)
		if n.Op.Operands() == 2 {
			moreLeaves, more := size(n.B)
			leaves, below = leaves+moreLeaves, below+more
		}
		s.leaves[id], operators[id] = uint8(min(leaves, math.MaxUint8)), mostRepeated+1
		if below < mostRepeated && !isCostly(n.Op) {
			s.parents[id], operators[id] = 1, uint8(below+1)
		}
	}
}

func (s *splitter) shared(id expr.ID) bool {
	return s.parents[id] > 1 && s.graph.Nodes[id].Op.Operands() > 0
}

func (s *splitter) begin(f int32) {
	s.owner = f
	s.tape.topDown = append(s.tape.topDown, f)
	for int(s.depth[f]) >= len(s.tape.levels) {
		s.tape.levels = append(s.tape.levels, level{})
	}
}

// source returns where the value of a node will be in the extended point.
func (s *splitter) source(id expr.ID) int32 {
	if int(id) < s.graph.Variables {
		return int32(id)
	}
	if s.function[id] == 0 {
		s.function[id] = int32(len(s.depth))
		s.depth, s.tape.constant = append(s.depth, 0), append(s.tape.constant, 0)
	}
	f := s.function[id]
	s.depth[f] = max(s.depth[f], s.depth[s.owner]+1)
	return int32(s.graph.Variables) + f
}

func (s *splitter) addLinear(input int32, coefficient float64) {
	l := &s.tape.levels[s.depth[s.owner]]
	l.linear = append(l.linear, linearTerm{s.owner, input, coefficient})
}

// addSum adds the terms of root to the current function, which is the
// intermediate of the node self if it has one.
func (s *splitter) addSum(root, self expr.ID) {
	s.pending = append(s.pending[:0], weighted{root, 1})
	for len(s.pending) > 0 {
		term := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		switch n := s.graph.Nodes[term.node]; {
		case n.Op == expr.Constant:
			s.tape.constant[s.owner] += term.weight * n.Value()
		case n.Op == expr.Variable, s.shared(term.node) && term.node != self:
			s.addLinear(s.source(term.node), term.weight)
		case !s.distribute(n, term.weight):
			s.addElement(term.node, term.weight)
		}
	}
}

// distribute queues the operands of a linear operator, and reports whether n is one.
func (s *splitter) distribute(n expr.Node, weight float64) bool {
	a, aConstant := s.graph.IsConstant(n.A)
	b, bConstant := s.graph.IsConstant(n.B)
	switch {
	case n.Op == expr.Add:
		s.pending = append(s.pending, weighted{n.A, weight}, weighted{n.B, weight})
	case n.Op == expr.Sub:
		s.pending = append(s.pending, weighted{n.A, weight}, weighted{n.B, -weight})
	case n.Op == expr.Neg:
		s.pending = append(s.pending, weighted{n.A, -weight})
	case n.Op == expr.Mul && aConstant:
		s.pending = append(s.pending, weighted{n.B, weight * a})
	case n.Op == expr.Mul && bConstant:
		s.pending = append(s.pending, weighted{n.A, weight * b})
	case n.Op == expr.Div && bConstant && b != 0:
		s.pending = append(s.pending, weighted{n.A, weight / b})
	default:
		return false
	}
	return true
}

func (s *splitter) addElement(root expr.ID, weight float64) {
	e := &s.element
	e.signature, e.inputs, e.parameters, e.operators = e.signature[:0], e.inputs[:0], e.parameters[:0], 0
	s.spellOperator(s.graph.Nodes[root])

	key := batchKey{s.shapes[string(e.signature)], s.depth[s.owner]}
	if key.shape == nil {
		key.shape = newShape(&s.algebra, e.signature, len(e.inputs), len(e.parameters))
		s.shapes[string(e.signature)] = key.shape
	}
	b := s.batches[key]
	if b == nil {
		b = &batch{shape: key.shape, input: make([][]int32, key.shape.inputs), columns: make([][]float64, key.shape.columns)}
		s.batches[key] = b
		s.tape.levels[key.depth].batches = append(s.tape.levels[key.depth].batches, b)
	}
	b.owner, b.weight = append(b.owner, s.owner), append(b.weight, weight)
	for k, input := range e.inputs {
		b.input[k] = append(b.input[k], input)
	}
	for k, parameter := range e.parameters {
		b.columns[k] = append(b.columns[k], parameter)
	}
}

func (s *splitter) spellOperator(n expr.Node) {
	e := &s.element
	e.operators++
	s.spell(n.A)
	if exponent, ok := s.graph.IsConstant(n.B); ok && n.Op == expr.Pow {
		// An exponent is part of the shape: x² compiles to a product.
		e.signature = binary.LittleEndian.AppendUint64(append(e.signature, literalLeaf), math.Float64bits(exponent))
	} else if n.Op.Operands() == 2 {
		s.spell(n.B)
	}
	e.signature = append(e.signature, byte(n.Op))
}

func (s *splitter) spell(id expr.ID) {
	e, n := &s.element, s.graph.Nodes[id]
	wideSum := (n.Op == expr.Add || n.Op == expr.Sub) && s.leaves[id] > widestInnerSum
	full := e.operators >= mostOperators || len(e.inputs) >= mostInputs
	switch {
	case n.Op == expr.Constant:
		e.signature, e.parameters = append(e.signature, parameterLeaf), append(e.parameters, n.Value())
	case n.Op == expr.Variable || s.shared(id) || wideSum || full:
		source := s.source(id)
		k := slices.Index(e.inputs, source)
		if k < 0 {
			k, e.inputs = len(e.inputs), append(e.inputs, source)
		}
		e.signature = append(e.signature, inputLeaf, byte(k))
	default:
		s.spellOperator(n)
	}
}
