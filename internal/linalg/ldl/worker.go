package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// A worker assembles and eliminates fronts, and owns their memory.
type worker struct {
	eliminator
	factors *factors
	jobs    []job
	inertia Inertia

	storage    arena[float64]
	rowStorage arena[int32]
	stacks     [2]arena[float64] // a front's contribution is on the one that its children's are not

	local    []int32 // where each row of the matrix is in the current front
	members  []int32 // the nodes whose columns it has
	children []*front
	at       []int32
}

// A job is a thick node.
type job struct {
	node  int32
	stack uint8
}

func (w *worker) reset() {
	w.storage.top, w.rowStorage.top, w.stacks[0].top, w.stacks[1].top = mark{}, mark{}, mark{}, mark{}
	w.limits, w.inertia = w.factors.limits, Inertia{}
}

func (w *worker) run() {
	for _, job := range w.jobs {
		if parallel.IsClosed(w.stop) {
			return
		}
		w.factorise(job.node, &w.stacks[job.stack])
		for _, child := range w.children {
			if child.stack == &w.stacks[1-job.stack] {
				child.stack.top = child.under
			}
		}
	}
}

// factoriseThin leaves only the delayed columns to the parent, and returns their
// number. The rest of the contribution goes where a thin node's would.
func (w *worker) factoriseThin(k int32) (delayed int) {
	f := w.factorise(k, &w.stacks[0])
	values, targets := w.factors.values, w.factors.targets[w.factors.nodes[k].firstTarget:]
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
	f, v := &w.factors.fronts[w.factors.frontOf[k]], &w.factors.nodes[k]
	f.node, w.members, w.children = k, w.members[:0], w.children[:0]
	w.collect(k)
	slices.Sort(w.members)
	w.listRows(f, w.factors.border(v))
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
		if at := w.factors.frontOf[child]; at == none {
			w.collect(child)
		} else {
			w.children = append(w.children, &w.factors.fronts[at])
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
		if k >= all.thin {
			for e, i := range all.rowsOf(j) {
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
