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
	"github.com/mpccfw/mpccfw/internal/expr"
)

// A tape is a compiled model. It is not safe for concurrent use.
//
// Function 0 is the objective, the next are the rows, and the rest are intermediates.
type tape struct {
	variables, rows int
	constant        []float64 // of each function
	levels          []level   // a function reads only deeper levels
	topDown         []int32   // the functions, each before those that it reads
	machine         machine

	point       []float64 // the extended point
	valued      bool      // point holds the functions' values at its variables
	sloped      bool      // partial and total are those at point
	linearSlope []float64 // the part of partial that never changes

	partial sparse.Matrix // functions by the extended point
	total   sparse.Matrix // functions by variables
	second  curvature
	work    []float64 // one for each variable, zero between uses
}

type level struct {
	linear  []linearTerm
	batches []*batch
}

type linearTerm struct {
	owner, input int32
	coefficient  float64
}

// compile makes the tape of an objective and rows. It keeps no reference to g.
func compile(g *expr.Graph, objective expr.Function, rows []expr.Function) *tape {
	t := &tape{variables: g.Variables, rows: len(rows), work: make([]float64, g.Variables)}
	split(t, g, append([]expr.Function{objective}, rows...))
	t.point = make([]float64, t.variables+len(t.constant))
	t.layOutPartial()
	t.layOutTotal()
	t.layOutHessian()
	return t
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
		for _, term := range l.linear {
			values[term.owner] += term.coefficient * t.point[term.input]
		}
		for _, b := range l.batches {
			t.machine.accumulate(values, b.owner, b, &b.value, t.point, nil)
		}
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

// linearRows reports for each row whether neither it nor an intermediate that it reads has an element.
func (t *tape) linearRows() []bool {
	linear := slices.Repeat([]bool{true}, len(t.constant))
	for _, l := range slices.Backward(t.levels) {
		for _, term := range l.linear {
			if f := int(term.input) - t.variables; f >= 0 && !linear[f] {
				linear[term.owner] = false
			}
		}
		for _, b := range l.batches {
			for _, owner := range b.owner {
				linear[owner] = false
			}
		}
	}
	return linear[1 : 1+t.rows]
}

func (t *tape) hasIntermediates() bool { return len(t.constant) > 1+t.rows }
