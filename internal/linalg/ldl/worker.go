package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// A worker factorises a section, and owns the memory of its fronts.
type worker struct {
	*section
	eliminator
	factors  *factors
	fronts   []front // one for each thick node, then those that thin nodes needed
	stackOf  []uint8 // for each thick node
	inertia  Inertia
	spent    float64     // on fronts, like the analysis's cost
	leftOver []remainder // for the trunk

	storage    arena[float64]
	rowStorage arena[int32]
	stacks     [2]arena[float64] // a front's contribution is on the one that its children's are not

	local    []int32 // where each row of the matrix is in the current front
	members  []int32 // the nodes whose columns it has
	children []*front
	at       []int32
	x, work  []float64
}

// newWorker allocates what the section needs if no pivot is delayed.
func newWorker(f *factors, s *section) *worker {
	thick := f.nodes[s.thick:s.end]
	w := &worker{section: s, factors: f, fronts: make([]front, len(thick)), stackOf: make([]uint8, len(thick)), local: make([]int32, len(f.position))}
	if s != &f.sections[len(f.sections)-1] {
		w.x = make([]float64, len(f.position))
	}
	for k, v := range slices.Backward(thick) {
		if f.frontOf[int(s.thick)+k] = int32(k); v.parent != none && v.parent < s.end {
			w.stackOf[k] = 1 - w.stackOf[v.parent-s.thick]
		}
	}
	var values, rows int
	var stacked [2][]*node
	var heights, peaks [2]int
	for k, own := range w.stackOf {
		v, other := &thick[k], 1-own
		size := int(v.width() + v.height())
		values, rows = values+frontSize(size, int(v.width())), rows+size
		stacked[own], heights[own] = append(stacked[own], v), heights[own]+kernel.TriangleSize(int(v.height()))
		peaks[own] = max(peaks[own], heights[own])
		for top := len(stacked[other]) - 1; top >= 0 && stacked[other][top].parent == s.thick+int32(k); top-- {
			stacked[other], heights[other] = stacked[other][:top], heights[other]-kernel.TriangleSize(int(stacked[other][top].height()))
		}
	}
	w.storage, w.rowStorage = newArena(kernel.Aligned, values), newArena(func(n int) []int32 { return make([]int32, n) }, rows)
	w.stacks = [2]arena[float64]{newArena(kernel.Aligned, peaks[0]), newArena(kernel.Aligned, peaks[1])}
	return w
}

// load forgets the last factorisation, and fetches the section's columns.
func (w *worker) load() {
	f := w.factors
	w.storage.top, w.rowStorage.top, w.stacks[0].top, w.stacks[1].top = mark{}, mark{}, mark{}, mark{}
	w.limits, w.inertia, w.fronts, w.leftOver, w.swaps, w.spent = f.limits, Inertia{}, w.fronts[:len(w.stackOf)], w.leftOver[:0], 0, 0
	from, to := f.start[f.firstColumn(w.first)], f.start[f.firstColumn(w.end)]
	values, given := f.values[from:to], f.given
	for k, source := range f.sources[from:to] {
		values[k] = given[source]
	}
	clear(f.values[w.apart:][:len(w.shared)])
}

func (w *worker) run() {
	f := w.factors
	for k := w.first; k < w.thick; k++ {
		if f.waiting.head[k] != none || !f.eliminateThin(&f.nodes[k], &w.inertia) {
			w.detour(k)
		}
	}
	for k, stack := range w.stackOf {
		w.factorise(w.thick+int32(k), &w.stacks[stack])
		for _, child := range w.children {
			if child.stack == &w.stacks[1-stack] {
				child.stack.top = child.under
			}
		}
	}
}

// detour handles a thin node that is unstable, or that was left work. It passes
// everything up until there are as many new candidates as delayed ones, so that a
// long run of delays does not try every row again at every node.
func (w *worker) detour(k int32) {
	f := w.factors
	v, delayed := &f.nodes[k], f.delayed[k]-f.nodes[k].width()
	f.delayed[k], f.frontOf[k] = 0, none
	if v.parent == none || f.waiting.head[k] != none && delayed <= 0 {
		f.frontOf[k], w.fronts = int32(len(w.fronts)), append(w.fronts, front{})
		if delayed = int32(w.factoriseThin(k)); delayed == 0 || v.parent == none {
			return
		}
	}
	if left := (remainder{k, max(0, delayed)}); v.parent < w.end {
		f.leave(left)
	} else {
		w.leftOver = append(w.leftOver, left)
	}
}

func (w *worker) waste() float64 {
	const perDetour, perSwap = 1200, 100
	return float64(perDetour*(len(w.fronts)-len(w.stackOf)) + perSwap*w.swaps)
}

// factoriseThin leaves only the delayed columns to the parent, and returns their
// number. The rest of the contribution goes where a thin node's would.
func (w *worker) factoriseThin(k int32) (delayed int) {
	f := w.factorise(k, &w.stacks[0])
	values, targets := w.factors.values, w.factors.targets[w.factors.nodes[k].listed:]
	for j := range f.contribution.Cols {
		column := f.contribution.From(j)[:f.contribution.Cols-j]
		for i, v := range column {
			values[targets[i]] += v
		}
		targets = targets[len(column):]
	}
	f.stack.top, f.stack, f.contribution = f.under, nil, kernel.Trapezoid{}
	return f.summed - f.done
}

func (w *worker) factorise(k int32, stack *arena[float64]) *front {
	f, v := &w.fronts[w.factors.frontOf[k]], &w.factors.nodes[k]
	f.node, w.members, w.children = k, w.members[:0], w.children[:0]
	w.collect(k)
	slices.Sort(w.members)
	w.listRows(f, w.factors.border(v))
	// A matrix that is nearly singular in many columns can delay them all to one front. A shift mends that, so it counts as singular.
	if w.spent += frontCost(int32(f.summed), v.height()); w.spent > w.factors.most {
		panic(errOverrun)
	}
	w.allocate(f, stack)
	for _, member := range w.members {
		w.moveColumns(f, member)
	}
	for _, child := range w.children {
		w.addChild(f, child)
	}
	w.eliminate(f)
	f.invert(&w.inertia)
	if v.parent == none { // a root always has a stable pivot, unless entries overflowed
		w.inertia.Zero += f.summed - f.done
	}
	return f
}

// collect finds the nodes and the fronts that wait for a node, the latest first.
func (w *worker) collect(k int32) {
	w.members = append(w.members, k)
	for child := w.factors.waiting.pop(k); child != none; child = w.factors.waiting.pop(k) {
		if w.factors.frontOf[child] == none {
			w.collect(child)
		} else {
			w.children = append(w.children, w.factors.front(child))
		}
	}
}

// listRows puts the delayed rows first, then the members', then the border. Each
// child's rows keep their order, so lower triangles map to lower triangles.
func (w *worker) listRows(f *front, border []int32) {
	rows := w.at[:0]
	for _, child := range w.children {
		rows = append(rows, child.rows[child.done:child.summed]...)
	}
	for _, member := range w.members {
		for v, i := &w.factors.nodes[member], int32(0); i < v.width(); i++ {
			rows = append(rows, v.first+i)
		}
	}
	w.at, f.done, f.summed = rows, 0, len(rows)
	f.rows = append(append(w.rowStorage.take(len(rows) + len(border))[:0], rows...), border...)
	for k, i := range f.rows {
		w.local[i] = int32(k)
	}
}

func (w *worker) allocate(f *front, stack *arena[float64]) {
	height, border := panelHeight(len(f.rows)), len(f.rows)-f.summed
	values := w.storage.take(frontSize(len(f.rows), f.summed))
	f.panel = kernel.Panel{Values: values[:height*f.summed], Height: height}
	f.d = kernel.Pivots{Diagonal: values[height*f.summed:][:f.summed], Below: values[len(values)-f.summed:]}
	f.stack, f.under = stack, stack.top
	f.contribution = kernel.Trapezoid{Values: stack.take(kernel.TriangleSize(border)), Height: kernel.Padded(border), Cols: border}
	clear(f.contribution.Values)
	if f.summed <= windowWidth {
		clear(f.panel.Values)
		return
	}
	for j := range f.summed {
		clear(f.panel.Column(j)[j:])
	}
}

// moveColumns takes a node's stored entries. A thin node is left as the identity, which a solve passes over.
func (w *worker) moveColumns(f *front, k int32) {
	all, local := w.factors, w.local
	v := &all.nodes[k]
	for j := v.first; j < v.end; j++ {
		column, values := f.panel.Column(int(local[j])), all.values[all.start[j]:all.start[j+1]]
		if !v.isThin {
			for e, i := range all.rowsOf(v, j) {
				column[local[i]] = values[e]
			}
			continue
		}
		own := copy(column[local[j]:], values[:v.end-j])
		for e, i := range all.border(v) {
			column[local[i]] = values[own+e]
		}
		clear(values)
		values[0] = 1
	}
}

func (w *worker) addChild(f, child *front) {
	const leastShared, share = 256, 32 // columns
	w.at = w.at[:0]
	for _, i := range child.rows[child.done:] {
		w.at = append(w.at, w.local[i])
	}
	cols := child.summed - child.done + child.contribution.Cols
	if w.updater.Threads <= 1 || cols < leastShared {
		f.add(child, w.at, 0, cols)
		return
	}
	parallel.For((cols+share-1)/share, w.updater.Threads, func(_, k int) { f.add(child, w.at, k*share, min((k+1)*share, cols)) })
}
