package branch

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// A cut is a bound on entry k of the variables, or for k ≥ n on row k − n.
type cut struct {
	k       int32
	isUpper bool
	value   float64
}

// excess returns how far a value is beyond the cut.
func (c cut) excess(v float64) float64 {
	if c.isUpper {
		return v - c.value
	}
	return c.value - v
}

// ends returns the bound that the cut would move, and the one that it would move towards.
func (c cut) ends(b optimality.Box) (near, far *float64) {
	if c.isUpper {
		return &b.Upper[c.k], &b.Lower[c.k]
	}
	return &b.Lower[c.k], &b.Upper[c.k]
}

// A choice is two cuts, of which every feasible point meets one.
type choice [2]cut

// A domain is what a node allows of each variable and each row.
type domain struct {
	imposed optimality.Box // by the model and the cuts: the bounds of the relaxation
	implied optimality.Box // what follows from those
}

func (d *domain) set(from *domain) {
	d.imposed.Lower, d.imposed.Upper = append(d.imposed.Lower[:0], from.imposed.Lower...), append(d.imposed.Upper[:0], from.imposed.Upper...)
	d.implied.Lower, d.implied.Upper = append(d.implied.Lower[:0], from.implied.Lower...), append(d.implied.Upper[:0], from.implied.Upper...)
}

func (d *domain) has(c cut) bool {
	near, _ := c.ends(d.imposed)
	return c.excess(*near) <= 0
}

// A space is the model's choices and linear rows, by which one bound implies others.
type space struct {
	n        int
	units    []float64 // of each variable and row
	pairs    []choice  // a pair has one for each finite bound of its variable
	integers []int

	isInteger []bool
	pairsOf   [][]int32
	rows      sparse.Matrix // if they are all linear
	offset    []float64
	rowsOf    sparse.Pattern

	changed  []int32
	isQueued []bool
	waiting  []int32 // rows
	isEmpty  bool
}

// An implied bound counts only if it is clear of rounding by so many natural units.
const margin = 1e-6

func newSpace(s *framework.Structure, natural framework.Factors, integers []int, linear *affine.Model) (*space, *domain) {
	n, size := s.Variables(), s.Variables()+s.Rows()
	p := &space{n: n, integers: integers, isInteger: make([]bool, size), pairsOf: make([][]int32, size), isQueued: make([]bool, s.Rows())}
	for _, factor := range slices.Concat(natural.Variables, natural.Rows) {
		p.units = append(p.units, 1/factor)
	}
	if linear != nil {
		p.rows, p.offset = linear.Jacobian, linear.Offset
		p.rowsOf, _ = p.rows.Transpose()
	}
	box := optimality.Box{Lower: slices.Concat(s.Lower, s.RowLower), Upper: slices.Concat(s.Upper, s.RowUpper)}
	for _, pair := range s.Pairs {
		j, i := int32(pair.Variable), int32(n+pair.Row)
		box.Lower[i], box.Upper[i] = math.Inf(-1), math.Inf(1)
		for _, c := range [...]choice{{{j, true, s.Lower[j]}, {i, true, 0}}, {{j, false, s.Upper[j]}, {i, false, 0}}} {
			if near, _ := c[1].ends(box); math.IsInf(c[0].value, 0) {
				*near = 0
			} else if s.Lower[j] < s.Upper[j] {
				p.pairsOf[j], p.pairsOf[i] = append(p.pairsOf[j], int32(len(p.pairs))), append(p.pairsOf[i], int32(len(p.pairs)))
				p.pairs = append(p.pairs, c)
			}
		}
	}
	for _, j := range integers {
		p.isInteger[j], box.Lower[j], box.Upper[j] = true, math.Ceil(box.Lower[j]-margin), math.Floor(box.Upper[j]+margin)
	}
	root := new(domain)
	root.set(&domain{box, box})
	return p, root
}

// narrowAll draws the first conclusions, and reports whether any point may be left.
func (p *space) narrowAll(d *domain) bool {
	for k, lower := range d.implied.Lower {
		p.changed, p.isEmpty = append(p.changed, int32(k)), p.isEmpty || lower > d.implied.Upper[k]
	}
	return p.narrow(d)
}

// narrow adds cuts and what follows from them, and reports whether any point may be left.
func (p *space) narrow(d *domain, cuts ...cut) bool {
	for _, c := range cuts {
		p.impose(d, c)
	}
	for left := 3 * len(d.implied.Lower); len(p.changed)+len(p.waiting) > 0; left-- {
		for len(p.changed) > 0 {
			k := p.changed[len(p.changed)-1]
			p.changed = p.changed[:len(p.changed)-1]
			p.heed(d, k)
		}
		if len(p.waiting) > 0 {
			i := p.waiting[0]
			if p.waiting, p.isQueued[i] = p.waiting[1:], false; left > 0 && !p.isEmpty {
				p.propagate(d, int(i))
			}
		}
	}
	isEmpty := p.isEmpty
	p.isEmpty = false
	return !isEmpty
}

func (p *space) impose(d *domain, c cut) {
	near, far := c.ends(d.imposed)
	if c.excess(*far) > 0 {
		p.isEmpty = true
	} else if c.excess(*near) > 0 {
		*near = c.value
		p.imply(d, c, 0)
	}
}

// imply tightens an implied bound, if by more than a share of its range.
func (p *space) imply(d *domain, c cut, share float64) {
	near, far := c.ends(d.implied)
	switch gain := c.excess(*near); {
	case !(gain > 0):
	case c.excess(*far) > p.marginAt(c):
		p.isEmpty = true
	case share == 0 || gain > share*max(min(math.Abs(*near-*far), p.units[c.k]+math.Abs(c.value)), margin*p.units[c.k]):
		*near, p.changed = c.value, append(p.changed, c.k)
	}
}

func (p *space) marginAt(c cut) float64 { return margin * max(p.units[c.k], math.Abs(c.value)) }

// heed settles the choices that the bounds of an entry rule one side out of, and has its rows looked at.
func (p *space) heed(d *domain, k int32) {
	for _, number := range p.pairsOf[k] {
		for side, c := range p.pairs[number] {
			if _, far := c.ends(d.implied); c.excess(*far) > p.marginAt(c) {
				p.impose(d, p.pairs[number][1-side])
			}
		}
	}
	queue := func(i int32) {
		if !p.isQueued[i] {
			p.isQueued[i], p.waiting = true, append(p.waiting, i)
		}
	}
	if p.offset == nil {
		return
	} else if int(k) >= p.n {
		queue(k - int32(p.n))
		return
	}
	for _, i := range p.rowsOf.Row(int(k)) {
		queue(i)
	}
}

// A total is a sum of bounds, of which some may be infinite.
type total struct {
	finite, size float64
	infinite     int
}

func (t *total) add(term float64) {
	if math.IsInf(term, 0) {
		t.infinite++
	} else {
		t.finite, t.size = t.finite+term, t.size+math.Abs(term)
	}
}

// without returns the sum of the other terms, and whether that is finite.
func (t *total) without(term float64) (float64, bool) {
	if math.IsInf(term, 0) {
		return t.finite, t.infinite == 1
	}
	return t.finite - term, t.infinite == 0
}

// propagate bounds each term of a linear row, and the row itself, by the others.
func (p *space) propagate(d *domain, i int) {
	const worthwhile, rounding, vast = 0.05, 1e-12, 1e9
	cols, values := p.rows.Entries(i)
	lower, upper := d.implied.Lower, d.implied.Upper
	each := func(visit func(k int32, a, least, most float64)) {
		for at, j := range cols {
			if a := values[at]; a > 0 {
				visit(j, a, a*lower[j], a*upper[j])
			} else if a < 0 {
				visit(j, a, a*upper[j], a*lower[j])
			}
		}
		visit(int32(p.n+i), -1, -upper[p.n+i], -lower[p.n+i])
	}
	low, high := total{finite: p.offset[i], size: math.Abs(p.offset[i])}, total{finite: p.offset[i], size: math.Abs(p.offset[i])}
	each(func(_ int32, _, least, most float64) { low.add(least); high.add(most) })
	if low.infinite > 1 && high.infinite > 1 {
		return
	}
	bound := func(c cut) {
		switch {
		case !(math.Abs(c.value) < vast*p.units[c.k]):
		case !p.isInteger[c.k]:
			p.imply(d, c, worthwhile)
		case c.isUpper:
			p.impose(d, cut{c.k, true, math.Floor(c.value + p.marginAt(c))})
		default:
			p.impose(d, cut{c.k, false, math.Ceil(c.value - p.marginAt(c))})
		}
	}
	each(func(k int32, a, least, most float64) {
		if rest, finite := low.without(least); finite {
			bound(cut{k, a > 0, (rounding*low.size - rest) / a})
		}
		if rest, finite := high.without(most); finite {
			bound(cut{k, a < 0, (-rounding*high.size - rest) / a})
		}
	})
}
