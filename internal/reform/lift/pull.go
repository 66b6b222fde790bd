package lift

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// A pull is how the objective and the rows use a node.
type pull uint8

const (
	down pull = 1 << iota // something would gain if it were lower
	up
	curved // through a function that may need it to keep its sign
	always // outside any branch of an if, so it is defined wherever the model is
	ways   = down | up
)

func (p pull) times(weight float64) pull {
	switch {
	case weight == 0:
		return 0
	case weight < 0:
		return p&^ways | (p&down)<<1 | (p&up)>>1
	}
	return p
}

// A use is what the graph above a node makes of it.
type use struct {
	pull
	parents  uint8 // up to 2
	smoothed bool  // a power or a factor takes the kink out of it, as in |u|³ and u·|u|
	inner    bool  // it is a max directly inside a max, or a min inside a min
	owner    int32 // a row that it is part of, or -1 for the objective
}

// An analysis is what decides how each kink of a model is lifted.
type analysis struct {
	*expr.Graph
	uses        []use
	nonnegative []bool
}

func analyse(m *tape.Model) *analysis {
	a := &analysis{Graph: m.Graph, uses: make([]use, len(m.Graph.Nodes))}
	s := &m.Structure
	a.findSigns(s.Lower)
	if s.Maximise {
		a.use(m.Objective.Root, always|up, -1)
	} else {
		a.use(m.Objective.Root, always|down, -1)
	}
	for i, row := range m.Rows {
		var p pull
		if !math.IsInf(s.RowUpper[i], 1) {
			p |= always | down
		}
		if !math.IsInf(s.RowLower[i], -1) {
			p |= always | up
		}
		a.use(row.Root, p, int32(i))
	}
	for _, pair := range s.Pairs {
		a.use(m.Rows[pair.Row].Root, always|ways, int32(pair.Row))
	}
	for id, n := range slices.Backward(a.Nodes) {
		if u := a.uses[id]; u.pull != 0 && n.Op.Operands() > 0 {
			first, second := a.passDown(expr.ID(id), u.pull)
			if a.use(n.A, first, u.owner); n.Op.Operands() == 2 {
				a.use(n.B, second, u.owner)
			}
		}
	}
	return a
}

func (a *analysis) use(id expr.ID, p pull, owner int32) {
	u := &a.uses[id]
	u.pull, u.parents, u.owner = u.pull|p, min(u.parents+1, 2), owner
}

func (a *analysis) findSigns(lower []float64) {
	is := make([]bool, len(a.Nodes))
	for id, n := range a.Nodes {
		switch n.Op {
		case expr.Variable:
			is[id] = id < len(lower) && lower[id] >= 0
		case expr.Constant:
			is[id] = n.Value() >= 0
		case expr.Abs, expr.Exp, expr.Sqrt:
			is[id] = true
		case expr.Add, expr.Mul, expr.Div, expr.Min:
			is[id] = is[n.A] && is[n.B]
		case expr.Max:
			is[id] = is[n.A] || is[n.B]
		case expr.Pow:
			power, isNumber := a.IsConstant(n.B)
			is[id] = is[n.A] || isNumber && math.Mod(power, 2) == 0
		}
	}
	a.nonnegative = is
}

// passDown returns the pulls on a node's operands. A pull keeps its way only through a strictly monotone function:
// through a product, a variable that stands for a kink could be loose where the other factor is zero.
func (a *analysis) passDown(id expr.ID, p pull) (first, second pull) {
	n, anyhow := a.Nodes[id], p|ways|curved
	if x, y, isLinear := a.Weights(n); isLinear {
		return p.times(x), p.times(y)
	}
	switch power, isNumber := a.IsConstant(n.B); n.Op {
	case expr.When, expr.Unless, expr.Less, expr.LessEqual, expr.Equal, expr.Not:
		return ways | curved, ways | curved
	case expr.Abs:
		return p | ways, 0
	case expr.Min, expr.Max:
		if a.isLifted(id) {
			for _, operand := range [2]expr.ID{n.A, n.B} {
				a.uses[operand].inner = a.Nodes[operand].Op == n.Op
			}
			return p, p
		}
	case expr.Exp, expr.Atan, expr.Tanh, expr.Sinh, expr.Asinh:
		return p, 0
	case expr.Sqrt, expr.Log:
		if a.nonnegative[n.A] || p&ways == up { // else a looser argument could be defined where the true one is not
			return p | curved, 0
		}
	case expr.Pow:
		if a.vanishesWith(n.A) >= 0 && isNumber && (power >= 2 || power > 1 && p&ways != down) {
			a.uses[n.A].smoothed = true
		}
		if isNumber && a.nonnegative[n.A] && power != 0 {
			return (p | curved).times(power), 0
		}
	case expr.Mul:
		a.smoothProduct(n.A, n.B)
		a.smoothProduct(n.B, n.A)
	}
	return anyhow, anyhow
}

// vanishesWith returns u for |u|, max(u, 0) and min(u, 0), which are 0 at their kink; else -1.
func (a *analysis) vanishesWith(id expr.ID) expr.ID {
	n := a.Nodes[id]
	switch isExtreme := n.Op == expr.Max || n.Op == expr.Min; {
	case n.Op == expr.Abs, isExtreme && a.Nodes[n.B] == expr.Literal(0):
		return n.A
	case isExtreme && a.Nodes[n.A] == expr.Literal(0):
		return n.B
	}
	return -1
}

// deepest bounds the searches of a product, which only save pairs.
const deepest = 4

func (a *analysis) smoothProduct(left, right expr.ID) {
	for _, kink := range a.factors(nil, left, deepest) {
		if u := a.vanishesWith(kink); u >= 0 && slices.ContainsFunc(a.factors(nil, right, deepest), func(f expr.ID) bool { return a.same(f, u, 2*deepest) || a.same(f, kink, 2*deepest) }) {
			a.uses[kink].smoothed = true
		}
	}
}

// factors appends those nodes whose being 0 makes this one 0.
func (a *analysis) factors(list []expr.ID, id expr.ID, depth int) []expr.ID {
	n := a.Nodes[id]
	switch list = append(list, id); {
	case depth == 0:
	case n.Op == expr.Mul:
		return a.factors(a.factors(list, n.A, depth-1), n.B, depth-1)
	case n.Op == expr.Neg, n.Op == expr.Div, n.Op == expr.Sqrt, n.Op == expr.Pow && a.Nodes[n.B].Op == expr.Constant && a.Nodes[n.B].Value() > 0:
		return a.factors(list, n.A, depth-1)
	}
	return list
}

func (a *analysis) same(x, y expr.ID, depth int) bool {
	m, n := a.Nodes[x], a.Nodes[y]
	if x == y || m.Op.Operands() == 0 || m.Op != n.Op || depth == 0 {
		return x == y || m.Op == expr.Constant && m == n
	}
	return a.same(m.A, n.A, depth-1) && a.same(m.B, n.B, depth-1)
}

func isKink(n expr.Node) bool { return n.Op == expr.Abs || n.Op == expr.Max || n.Op == expr.Min }

func (a *analysis) isLifted(id expr.ID) bool {
	u := a.uses[id]
	return isKink(a.Nodes[id]) && u.pull&always != 0 && (!u.smoothed || u.parents > 1)
}

// sign is 1 for a kink that is the larger of its operands, and −1 for one that is the smaller.
func (a *analysis) sign(id expr.ID) float64 {
	if a.Nodes[id].Op == expr.Min {
		return -1
	}
	return 1
}

// needsPair reports whether something pulls a kink away from its operands.
func (a *analysis) needsPair(id expr.ID) bool { return a.uses[id].times(a.sign(id))&up != 0 }

// isAbsorbed reports whether a kink's operands join those of the one above it.
func (a *analysis) isAbsorbed(id expr.ID) bool {
	return a.uses[id].inner && a.uses[id].parents == 1 && a.isLifted(id) && !a.needsPair(id)
}
