package ldl

import "github.com/mpccfw/mpccfw/internal/linalg/order"

// frontCost estimates the nanoseconds that a front takes, solves included.
func frontCost(pivots, border int32) float64 {
	const perFront, perPivot, perContributed, perEntry, perProduct = 250, 40, 0.6, 1.2, 0.03
	k, b := float64(pivots), float64(border)
	return perFront + perPivot*k + perContributed*b*b/2 + perEntry*k*(k/2+b) + perProduct*k*(k*k/3+k*b+b*b)/2
}

const (
	// Dissection takes about as long as it can save if there are so many operations for each edge.
	worthDissecting = 2000
	// A node with no longer a border is cheaper to eliminate entry by entry than in a front.
	thinBorder = 16
)

// chooseTree orders by minimum degree, or by nested dissection where that predicts less work.
func chooseTree(g order.Graph) order.Tree {
	tree := order.NewTree(g, order.MinimumDegree(g))
	if work := operations(g, tree); work > worthDissecting*float64(len(g.Adjacent)) {
		if dissected := order.NewTree(g, order.NestedDissection(g)); operations(g, dissected) < work {
			return dissected
		}
	}
	return tree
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

// group returns the node that each position of the tree belongs to. The thin
// nodes come first, one to a position. The others are merged into their parents
// wherever computing with some zeros is cheaper than a front of their own.
func group(g order.Graph, tree order.Tree) (nodeAt []int32, thin, nodes int) {
	n := len(tree.Ordering)
	nodeAt = make([]int32, n)
	pivots, thick, merged := make([]int32, n), make([]bool, n), make([]bool, n)
	for k, v := range tree.Ordering {
		pivots[k] = g.Weight[v]
	}
	nodes = n
	for k, p := range tree.Parent {
		if thick[k] = thick[k] || tree.Below[k] > thinBorder; !thick[k] {
			nodeAt[k] = int32(thin)
			thin++
		} else if p != none {
			thick[p] = true
			if frontCost(pivots[k]+pivots[p], tree.Below[p]) <= frontCost(pivots[k], tree.Below[k])+frontCost(pivots[p], tree.Below[p]) {
				pivots[p], merged[k] = pivots[p]+pivots[k], true
				nodes--
			}
		}
	}
	for k, next := n-1, int32(nodes); k >= 0; k-- {
		if merged[k] {
			nodeAt[k] = nodeAt[tree.Parent[k]]
		} else if thick[k] {
			next--
			nodeAt[k] = next
		}
	}
	return nodeAt, thin, nodes
}
