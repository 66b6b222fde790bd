package ldl

import "github.com/mpccfw/mpccfw/framework/sparse"

// multifrontal is the workspace of the numeric factorisation, after Duff and
// Reid, "The Multifrontal Solution of Indefinite Sparse Symmetric Linear Equations".
type multifrontal struct {
	front front
	local []int32 // where each row of the matrix is in the current front

	// What finished fronts pass to their parents, as a stack.
	pending       []contribution
	pendingRows   []int32
	pendingValues []float64 // lower triangles, packed by columns
}

// A contribution's first rows are those that its front delayed.
type contribution struct {
	size, delayed int
}

func (c contribution) entries() int { return c.size * (c.size + 1) / 2 }

func (w *multifrontal) factorise(a *analysis, upper sparse.Matrix, out *factors) {
	resize(&w.local, upper.Rows())
	out.reset(a)
	for _, s := range a.supernodes {
		w.gatherRows(s, a.border(s))
		w.assemble(s, upper)
		w.front.eliminate()
		out.store(&w.front)
		if s.borderEnd > s.borderStart || w.front.done == w.front.size {
			w.pushContribution()
		} else { // a root always has a stable pivot, unless entries overflowed
			out.inertia.Zero += w.front.size - w.front.done
		}
	}
	w.pending, w.pendingRows, w.pendingValues = w.pending[:0], w.pendingRows[:0], w.pendingValues[:0]
}

// gatherRows lists the front: the delayed rows, its own, then the border. Each
// child's rows keep their order in it, so lower triangles map to lower triangles.
func (w *multifrontal) gatherRows(s supernode, border []int32) {
	f := &w.front
	f.rows = f.rows[:0]
	end := len(w.pendingRows)
	for k := range int(s.children) {
		child := w.pending[len(w.pending)-1-k]
		end -= child.size
		f.rows = append(f.rows, w.pendingRows[end:end+child.delayed]...)
	}
	for i := s.first; i < s.end; i++ {
		f.rows = append(f.rows, i)
	}
	f.summed = len(f.rows)
	f.rows = append(f.rows, border...)
	f.size = len(f.rows)
	for k, i := range f.rows {
		w.local[i] = int32(k)
	}
}

func (w *multifrontal) assemble(s supernode, upper sparse.Matrix) {
	f, n := &w.front, w.front.size
	values := resize(&f.values, n*n)
	clear(values)
	for j := s.first; j < s.end; j++ {
		column := values[int(w.local[j])*n:][:n]
		for k := upper.Start[j]; k < upper.Start[j+1]; k++ {
			column[w.local[upper.Index[k]]] = upper.Values[k]
		}
	}
	for range s.children {
		child := pop(&w.pending, 1)[0]
		rows, packed := pop(&w.pendingRows, child.size), pop(&w.pendingValues, child.entries())
		for k, i := range rows {
			rows[k] = w.local[i]
		}
		for ; len(rows) > 0; rows, packed = rows[1:], packed[len(rows):] {
			column := values[int(rows[0])*n:][:n]
			for k, v := range packed[:len(rows)] {
				column[rows[k]] += v
			}
		}
	}
}

func (w *multifrontal) pushContribution() {
	f, n := &w.front, w.front.size
	w.pending = append(w.pending, contribution{n - f.done, f.summed - f.done})
	w.pendingRows = append(w.pendingRows, f.rows[f.done:]...)
	for j := f.done; j < n; j++ {
		w.pendingValues = append(w.pendingValues, f.values[j*n+j:(j+1)*n]...)
	}
}

func pop[T any](stack *[]T, n int) []T {
	rest := len(*stack) - n
	top := (*stack)[rest:]
	*stack = (*stack)[:rest]
	return top
}
