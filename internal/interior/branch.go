package interior

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// branch returns the problem, without pairs, in which the smaller side of each
// pair at the loop's iterate is zero.
func (f *formulation) branch(l *loop) *framework.Structure {
	b := *f.model
	b.Pairs = nil
	b.Lower, b.Upper = slices.Clone(b.Lower), slices.Clone(b.Upper)
	b.RowLower, b.RowUpper = slices.Clone(b.RowLower), slices.Clone(b.RowUpper)
	for _, pair := range f.model.Pairs {
		b.RowLower[pair.Row], b.RowUpper[pair.Row] = 0, 0
		if b.Lower[pair.Variable] == b.Upper[pair.Variable] {
			b.RowLower[pair.Row], b.RowUpper[pair.Row] = math.Inf(-1), math.Inf(1)
		}
	}
	for k, t := range f.pairSlacks {
		pair, i, j := f.products[k], f.kept[t.row], f.free[t.variable]
		bound := f.sides[pair.first].bound
		if l.now.gap[pair.first] > l.now.gap[pair.second] || b.Lower[j] == b.Upper[j] && b.Lower[j] != bound {
			continue
		}
		b.Lower[j], b.Upper[j] = bound, bound
		if t.sign > 0 {
			b.RowUpper[i] = math.Inf(1)
		} else {
			b.RowLower[i] = math.Inf(-1)
		}
	}
	return &b
}

// widestPair returns the row of the pair that is furthest from holding.
func (f *formulation) widestPair(l *loop) string {
	k := slices.IndexFunc(f.products, func(pair product) bool {
		return min(l.now.gap[pair.first], l.now.gap[pair.second]) >= l.openPair
	})
	return f.model.RowName(int(f.kept[f.pairSlacks[max(k, 0)].row]))
}
