// Package order finds fill-reducing orderings of sparse symmetric matrices,
// and the elimination tree that goes with one.
package order

import "github.com/mpccfw/mpccfw/framework/sparse"

// Graph is an undirected graph without loops. A node stands for Weight rows of
// a matrix that are eliminated together.
type Graph struct {
	Start, Adjacent []int32
	Weight          []int32
	// Once Done is closed, an ordering that is under way takes the remaining nodes as they come.
	Done <-chan struct{}
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Weight) }

// Neighbours returns the nodes adjacent to v, in no particular order.
func (g *Graph) Neighbours(v int32) []int32 { return g.Adjacent[g.Start[v]:g.Start[v+1]] }

// NewGraph returns the graph of a symmetric matrix, given by one triangle, in
// which row i belongs to the node nodeOf[i].
func NewGraph(triangle sparse.Pattern, nodeOf []int32, nodes int) Graph {
	g := Graph{Start: make([]int32, nodes+2), Weight: make([]int32, nodes)}
	edges := func(visit func(u, v int32)) {
		for i, u := range nodeOf {
			for _, j := range triangle.Row(i) {
				if v := nodeOf[j]; u != v {
					visit(u, v)
				}
			}
		}
	}
	for _, v := range nodeOf {
		g.Weight[v]++
	}
	edges(func(u, v int32) { g.Start[u+2]++; g.Start[v+2]++ })
	for v := range nodes {
		g.Start[v+2] += g.Start[v+1]
	}
	g.Adjacent = make([]int32, g.Start[nodes+1])
	next := g.Start[1:]
	edges(func(u, v int32) {
		g.Adjacent[next[u]], g.Adjacent[next[v]] = v, u
		next[u]++
		next[v]++
	})
	g.Start = g.Start[:nodes+1]
	g.dropRepeatedEdges()
	return g
}

func (g *Graph) dropRepeatedEdges() {
	seenFrom, kept, from := filled(g.Nodes(), none), g.Adjacent[:0], int32(0)
	for v := range int32(g.Nodes()) {
		for _, u := range g.Adjacent[from:g.Start[v+1]] {
			if seenFrom[u] != v {
				seenFrom[u], kept = v, append(kept, u)
			}
		}
		from, g.Start[v+1] = g.Start[v+1], int32(len(kept))
	}
	g.Adjacent = kept
}

const none = -1

func filled(n int, value int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// Inverse returns the position of each node in an ordering.
func Inverse(ordering []int32) []int32 {
	position := make([]int32, len(ordering))
	for k, v := range ordering {
		position[v] = int32(k)
	}
	return position
}
