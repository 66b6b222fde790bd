package lift

import (
	"maps"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// A function of a sum over w variables has w²/2 second derivatives. With a variable t and
// the equation sum − t = 0 it has one, and the equation has w first derivatives.
const (
	// A Hessian is dense from so many entries, if they are also so many times the model's operations.
	leastDense, timesModel = 100_000, 5
	// An operand is then lifted if it has more variables than this.
	narrow = 32
)

// A reach bounds the variables that a node depends on: by counting them with repeats, and by the range of their numbers.
type reach struct{ count, first, last int32 }

func (r reach) with(other reach) reach {
	switch {
	case r.count == 0:
		return other
	case other.count == 0:
		return r
	}
	first, last := min(r.first, other.first), max(r.last, other.last)
	return reach{min(r.count+other.count, last-first+1), first, last}
}

// survey goes up the graph. It shows curved each node with curvature in many variables, with the reaches
// of its operands; and then shows wide each node that has many. Both may narrow those reaches.
func survey(g *expr.Graph, curved func(id expr.ID, a, b *reach), wide func(id expr.ID, r *reach)) {
	reaches, nothing := make([]reach, len(g.Nodes)), reach{}
	for id, n := range g.Nodes {
		if n.Op == expr.Variable {
			reaches[id] = reach{1, int32(id), int32(id)}
		}
		if n.Op.Operands() == 0 {
			continue
		}
		a, b := &reaches[n.A], &nothing
		if n.Op.Operands() == 2 {
			b = &reaches[n.B]
		}
		if a.count+b.count > narrow && !n.Op.Jumps() && !isKink(n) {
			if _, _, isLinear := g.Weights(n); !isLinear {
				curved(expr.ID(id), a, b)
			}
		}
		if reaches[id] = a.with(*b); reaches[id].count > narrow {
			wide(expr.ID(id), &reaches[id])
		}
	}
}

// isDense reports whether a model's Hessian would be far larger than the model.
func isDense(m *tape.Model) bool {
	n, entries := float64(m.Structure.Variables()), 0.0
	enough := float64(max(leastDense, timesModel*len(m.Graph.Nodes)))
	if n*n/2 <= enough {
		return false
	}
	survey(m.Graph, func(id expr.ID, first, second *reach) {
		switch a, b := float64(first.count), float64(second.count); m.Graph.Nodes[id].Op {
		case expr.Mul:
			entries += a * b
		case expr.Div:
			entries += a*b + b*b/2
		default:
			entries += (a + b) * (a + b) / 2
		}
	}, func(expr.ID, *reach) {})
	return entries > enough
}

// liftSums returns nil unless the Hessian is dense, and lifting can mend that.
func liftSums(before *tape.Model) *stage {
	if !isDense(before) {
		return nil
	}
	r := &rewriting{analysis: analyse(before)}
	lower := r.wideOperands()
	if len(lower) == 0 {
		return nil
	}
	sums := slices.Sorted(maps.Keys(lower))
	r.replace(before, sums)
	for _, sum := range sums {
		name := "a sum in " + r.owner(sum)
		r.addVariable(name, lower[sum], math.Inf(1))
		r.addRow(name, r.model.Graph.Binary(expr.Sub, r.copyOf(r.Nodes[sum]), r.renamed[sum]), 0, 0)
	}
	g := before.Graph
	return &stage{&r.model, func(x []float64) []float64 {
		values := g.Values(x)
		for _, sum := range sums {
			x = append(x, values[sum])
		}
		return x
	}}
}

// wideOperands returns the nodes to lift, each with the lower bound that its uses imply.
func (a *analysis) wideOperands() map[expr.ID]float64 {
	lower := map[expr.ID]float64{}
	lift := func(operand expr.ID, r *reach, needsSign bool) {
		if _, isLifted := lower[operand]; !isLifted && r.count > narrow {
			lower[operand], *r = math.Inf(-1), reach{1, int32(operand), int32(operand)}
		}
		if _, isLifted := lower[operand]; isLifted && needsSign {
			lower[operand] = 0
		}
	}
	survey(a.Graph, func(id expr.ID, first, second *reach) {
		n := a.Nodes[id]
		switch power, _ := a.IsConstant(n.B); {
		case a.uses[id].pull&always == 0: // in a branch that is not taken, the sum may be undefined
		case n.Op == expr.Div:
			lift(n.B, second, a.nonnegative[n.B])
		case n.Op != expr.Mul:
			lift(n.A, first, n.Op == expr.Log || n.Op == expr.Sqrt || n.Op == expr.Pow && second.count == 0 && power != math.Trunc(power))
			lift(n.B, second, false)
		case min(first.count, second.count) > narrow/4, a.isProduct(n.A), a.isProduct(n.B): // else it adds only a few rows to the Hessian
			lift(n.A, first, false)
			lift(n.B, second, false)
		}
	}, func(id expr.ID, r *reach) {
		if use := a.uses[id]; use.parents > 1 && use.pull&always != 0 { // once, and not in each sum that it is part of
			lift(id, r, false)
		}
	})
	return lower
}

func (a *analysis) isProduct(id expr.ID) bool {
	_, _, isLinear := a.Weights(a.Nodes[id])
	return a.Nodes[id].Op == expr.Mul && !isLinear
}
