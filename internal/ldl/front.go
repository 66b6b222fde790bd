package ldl

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/kernel"
)

const (
	// panelWidth pivots are found left-looking before the other candidates are updated.
	panelWidth = 32
	// A 1×1 pivot that grows entries by no more than this is taken without looking for a better one.
	mildGrowth = 100
)

// A front is a dense symmetric matrix, of which the first rows are fully summed
// and can be eliminated. Only its lower triangle counts.
type front struct {
	size, summed int
	rows         []int32   // their numbers in the permuted matrix
	values       []float64 // by columns; L replaces the columns eliminated
	d            kernel.Pivots

	done       int // the pivots taken
	panelStart int // the pivots from here on have not been applied to the other candidates

	maxGrowth     float64 // the reciprocal of the pivot threshold
	negligible    float64
	first, second []float64 // candidate columns, brought up to date
	scaledRow     [panelWidth + 1]float64
	updater       kernel.Updater
}

// eliminate takes the stable pivots among the summed rows and updates the rest.
// The summed rows that it leaves are delayed to the parent.
func (f *front) eliminate() {
	f.done, f.panelStart = 0, 0
	f.d = kernel.Pivots{Diagonal: resize(&f.d.Diagonal, f.summed), Below: resize(&f.d.Below, f.summed)}
	f.first, f.second = resize(&f.first, f.size), resize(&f.second, f.size)
	for candidate, refused := 0, 0; refused < f.summed-f.done; candidate++ {
		if candidate < f.done || candidate >= f.summed {
			candidate = f.done
		}
		if refused++; f.tryPivot(candidate) {
			refused = 0
		}
		if f.done-f.panelStart >= panelWidth {
			f.applyPanel()
		}
	}
	f.applyPanel()
	if border := f.size - f.summed; border > 0 {
		f.updater.Update(f.values[f.summed*(f.size+1):], f.values[f.summed:], f.size, border, border, f.d.Slice(0, f.done))
	}
}

func (f *front) applyPanel() {
	if k := f.done; k < f.summed {
		f.updater.Update(f.values[k*(f.size+1):], f.values[f.panelStart*f.size+k:], f.size, f.size-k, f.summed-k, f.d.Slice(f.panelStart, k))
	}
	f.panelStart = f.done
}

// load writes the current column j into out, from row done on, except that it
// returns the diagonal entry and leaves a zero in its place.
func (f *front) load(out []float64, j int) (diagonal float64) {
	n, k := f.size, f.done
	for i := k; i < j; i++ {
		out[i] = f.values[i*n+j]
	}
	copy(out[j:], f.values[j*n+j:(j+1)*n])
	if width := k - f.panelStart; width > 0 {
		panel, x := f.values[f.panelStart*n:], f.scaledRow[:width]
		f.d.Slice(f.panelStart, k).MulRow(x, panel[j:], n)
		kernel.SubMul(out[k:], panel[k:], n, x)
	}
	diagonal, out[j] = out[j], 0
	return diagonal
}

// tryPivot looks at column j alone, at its strongest partner alone, and at the
// two together, and takes whichever grows entries least, if that is little enough.
func (f *front) tryPivot(j int) bool {
	a := f.load(f.first, j)
	largest := kernel.MaxAbs(f.first[f.done:])
	if largest <= f.negligible && math.Abs(a) <= f.negligible {
		f.takeSingle(j, 0, f.first)
		return true
	}
	growth := largest / math.Abs(a)
	if growth > min(mildGrowth, f.maxGrowth) {
		if r := f.strongestPartner(); r >= 0 && f.tryPartner(j, r, a, growth) {
			return true
		}
	}
	if growth <= f.maxGrowth {
		f.takeSingle(j, a, f.first)
		return true
	}
	return false
}

func (f *front) strongestPartner() int {
	partner, strongest := -1, f.negligible
	for i := f.done; i < f.summed; i++ {
		if v := math.Abs(f.first[i]); v > strongest {
			partner, strongest = i, v
		}
	}
	return partner
}

// tryPartner takes the block of j and r, or r alone, if that beats the growth of j alone.
func (f *front) tryPartner(j, r int, a, growthAlone float64) bool {
	c, b := f.load(f.second, r), f.first[r]
	f.first[r], f.second[j] = 0, 0
	restOfFirst, restOfSecond := kernel.MaxAbs(f.first[f.done:]), kernel.MaxAbs(f.second[f.done:])
	f.first[r], f.second[j] = b, b

	partnerGrowth := max(restOfSecond, math.Abs(b)) / math.Abs(c)
	blockGrowth := math.Inf(1)
	// Where the determinant cancels, r alone is as good, and exposes what is left of j.
	if det := math.Abs(a*c - b*b); det >= b*b/2 && det > f.negligible*math.Abs(c) {
		blockGrowth = max(math.Abs(c)*restOfFirst+math.Abs(b)*restOfSecond, math.Abs(b)*restOfFirst+math.Abs(a)*restOfSecond) / det
	}
	switch best := min(partnerGrowth, blockGrowth); {
	case !(best <= min(growthAlone, f.maxGrowth)):
		return false
	case partnerGrowth <= max(best, 2):
		f.takeSingle(r, c, f.second)
	default:
		f.takeBlock(j, r, a, b, c)
	}
	return true
}

// takeSingle eliminates column j. A zero pivot stands for a column that has vanished.
func (f *front) takeSingle(j int, pivot float64, column []float64) {
	k := f.done
	f.swap(k, j)
	inverse := 0.0
	if pivot != 0 {
		inverse = 1 / pivot
	}
	l := f.values[k*f.size+k+1 : (k+1)*f.size]
	for i, v := range column[k+1:][:len(l)] {
		l[i] = v * inverse
	}
	f.d.Diagonal[k], f.d.Below[k] = pivot, 0
	f.done++
}

// takeBlock eliminates columns j and r with the pivot [a b; b c].
func (f *front) takeBlock(j, r int, a, b, c float64) {
	k, n := f.done, f.size
	f.swap(k, j)
	if r == k {
		r = j
	}
	f.swap(k+1, r)
	det := a*c - b*b
	p, q, s := c/det, -b/det, a/det
	left, right := f.values[k*n:(k+1)*n], f.values[(k+1)*n:(k+2)*n]
	left[k+1] = 0
	for i := k + 2; i < n; i++ {
		u, v := f.first[i], f.second[i]
		left[i], right[i] = p*u+q*v, q*u+s*v
	}
	f.d.Diagonal[k], f.d.Diagonal[k+1], f.d.Below[k], f.d.Below[k+1] = a, c, b, 0
	f.done += 2
}

// swap exchanges rows and columns i ≤ j, in the loaded columns too.
func (f *front) swap(i, j int) {
	if i == j {
		return
	}
	n, v := f.size, f.values
	f.rows[i], f.rows[j] = f.rows[j], f.rows[i]
	f.first[i], f.first[j] = f.first[j], f.first[i]
	f.second[i], f.second[j] = f.second[j], f.second[i]
	for p := range i {
		v[p*n+i], v[p*n+j] = v[p*n+j], v[p*n+i]
	}
	v[i*n+i], v[j*n+j] = v[j*n+j], v[i*n+i]
	for p := i + 1; p < j; p++ {
		v[i*n+p], v[p*n+j] = v[p*n+j], v[i*n+p]
	}
	for p := j + 1; p < n; p++ {
		v[i*n+p], v[j*n+p] = v[j*n+p], v[i*n+p]
	}
}

// resize sets the length of a buffer, whose contents are then arbitrary.
func resize[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = make([]T, n, n+n/4)
	}
	*buffer = (*buffer)[:n]
	return *buffer
}
