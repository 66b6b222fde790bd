package ldl

import (
	"errors"
	"slices"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// A factorisation breaks off by a panic with one of these.
var (
	errStopped = errors.New("the factorisation was stopped")
	errOverrun = errors.New("so many pivots are delayed that the factors would be dense")
)

// factors is L and D⁻¹. The thin nodes keep theirs in values. The thick ones go into
// dense fronts, after Duff and Reid, "The Multifrontal Solution of Indefinite Sparse
// Symmetric Linear Equations", and so does a thin node whose pivot is not stable.
type factors struct {
	*analysis
	limits
	given   []float64 // the matrix, and a zero
	values  []float64
	inertia Inertia
	broken  error

	waiting lists   // for each node, the children that left it work
	frontOf []int32 // of such a child, among its worker's; none if it left all its columns
	delayed []int32 // how many rows a thin node is left from fronts, less those left without trying

	lanes                            []*worker
	trunk                            *worker
	x                                []float64 // of the solve under way
	factorLanes, forwards, backwards *parallel.Loop
}

func newFactors(a *analysis, given []float64, threads int) *factors {
	nodes := len(a.nodes)
	f := &factors{
		analysis: a, given: given, values: make([]float64, a.sections[len(a.sections)-1].apart),
		waiting: newLists(nodes, nodes), frontOf: make([]int32, nodes), delayed: make([]int32, nodes),
	}
	for s := range a.sections {
		f.lanes = append(f.lanes, newWorker(f, &a.sections[s]))
	}
	if f.lanes, f.trunk = f.lanes[:len(f.lanes)-1], f.lanes[len(f.lanes)-1]; a.cost > largeFront {
		f.trunk.updater.Threads = threads
	}
	f.factorLanes = parallel.NewLoop(threads, func(_, k int) { f.lanes[k].load(); f.lanes[k].run() })
	f.forwards = parallel.NewLoop(threads, func(_, k int) { f.lanes[k].forwardApart(f.x) })
	f.backwards = parallel.NewLoop(threads, func(_, k int) { f.lanes[k].backward(f.x) })
	return f
}

func (f *factors) factorise() {
	defer f.catch()
	f.broken, f.inertia = nil, Inertia{}
	for _, s := range f.sections {
		for k := s.thick; k < s.end; k++ {
			if parent := f.nodes[k].parent; parent != none {
				f.waiting.push(parent, k)
			}
		}
	}
	f.factorLanes.Run(len(f.lanes))
	f.trunk.load()
	for _, lane := range f.lanes {
		for e, at := range lane.shared {
			f.values[at] += f.values[int(lane.apart)+e]
		}
		for _, left := range lane.leftOver {
			f.leave(left)
		}
		f.inertia.add(lane.inertia)
	}
	f.trunk.run()
	f.inertia.add(f.trunk.inertia)
}

func (f *factors) catch() {
	switch cause := recover(); cause {
	case nil:
	case errStopped, errOverrun:
		f.broken, f.inertia = cause.(error), Inertia{Zero: len(f.position)}
		f.waiting = newLists(len(f.nodes), len(f.nodes))
		clear(f.delayed)
	default:
		panic(cause)
	}
}

// A remainder is a thin node that leaves work to its parent, and the rows that its front has delayed.
type remainder struct{ node, delayed int32 }

func (f *factors) leave(r remainder) {
	parent := f.nodes[r.node].parent
	if f.waiting.push(parent, r.node); f.nodes[parent].isThin {
		f.delayed[parent] += r.delayed
	}
}

// front returns that of a node which has one.
func (f *factors) front(k int32) *front {
	for _, lane := range f.lanes {
		if k < lane.end {
			return &lane.fronts[f.frontOf[k]]
		}
	}
	return &f.trunk.fronts[f.frontOf[k]]
}

// solve overwrites x with (LDLᵀ)⁻¹x.
func (f *factors) solve(x []float64) {
	f.x = x
	f.forwards.Run(len(f.lanes))
	top := f.firstColumn(f.trunk.first)
	for _, lane := range f.lanes {
		kernel.Add(x[top:], x[top:], lane.x[top:])
	}
	f.trunk.forward(x)
	f.trunk.backward(x)
	f.backwards.Run(len(f.lanes))
}

// waste estimates the nanoseconds that the last factorisation lost where the pivots were not the planned ones.
func (f *factors) waste() (lost float64) {
	for _, lane := range f.lanes {
		lost += lane.waste()
	}
	return lost + f.trunk.waste()
}

// pivots returns for each row of the given matrix the number of the 1×1 or 2×2 pivot that the last factorisation took it in.
func (f *factors) pivots() []int32 {
	const inFront = -2
	pivot, count := slices.Repeat([]int32{none}, len(f.position)), int32(0)
	workers := append(slices.Clip(f.lanes), f.trunk)
	for _, w := range workers {
		for k := range w.fronts {
			for _, i := range w.fronts[k].rows[:w.fronts[k].done] {
				pivot[i] = inFront
			}
		}
	}
	for _, w := range workers {
		w.inOrder(func(nodes []node) {
			for _, v := range nodes {
				if pivot[v.first] == none {
					pivot[v.first], pivot[v.end-1], count = count, count, count+1
				}
			}
		}, func(front *front) {
			for p, i := range front.rows[:front.done] {
				if pivot[i] = count; front.d.Below[p] == 0 {
					count++
				}
			}
		})
	}
	ofGiven := make([]int32, len(pivot))
	for i, k := range f.position {
		ofGiven[i] = pivot[k]
	}
	return ofGiven
}

// resize sets the length of a buffer, whose contents are then arbitrary.
func resize(buffer *[]float64, n int) []float64 {
	if len(*buffer) < n {
		*buffer = kernel.Aligned(n + n/4)
	}
	return (*buffer)[:n]
}
