// Package sparse holds the matrices that problems and components exchange.
//
// Structure and numbers are kept apart: a [Pattern] is sent once, and after
// that only flat slices of values in the pattern's order.
package sparse

import (
	"errors"
	"fmt"
)

// Pattern lists the entries of a matrix by compressed rows. Row i has the
// columns Index[Start[i]:Start[i+1]], in increasing order. A symmetric matrix
// is given by its lower triangle. The zero value has no rows.
type Pattern struct {
	Cols  int
	Start []int32
	Index []int32
}

// Rows returns the number of rows.
func (p Pattern) Rows() int { return max(len(p.Start)-1, 0) }

// Len returns the number of entries.
func (p Pattern) Len() int { return len(p.Index) }

// Row returns the columns of row i. They must not be modified.
func (p Pattern) Row(i int) []int32 { return p.Index[p.Start[i]:p.Start[i+1]] }

// Check reports the first way in which p is not a pattern of the given size.
func (p Pattern) Check(rows, cols int) error {
	if p.Rows() != rows || rows > 0 && p.Cols != cols {
		return fmt.Errorf("is %d by %d, want %d by %d", p.Rows(), p.Cols, rows, cols)
	}
	if rows == 0 && p.Len() == 0 {
		return nil
	}
	if rows == 0 || p.Start[0] != 0 || int(p.Start[rows]) != p.Len() {
		return errors.New("has row starts that do not span its entries")
	}
	for i := range rows {
		if p.Start[i] > p.Start[i+1] || int(p.Start[i+1]) > p.Len() {
			return fmt.Errorf("has row starts out of order at row %d", i)
		}
		previous := int32(-1)
		for _, j := range p.Row(i) {
			if j <= previous || int(j) >= cols {
				return fmt.Errorf("has column %d out of order or range in row %d", j, i)
			}
			previous = j
		}
	}
	return nil
}

// CheckLower is Check for the lower triangle of a symmetric matrix of order n.
func (p Pattern) CheckLower(n int) error {
	if err := p.Check(n, n); err != nil {
		return err
	}
	for i := range n {
		if row := p.Row(i); len(row) > 0 && int(row[len(row)-1]) > i {
			return fmt.Errorf("has an entry above the diagonal in row %d", i)
		}
	}
	return nil
}

// Transpose returns the transposed pattern and, for each of its entries, the
// position of the same entry in p.
func (p Pattern) Transpose() (t Pattern, source []int32) {
	t = Pattern{Cols: p.Rows(), Start: starts(p.Index, p.Cols), Index: make([]int32, p.Len())}
	source = make([]int32, p.Len())
	next := append([]int32(nil), t.Start...)
	for i := range p.Rows() {
		for k := p.Start[i]; k < p.Start[i+1]; k++ {
			j := p.Index[k]
			t.Index[next[j]], source[next[j]] = int32(i), k
			next[j]++
		}
	}
	return t, source
}

// starts returns where each bucket begins once keys are sorted, then their number.
func starts(keys []int32, buckets int) []int32 {
	start := make([]int32, buckets+1)
	for _, key := range keys {
		start[key+1]++
	}
	for b := range buckets {
		start[b+1] += start[b]
	}
	return start
}
