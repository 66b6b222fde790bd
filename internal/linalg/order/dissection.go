package order

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// leafNodes is the size of a part that is left to minimum degree.
const leafNodes = 200

// NestedDissection returns the nodes in the order of elimination. Separators are
// levels of a breadth-first search, after George and Liu, "An Automatic Nested
// Dissection Algorithm for Irregular Finite Element Problems". That is cheap, and
// good on meshes; on other graphs it can be far worse than minimum degree.
func NestedDissection(g Graph) []int32 {
	n, dense := g.Nodes(), denseDegree(g)
	d := dissection{Graph: g, level: filled(n, outside), queue: make([]int32, 0, n), best: make([]int32, 0, n), borders: make([]bool, n), leads: make([]bool, n)}
	var nodes []int32
	for v := range int32(n) {
		if degree := g.Start[v+1] - g.Start[v]; degree > 1 && degree <= dense {
			nodes = append(nodes, v)
		}
	}
	d.dissect(nodes)
	slices.Reverse(d.separators)
	return MinimumDegreeBefore(g, d.separators)
}

const (
	unreached = -1
	outside   = -2 // of the part being searched
)

type dissection struct {
	Graph
	separators []int32 // each before those of its parts

	level   []int32
	queue   []int32 // the last search, level by level
	leads   []bool  // whether a node has a neighbour in the next level
	borders []bool  // whether a node is next to the separator that cut off its part
	best    []int32 // the nodes before the best cut so far, in it, and after it
}

// A cut is a run of a search's queue.
type cut struct {
	from, to int
	cost     float64
}

// dissect splits some nodes into connected parts, and those by separators.
func (d *dissection) dissect(nodes []int32) {
	if len(nodes) <= leafNodes || parallel.IsClosed(d.Done) {
		return
	}
	d.mark(nodes, unreached)
	var ends []int
	parts := d.best[:0]
	for k, v := range nodes {
		if d.level[v] == unreached {
			d.search(nodes[k : k+1])
			parts = append(parts, d.queue...)
			ends = append(ends, len(parts))
		}
	}
	copy(nodes, parts)
	d.mark(nodes, outside)
	from := 0
	for _, to := range ends {
		if to-from > leafNodes {
			d.bisect(nodes[from:to])
		}
		from = to
	}
}

// bisect tries searches from the previous separator, which give cuts parallel to
// it, and from two nodes far apart.
func (d *dissection) bisect(part []int32) {
	var border []int32
	for _, v := range part {
		if d.borders[v] {
			border, d.borders[v] = append(border, v), false
		}
	}
	best := cut{cost: math.Inf(1)}
	try := func(sources ...int32) (farthest int32) {
		d.mark(part, unreached)
		d.search(sources)
		if c := d.cheapestLevel(); c.cost < best.cost {
			best, d.best = d.trim(c), append(d.best[:0], d.queue...)
		}
		return d.queue[len(part)-1]
	}
	try(try(part[len(part)-1]))
	if len(border) > 0 {
		try(border...)
	}
	d.mark(part, outside)
	if best.to == 0 {
		return
	}
	copy(part, d.best)
	d.separators = append(d.separators, part[best.from:best.to]...)
	for _, v := range part[best.from:best.to] {
		for _, u := range d.Neighbours(v) {
			d.borders[u] = true
		}
	}
	d.dissect(part[:best.from])
	d.dissect(part[best.to:])
}

func (d *dissection) mark(nodes []int32, level int32) {
	for _, v := range nodes {
		d.level[v] = level
	}
}

func (d *dissection) search(sources []int32) {
	d.mark(sources, 0)
	d.queue = append(d.queue[:0], sources...)
	queue, level := d.queue, d.level
	for k := 0; k < len(queue); k++ {
		v, leads := queue[k], false
		next := level[v] + 1
		for _, u := range d.Neighbours(v) {
			if level[u] == unreached {
				level[u], queue = next, append(queue, u)
			}
			leads = leads || level[u] == next
		}
		d.leads[v] = leads
	}
	d.queue = queue
}

// cheapestLevel weighs the size of a separator against the balance of its sides.
func (d *dissection) cheapestLevel() cut {
	best := cut{cost: math.Inf(1)}
	for from, to := 0, 0; to < len(d.queue); from = to {
		nodes, weight := 0, int32(0)
		for ; to < len(d.queue) && d.level[d.queue[to]] == d.level[d.queue[from]]; to++ {
			if v := d.queue[to]; d.leads[v] {
				nodes, weight = nodes+1, weight+d.Weight[v]
			}
		}
		before, after := to-nodes, len(d.queue)-to
		if cost := float64(weight) / (float64(before) * float64(after)); cost < best.cost && leastShare*min(before, after) >= len(d.queue) {
			best = cut{from, to, cost}
		}
	}
	return best
}

// Each side has at least one node in so many, which bounds the depth of the dissection.
const leastShare = 8

// trim moves the nodes that lead nowhere out of a level.
func (d *dissection) trim(c cut) cut {
	for k := c.from; k < c.to; k++ {
		if !d.leads[d.queue[k]] {
			d.queue[c.from], d.queue[k] = d.queue[k], d.queue[c.from]
			c.from++
		}
	}
	return c
}
