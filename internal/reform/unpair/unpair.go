// Package unpair writes a model's pairs as plain rows or as a penalty, for solvers that have no pairs.
package unpair

import (
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

// A Treatment holds each product of a pair's sides at most a parameter, or adds the parameter times their sum to the objective.
type Treatment struct {
	Name      string
	penalises bool
	Parameter float64   // for one solve by itself
	Sequence  []float64 // for solves that each start from the last answer
}

var treatments = []Treatment{
	{"direct", false, 0, []float64{0}},
	{"scholtes", false, 1e-8, []float64{1, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 1e-14}},
	{"penalty", true, 1e3, []float64{10, 1e2, 1e3, 1e4, 1e5, 1e6, 1e8}},
}

// Names lists the treatments.
func Names() (names []string) {
	for _, t := range treatments {
		names = append(names, t.Name)
	}
	return names
}

// Named finds a treatment.
func Named(name string) (Treatment, error) {
	if k := slices.Index(Names(), name); k >= 0 {
		return treatments[k], nil
	}
	return Treatment{}, fmt.Errorf("unknown treatment %q%s", name, suggest.Among(name, Names()))
}

// Apply returns the model without pairs. The variables and rows that it adds come last.
func (t Treatment) Apply(original *tape.Model) *tape.Model {
	w := widened(original)
	s, g, own := &w.Structure, w.Graph, &original.Structure
	inf, penalty := math.Inf(1), g.Constant(0)
	product := func(name string, a, b expr.ID) {
		if t.penalises {
			penalty = g.Binary(expr.Add, penalty, g.Binary(expr.Mul, a, b))
			return
		}
		w.Rows, s.RowNames = append(w.Rows, expr.Function{Root: g.Binary(expr.Mul, a, b)}), append(s.RowNames, name)
		s.RowLower, s.RowUpper = append(s.RowLower, -inf), append(s.RowUpper, t.Parameter)
	}
	for _, pair := range own.Pairs {
		i, x, name := pair.Row, expr.ID(pair.Variable), own.RowName(pair.Row)
		lower, upper, row := own.Lower[x], own.Upper[x], rootOf(g, w.Rows[i])
		above := func() expr.ID { return g.Binary(expr.Sub, x, g.Constant(lower)) }
		below := func() expr.ID { return g.Binary(expr.Sub, g.Constant(upper), x) }
		switch s.RowLower[i], s.RowUpper[i] = 0, 0; {
		case lower >= upper:
			s.RowLower[i], s.RowUpper[i] = -inf, inf
		case isBoxed(lower, upper): // the row is parted by its sign
			plus, minus := expr.ID(s.Variables()), expr.ID(s.Variables()+1)
			s.Lower, s.Upper, s.Start = append(s.Lower, 0, 0), append(s.Upper, inf, inf), append(s.Start, 0, 0)
			s.VariableNames = append(s.VariableNames, name+".plus", name+".minus")
			w.Rows[i] = expr.Function{Root: g.Binary(expr.Sub, row, g.Binary(expr.Sub, plus, minus))}
			product(name+".lower", above(), plus)
			product(name+".upper", below(), minus)
		case lower > -inf:
			s.RowUpper[i] = inf
			product(name+".product", above(), row)
		case upper < inf:
			s.RowLower[i] = -inf
			product(name+".product", below(), g.Unary(expr.Neg, row))
		}
	}
	if t.penalises && len(own.Pairs) > 0 {
		w.Objective.Root = g.Binary(expr.Add, w.Objective.Root, g.Binary(expr.Mul, g.Constant(affine.Sense(s)*t.Parameter), penalty))
	}
	return w
}

// Back turns an answer to what Apply gave into one to the model. By the chain rule, the dual of a product passes to its row.
func (t Treatment) Back(s *framework.Structure, a framework.Answer) framework.Answer {
	n, m := s.Variables(), s.Rows()
	if len(a.X) < n || len(a.Duals) < m {
		a.X, a.Duals = a.X[:min(len(a.X), n)], nil
		return a
	}
	duals, ofProducts := slices.Clone(a.Duals[:m]), a.Duals[m:]
	next := func() (dual float64) {
		if t.penalises {
			return -affine.Sense(s) * t.Parameter
		} else if len(ofProducts) > 0 {
			dual, ofProducts = ofProducts[0], ofProducts[1:]
		}
		return dual
	}
	for _, pair := range s.Pairs {
		switch x, lower, upper := a.X[pair.Variable], s.Lower[pair.Variable], s.Upper[pair.Variable]; {
		case lower >= upper:
		case isBoxed(lower, upper): // its products do not have the row in them
			next()
			next()
		case !math.IsInf(lower, 0):
			duals[pair.Row] += next() * (x - lower)
		case !math.IsInf(upper, 0):
			duals[pair.Row] += next() * (x - upper)
		}
	}
	a.X, a.Duals = a.X[:n], duals
	return a
}

func isBoxed(lower, upper float64) bool { return lower < upper && !math.IsInf(upper-lower, 0) }

func rootOf(g *expr.Graph, f expr.Function) expr.ID {
	for _, term := range f.Linear {
		f.Root = g.Binary(expr.Add, f.Root, g.Binary(expr.Mul, g.Constant(term.Coefficient), expr.ID(term.Variable)))
	}
	return f.Root
}

// widened returns a copy with all names spelt out, and no pairs, whose graph has room for two more variables for each pair with two bounds.
func widened(m *tape.Model) *tape.Model {
	s, n, more := m.Structure, m.Structure.Variables(), 0
	for _, pair := range s.Pairs {
		if isBoxed(s.Lower[pair.Variable], s.Upper[pair.Variable]) {
			more += 2
		}
	}
	g, renamed := expr.NewGraph(n+more, len(m.Graph.Nodes)), make([]expr.ID, len(m.Graph.Nodes))
	for id, node := range m.Graph.Nodes {
		if renamed[id] = expr.ID(id); node.Op == expr.Variable {
			continue
		} else if node.Op.Operands() > 0 {
			node.A, node.B = renamed[node.A], renamed[node.B]
		}
		renamed[id] = g.Append(node)
	}
	w := &tape.Model{Graph: g, Objective: expr.Function{Linear: m.Objective.Linear, Root: renamed[m.Objective.Root]}}
	s.VariableNames, s.RowNames = nil, nil
	for j := range n {
		s.VariableNames = append(s.VariableNames, m.Structure.VariableName(j))
	}
	for i, row := range m.Rows {
		w.Rows, s.RowNames = append(w.Rows, expr.Function{Linear: row.Linear, Root: renamed[row.Root]}), append(s.RowNames, m.Structure.RowName(i))
	}
	s.Lower, s.Upper, s.RowLower, s.RowUpper = slices.Clone(s.Lower), slices.Clone(s.Upper), slices.Clone(s.RowLower), slices.Clone(s.RowUpper)
	s.Start, s.Pairs, s.StartDuals, s.StartBoundDuals = slices.Concat(s.Start, make([]float64, n-len(s.Start))), nil, nil, nil
	w.Structure = s
	return w
}
