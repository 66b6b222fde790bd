package tape

import (
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/expr"
)

// Explain returns the operation that leaves a row undefined at x, such as
// "log(-1)", or "" if its value is finite. Row -1 is the objective.
func (t *tape) Explain(x []float64, row int) string {
	t.moveTo(x)
	for f := int32(row + 1); f >= 0 && !finite(t.point[t.variables+int(f)]); {
		var cause string
		if cause, f = t.blame(f); cause != "" {
			return cause
		}
	}
	return ""
}

// blame returns the faulty operation among the terms of f, or else the
// intermediate that hands it an undefined value, or else -1.
func (t *tape) blame(f int32) (cause string, intermediate int32) {
	for _, l := range t.levels {
		for _, term := range l.linear {
			if term.owner == f && !finite(t.point[term.input]) {
				return "", term.input - int32(t.variables)
			}
		}
	}
	for b := range t.batches {
		for e := slices.Index(b.owner, f); 0 <= e && e < len(b.owner) && b.owner[e] == f; e++ {
			t.machine.run(b, &b.value, e, t.point)
			if !finite(t.machine.register(b.value.outputs[0])[0]) {
				return t.trace(b, e)
			}
		}
	}
	return "", -1
}

// trace follows an undefined value back through the element just run.
func (t *tape) trace(b *batch, element int) (cause string, intermediate int32) {
	firstCode := expr.ID(b.inputs + b.parameters + len(b.value.literals))
	r := b.value.outputs[0]
	for r >= firstCode {
		n := b.value.code[r-firstCode]
		switch x, y := t.machine.register(n.A)[0], t.machine.register(n.B)[0]; {
		case !finite(x):
			r = n.A
		case !finite(y):
			r = n.B
		case n.Op.Operands() == 1:
			return fmt.Sprintf("%v(%g)", n.Op, x), -1
		default:
			return fmt.Sprintf("%g %v %g", x, n.Op, y), -1
		}
	}
	if int(r) < b.inputs {
		return "", b.input[element*b.inputs+int(r)] - int32(t.variables)
	}
	return "", -1
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
