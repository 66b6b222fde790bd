package report

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// highlighted returns the variants that get a look of their own, in the order of
// the ranking: the best few, and the rivals, which are what a reader looks for.
func (r *results) highlighted(best int) (variants []*variant) {
	if r.areChosen {
		return r.variants
	}
	for rank, v := range r.ranked {
		if rank < best || v.factors == nil {
			variants = append(variants, v)
		}
	}
	if len(variants)+1 == len(r.ranked) { // one alone is no background
		return r.ranked
	}
	return variants
}

// profile is that of Dolan and Moré, "Benchmarking Optimization Software with
// Performance Profiles". Its axes count doublings and quarters. The highlighted
// variants' curves come first.
func (r *results) profile(m metric, highlighted []*variant) figure {
	const points, markers = 200, 4
	doublings := 1.0
	for _, v := range r.ranked {
		if ratios := v.ratios[m]; len(ratios) > 0 {
			doublings = max(doublings, min(math.Log2(1.1*ratios[len(ratios)-1]), 10))
		}
	}
	f := figure{
		name: "profile-" + metricNames[m],
		x:    axis{metricNames[m] + ", as a multiple of the least", 0, doublings, func(k float64) string { return fmt.Sprint(math.Exp2(k)) }, 6},
		y:    axis{"share of the problems", 0, 4.08, func(k float64) string { return fmt.Sprintf("%g%%", 25*k) }, 5},
	}
	var rest []curve
	listed := r.ranked
	if r.areChosen {
		listed = r.variants
	}
	for _, v := range listed {
		ratios := v.ratios[m]
		at := func(position float64) point {
			within := sort.SearchFloat64s(ratios, math.Exp2(position*doublings)*(1+1e-12))
			return point{X: position * doublings, Y: 4 * float64(within) / float64(len(r.problems))}
		}
		c := curve{label: v.name, line: []point{at(0)}, style: v.style}
		turn := slices.Index(highlighted, v)
		for k := 1; k <= points; k++ {
			if last, next := c.line[len(c.line)-1], at(float64(k)/points); next.Y != last.Y || k == points {
				c.line = append(c.line, point{X: next.X, Y: last.Y}, next)
			}
		}
		switch {
		case len(ratios) == 0 && v.best > 0: // a rival that does not say
		case turn < 0:
			c.style = background
			rest = append(rest, c)
		default:
			for k := range markers { // staggered, so that curves that coincide still show
				c.markers = append(c.markers, at((float64(k)+(float64(turn)+0.5)/float64(len(highlighted)))/markers))
			}
			f.curves = append(f.curves, c)
		}
	}
	f.curves = append(f.curves, rest...)
	return f
}
