package ldl

import "slices"

// layOut decides where each entry is stored. It goes through the columns, and in
// each meets the thin nodes whose borders have it.
func (a *analysis) layOut(columns permuted) {
	n, fill := len(a.position), int32(len(columns.rows))
	reaching, passed := newLists(n, len(a.nodes)), make([]int32, len(a.nodes)) // so many of a node's border
	targets, inThin := int32(0), int32(0)
	for k := range a.nodes {
		if v := &a.nodes[k]; v.isThin {
			v.listed, targets, inThin = targets, targets+v.height()*(v.height()+1)/2, inThin+v.width()*(v.height()+2)
			if v.height() > 0 {
				reaching.push(a.border(v)[0], int32(k))
			}
		}
	}
	a.start, a.targets, a.sources = make([]int32, n+1), make([]int32, targets), make([]int32, 0, max(fill, inThin)+fill/2)

	ends := make([]int32, n) // one past the place of each row's latest entry
	for k := range a.nodes {
		v := &a.nodes[k]
		if !v.isThin {
			v.listed = int32(len(a.thickRows))
		}
		for j := v.first; j < v.end; j++ {
			start := a.start[j]
			place := func(i int32) int32 {
				if ends[i] <= start {
					a.sources = append(a.sources, fill)
					if ends[i] = int32(len(a.sources)); !v.isThin {
						a.thickRows = append(a.thickRows, i)
					}
				}
				return ends[i] - 1
			}
			if v.isThin {
				place(j)
				place(v.end - 1)
				for _, i := range a.border(v) {
					place(i)
				}
			}
			for e := columns.start[j]; e < columns.start[j+1]; e++ {
				at := place(columns.rows[e])
				a.sources[at] = columns.sources[e]
			}
			for below := reaching.pop(j); below != none; below = reaching.pop(j) {
				u, done := &a.nodes[below], passed[below]
				rest, targets := a.border(u)[done:], a.targets[u.listed+done*(2*u.height()-done+1)/2:]
				for e, i := range rest {
					targets[e] = place(i)
				}
				if passed[below]++; len(rest) > 1 {
					reaching.push(rest[1], below)
				}
			}
			a.start[j+1] = int32(len(a.sources))
		}
	}
	a.setApart()
}

// setApart points the lanes' updates of the trunk to places of their own.
func (a *analysis) setApart() {
	const cacheLine = 8
	trunk := &a.sections[len(a.sections)-1]
	if trunk.apart = int32(len(a.sources)); len(a.sections) == 1 {
		return
	}
	first := a.start[a.firstColumn(trunk.first)]
	places := slices.Repeat([]int32{none}, len(a.sources)-int(first))
	for s := range a.sections[:len(a.sections)-1] {
		lane := &a.sections[s]
		lane.apart = trunk.apart + cacheLine
		for k := lane.first; k < lane.thick; k++ {
			v := &a.nodes[k]
			targets := a.targets[v.listed:][:v.height()*(v.height()+1)/2]
			for e := len(targets) - 1; e >= 0 && targets[e] >= first; e-- {
				place := &places[targets[e]-first]
				if *place < lane.apart {
					*place, lane.shared = lane.apart+int32(len(lane.shared)), append(lane.shared, targets[e])
				}
				targets[e] = *place
			}
		}
		trunk.apart = lane.apart + int32(len(lane.shared))
	}
}

// rowsOf returns the rows of the entries in a thick node's column.
func (a *analysis) rowsOf(v *node, j int32) []int32 {
	return a.thickRows[v.listed+a.start[j]-a.start[v.first]:][:a.start[j+1]-a.start[j]]
}
