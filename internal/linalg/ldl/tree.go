package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/order"
)

// frontCost estimates the nanoseconds that a front takes, solves included.
func frontCost(pivots, border int32) float64 {
	const perFront, perPivot, perContributed, perEntry, perProduct = 250, 40, 0.6, 1.2, 0.03
	k, b := float64(pivots), float64(border)
	return perFront + perPivot*k + perContributed*b*b/2 + perEntry*k*(k/2+b) + perProduct*k*(k*k/3+k*b+b*b)/2
}

// thinCost is the same for a thin node.
func thinCost(pivots, border int32) float64 {
	const perPivot, perEntry, perTarget = 20, 4, 1
	k, b := float64(pivots), float64(border)
	return perPivot*k + perEntry*k*b + perTarget*b*b/2
}

const (
	// Dissection takes about as long as it can save if there are so many operations for each edge.
	worthDissecting = 2000
	// A node with no longer a border is cheaper to eliminate entry by entry than in a front.
	thinBorder = 16
)

// choosePivots orders the rows in pairs. Where that makes the factors far denser, delaying some pivots is the lesser evil.
func choosePivots(lower sparse.Matrix, done <-chan struct{}) (pivots []int32, g order.Graph, tree order.Tree) {
	const farLess = 4
	plan := func(pivots []int32, count int) ([]int32, order.Graph, order.Tree) {
		g := order.NewGraph(lower.Pattern, pivots, count)
		g.Done = done
		return pivots, g, chooseTree(g)
	}
	pivots, g, tree = plan(pairUp(lower))
	if work := operations(g, tree); work > 10*worthDissecting*float64(len(g.Adjacent)) && g.Nodes() < lower.Rows() {
		if single, alone, other := plan(order.Natural(lower.Rows()), lower.Rows()); farLess*operations(alone, other) < work {
			return single, alone, other
		}
	}
	return pivots, g, tree
}

// chooseTree orders by minimum degree, or by nested dissection where that predicts less work.
func chooseTree(g order.Graph) order.Tree {
	tree := order.NewTree(g, order.MinimumDegree(g))
	if work := operations(g, tree); work > worthDissecting*float64(len(g.Adjacent)) {
		if dissected := order.NewTree(g, order.NestedDissection(g)); operations(g, dissected) < work {
			return dissected
		}
	}
	const tolerated = 1.2
	if middle := middleOfChain(g, tree); middle != nil {
		if forked := order.NewTree(g, order.MinimumDegreeBefore(g, middle)); operations(g, forked) < tolerated*operations(g, tree) {
			return forked
		}
	}
	return tree
}

// middleOfChain returns the nodes that cut a tree in half if it is mostly one chain, as that of a banded matrix is.
// With those last, the chain is eliminated from both ends, on two threads.
func middleOfChain(g order.Graph, tree order.Tree) (middle []int32) {
	n := len(tree.Ordering)
	cost, size, total := make([]float64, n), make([]int32, n), 0.0
	for k, v := range tree.Ordering {
		own := thinCost(g.Weight[v], tree.Below[k])
		cost[k], size[k], total = cost[k]+own, size[k]+1, total+own
		if p := tree.Parent[k]; p != none {
			cost[p], size[p] = cost[p]+cost[k], size[p]+size[k]
		}
	}
	half := slices.IndexFunc(cost, func(c float64) bool { return c >= total/2 })
	if total < 4*leastShared || half < 0 || cost[half] > 0.51*total || tree.Below[half] > 4*thinBorder {
		return nil
	}
	for k, p := range tree.Parent {
		if p != none && cost[p]-cost[k] > total/4 && cost[k] > total/4 { // it forks already
			return nil
		}
	}
	seen, below := make([]bool, n), tree.Ordering[half+1-int(size[half]):half+1]
	for _, v := range below {
		seen[v] = true
	}
	for _, v := range below {
		for _, u := range g.Neighbours(v) {
			if !seen[u] && !g.IsDense(u) {
				seen[u], middle = true, append(middle, u)
			}
		}
	}
	return middle
}

func operations(g order.Graph, tree order.Tree) (sum float64) {
	for k, v := range tree.Ordering {
		sum += float64(g.Weight[v]) * float64(tree.Below[k]) * float64(tree.Below[k])
	}
	return sum
}

// bytesFor estimates the memory of a factorisation: L, and the largest front, which is held as a square beside its children.
func bytesFor(g order.Graph, tree order.Tree) float64 {
	entries, highest := 0.0, 0.0
	for k, v := range tree.Ordering {
		below := float64(tree.Below[k])
		entries, highest = entries+float64(g.Weight[v])*below, max(highest, below)
	}
	return 8 * (entries + highest*highest)
}

// A sketch is a node before it has its columns.
type sketch struct {
	width, height, parent int32
	isThin                bool
}

func (s sketch) cost() float64 {
	if s.isThin {
		return thinCost(s.width, s.height)
	}
	return frontCost(s.width, s.height)
}

// group returns the nodes in postorder, and the one that each position of the tree belongs to. A thin node has one position.
// The others are merged into their parents wherever computing with some zeros is cheaper than a front of their own.
func group(g order.Graph, tree order.Tree) (nodeAt []int32, nodes []sketch) {
	n := len(tree.Ordering)
	nodeAt, nodes = make([]int32, n), make([]sketch, 0, n)
	pivots, thick := make([]int32, n), make([]bool, n)
	for k, v := range tree.Ordering {
		pivots[k] = g.Weight[v]
	}
	for k, p := range tree.Parent {
		if thick[k] = thick[k] || tree.Below[k] > thinBorder; thick[k] && p != none {
			thick[p] = true
			if frontCost(pivots[k]+pivots[p], tree.Below[p]) <= frontCost(pivots[k], tree.Below[k])+frontCost(pivots[p], tree.Below[p]) {
				pivots[p], nodeAt[k] = pivots[p]+pivots[k], none
				continue
			}
		}
		nodeAt[k], nodes = int32(len(nodes)), append(nodes, sketch{pivots[k], tree.Below[k], none, !thick[k]})
	}
	for k, p := range slices.Backward(tree.Parent) {
		if nodeAt[k] == none {
			nodeAt[k] = nodeAt[p]
		} else if p != none {
			nodes[nodeAt[k]].parent = nodeAt[p]
		}
	}
	return nodeAt, nodes
}
