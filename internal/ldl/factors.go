package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/kernel"
)

// factors is L and D, as a sequence of dense panels.
type factors struct {
	panels  []panel
	rows    []int32
	values  []float64
	inverse kernel.Pivots // D⁻¹, in the order of elimination; zero for a zero pivot
	inertia Inertia
	work    []float64
}

// A panel is some consecutive columns of L, from their diagonal down. The
// entries on and above the diagonal are not used.
type panel struct {
	firstValue    int
	firstRow      int32
	height, width int32
}

func (f *factors) reset(a *analysis) {
	f.panels, f.rows, f.values = f.panels[:0], f.rows[:0], slices.Grow(f.values[:0], a.entries)
	f.inverse, f.inertia = f.inverse.Slice(0, 0), Inertia{}
}

func (f *factors) store(front *front) {
	n := front.size
	for from := 0; from < front.done; {
		to := min(from+panelWidth, front.done)
		if front.d.Below[to-1] != 0 {
			to++
		}
		f.panels = append(f.panels, panel{len(f.values), int32(len(f.rows) + from), int32(n - from), int32(to - from)})
		for j := from; j < to; j++ {
			f.values = append(f.values, front.values[j*n+from:(j+1)*n]...)
		}
		from = to
	}
	f.rows = append(f.rows, front.rows...)
	f.invert(front.d.Slice(0, front.done))
	if n > len(f.work) {
		resize(&f.work, n)
	}
}

// invert appends the inverses of some pivots, and counts their eigenvalues' signs.
func (f *factors) invert(d kernel.Pivots) {
	add := func(diagonal, below, sign float64) {
		f.inverse.Diagonal, f.inverse.Below = append(f.inverse.Diagonal, diagonal), append(f.inverse.Below, below)
		switch {
		case sign > 0:
			f.inertia.Positive++
		case sign < 0:
			f.inertia.Negative++
		default:
			f.inertia.Zero++
		}
	}
	for p := 0; p < len(d.Diagonal); p++ {
		switch a, b := d.Diagonal[p], d.Below[p]; {
		case b != 0:
			p++
			c := d.Diagonal[p]
			det := a*c - b*b
			if det < 0 {
				add(c/det, -b/det, 1)
				add(a/det, 0, -1)
			} else {
				add(c/det, -b/det, a)
				add(a/det, 0, a)
			}
		case a != 0:
			add(1/a, 0, a)
		default:
			add(0, 0, 0)
		}
	}
}

func (f *factors) gather(p panel, x []float64) (rows []int32, l, w []float64) {
	rows, w = f.rows[p.firstRow:][:p.height], f.work[:p.height]
	for k, i := range rows {
		w[k] = x[i]
	}
	return rows, f.values[p.firstValue:][:int(p.height)*int(p.width)], w
}

// solve overwrites x with (LDLᵀ)⁻¹x.
func (f *factors) solve(x []float64) {
	var scaled [panelWidth + 1]float64
	pivot := 0
	for _, p := range f.panels {
		rows, l, w := f.gather(p, x)
		height, width := len(rows), int(p.width)
		for j := range width - 1 {
			rest, factor := w[j+1:width], w[j]
			for i, v := range l[j*height+j+1:][:len(rest)] {
				rest[i] -= v * factor
			}
		}
		kernel.SubMul(w[width:], l[width:], height, w[:width])
		f.inverse.Slice(pivot, pivot+width).MulRow(scaled[:], w, 1)
		copy(w, scaled[:width])
		for k, i := range rows {
			x[i] = w[k]
		}
		pivot += width
	}
	for _, p := range slices.Backward(f.panels) {
		rows, l, w := f.gather(p, x)
		height := len(rows)
		for j := int(p.width) - 1; j >= 0; j-- {
			w[j] -= kernel.Dot(w[j+1:], l[j*height+j+1:])
			x[rows[j]] = w[j]
		}
	}
}
