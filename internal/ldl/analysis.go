package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/order"
)

// An analysis is the plan of a factorisation. All but position is in the permuted numbering.
type analysis struct {
	position   []int32        // where each row of the given matrix goes
	upper      sparse.Pattern // the permuted matrix: row k is column k of its lower triangle
	slots      []int32        // where each given entry goes in upper
	supernodes []supernode    // in postorder
	borders    []int32
	entries    int // of L, if no pivot is delayed
}

// A supernode is a run of columns that are eliminated in one dense front.
type supernode struct {
	first, end             int32 // its columns
	borderStart, borderEnd int32 // the later rows that they reach, in borders
	children               int32
}

func (a *analysis) border(s supernode) []int32 { return a.borders[s.borderStart:s.borderEnd] }

func analyse(lower sparse.Matrix) *analysis {
	n := lower.Rows()
	nodeOf, nodes := pairUp(lower)
	g := order.NewGraph(lower.Pattern, nodeOf, nodes)
	tree := order.NewTree(g, order.MinimumDegree(g))
	frontOf, parent := amalgamate(g, tree)

	a := &analysis{position: make([]int32, n), supernodes: make([]supernode, len(parent))}
	a.number(g, tree, nodeOf, frontOf)
	var entries sparse.Builder
	entries.Grow(lower.Len())
	for i := range n {
		for _, j := range lower.Row(i) {
			p, q := int(a.position[i]), int(a.position[j])
			entries.Add(min(p, q), max(p, q))
		}
	}
	a.upper, a.slots = entries.Build(n, n)
	a.findBorders(parent)
	return a
}

// frontCost estimates the nanoseconds that a front takes, solves included.
func frontCost(pivots, border int32) float64 {
	const perFront, perContributed, perEntry, perProduct = 100, 1.5, 4, 0.06
	k, b := float64(pivots), float64(border)
	return perFront + perContributed*b*b/2 + perEntry*k*(k/2+b) + perProduct*k*(k*k/3+k*b+b*b)/2
}

// amalgamate merges a node's front into its parent's wherever computing with
// some zeros is cheaper than a front of its own. It returns the front of each
// node, and the parent of each front, with the fronts in postorder.
func amalgamate(g order.Graph, tree order.Tree) (frontOf, parent []int32) {
	n := len(tree.Ordering)
	pivots, merged := make([]int32, n), make([]bool, n)
	for k, v := range tree.Ordering {
		pivots[k] = g.Weight[v]
	}
	fronts := n
	for k, p := range tree.Parent {
		if p >= 0 && frontCost(pivots[k]+pivots[p], tree.Below[p]) <= frontCost(pivots[k], tree.Below[k])+frontCost(pivots[p], tree.Below[p]) {
			pivots[p] += pivots[k]
			merged[k] = true
			fronts--
		}
	}
	frontOf, parent = make([]int32, n), make([]int32, fronts)
	for k := n - 1; k >= 0; k-- {
		above := int32(-1)
		if p := tree.Parent[k]; p >= 0 {
			above = frontOf[p]
		}
		if frontOf[k] = above; !merged[k] {
			fronts--
			frontOf[k], parent[fronts] = int32(fronts), above
		}
	}
	return frontOf, parent
}

// number gives the rows of each front consecutive positions.
func (a *analysis) number(g order.Graph, tree order.Tree, nodeOf, frontOf []int32) {
	for k, v := range tree.Ordering {
		a.supernodes[frontOf[k]].end += g.Weight[v]
	}
	first := int32(0)
	for f := range a.supernodes {
		s := &a.supernodes[f]
		s.first, s.end, first = first, first, first+s.end
	}
	next := make([]int32, g.Nodes())
	for k, v := range tree.Ordering {
		s := &a.supernodes[frontOf[k]]
		next[v], s.end = s.end, s.end+g.Weight[v]
	}
	for i, v := range nodeOf {
		a.position[i] = next[v]
		next[v]++
	}
}

// findBorders gives each supernode the rows that its own columns and its children reach.
func (a *analysis) findBorders(parent []int32) {
	reachedBy := make([]int32, len(a.position))
	var waiting []int // the supernodes whose parent is still to come
	for f := range a.supernodes {
		s := &a.supernodes[f]
		s.borderStart = int32(len(a.borders))
		reach := func(rows []int32) {
			for _, i := range rows {
				if i >= s.end && reachedBy[i] != s.end {
					reachedBy[i], a.borders = s.end, append(a.borders, i)
				}
			}
		}
		for len(waiting) > 0 && int(parent[waiting[len(waiting)-1]]) == f {
			reach(a.border(a.supernodes[waiting[len(waiting)-1]]))
			waiting = waiting[:len(waiting)-1]
			s.children++
		}
		reach(a.upper.Index[a.upper.Start[s.first]:a.upper.Start[s.end]])
		s.borderEnd = int32(len(a.borders))
		slices.Sort(a.border(*s))
		if parent[f] >= 0 {
			waiting = append(waiting, f)
		}
		k := int(s.end - s.first)
		a.entries += k * ((k+min(k, panelWidth))/2 + len(a.border(*s)))
	}
}
