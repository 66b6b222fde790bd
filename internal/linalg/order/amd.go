package order

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// MinimumDegree returns the nodes in the order of elimination, by Amestoy, Davis
// and Duff, "An Approximate Minimum Degree Ordering Algorithm". Nearly dense
// nodes, which would make it quadratic, come last.
func MinimumDegree(g Graph) []int32 { return MinimumDegreeBefore(g, nil) }

// MinimumDegreeBefore ends with the held nodes, in their order, and then the dense
// ones. The held nodes count in the degrees of the others.
func MinimumDegreeBefore(g Graph, held []int32) []int32 {
	q, dense := newQuotient(g, held)
	ordering := make([]int32, 0, g.Nodes())
	for len(ordering)+len(held)+len(dense) < g.Nodes() {
		if parallel.IsClosed(g.Done) {
			return Natural(g.Nodes())
		}
		pivot := q.popMinimum()
		members := q.formElement(pivot)
		q.measureOutside(pivot, members)
		for _, v := range members {
			q.prune(v, pivot)
		}
		for _, v := range members {
			q.mergeTwins(v)
		}
		q.finishElement(pivot, members)
		for v := pivot; v != none; v = q.nodes[v].follower {
			ordering = append(ordering, v)
		}
	}
	return append(append(ordering, held...), dense...)
}

// Natural returns so many nodes in their own order.
func Natural(nodes int) []int32 {
	ordering := make([]int32, nodes)
	for v := range ordering {
		ordering[v] = int32(v)
	}
	return ordering
}

// quotient is the graph during elimination. An eliminated node lives on as an
// element: the clique of the variables that it reached.
type quotient struct {
	nodes     []node
	lists     []int32 // a variable's elements then its variables; an element's members
	remaining int32   // the weight not yet eliminated

	byDegree []int32 // the first variable of each degree
	lowest   int32   // no variable has a lower degree
	byHash   []int32
	seen     []int32 // for comparing lists
	lastSeen int32
}

type node struct {
	start, length int32
	elements      int32 // how many entries of a variable's list are elements
	weight        int32 // 0 once merged, absorbed or set aside; for an element, that of its members
	degree        int32 // of a variable; for an element, its weight outside the current pivot
	pivot         int32 // the last pivot that reached the node
	isElement     bool
	isHeld        bool // never a pivot, nor merged

	next, previous         int32 // in byDegree; while a pivot is worked on, next in byHash and the hash
	follower, lastFollower int32 // the variables that are eliminated with this one
}

func denseDegree(g Graph) int32 { return int32(max(16, 10*math.Sqrt(float64(g.Nodes())))) }

// IsDense reports whether an ordering puts a node last for its degree.
func (g *Graph) IsDense(v int32) bool { return g.Start[v+1]-g.Start[v] > denseDegree(*g) }

func newQuotient(g Graph, held []int32) (q *quotient, dense []int32) {
	n := g.Nodes()
	q = &quotient{nodes: make([]node, n), byHash: filled(n, none), seen: make([]int32, n)}
	q.lists = append(make([]int32, 0, 2*len(g.Adjacent)), g.Adjacent...)
	limit := denseDegree(g)
	for v := range int32(n) {
		q.nodes[v] = node{start: g.Start[v], length: g.Start[v+1] - g.Start[v], pivot: none, follower: none, lastFollower: v}
		if q.nodes[v].length > limit {
			dense = append(dense, v)
			continue
		}
		q.nodes[v].weight = g.Weight[v]
		q.remaining += g.Weight[v]
	}
	for _, v := range held {
		q.nodes[v].isHeld = true
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return int(q.nodes[u].length - q.nodes[v].length) })
	q.byDegree = filled(int(q.remaining)+1, none)
	for v := range int32(n) {
		if q.nodes[v].weight > 0 {
			for _, u := range g.Neighbours(v) {
				q.nodes[v].degree += q.nodes[u].weight
			}
			q.link(v)
		}
	}
	return q, dense
}

func (q *quotient) list(v int32) []int32 { return q.lists[q.nodes[v].start:][:q.nodes[v].length] }

func (q *quotient) link(v int32) {
	n := &q.nodes[v]
	if n.isHeld {
		return
	}
	n.next, n.previous = q.byDegree[n.degree], none
	if n.next != none {
		q.nodes[n.next].previous = v
	}
	q.byDegree[n.degree], q.lowest = v, min(q.lowest, n.degree)
}

func (q *quotient) unlink(v int32) {
	n := &q.nodes[v]
	if n.isHeld {
		return
	}
	if n.next != none {
		q.nodes[n.next].previous = n.previous
	}
	if n.previous != none {
		q.nodes[n.previous].next = n.next
	} else {
		q.byDegree[n.degree] = n.next
	}
}

func (q *quotient) popMinimum() int32 {
	for q.byDegree[q.lowest] == none {
		q.lowest++
	}
	v := q.byDegree[q.lowest]
	q.unlink(v)
	return v
}

// formElement turns the pivot into an element, which absorbs those that it touched.
func (q *quotient) formElement(pivot int32) (members []int32) {
	p, start := &q.nodes[pivot], len(q.lists)
	q.remaining -= p.weight
	p.isElement = true
	gather := func(variables []int32) {
		for _, v := range variables {
			if n := &q.nodes[v]; n.weight > 0 && !n.isElement && n.pivot != pivot {
				n.pivot = pivot
				q.unlink(v)
				q.lists = append(q.lists, v)
			}
		}
	}
	own := q.list(pivot)
	for _, e := range own[:p.elements] {
		if q.nodes[e].weight > 0 {
			gather(q.list(e))
			q.nodes[e].weight = 0
		}
	}
	gather(own[p.elements:])
	p.start = int32(start)
	return q.lists[start:]
}

// measureOutside finds, for each element that meets the new one, its weight outside it.
func (q *quotient) measureOutside(pivot int32, members []int32) {
	for _, v := range members {
		n := &q.nodes[v]
		for _, e := range q.list(v)[:n.elements] {
			element := &q.nodes[e]
			if element.pivot != pivot {
				element.pivot, element.degree = pivot, element.weight
			}
			element.degree -= n.weight
		}
	}
}

// prune removes from v's list what the new element covers, and bounds its degree outside that element.
func (q *quotient) prune(v, pivot int32) {
	n, list := &q.nodes[v], q.list(v)
	var kept, outside int32
	var hash uint32
	for _, e := range list[:n.elements] {
		if element := &q.nodes[e]; element.degree <= 0 {
			element.weight = 0 // wholly inside the new element
		} else if element.weight > 0 {
			list[kept], outside, hash = e, min(outside+element.degree, q.remaining), hash+uint32(e)
			kept++
		}
	}
	elements := kept
	for _, u := range list[n.elements:] {
		if other := &q.nodes[u]; other.weight > 0 && !other.isElement && other.pivot != pivot {
			list[kept], outside, hash = u, outside+other.weight, hash+uint32(u)
			kept++
		}
	}
	if kept == 0 && !n.isHeld { // eliminating v along with the pivot makes no fill
		q.remaining -= n.weight
		q.follow(pivot, v)
		return
	}
	// There is room for the pivot: it, or an element that it absorbed, was just dropped.
	list[kept], list[elements] = list[elements], list[0]
	list[0] = pivot
	n.length, n.elements, n.degree = kept+1, elements+1, min(n.degree, outside)
	if !n.isHeld {
		n.previous = int32(hash % uint32(len(q.byHash)))
		n.next, q.byHash[n.previous] = q.byHash[n.previous], v
	}
}

// follow takes v out of the graph, to be eliminated right after leader.
func (q *quotient) follow(leader, v int32) {
	l := &q.nodes[leader]
	q.nodes[l.lastFollower].follower, l.lastFollower = v, q.nodes[v].lastFollower
	q.nodes[v].weight = 0
}

// mergeTwins joins the variables in v's hash bucket that have the same list.
func (q *quotient) mergeTwins(v int32) {
	if q.nodes[v].weight == 0 || q.nodes[v].isHeld {
		return
	}
	bucket := &q.byHash[q.nodes[v].previous]
	for u := *bucket; u != none && q.nodes[u].next != none; u = q.nodes[u].next {
		leader := &q.nodes[u]
		if leader.weight == 0 {
			continue
		}
		q.lastSeen++
		for _, x := range q.list(u) {
			q.seen[x] = q.lastSeen
		}
		unseen := func(x int32) bool { return q.seen[x] != q.lastSeen }
		for w := leader.next; w != none; w = q.nodes[w].next {
			if twin := &q.nodes[w]; twin.weight > 0 && twin.length == leader.length && !slices.ContainsFunc(q.list(w), unseen) {
				leader.weight += twin.weight
				q.follow(u, w)
			}
		}
	}
	*bucket = none
}

// finishElement settles the members of the new element and their degrees.
func (q *quotient) finishElement(pivot int32, members []int32) {
	p := &q.nodes[pivot]
	members = slices.DeleteFunc(members, func(v int32) bool { return q.nodes[v].weight == 0 })
	p.length, p.weight = int32(len(members)), 0
	q.lists = q.lists[:p.start+p.length]
	for _, v := range members {
		p.weight += q.nodes[v].weight
	}
	for _, v := range members {
		n := &q.nodes[v]
		n.degree = min(n.degree+p.weight, q.remaining) - n.weight
		q.link(v)
	}
}
