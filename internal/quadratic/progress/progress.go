// Package progress makes the lines of the log of a QP or an LCP.
package progress

import (
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// Log takes lines. It may be nil.
type Log func(framework.Iteration)

// Wants reports whether an iteration gets a line: each of the first hundred, and then ninety in each tenfold.
func (l Log) Wants(number int) bool {
	every := 1
	for number > 100*every {
		every *= 10
	}
	return l != nil && number%every == 0
}

// OfQP measures a point of a QP. The duals may be nil if they are not known.
func OfQP(number int, qp optimality.QP, x, duals []float64) framework.Iteration {
	line := framework.Iteration{Number: number, Objective: qp.H.Quadratic(x) / 2}
	for j, g := range qp.G {
		line.Objective += g * x[j]
	}
	for j, v := range x {
		line.Feasibility = max(line.Feasibility, math.Abs(v-qp.Box.Clamp(j, v)))
	}
	for i := range qp.A.Rows() {
		value, _ := optimality.Row(qp.A, i, x)
		line.Feasibility = max(line.Feasibility, math.Abs(value-qp.Rows.Clamp(i, value)))
	}
	if len(duals) == qp.A.Rows() && qp.G != nil {
		line.Optimality = new(optimality.Judge).Error(qp, x, duals)
	}
	return line
}

// OfLCP measures a point of an LCP.
func OfLCP(number int, lcp *framework.LCP, z []float64) framework.Iteration {
	return framework.Iteration{Number: number, Complementarity: optimality.LCPError(lcp.M, lcp.Q, optimality.Box{Lower: lcp.Lower, Upper: lcp.Upper}, z)}
}
