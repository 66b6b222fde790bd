package lift

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// kinks makes a model with abs, min and max smooth, since solutions tend to lie at such kinks.
// Each becomes a variable on the far side of its operands. That is exact where the objective
// and the rows pull it towards them; elsewhere a pair holds it to the nearest.
type kinks struct {
	*rewriting
	added []addition
}

// An addition is a variable: the value of a kink, or by how much that exceeds its second operand.
type addition struct {
	kink     expr.ID
	isExcess bool
}

// liftKinks returns nil if there is nothing to lift.
func liftKinks(typed *tape.Model) *stage {
	if !slices.ContainsFunc(typed.Graph.Nodes, isKink) {
		return nil
	}
	l := &kinks{rewriting: &rewriting{analysis: analyse(typed)}}
	var replaced []expr.ID
	for id := range expr.ID(len(l.Nodes)) {
		if l.isLifted(id) && !l.isAbsorbed(id) {
			if l.added, replaced = append(l.added, addition{kink: id}), append(replaced, id); l.needsPair(id) && !l.hasConstant(id) {
				l.added, replaced = append(l.added, addition{id, true}), append(replaced, none)
			}
		}
	}
	if l.added == nil {
		return nil
	}
	l.replace(typed, replaced)
	for _, v := range l.added {
		if !v.isExcess {
			l.define(v.kink)
		}
	}
	return &stage{&l.model, l.extend}
}

func (l *kinks) extend(x []float64) []float64 {
	values := l.Values(x)
	for _, v := range l.added {
		value := values[v.kink]
		if v.isExcess {
			value = l.sign(v.kink) * (value - values[l.Nodes[v.kink].B])
		}
		x = append(x, value)
	}
	return x
}

func (l *kinks) hasConstant(kink expr.ID) bool {
	n := l.Nodes[kink]
	return l.Nodes[n.A].Op == expr.Constant || l.Nodes[n.B].Op == expr.Constant
}

// operands returns those of a kink in the new graph. The first is that in its place B.
func (l *kinks) operands(kink expr.ID) (operands []expr.ID) {
	if n := l.Nodes[kink]; n.Op == expr.Abs {
		return []expr.ID{l.renamed[n.A], l.model.Graph.Unary(expr.Neg, l.renamed[n.A])}
	}
	for pending := []expr.ID{l.Nodes[kink].A, l.Nodes[kink].B}; len(pending) > 0; {
		id := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; l.isAbsorbed(id) {
			pending = append(pending, l.Nodes[id].A, l.Nodes[id].B)
		} else {
			operands = append(operands, l.renamed[id])
		}
	}
	return operands
}

// define adds the variables of a kink, and the rows that hold them.
func (l *kinks) define(kink expr.ID) {
	g, s, inf := l.model.Graph, &l.model.Structure, math.Inf(1)
	t, sign, name := l.renamed[kink], l.sign(kink), l.Nodes[kink].Op.String()+"() in "+l.owner(kink)
	addPair := func(root, variable expr.ID) {
		s.Pairs = append(s.Pairs, framework.Pair{Row: s.Rows(), Variable: int(variable)})
		l.addRow(name, root, -inf, inf)
	}
	beyond := func(operand expr.ID) expr.ID {
		return g.Binary(expr.Mul, g.Constant(sign), g.Binary(expr.Sub, t, operand))
	}

	lower, upper := -inf, inf
	operands := slices.DeleteFunc(l.operands(kink), func(id expr.ID) bool {
		value, isNumber := g.IsConstant(id)
		if isNumber && sign > 0 {
			lower = max(lower, value)
		} else if isNumber {
			upper = min(upper, value)
		}
		return isNumber
	})
	if l.needsPair(kink) && l.hasConstant(kink) { // the bounds are the pair's
		l.addVariable(name, lower, upper)
		addPair(g.Binary(expr.Sub, t, operands[0]), t)
		return
	}
	if l.nonnegative[kink] && l.uses[kink].pull&curved != 0 {
		lower = max(lower, 0)
	}
	if l.addVariable(name, lower, upper); l.needsPair(kink) {
		l.addVariable(name, 0, inf)
		l.addRow(name, g.Binary(expr.Sub, beyond(operands[0]), t+1), 0, 0)
		addPair(beyond(operands[1]), t+1)
		return
	}
	for _, operand := range operands {
		l.addRow(name, beyond(operand), 0, inf)
	}
}
