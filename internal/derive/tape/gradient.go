package tape

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// jacobianPattern returns the entries that Derivatives writes.
func (t *tape) jacobianPattern() sparse.Pattern {
	start := slices.Clone(t.total.Start[1 : t.rows+2])
	first, last := start[0], start[t.rows]
	for i := range start {
		start[i] -= first
	}
	return sparse.Pattern{Cols: t.variables, Start: start, Index: t.total.Index[first:last:last]}
}

// Derivatives writes the objective's gradient and the rows' Jacobian at x.
func (t *tape) Derivatives(x, gradient, jacobian []float64) error {
	t.differentiate(x)
	clear(gradient)
	cols, values := t.total.Entries(0)
	for k, j := range cols {
		gradient[j] = values[k]
	}
	copy(jacobian, t.total.Values[t.total.Start[1]:t.total.Start[t.rows+1]])
	return nil
}

func (t *tape) differentiate(x []float64) {
	t.moveTo(x)
	if t.sloped {
		return
	}
	t.sloped = true
	copy(t.partial.Values, t.linearSlope)
	for b := range t.batches {
		t.queue(pass{batch: b, program: &b.gradient, slots: b.gradientSlot})
	}
	t.sweep(t.point, t.partial.Values)
	if t.hasIntermediates() {
		t.chain.multiply()
	}
}

func (t *tape) layOutPartial() {
	var entries sparse.Builder
	count := 0
	for b := range t.batches {
		count += len(b.owner) * len(b.gradientOf)
	}
	terms := 0
	for _, l := range t.levels {
		terms += len(l.linear)
	}
	entries.Grow(count + terms)
	for b := range t.batches {
		for _, k := range b.gradientOf {
			for e, input := range b.input[k] {
				entries.Add(int(b.owner[e]), int(input))
			}
		}
	}
	for _, l := range t.levels {
		for _, term := range l.linear {
			entries.Add(int(term.owner), int(term.input))
		}
	}
	pattern, slots := entries.Build(len(t.constant), len(t.point))
	t.partial, t.linearSlope = sparse.NewMatrix(pattern), make([]float64, pattern.Len())
	for _, l := range t.levels {
		for _, term := range l.linear {
			t.linearSlope[slots[count]], count = t.linearSlope[slots[count]]+term.coefficient, count+1
		}
	}
	for b := range t.batches {
		n := len(b.owner) * len(b.gradientOf)
		b.gradientSlot, slots = slices.Clone(slots[:n]), slots[n:]
	}
}

func (t *tape) layOutTotal() error {
	if !t.hasIntermediates() {
		t.total = t.partial
		return nil
	}
	n := t.variables
	identity, found := sparse.Diagonal(n), newIndexSet(n)
	support := make([][]int32, len(t.constant))
	var linear, nonlinear []int32
	size := gauge{of: "first"}
	for _, f := range slices.Backward(t.topDown) {
		inputs := t.partial.Row(int(f))
		direct, _ := slices.BinarySearch(inputs, int32(n))
		found.addAll(inputs[:direct])
		for _, input := range inputs[direct:] {
			found.addAll(support[int(input)-n])
		}
		if support[f] = found.drainSorted(nil); t.isLinear[f] {
			linear = append(linear, f)
		} else {
			nonlinear = append(nonlinear, f)
		}
		if err := size.add(len(support[f])); err != nil {
			return err
		}
	}
	pattern := sparse.Pattern{Cols: n, Start: identity.Start, Index: append(identity.Index, slices.Concat(support...)...)}
	for f, cols := range support {
		pattern.Start = append(pattern.Start, pattern.Start[n+f]+int32(len(cols)))
	}
	p := sparse.NewMatrix(pattern)
	for j := range n {
		p.Values[j] = 1
	}
	t.total, t.total.Start = p, p.Start[n:]

	copy(t.partial.Values, t.linearSlope)
	once := product{left: t.partial, right: p, result: t.total, rows: linear, work: make([]float64, n)}
	once.multiply()
	t.chain = product{left: t.partial, right: p, result: t.total, rows: nonlinear}
	t.chain.plan()
	return nil
}
