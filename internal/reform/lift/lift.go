// Package lift gives parts of a model's expressions variables of their own, out of the user's sight:
// kinks, to make it smooth, and wide sums, to keep its Hessian sparse.
package lift

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// Problem is a model compiled as it was typed, which can also give its lifted form.
// If its own Hessian would be large and dense, only the lifted form has one.
type Problem struct {
	*tape.Problem
	lifted *tape.Problem // nil if there is nothing to lift
	extend []func(x []float64) []float64
}

// A stage is a model with more variables, and the way to append their values to those of the model before.
type stage struct {
	model  *tape.Model
	extend func(x []float64) []float64
}

// Compile keeps the expressions only if some are lifted.
func Compile(m *tape.Model) (p Problem, err error) {
	typed, last := *m, m
	for _, lift := range []func(*tape.Model) *stage{liftKinks, liftSums} {
		if s := lift(last); s != nil {
			last, p.extend = s.model, append(p.extend, s.extend)
		}
	}
	if last != m {
		if p.lifted, err = last.Compile(); err != nil {
			return p, err
		}
		*last, typed.Structure.FirstOrder = tape.Model{}, isDense(m)
	}
	p.Problem, err = typed.Compile()
	return p, err
}

// Lift implements [framework.Lifter].
func (p Problem) Lift(x []float64) (framework.Problem, error) {
	if p.lifted == nil {
		return nil, nil
	}
	start := slices.Clone(x)
	for _, extend := range p.extend {
		own := len(start)
		start = extend(start)
		for j, v := range start[own:] {
			if math.IsNaN(0 * v) {
				start[own+j] = 0
			}
		}
	}
	return framework.WarmStart(p.lifted, start, nil), nil
}
