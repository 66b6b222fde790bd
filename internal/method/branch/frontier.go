package branch

import (
	"container/heap"
	"math"
)

// A node is a part of the model: the cuts on the way from the root.
type node struct {
	*path
	bound float64
	from  *warmth
	// The split that made it, to learn from.
	number         int32
	side           int
	distance, base float64
}

type path struct {
	cut
	parent *path
	depth  int
}

func (p *path) cuts(into []cut) []cut {
	for ; p.parent != nil; p = p.parent {
		into = append(into, p.cut)
	}
	return into
}

// The frontier is the nodes that wait. It gives the least bound first. Once it is full it gives the newest, of which there is at most one for each depth.
type frontier struct {
	byBound byBound
	newest  []*node
	room    int
}

func (f *frontier) len() int { return len(f.byBound) + len(f.newest) }

func (f *frontier) push(n *node) {
	if len(f.byBound) < f.room {
		heap.Push(&f.byBound, n)
	} else {
		f.newest = append(f.newest, n)
	}
}

func (f *frontier) pop() (n *node) {
	if last := len(f.newest) - 1; last >= 0 {
		n, f.newest = f.newest[last], f.newest[:last]
		return n
	}
	return heap.Pop(&f.byBound).(*node)
}

func (f *frontier) bound() float64 {
	least := math.Inf(1)
	if len(f.byBound) > 0 {
		least = f.byBound[0].bound
	}
	for _, n := range f.newest {
		least = min(least, n.bound)
	}
	return least
}

type byBound []*node

func (h byBound) Len() int { return len(h) }
func (h byBound) Less(a, b int) bool {
	return h[a].bound < h[b].bound || h[a].bound == h[b].bound && h[a].depth > h[b].depth
}
func (h byBound) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h *byBound) Push(n any)   { *h = append(*h, n.(*node)) }
func (h *byBound) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
