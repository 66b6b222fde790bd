package tape

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// curvature holds what turns W, the elements' Hessian in the extended point,
// into H = PᵀWP, where P is the derivative of the extended point.
type curvature struct {
	pattern    sparse.Pattern // of H
	constant   []float64      // the objective's, if that is all of H and never changes; the rest is then unused
	extended   sparse.Matrix  // the lower triangle of W
	multiplier []float64      // of each function

	// The rest is used only if W involves an intermediate.
	inner, outer             *product // WP, and Pᵀ times that
	innerSource, outerSource []int32  // where the entries of their left sides are in extended, and in P
}

// Hessian writes σ∇²f + Σ yᵢ∇²cᵢ at x.
func (t *tape) Hessian(x []float64, sigma float64, y, hessian []float64) error {
	h := &t.second
	if h.constant == nil {
		t.differentiate(x)
		t.sumHessian(sigma, y, hessian)
		return nil
	}
	for k, v := range h.constant {
		hessian[k] = sigma * v
	}
	return nil
}

// sumHessian needs the first derivatives.
func (t *tape) sumHessian(sigma float64, y, hessian []float64) {
	h := &t.second
	clear(h.multiplier)
	h.multiplier[0] = sigma
	copy(h.multiplier[1:], y)
	if t.hasIntermediates() {
		t.passMultipliersDown()
	}

	sums := hessian
	if h.outer != nil {
		sums = h.extended.Values
	}
	clear(sums)
	for b := range t.batches {
		t.queue(pass{batch: b, program: &b.hessian, slots: b.hessianSlot, multiplier: h.multiplier})
	}
	t.sweep(t.point, sums)
	if h.outer != nil {
		t.carryToVariables(hessian)
	}
}

// keepConstantHessian sums the Hessian once, if only the objective has elements and those are quadratic.
func (t *tape) keepConstantHessian() {
	for b := range t.batches {
		if !b.isQuadratic() || slices.Max(b.owner) > 0 {
			return
		}
	}
	constant := make([]float64, t.second.pattern.Len())
	t.sumHessian(1, nil, constant)
	t.second = curvature{pattern: t.second.pattern, constant: constant}
}

// carryToVariables writes PᵀWP.
func (t *tape) carryToVariables(hessian []float64) {
	h := &t.second
	for k, source := range h.innerSource {
		h.inner.left.Values[k] = h.extended.Values[source]
	}
	h.inner.multiply()
	for k, source := range h.outerSource {
		slope := t.total.Values[source]
		if math.IsNaN(slope - slope) { // either its branch is not taken, or the first derivatives show it
			slope = 0
		}
		h.outer.left.Values[k] = slope
	}
	h.outer.result.Values = hessian
	h.outer.multiply()
}

// passMultipliersDown is one reverse sweep: it gives each intermediate the
// derivative of the Lagrangian with respect to it.
func (t *tape) passMultipliersDown() {
	multiplier, start, inputs, partial, n := t.second.multiplier, t.partial.Start, t.partial.Index, t.partial.Values, int32(t.variables)
	for _, f := range t.topDown {
		own := multiplier[f]
		for k := start[f+1] - 1; own != 0 && k >= start[f] && inputs[k] >= n; k-- {
			multiplier[inputs[k]-n] += own * partial[k]
		}
	}
}

func (t *tape) layOutHessian() error {
	var entries sparse.Builder
	count := 0
	for b := range t.batches {
		count += len(b.owner) * len(b.hessianOf)
	}
	entries.Grow(count)
	for b := range t.batches {
		for _, of := range b.hessianOf {
			for e, input := range b.input[of[0]] {
				entries.AddLower(int(input), int(b.input[of[1]][e]))
			}
		}
	}
	w, slots := entries.Build(len(t.point), len(t.point))
	for b := range t.batches {
		n := len(b.owner) * len(b.hessianOf)
		b.hessianSlot, slots = slots[:n], slots[n:]
	}

	h := &t.second
	h.multiplier = make([]float64, len(t.constant))
	if int(w.Start[t.variables]) == w.Len() {
		h.pattern = sparse.Pattern{Cols: t.variables, Start: w.Start[:t.variables+1], Index: w.Index}
		return nil
	}
	h.extended = sparse.NewMatrix(w)
	return t.layOutProducts()
}

func (t *tape) layOutProducts() (err error) {
	h, p, size := &t.second, t.chain.right, len(t.point)
	var both, transposed sourcedEntries
	for i := range size {
		for k := h.extended.Start[i]; k < h.extended.Start[i+1]; k++ {
			j := int(h.extended.Index[k])
			if both.add(i, j, k); i >= t.variables && j != i { // between two variables, the mirror image adds only to H's upper triangle
				both.add(j, i, k)
			}
		}
	}
	var w, pT sparse.Matrix
	w, h.innerSource = both.build(size, size)
	if h.inner, err = newProduct(w, p, false); err != nil {
		return err
	}
	h.inner.result.Values = make([]float64, h.inner.result.Len())
	for i := range size {
		for k := p.Start[i]; k < p.Start[i+1] && len(w.Row(i)) > 0; k++ {
			transposed.add(int(p.Index[k]), i, k)
		}
	}
	pT, h.outerSource = transposed.build(t.variables, size)
	if h.outer, err = newProduct(pT, h.inner.result, true); err == nil {
		h.pattern = h.outer.result.Pattern
	}
	return err
}

// sourcedEntries builds a matrix whose values come from another.
type sourcedEntries struct {
	entries sparse.Builder
	sources []int32
}

func (s *sourcedEntries) add(i, j int, source int32) {
	s.entries.Add(i, j)
	s.sources = append(s.sources, source)
}

func (s *sourcedEntries) build(rows, cols int) (sparse.Matrix, []int32) {
	pattern, slots := s.entries.Build(rows, cols)
	source := make([]int32, pattern.Len())
	for k, slot := range slots {
		source[slot] = s.sources[k]
	}
	return sparse.NewMatrix(pattern), source
}
