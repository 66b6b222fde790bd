package ldl

import (
	"fmt"
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/order"
	"github.com/mpccfw/mpccfw/internal/machine/memory"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

const none = -1

// An analysis is the plan of a factorisation. All but position is in the permuted numbering.
type analysis struct {
	position []int32 // where each row of the given matrix goes
	nodes    []node
	sections []section // the last is the trunk
	borders  []int32
	// The nanoseconds that a factorisation should take, roughly, and the most that delayed pivots may make of a section.
	cost, most float64

	// The lower triangle is stored by columns, with the fill that thin nodes make.
	// A thin node's column has the node's later rows, then its border.
	start     []int32
	thickRows []int32 // of the other columns' entries
	sources   []int32 // for each stored entry, the given one; for fill, one past the last
	targets   []int32 // for each thin node, where the lower triangle of its border is stored
}

// A section is a run of nodes: the thin ones, then the thick ones, each in postorder. All but the
// trunk are whole subtrees, which can be worked on at the same time.
type section struct {
	first, thick, end int32
	// Its thin nodes sum their updates of the trunk apart, from this place after the stored entries. They belong at shared.
	apart  int32
	shared []int32
}

// A node is a run of columns that are eliminated together. A thin one has one or two.
type node struct {
	first, end             int32 // its columns
	borderStart, borderEnd int32 // the later rows that they reach, in borders
	parent                 int32
	listed                 int32 // where it begins in targets, or if thick in thickRows
	isThin                 bool
}

func (v *node) width() int32  { return v.end - v.first }
func (v *node) height() int32 { return v.borderEnd - v.borderStart }

func (a *analysis) border(v *node) []int32 { return a.borders[v.borderStart:v.borderEnd] }

// firstColumn returns that of a node, which may be one past the last.
func (a *analysis) firstColumn(k int32) int32 {
	if int(k) == len(a.nodes) {
		return int32(len(a.position))
	}
	return a.nodes[k].first
}

// analyse orders the matrix, unless it is given the pivots: for each row, the number of its 1×1 or 2×2 block.
func analyse(lower sparse.Matrix, pivots []int32, done <-chan struct{}) (*analysis, error) {
	var g order.Graph
	var tree order.Tree
	const affordable = 1e8
	timesPlanned := 1.2
	if pivots == nil {
		pivots, g, tree = choosePivots(lower, done)
		timesPlanned = 30
	} else {
		g = order.NewGraph(lower.Pattern, pivots, int(slices.Max(pivots))+1)
		tree = order.NewTree(g, order.Natural(g.Nodes()))
	}
	if parallel.IsClosed(done) {
		return nil, errStopped
	}
	if err := memory.Require(bytesFor(g, tree), "the factors of the Newton matrix"); err != nil {
		return nil, fmt.Errorf("%w; an iterative linsolve, such as pcg1, needs far less", err)
	}
	a := &analysis{position: make([]int32, lower.Rows())}
	a.number(g, tree, pivots)
	a.most = affordable + timesPlanned*a.cost
	columns := a.permute(lower.Pattern)
	a.findBorders(columns)
	a.layOut(columns)
	return a, nil
}

// number makes the nodes and the sections, and gives the rows of each node consecutive positions.
func (a *analysis) number(g order.Graph, tree order.Tree, pairOf []int32) {
	nodeAt, groups := group(g, tree)
	place := a.divide(groups)
	a.nodes = make([]node, len(groups))
	borders := 0
	for k, v := range groups {
		if borders += int(v.height); v.parent != none {
			v.parent = place[v.parent]
		}
		a.nodes[place[k]] = node{end: v.width, parent: v.parent, isThin: v.isThin}
	}
	a.borders = make([]int32, 0, borders)
	first := int32(0)
	for k := range a.nodes {
		v := &a.nodes[k]
		v.first, v.end, first = first, first, first+v.end
	}
	next := make([]int32, g.Nodes())
	for k, pair := range tree.Ordering {
		v := &a.nodes[place[nodeAt[k]]]
		next[pair], v.end = v.end, v.end+g.Weight[pair]
	}
	for i, pair := range pairOf {
		a.position[i] = next[pair]
		next[pair]++
	}
}

// permuted is the given entries by columns of the permuted lower triangle, in no order within one.
type permuted struct {
	start, rows, sources []int32
}

func (a *analysis) permute(lower sparse.Pattern) permuted {
	n := len(a.position)
	c := permuted{make([]int32, n+2), make([]int32, lower.Len()), make([]int32, lower.Len())}
	for i, p := range a.position {
		for _, j := range lower.Row(i) {
			c.start[min(p, a.position[j])+2]++
		}
	}
	for j := range n {
		c.start[j+2] += c.start[j+1]
	}
	for i, p := range a.position {
		for k := lower.Start[i]; k < lower.Start[i+1]; k++ {
			q := a.position[lower.Index[k]]
			next := &c.start[min(p, q)+1]
			c.rows[*next], c.sources[*next] = max(p, q), k
			*next++
		}
	}
	return c
}

// lists puts each item in at most one of some lists, the latest first.
type lists struct {
	head, next []int32
}

func newLists(count, items int) lists {
	return lists{slices.Repeat([]int32{none}, count), make([]int32, items)}
}

func (l lists) push(list, item int32) { l.next[item], l.head[list] = l.head[list], item }

// pop returns none from an empty list.
func (l lists) pop(list int32) (item int32) {
	if item = l.head[list]; item != none {
		l.head[list] = l.next[item]
	}
	return item
}

// findBorders gives each node the rows that its own columns and its children reach.
func (a *analysis) findBorders(columns permuted) {
	reachedBy, children := make([]int32, len(a.position)), newLists(len(a.nodes), len(a.nodes))
	for k := range int32(len(a.nodes)) {
		v := &a.nodes[k]
		v.borderStart = int32(len(a.borders))
		reach := func(rows []int32) {
			for _, i := range rows {
				if i >= v.end && reachedBy[i] != v.end {
					reachedBy[i], a.borders = v.end, append(a.borders, i)
				}
			}
		}
		for child := children.pop(k); child != none; child = children.pop(k) {
			reach(a.border(&a.nodes[child]))
		}
		reach(columns.rows[columns.start[v.first]:columns.start[v.end]])
		v.borderEnd = int32(len(a.borders))
		slices.Sort(a.border(v))
		if v.parent != none {
			children.push(v.parent, k)
		}
	}
}
