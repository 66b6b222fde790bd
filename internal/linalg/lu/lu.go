// Package lu factorises sparse unsymmetric matrices, and updates the factors
// when a column is replaced. Once its buffers have grown it does not allocate.
package lu

import (
	"math"
	"slices"
)

const (
	// The preferred row is the pivot if it has this share of the largest candidate.
	threshold = 0.1
	// A column of which elimination leaves this share depends on the earlier ones.
	dependent = 1e-13
)

// Factors is B = LU, built from the left after Gilbert and Peierls, "Sparse
// Partial Pivoting in Time Proportional to Arithmetic Operations".
type Factors struct {
	l, u     columns // without their diagonals, by the rows of B
	diagonal []float64
	rowOf    []int32 // the pivot row of each column
	columnOf []int32 // the inverse, or -1

	// Replacements, in product form.
	etas     columns
	etaAt    []int32
	etaPivot []float64

	work           []float64 // zero between uses
	seen           []bool
	reached, stack []int32
	next           []int32
}

type columns struct {
	start  []int32
	rows   []int32
	values []float64
}

func (c *columns) reset() {
	c.start, c.rows, c.values = append(c.start[:0], 0), c.rows[:0], c.values[:0]
}
func (c *columns) close() { c.start = append(c.start, int32(len(c.rows))) }

func (c *columns) add(i int32, v float64) { c.rows, c.values = append(c.rows, i), append(c.values, v) }

// subtract takes factor times column k from x.
func (c *columns) subtract(x []float64, k int32, factor float64) {
	if factor == 0 {
		return
	}
	values := c.values[c.start[k]:c.start[k+1]]
	for at, i := range c.rows[c.start[k]:c.start[k+1]] {
		x[i] -= factor * values[at]
	}
}

// New returns the factors of a matrix of order n with no columns yet.
func New(n int) *Factors {
	f := &Factors{columnOf: make([]int32, n), work: make([]float64, n), seen: make([]bool, n), next: make([]int32, n)}
	f.Reset()
	return f
}

// Reset removes all columns.
func (f *Factors) Reset() {
	f.l.reset()
	f.u.reset()
	f.DropReplacements()
	f.diagonal, f.rowOf = f.diagonal[:0], f.rowOf[:0]
	for i := range f.columnOf {
		f.columnOf[i] = -1
	}
}

// Append adds the next column, with its pivot in the preferred row if that is
// stable. Repeated rows add up. It refuses a column that depends on the others.
func (f *Factors) Append(rows []int32, values []float64, prefer int32) bool {
	f.reached = f.reached[:0]
	size := 0.0
	for k, i := range rows {
		f.work[i] += values[k]
		size = max(size, math.Abs(values[k]))
		f.reach(i)
	}
	pivot, largest := int32(-1), 0.0
	for _, i := range slices.Backward(f.reached) {
		if k := f.columnOf[i]; k >= 0 {
			f.l.subtract(f.work, k, f.work[i])
		} else if v := math.Abs(f.work[i]); v > largest {
			pivot, largest = i, v
		}
	}
	if f.columnOf[prefer] < 0 && math.Abs(f.work[prefer]) >= threshold*largest {
		pivot = prefer
	}
	independent := largest > dependent*size
	if independent {
		f.store(pivot)
	}
	for _, i := range f.reached {
		f.work[i], f.seen[i] = 0, false
	}
	return independent
}

// reach lists the rows that an entry in row i fills, each after those that it fills in turn.
func (f *Factors) reach(i int32) {
	visit := func(i int32) {
		if f.seen[i], f.stack = true, append(f.stack, i); f.columnOf[i] >= 0 {
			f.next[i] = f.l.start[f.columnOf[i]]
		}
	}
	if !f.seen[i] {
		visit(i)
	}
	for len(f.stack) > 0 {
		top := f.stack[len(f.stack)-1]
		if k := f.columnOf[top]; k >= 0 {
			at, end := f.next[top], f.l.start[k+1]
			for at < end && f.seen[f.l.rows[at]] {
				at++
			}
			if f.next[top] = at; at < end {
				visit(f.l.rows[at])
				continue
			}
		}
		f.stack, f.reached = f.stack[:len(f.stack)-1], append(f.reached, top)
	}
}

func (f *Factors) store(pivot int32) {
	for _, i := range f.reached {
		switch v := f.work[i]; {
		case v == 0 || i == pivot:
		case f.columnOf[i] >= 0:
			f.u.add(i, v)
		default:
			f.l.add(i, v/f.work[pivot])
		}
	}
	f.l.close()
	f.u.close()
	f.columnOf[pivot] = int32(len(f.rowOf))
	f.rowOf, f.diagonal = append(f.rowOf, pivot), append(f.diagonal, f.work[pivot])
}

// Solve writes B⁻¹b into x, by the order of the columns, and clears b. B must be complete.
func (f *Factors) Solve(x, b []float64) {
	for k, i := range f.rowOf {
		if b[i] != 0 {
			f.l.subtract(b, int32(k), b[i])
		}
	}
	for k, i := range slices.Backward(f.rowOf) {
		if x[k] = 0; b[i] != 0 {
			x[k], b[i] = b[i]/f.diagonal[k], 0
			f.u.subtract(b, int32(k), x[k])
		}
	}
	for e, k := range f.etaAt {
		x[k] /= f.etaPivot[e]
		f.etas.subtract(x, int32(e), x[k])
	}
}

// Replace puts a column a in the place k, given solved = B⁻¹a.
func (f *Factors) Replace(k int, solved []float64) {
	for i, v := range solved {
		if v != 0 && i != k {
			f.etas.add(int32(i), v)
		}
	}
	f.etas.close()
	f.etaAt, f.etaPivot = append(f.etaAt, int32(k)), append(f.etaPivot, solved[k])
}

// Replacements returns how many there have been since Reset.
func (f *Factors) Replacements() int { return len(f.etaAt) }

// DropReplacements goes back to the columns that were appended.
func (f *Factors) DropReplacements() {
	f.etas.reset()
	f.etaAt, f.etaPivot = f.etaAt[:0], f.etaPivot[:0]
}

// LastPivot returns the row that the column last appended has its pivot in.
func (f *Factors) LastPivot() int32 { return f.rowOf[len(f.rowOf)-1] }
