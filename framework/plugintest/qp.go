package plugintest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

var qpRules = []rule{
	{statement: "finds the minimum of a convex QP within its bounds, again for new values", check: func(s *subject) { solveRandomBoxes(s, 3) }},
	{statement: "goes downhill to a stationary point of a concave QP", check: func(s *subject) { solveRandomBoxes(s, -3) }},
}

func solveRandomBoxes(s *subject, convexity float64) {
	for _, n := range []int{1, 4, 30} {
		solver, shape := instance[framework.QPSolver](s), shape{variables: n, convexity: convexity}
		s.succeeds(solver.Setup(shape.system().pattern.G, &reference{}))
		for shape.seed = range slices.Values([]float64{0, 5}) {
			system := shape.system()
			qp := &framework.QP{Hessian: system.values.G, Gradient: waves(n, -6, 6, shape.seed+1), Lower: waves(n, -1, 0, 2), Upper: waves(n, 0, 1, 3), Tolerance: 1e-8}
			if n > 1 {
				qp.Lower[0], qp.Upper[0] = 0, 0
			}
			s.given("%v, with the gradient %.4g and bounds %.4g to %.4g", system, qp.Gradient, qp.Lower, qp.Upper)
			x, untouched := make([]float64, n), s.unchanged(qp.Hessian, qp.Gradient, qp.Lower, qp.Upper)
			report, err := solver.Solve(qp, x)
			s.succeeds(err)
			untouched()
			h, gradient := sparse.Matrix{Pattern: system.pattern.G, Values: qp.Hessian}, slices.Clone(qp.Gradient)
			h.AddMulSymmetric(gradient, x)
			for j, v := range x {
				s.require(qp.Lower[j] <= v && v <= qp.Upper[j], "x[%d] = %g is outside its bounds", j, v)
				s.require(math.Abs(v-min(max(v-gradient[j], qp.Lower[j]), qp.Upper[j])) <= 1e-6, "at x[%d] = %g the slope is still %g", j, v, gradient[j])
			}
			s.require(report.Converged, "it reports %+v", report)
			s.require(floats.Dot(qp.Gradient, x)+h.Quadratic(x)/2 <= 0, "%.4g is worse than the start", x)
		}
	}
}
