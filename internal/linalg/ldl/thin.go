package ldl

import "math"

// A thin node is eliminated where it is stored, with its diagonal block as the
// pivot. That block becomes its inverse, and the rest of its columns become L.

// eliminateThin changes nothing, and says so, if the pivot is not stable.
func (f *factors) eliminateThin(v *node, inertia *Inertia) bool {
	if v.width() == 2 {
		return f.eliminatePair(v, inertia)
	}
	values, targets := f.values, f.targets[v.listed:]
	column := values[f.start[v.first]:f.start[v.end]]
	a, u := column[0], column[1:]
	if size := math.Abs(a); !(largestOf(u) <= f.maxGrowth*size && size > f.negligible) {
		return false
	}
	inverse := 1 / a
	for column[0] = inverse; len(u) > 0; u, targets = u[1:], targets[len(u):] {
		l := u[0] * inverse
		for k, at := range targets[:len(u)] {
			values[at] -= l * u[k]
		}
		u[0] = l
	}
	inertia.count(a)
	return true
}

func (f *factors) eliminatePair(pair *node, inertia *Inertia) bool {
	values, targets := f.values, f.targets[pair.listed:]
	first, second := values[f.start[pair.first]:f.start[pair.first+1]], values[f.start[pair.first+1]:f.start[pair.end]]
	pivot, u, v := block{first[0], first[1], second[0]}, first[2:], second[1:]
	if !(pivot.growth(largestOf(u), largestOf(v), f.negligible) <= f.maxGrowth) {
		return false
	}
	inverse := pivot.inverse()
	for first[0], first[1], second[0] = inverse.a, inverse.b, inverse.c; len(u) > 0; u, v, targets = u[1:], v[1:], targets[len(u):] {
		v = v[:len(u)]
		l, m := inverse.times(u[0], v[0])
		for k, at := range targets[:len(u)] {
			values[at] -= l*u[k] + m*v[k]
		}
		u[0], v[0] = l, m
	}
	inertia.countBlock(pivot)
	return true
}

// largestOf compares bits, since integers have a maximum without a branch.
func largestOf(x []float64) float64 {
	largest := uint64(0)
	for k := range x {
		largest = max(largest, math.Float64bits(x[k])<<1)
	}
	return math.Float64frombits(largest >> 1)
}

// forwardThin applies L⁻¹ and D⁻¹ of some consecutive thin nodes.
func (f *factors) forwardThin(x []float64, nodes []node) {
	for k := range nodes {
		v := &nodes[k]
		border, values, own := f.border(v), f.values[f.start[v.first]:], x[v.first]
		if v.width() == 1 {
			x[v.first] = own * values[0]
			for e, l := range values[1:][:len(border)] {
				x[border[e]] -= l * own
			}
			continue
		}
		other, second := x[v.first+1], values[len(border)+2:]
		x[v.first], x[v.first+1] = block{values[0], values[1], second[0]}.times(own, other)
		l, m := values[2:][:len(border)], second[1:][:len(border)]
		for e, i := range border {
			x[i] -= l[e]*own + m[e]*other
		}
	}
}

// backwardThin applies their L⁻ᵀ.
func (f *factors) backwardThin(x []float64, nodes []node) {
	for k := len(nodes) - 1; k >= 0; k-- {
		v := &nodes[k]
		border, values, own := f.border(v), f.values[f.start[v.first]:], x[v.first]
		if v.width() == 1 {
			l := values[1:][:len(border)]
			for e := len(border) - 1; e >= 0; e-- { // the nearest row was the last to be ready
				own -= l[e] * x[border[e]]
			}
			x[v.first] = own
			continue
		}
		other, l, m := x[v.first+1], values[2:][:len(border)], values[len(border)+3:][:len(border)]
		for e := len(border) - 1; e >= 0; e-- {
			known := x[border[e]]
			own, other = own-l[e]*known, other-m[e]*known
		}
		x[v.first], x[v.first+1] = own, other
	}
}
