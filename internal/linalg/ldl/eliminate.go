package ldl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

const (
	// Pivots are sought in a window of so many columns before the rest of the front is updated,
	windowWidth = 128
	// and so many are found left-looking before the rest of the window is.
	batchWidth = 24
	// A 1×1 pivot that grows entries by no more than this is taken without looking for a better one.
	mildGrowth = 100
)

// An eliminator takes the stable pivots among a front's summed rows, and updates the rest.
type eliminator struct {
	*front
	limits
	updater kernel.Updater

	swaps      int
	windowEnd  int
	batchStart int       // the pivots from here on have not been applied to the window
	unscaled   []float64 // their columns of L·D, then two candidate columns
}

func (e *eliminator) eliminate(f *front) {
	ld := f.panel.Height
	e.front, e.batchStart, e.windowEnd = f, 0, 0
	resize(&e.unscaled, (min(batchWidth, f.summed)+2)*ld+kernel.Sliver)
	for e.windowEnd < f.summed {
		if ld > windowWidth && parallel.IsClosed(e.stop) {
			panic(errStopped)
		}
		from, end := f.done, min(e.windowEnd+windowWidth, f.summed)
		e.windowEnd = end
		e.searchWindow()
		l, d := f.panel.Values[from*ld:], f.d.Slice(from, f.done)
		if end < f.summed {
			e.updater.Update(kernel.Trapezoid{Values: f.from(end), Height: ld - end, Cols: f.summed - end, Stride: ld}, l[end:], ld, d)
		}
		e.updater.Update(f.contribution, l[f.summed:], ld, d)
	}
}

func (e *eliminator) searchWindow() {
	for candidate, refused := 0, 0; refused < e.windowEnd-e.done; candidate++ {
		if candidate < e.done || candidate >= e.windowEnd {
			candidate = e.done
		}
		if refused++; e.tryPivot(candidate) {
			refused = 0
		}
		if e.done-e.batchStart >= batchWidth {
			e.applyBatch()
		}
	}
	e.applyBatch()
}

func (e *eliminator) batch() kernel.Panel { return e.panel.Columns(e.batchStart, e.summed) }

func (e *eliminator) applyBatch() {
	e.batch().SubProduct(e.panel, e.done, e.windowEnd, e.unscaled, e.done-e.batchStart)
	e.batchStart = e.done
}

// candidate returns the place of the first or the second candidate column.
func (e *eliminator) candidate(k int) []float64 {
	return e.unscaled[(e.done-e.batchStart+k)*e.panel.Height:][:e.panel.Height]
}

// load writes the current column j into out, from row done on. It returns the
// diagonal entry, and the size of the largest other one.
func (e *eliminator) load(out []float64, j int) (diagonal, largest float64) {
	k, column := e.done, e.panel.Column(j)
	if j == k {
		largest = e.batch().Reduce(out, column, e.unscaled, j, k, k-e.batchStart)
		return out[j], largest
	}
	for i := k; i < j; i++ { // what lies above the diagonal is free
		column[i] = e.panel.Values[i*len(column)+j]
	}
	e.batch().Reduce(out, column, e.unscaled, j, k, k-e.batchStart)
	diagonal, out[j] = out[j], 0
	return diagonal, kernel.MaxAbs(out[k:])
}

// tryPivot looks at column j alone, at its strongest partner alone, and at the
// two together, and takes whichever grows entries least, if that is little enough.
func (e *eliminator) tryPivot(j int) bool {
	a, largest := e.load(e.candidate(0), j)
	size := math.Abs(a)
	switch {
	case largest <= e.negligible && size <= e.negligible:
		a = 0
	case largest <= mildGrowth*size && largest <= e.maxGrowth*size:
	case e.tryPartner(j, a, largest/size):
		return true
	case !(largest <= e.maxGrowth*size):
		return false
	}
	e.takeSingle(j, a)
	return true
}

// tryPartner takes the block of j and its partner, or the partner alone, if that beats the growth of j alone.
func (e *eliminator) tryPartner(j int, a, growthAlone float64) bool {
	first, second := e.candidate(0), e.candidate(1)
	r, strongest := none, e.negligible
	first[j] = 0
	for i := e.done; i < e.windowEnd; i++ {
		if v := math.Abs(first[i]); v > strongest {
			r, strongest = i, v
		}
	}
	if r == none {
		return false
	}
	c, _ := e.load(second, r)
	pivot := block{a, first[r], c}
	first[r], second[j], second[r] = 0, 0, 0
	restOfFirst, restOfSecond := kernel.MaxAbs(first[e.done:]), kernel.MaxAbs(second[e.done:])
	first[r], second[j] = pivot.b, pivot.b

	partnerGrowth := max(restOfSecond, strongest) / math.Abs(c)
	switch best := min(partnerGrowth, pivot.growth(restOfFirst, restOfSecond, e.negligible)); {
	case !(best <= min(growthAlone, e.maxGrowth)):
		return false
	case partnerGrowth <= max(best, 2):
		copy(first[e.done:], second[e.done:])
		e.takeSingle(r, c)
	default:
		e.takeBlock(j, r, pivot)
	}
	return true
}

// takeSingle eliminates column j, the first candidate. A zero pivot stands for a column that has vanished.
func (e *eliminator) takeSingle(j int, pivot float64) {
	k, column, inverse := e.done, e.candidate(0), 0.0
	if pivot != 0 {
		inverse = 1 / pivot
	}
	if j != k {
		e.swap(k, j)
	}
	e.panel.SetColumn(k, k+1, inverse, column, 0, column)
	e.d.Diagonal[k], e.d.Below[k] = pivot, 0
	e.done++
}

// takeBlock eliminates columns j and r, the two candidates.
func (e *eliminator) takeBlock(j, r int, pivot block) {
	k, first, second, inverse := e.done, e.candidate(0), e.candidate(1), pivot.inverse()
	e.swap(k, j)
	if r == k {
		r = j
	}
	e.swap(k+1, r)
	e.panel.SetColumn(k, k+2, inverse.a, first, inverse.b, second)
	e.panel.SetColumn(k+1, k+2, inverse.b, first, inverse.c, second)
	e.d.Diagonal[k], e.d.Diagonal[k+1], e.d.Below[k], e.d.Below[k+1] = pivot.a, pivot.c, pivot.b, 0
	e.done += 2
}

// swap exchanges rows i ≤ j, and moves column i to j. The old column j is a candidate, and is not needed.
func (e *eliminator) swap(i, j int) {
	if i == j {
		return
	}
	e.swaps++
	ld, v := e.panel.Height, e.panel.Values
	e.rows[i], e.rows[j] = e.rows[j], e.rows[i]
	swapRows(v[:i*ld], ld, i, j)
	swapRows(e.unscaled[:(e.done-e.batchStart+2)*ld], ld, i, j)
	from, to := e.panel.Column(i), e.panel.Column(j)
	for p := i + 1; p < j; p++ {
		v[p*ld+j] = from[p]
	}
	to[j] = from[i]
	copy(to[j+1:], from[j+1:])
}

func swapRows(values []float64, ld, i, j int) {
	for ; len(values) > 0; values = values[ld:] {
		values[i], values[j] = values[j], values[i]
	}
}
