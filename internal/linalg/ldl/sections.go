package ldl

import (
	"cmp"
	"slices"
)

const (
	// The sections do not depend on the number of threads, so neither does the order of any sum.
	mostLanes   = 4
	leastShared = 1e5  // nanoseconds; less does not pay for another thread
	imbalance   = 0.03 // of the work in subtrees
	// A large front in the trunk is shared too, but so much of its time is not.
	largeFront, serialInFront = 1e6, 0.4
)

// divide makes the sections, and returns the place of each node.
func (a *analysis) divide(nodes []sketch) (place []int32) {
	subtree := make([]float64, len(nodes))
	for k, v := range nodes {
		subtree[k], a.cost = subtree[k]+v.cost(), a.cost+v.cost()
		if v.parent != none {
			subtree[v.parent] += subtree[k]
		}
	}
	var lanes [][]int32
	if a.cost >= leastShared {
		lanes = split(nodes, subtree, a.cost)
	}
	trunk := int32(len(lanes))
	place = slices.Repeat([]int32{trunk}, len(nodes)) // at first, the section
	for lane, roots := range lanes {
		for _, root := range roots {
			place[root] = int32(lane)
		}
	}
	next := make([][2]int32, trunk+1) // for thin nodes and for thick ones; at first, their number
	kind := func(k int) *int32 {
		if nodes[k].isThin {
			return &next[place[k]][0]
		}
		return &next[place[k]][1]
	}
	for k, v := range slices.Backward(nodes) {
		if place[k] == trunk && v.parent != none {
			place[k] = place[v.parent]
		}
		*kind(k)++
	}
	first := int32(0)
	for s, count := range next {
		a.sections = append(a.sections, section{first: first, thick: first + count[0], end: first + count[0] + count[1]})
		next[s], first = [2]int32{first, first + count[0]}, a.sections[s].end
	}
	for k := range nodes {
		at := kind(k)
		place[k], *at = *at, *at+1
	}
	return place
}

// split returns the roots of each lane's subtrees. It moves the costliest root to the trunk again and again, and keeps the split that it
// expects to end first, after Geist and Ng, "Task Scheduling for Parallel Sparse Cholesky Factorization". Small subtrees only fill gaps.
func split(nodes []sketch, subtree []float64, total float64) (best [][]int32) {
	const tries, small = 2000, 1.0 / 256
	children := newLists(len(nodes), len(nodes))
	var roots, filling []int32
	offer := func(k int32) {
		if subtree[k] < small*total {
			filling = append(filling, k)
		} else {
			roots = append(roots, k)
		}
	}
	for k, v := range nodes {
		if v.parent == none {
			offer(int32(k))
		} else {
			children.push(v.parent, int32(k))
		}
	}
	var bestRoots, bestFilling []int32
	inLanes, inTrunk, soonest := total, 0.0, total*(1-imbalance)
	for range tries {
		slices.SortFunc(roots, func(a, b int32) int { return cmp.Or(cmp.Compare(subtree[b], subtree[a]), int(a-b)) })
		var loads [mostLanes]float64
		for _, root := range roots {
			loads[slices.Index(loads[:], slices.Min(loads[:]))] += subtree[root]
		}
		// Two threads and four count alike.
		onFour := max(slices.Max(loads[:]), inLanes/mostLanes)
		if end := (onFour+max(onFour, inLanes/2))/2 + inTrunk; end < soonest {
			bestRoots, bestFilling, soonest = append(bestRoots[:0], roots...), filling, end*(1-imbalance)
		}
		if len(roots) == 0 || inTrunk > soonest {
			break
		}
		top := roots[0]
		own := nodes[top].cost()
		if roots, inLanes, inTrunk = roots[1:], inLanes-own, inTrunk+own; own > largeFront {
			inTrunk -= (1 - serialInFront) * own
		}
		for child := children.pop(top); child != none; child = children.pop(top) {
			offer(child)
		}
	}
	return share(bestRoots, bestFilling, subtree)
}

// share deals the roots to the lanes, and fills those up with runs of small ones. The costliest lane comes first.
func share(roots, filling []int32, subtree []float64) (lanes [][]int32) {
	type lane struct {
		roots []int32
		load  float64
	}
	all, total := make([]lane, mostLanes), 0.0
	byLoad := func(a, b lane) int { return cmp.Compare(b.load, a.load) }
	add := func(l *lane, root int32) { l.roots, l.load = append(l.roots, root), l.load+subtree[root] }
	for _, root := range slices.Concat(roots, filling) {
		total += subtree[root]
	}
	for _, root := range roots {
		add(&all[mostLanes-1], root)
		slices.SortStableFunc(all, byLoad)
	}
	for _, root := range filling {
		if all[mostLanes-1].load >= total/mostLanes {
			slices.SortStableFunc(all, byLoad)
		}
		add(&all[mostLanes-1], root)
	}
	slices.SortStableFunc(all, byLoad)
	for _, l := range all {
		if l.roots != nil {
			lanes = append(lanes, l.roots)
		}
	}
	return lanes
}
