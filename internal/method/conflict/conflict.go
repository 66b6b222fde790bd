// Package conflict finds few rows and bounds of an infeasible model that cannot all hold.
package conflict

import (
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// An item is one thing that the model requires of variable k, or for k ≥ n of row k − n.
type item struct {
	k            int
	lower, upper float64
	partner      int // as in [framework.Requirement]
}

// A finding is what a test has shown of some items.
type finding int

const (
	outOfWork finding = iota
	undecided
	canHold
	conflictNearby
	conflictProved
)

// A test may also say which of the items its proof needs.
type test func(ctx context.Context, items []item) (_ finding, needs func(item) bool)

// Find implements [framework.Registry.FindConflict].
func Find(ctx context.Context, job *framework.Job, a framework.Answer, work float64) (_ *framework.Conflict, isFeasible bool) {
	s := job.Problem.Structure()
	all := itemsOf(s)
	if k := slices.IndexFunc(all, func(it item) bool { return it.lower > it.upper }); k >= 0 {
		return describe(s, all[k:k+1], true, conflictProved), false
	}
	// The linear rows alone are quick to test, and a conflict among them is proved.
	if linear := newLinear(job, work); linear != nil {
		among := linear.candidates(all, a.Proof)
		if found, needs := linear.test(ctx, among); found == conflictProved {
			items, isMinimal, _ := reduce(ctx, only(among, needs), linear.test, found)
			return describe(s, items, isMinimal, found), false
		}
	}
	if a.Whole && !a.Proved { // a local test would relax the integers
		return nil, false
	}
	local, found := &local{job: job, answer: a, left: work}, conflictProved
	if !a.Proved {
		if found, _ = local.test(ctx, all); found == canHold {
			return nil, true
		} else if found != conflictProved {
			all, found = local.binding(all), conflictNearby
		}
	}
	if s.Anywhere {
		items, isMinimal, last := reduce(ctx, all, local.test, found)
		return describe(s, items, isMinimal, last), false
	}
	// No bound can be dropped to try it, so all those of the rows' variables are listed.
	n, occurs := s.Variables(), make([]bool, s.Variables())
	rows, isMinimal, last := reduce(ctx, only(all, func(it item) bool { return it.k >= n }), local.test, found)
	for _, row := range rows {
		for _, j := range s.Jacobian.Row(row.k - n) {
			occurs[j] = true
		}
	}
	bounds := only(all, func(it item) bool { return it.k < n && occurs[it.k] })
	return describe(s, append(rows, bounds...), isMinimal && len(bounds) == 0, last), false
}

func only(items []item, keep func(item) bool) []item {
	return slices.DeleteFunc(slices.Clone(items), func(it item) bool { return keep != nil && !keep(it) })
}

// itemsOf lists the rows first, so that a row is dropped rather than a bound.
func itemsOf(s *framework.Structure) (items []item) {
	n, inf := s.Variables(), math.Inf(1)
	partner := slices.Repeat([]int{-1}, s.Rows())
	for _, pair := range s.Pairs {
		partner[pair.Row] = pair.Variable
	}
	add := func(k int, lower, upper float64) {
		if lower >= upper {
			items = append(items, item{k, lower, upper, -1})
			return
		}
		if lower > -inf {
			items = append(items, item{k, lower, inf, -1})
		}
		if upper < inf {
			items = append(items, item{k, -inf, upper, -1})
		}
	}
	for i, j := range partner {
		if j >= 0 {
			items = append(items, item{n + i, -inf, inf, j})
		} else {
			add(n+i, s.RowLower[i], s.RowUpper[i])
		}
	}
	for j := range n {
		add(j, s.Lower[j], s.Upper[j])
	}
	return items
}

// boxOf returns the bounds of the variables and then the rows, under some items alone. A pair keeps its variable's bounds.
func boxOf(s *framework.Structure, items []item) (lower, upper []float64) {
	size := s.Variables() + s.Rows()
	lower, upper = slices.Repeat([]float64{math.Inf(-1)}, size), slices.Repeat([]float64{math.Inf(1)}, size)
	for _, it := range items {
		lower[it.k], upper[it.k] = max(lower[it.k], it.lower), min(upper[it.k], it.upper)
		if j := it.partner; j >= 0 {
			lower[j], upper[j] = s.Lower[j], s.Upper[j]
		}
	}
	return lower, upper
}

// reduce drops items for as long as the rest still conflict: many at a time while that works, and at last each by itself.
// See Chinneck, "Feasibility and Infeasibility in Optimization", on the deletion filter.
func reduce(ctx context.Context, items []item, try test, found finding) (_ []item, isMinimal bool, _ finding) {
	isMinimal = true
	for kept, many := 0, max(1, len(items)/2); kept < len(items); {
		many = min(many, len(items)-kept)
		rest := slices.Concat(items[:kept], items[kept+many:])
		switch now, needs := try(ctx, rest); {
		case now == outOfWork || ctx.Err() != nil:
			return items, false, found
		case now >= conflictNearby:
			items, kept, found, many = only(rest, needs), len(only(rest[:kept], needs)), now, 2*many
		case many > 1:
			many /= 2
		default:
			kept, isMinimal = kept+1, isMinimal && now == canHold
		}
	}
	return items, isMinimal, found
}

func describe(s *framework.Structure, items []item, isMinimal bool, found finding) *framework.Conflict {
	if len(items) == 0 {
		return nil
	}
	c := &framework.Conflict{Minimal: isMinimal, Proved: found == conflictProved}
	for _, it := range items {
		list, index := &c.Bounds, it.k
		if index >= s.Variables() {
			list, index = &c.Rows, index-s.Variables()
		}
		if last := len(*list) - 1; last >= 0 && (*list)[last].Index == index {
			(*list)[last].Upper = it.upper
		} else {
			*list = append(*list, framework.Requirement{Index: index, Lower: it.lower, Upper: it.upper, Partner: it.partner})
		}
	}
	return c
}
