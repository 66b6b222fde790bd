package parametric

import (
	"cmp"
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/lu"
)

// equations is the matrix of Hx − Aᵀy − z = −g and Ax − r = 0, with a column for each of x, r, z and y in that order.
type equations struct {
	columns sparse.Matrix  // transposed
	rows    sparse.Pattern // the columns that each equation has
	places  []int32        // of the entries, in the order that list gives them
	rank    []int32        // of each constraint, in an order that limits fill
	spare   []float64
}

func newEquations(hessian, jacobian sparse.Pattern) *equations {
	var entries sparse.Builder
	size := hessian.Rows() + jacobian.Rows()
	list(sparse.NewMatrix(hessian), sparse.NewMatrix(jacobian), func(column, row int, _ float64) { entries.Add(column, row) })
	pattern, places := entries.Build(2*size, size)
	e := &equations{columns: sparse.NewMatrix(pattern), places: places, spare: make([]float64, pattern.Len())}
	e.rows, _ = pattern.Transpose()
	e.rank = make([]int32, size)
	for at, k := range lu.Ordering(sparse.Pattern{Cols: size, Start: pattern.Start[:size+1], Index: pattern.Index[:pattern.Start[size]]}) {
		e.rank[k] = int32(at)
	}
	return e
}

func list(h, a sparse.Matrix, add func(column, row int, value float64)) {
	n, size := h.Rows(), h.Rows()+a.Rows()
	for i := range n {
		cols, values := h.Entries(i)
		for k, j := range cols {
			if add(int(j), i, values[k]); int(j) != i {
				add(i, int(j), values[k])
			}
		}
		add(size+i, i, -1)
	}
	for i := n; i < size; i++ {
		cols, values := a.Entries(i - n)
		for k, j := range cols {
			add(int(j), i, values[k])
			add(size+i, int(j), -values[k])
		}
		add(i, i, -1)
	}
}

// load reports whether the values have changed.
func (e *equations) load(h, a sparse.Matrix) bool {
	n, given := len(h.Values), e.spare
	if len(given) == n+len(a.Values) && slices.Equal(given[:n], h.Values) && slices.Equal(given[n:], a.Values) {
		return false
	}
	e.spare = append(append(given[:0], h.Values...), a.Values...)
	next := 0
	list(h, a, func(_, _ int, value float64) { e.columns.Values[e.places[next]], next = value, next+1 })
	return true
}

// A basis is a regular square of the equations' columns, factorised.
type basis struct {
	*equations
	factors *lu.Factors
	column  []int32 // at each place
	place   []int32 // of each column, or -1
	first   []int32 // column, before any exchange

	rhs []float64 // zero between uses

	// For the ordering: the entries that each column and each equation has left, or -1 once it is taken.
	inColumn, inRow []int32
	queue, rest     []int32
	index           []int32
	values          []float64
}

func newBasis(e *equations) *basis {
	size := e.rows.Rows()
	return &basis{
		equations: e, factors: lu.New(size), place: make([]int32, 2*size), rhs: make([]float64, size),
		inColumn: make([]int32, 2*size), inRow: make([]int32, size),
	}
}

// become takes the columns that are wanted, and reports whether they are independent. It keeps what it can of the factors.
func (b *basis) become(wanted []int32) (regular, factorised bool) {
	has := func() bool {
		return len(b.column) == len(wanted) && !slices.ContainsFunc(wanted, func(c int32) bool { return b.place[c] < 0 })
	}
	if has() {
		return true, false
	}
	b.factors.DropReplacements()
	if b.setColumns(b.first); has() {
		return true, false
	}
	return b.factorise(wanted), true
}

func (b *basis) setColumns(columns []int32) {
	for _, c := range b.column {
		b.place[c] = -1
	}
	b.column = append(b.column[:0], columns...)
	for p, c := range b.column {
		b.place[c] = int32(p)
	}
}

// forget leaves no columns, so that the next ones are factorised.
func (b *basis) forget() {
	b.column, b.first = b.column[:0], b.first[:0]
	for c := range b.place {
		b.place[c] = -1
	}
}

// factorise takes columns and equations with one entry left first, since they make no fill; then the rest by rank.
func (b *basis) factorise(wanted []int32) bool {
	b.forget()
	b.factors.Reset()
	b.count(wanted)
	regular := true
	for at := 0; at < len(b.queue) && regular; at++ {
		if c := b.queue[at]; b.inColumn[c] >= 0 {
			regular = b.take(c)
		}
	}
	b.rest = slices.DeleteFunc(append(b.rest[:0], wanted...), func(c int32) bool { return b.inColumn[c] < 0 })
	slices.SortFunc(b.rest, func(c, d int32) int { return cmp.Compare(b.rank[int(c)%len(b.rank)], b.rank[int(d)%len(b.rank)]) })
	for _, c := range b.rest {
		regular = regular && b.take(c)
	}
	if b.first = append(b.first, b.column...); !regular {
		b.forget()
	}
	return regular
}

func (b *basis) count(wanted []int32) {
	clear(b.inRow)
	for c := range b.inColumn {
		b.inColumn[c] = -1
	}
	b.queue = b.queue[:0]
	for _, c := range wanted {
		rows := b.columns.Row(int(c))
		if b.inColumn[c] = int32(len(rows)); len(rows) == 1 {
			b.queue = append(b.queue, c)
		}
		for _, i := range rows {
			b.inRow[i]++
		}
	}
	for i, count := range b.inRow {
		if count == 1 {
			b.queueLastOf(int32(i))
		}
	}
}

func (b *basis) queueLastOf(row int32) {
	for _, c := range b.rows.Row(int(row)) {
		if b.inColumn[c] >= 0 {
			b.queue = append(b.queue, c)
		}
	}
}

// take appends a column, with its pivot in its shortest equation if that is stable.
func (b *basis) take(c int32) bool {
	rows, values := b.columns.Entries(int(c))
	b.inColumn[c], b.index, b.values = -1, b.index[:0], b.values[:0]
	prefer := int32(-1)
	for k, i := range rows {
		if values[k] != 0 {
			b.index, b.values = append(b.index, i), append(b.values, values[k])
			if b.inRow[i] > 0 && (prefer < 0 || b.inRow[i] < b.inRow[prefer]) {
				prefer = i
			}
		}
	}
	if !b.factors.Append(b.index, b.values, max(prefer, 0)) {
		return false
	}
	b.place[c], b.column = int32(len(b.column)), append(b.column, c)
	pivot := b.factors.LastPivot()
	b.inRow[pivot] = -1
	for _, i := range rows {
		if b.inRow[i] > 0 {
			if b.inRow[i]--; b.inRow[i] == 1 {
				b.queueLastOf(i)
			}
		}
	}
	for _, other := range b.rows.Row(int(pivot)) {
		if b.inColumn[other] > 0 {
			if b.inColumn[other]--; b.inColumn[other] == 1 {
				b.queue = append(b.queue, other)
			}
		}
	}
	return true
}

// express writes a column as a combination of the basis's.
func (b *basis) express(into []float64, c int32) {
	rows, values := b.columns.Entries(int(c))
	for k, i := range rows {
		b.rhs[i] = values[k]
	}
	b.factors.Solve(into, b.rhs)
}

// exchange puts a column, as express gave it, in a place.
func (b *basis) exchange(place int, c int32, expressed []float64) {
	b.factors.Replace(place, expressed)
	b.place[b.column[place]], b.place[c], b.column[place] = -1, int32(place), c
}
