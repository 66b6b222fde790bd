package ldl

import "slices"

// inOrder visits a section's runs of thin nodes and its fronts, as they were eliminated.
func (w *worker) inOrder(thin func([]node), dense func(*front)) {
	fronts, detours, from := w.fronts[:w.end-w.thick], w.fronts[w.end-w.thick:], w.first
	for k := range detours {
		thin(w.factors.nodes[from:detours[k].node])
		dense(&detours[k])
		from = detours[k].node
	}
	thin(w.factors.nodes[from:w.thick])
	for k := range fronts {
		dense(&fronts[k])
	}
}

// forward applies a section's L⁻¹ and D⁻¹.
func (w *worker) forward(x []float64) {
	w.inOrder(func(nodes []node) { w.factors.forwardThin(x, nodes) }, func(f *front) { f.forward(x, &w.work) })
}

// backward applies its L⁻ᵀ.
func (w *worker) backward(x []float64) {
	fronts, detours, to := w.fronts[:w.end-w.thick], w.fronts[w.end-w.thick:], w.thick
	for k := range slices.Backward(fronts) {
		fronts[k].backward(x, &w.work)
	}
	for k := range slices.Backward(detours) {
		w.factors.backwardThin(x, w.factors.nodes[detours[k].node:to])
		detours[k].backward(x, &w.work)
		to = detours[k].node
	}
	w.factors.backwardThin(x, w.factors.nodes[w.first:to])
}

// columns returns those of a lane, and the first of the trunk.
func (w *worker) columns() (from, to, top int32) {
	return w.factors.firstColumn(w.first), w.factors.firstColumn(w.end), w.factors.firstColumn(w.factors.trunk.first)
}

// forwardApart is forward for a lane, which leaves its changes to the trunk's rows in its own vector.
func (w *worker) forwardApart(x []float64) {
	from, to, top := w.columns()
	copy(w.x[from:to], x[from:])
	clear(w.x[top:])
	w.forward(w.x)
	copy(x[from:to], w.x[from:])
}
