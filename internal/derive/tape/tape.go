// Package tape evaluates an objective and rows with their exact sparse first
// and second derivatives.
//
// Each function is cut into a constant, linear terms and small nonlinear
// elements. Elements of one shape share straight-line programs for their value,
// gradient and Hessian, and run through them in batches. A shared or large
// subexpression becomes an intermediate: a hidden function that others read
// like a variable. Derivatives are first taken in the extended point (variables,
// then functions), and the chain rule then carries them to the variables.
package tape

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
)

// A tape is a compiled model. It is not safe for concurrent use.
//
// Function 0 is the objective, the next are the rows, and the rest are intermediates.
type tape struct {
	variables, rows int
	constant        []float64 // of each function
	levels          []level   // a function reads only deeper levels
	topDown         []int32   // the functions, each before those that it reads
	sweeper

	point       []float64 // the extended point
	valued      bool      // point holds the functions' values at its variables
	sloped      bool      // partial and total are those at point
	linearSlope []float64 // the part of partial that never changes

	partial  sparse.Matrix // functions by the extended point
	total    sparse.Matrix // functions by variables
	isLinear []bool        // for each function, whether its row of total never changes
	chain    product       // total = partial·P, where P is the derivative of the extended point: I, then total
	second   curvature
}

type level struct {
	linear  []linearTerm // those of a function are together
	batches []*batch
}

type linearTerm struct {
	owner, input int32
	coefficient  float64
}

func (l *level) addLinear(values, point []float64) {
	for terms := l.linear; len(terms) > 0; {
		owner, sum, k := terms[0].owner, 0.0, 0
		for ; k < len(terms) && terms[k].owner == owner; k++ {
			if term := &terms[k]; term.coefficient != 0 { // the input may be undefined
				sum += term.coefficient * point[term.input]
			}
		}
		values[owner], terms = values[owner]+sum, terms[k:]
	}
}

// compile makes the tape of an objective and rows. It keeps no reference to g.
func compile(g *expr.Graph, objective expr.Function, rows []expr.Function, firstOrder bool) (*tape, error) {
	t := &tape{variables: g.Variables, rows: len(rows)}
	split(t, g, append([]expr.Function{objective}, rows...))
	t.point = make([]float64, t.variables+len(t.constant))
	t.layOutPartial()
	t.findLinear()
	if err := t.layOutTotal(); err != nil || firstOrder {
		return t, err
	}
	if err := t.layOutHessian(); err != nil {
		return nil, err
	}
	t.keepConstantHessian()
	return t, nil
}

// Values returns the objective at x and writes the rows into c. What is
// undefined comes out as NaN or an infinity.
func (t *tape) Values(x, c []float64) (float64, error) {
	t.moveTo(x)
	values := t.point[t.variables:]
	copy(c, values[1:1+t.rows])
	return values[0], nil
}

func (t *tape) moveTo(x []float64) {
	if t.valued && slices.Equal(x, t.point[:t.variables]) {
		return
	}
	t.valued, t.sloped = true, false
	copy(t.point[:t.variables], x)
	values := t.point[t.variables:]
	copy(values, t.constant)
	for _, l := range slices.Backward(t.levels) {
		l.addLinear(values, t.point)
		for _, b := range l.batches {
			t.queue(pass{batch: b, program: &b.value, slots: b.owner})
		}
		t.sweep(t.point, values)
	}
}

// batches yields the batches of all levels.
func (t *tape) batches(yield func(*batch) bool) {
	for _, l := range t.levels {
		for _, b := range l.batches {
			if !yield(b) {
				return
			}
		}
	}
}

// findLinear marks the functions that have no element, and read no intermediate that has.
func (t *tape) findLinear() {
	t.isLinear = slices.Repeat([]bool{true}, len(t.constant))
	for b := range t.batches {
		for _, owner := range b.owner {
			t.isLinear[owner] = false
		}
	}
	for _, f := range slices.Backward(t.topDown) {
		for _, input := range t.partial.Row(int(f)) {
			if read := int(input) - t.variables; read >= 0 && !t.isLinear[read] {
				t.isLinear[f] = false
			}
		}
	}
}

func (t *tape) hasIntermediates() bool { return len(t.constant) > 1+t.rows }
