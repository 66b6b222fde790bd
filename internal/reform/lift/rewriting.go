package lift

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

const none expr.ID = -1

// A rewriting is a model in which variables have taken the place of some nodes. The analysis is of the model before.
type rewriting struct {
	*analysis
	model   tape.Model
	renamed []expr.ID // for each node before
}

// replace builds the graph again, with a variable after the model's own for each entry of replaced, even for none.
func (r *rewriting) replace(before *tape.Model, replaced []expr.ID) {
	r.model = *before
	s := &r.model.Structure
	own := s.Variables()
	s.Lower, s.Upper, s.RowLower, s.RowUpper, s.Pairs = slices.Clip(s.Lower), slices.Clip(s.Upper), slices.Clip(s.RowLower), slices.Clip(s.RowUpper), slices.Clip(s.Pairs)
	s.VariableNames, s.RowNames = padded(s.VariableNames, own), padded(s.RowNames, s.Rows())
	s.Start, s.StartDuals, s.StartBoundDuals = nil, nil, nil

	r.model.Graph, r.renamed = expr.NewGraph(own+len(replaced), len(r.Nodes)+3*len(replaced)), slices.Repeat([]expr.ID{none}, len(r.Nodes))
	for k, id := range replaced {
		if id != none {
			r.renamed[id] = expr.ID(own + k)
		}
	}
	for id, n := range r.Nodes {
		switch {
		case r.renamed[id] != none:
		case n.Op == expr.Variable:
			r.renamed[id] = min(expr.ID(id), expr.ID(own)) // those beyond are spare places, which nothing uses
		default:
			r.renamed[id] = r.copyOf(n)
		}
	}
	r.model.Objective.Root, r.model.Rows = r.renamed[before.Objective.Root], slices.Clone(before.Rows)
	for i, row := range before.Rows {
		r.model.Rows[i].Root = r.renamed[row.Root]
	}
}

// copyOf adds a node of the old graph to the new one.
func (r *rewriting) copyOf(n expr.Node) expr.ID {
	if n.Op != expr.Constant {
		n.A, n.B = r.renamed[n.A], r.renamed[n.B]
	}
	return r.model.Graph.Append(n)
}

func padded(names []string, length int) []string {
	all := make([]string, length)
	copy(all, names)
	return all
}

func (r *rewriting) addVariable(name string, lower, upper float64) {
	s := &r.model.Structure
	s.Lower, s.Upper, s.VariableNames = append(s.Lower, lower), append(s.Upper, upper), append(s.VariableNames, name)
}

func (r *rewriting) addRow(name string, root expr.ID, lower, upper float64) {
	s := &r.model.Structure
	s.RowLower, s.RowUpper, s.RowNames = append(s.RowLower, lower), append(s.RowUpper, upper), append(s.RowNames, name)
	r.model.Rows = append(r.model.Rows, expr.Function{Root: root})
}

// owner serves messages, which must speak of what the user typed.
func (r *rewriting) owner(id expr.ID) string {
	if i := r.uses[id].owner; i >= 0 {
		return r.model.Structure.RowName(int(i))
	}
	return "the objective"
}
