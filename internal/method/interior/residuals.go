package interior

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// residuals is how far an iterate is from solving its barrier problem.
type residuals struct {
	stationarity       []float64 // see lagrangianGradient
	errors             framework.BarrierState
	dualError          float64
	dualResidualTimesW float64
	// The reformulations measure what they leave open.
	softViolation float64 // the largest residual of a soft equation
	openPair      float64 // the largest smaller side of a pair
	rho           float64 // the pairs' weight, or their relaxation
}

// violation returns the largest residual of a row, soft or not.
func (r *residuals) violation() float64 { return max(r.errors.Feasibility, r.softViolation) }

// measure finds the errors of the current iterate.
func (it *iterate) measure() {
	it.lagrangianGradient(it.stationarity, &it.now, it.y)
	sumY, sumZ := floats.Norm(it.y, 1), floats.Norm(it.z, 1)
	scale := func(sum float64, count int) float64 { return max(1, sum/float64(max(count, 1))/largeMultiplier) }
	dualResidual := it.dualResidual(it.stationarity, it.z)
	it.dualError, it.dualResidualTimesW = kernel.MaxAbs(dualResidual), kernel.Dot(dualResidual, it.now.w)

	e := &it.errors
	e.Iteration, e.Mu, e.S, e.Z = it.number, it.mu, it.now.gap, it.z
	e.Objective, e.StepLength = it.now.objective, it.stepLength
	e.Feasibility, e.SquaredViolation = kernel.MaxAbs(it.now.residual), kernel.Dot(it.now.residual, it.now.residual)
	e.Optimality, e.ProductScale = it.dualError/scale(sumY+sumZ, it.m+len(it.z)), scale(sumZ, len(it.z))

	for _, r := range it.reformulations {
		r.measure(it)
	}
}

// lagrangianGradient writes the gradient in w of f, the reformulations' terms and yᵀ(c + s).
func (it *iterate) lagrangianGradient(out []float64, at *point, y []float64) {
	copy(out, it.gradient)
	copy(out[it.n:], y)
	it.jacobian.AddMulTransposed(out, y)
	for _, r := range it.reformulations {
		r.addGradient(out, it, at)
	}
	for _, i := range it.equations {
		out[it.n+int(i)] = 0
	}
}

// dualResidual adds the bounds' multipliers to the Lagrangian's gradient, in a scratch vector.
func (it *iterate) dualResidual(gradient, z []float64) []float64 {
	residual := it.scratch
	copy(residual, gradient)
	for k, s := range it.sides {
		residual[s.at] -= s.sign * z[k]
	}
	return residual
}

// primalDualError is a 1-norm, at the point whose derivatives were evaluated last.
func (it *iterate) primalDualError(at *point, y, z []float64) float64 {
	it.lagrangianGradient(it.scratch, at, y)
	sum := floats.Norm(it.dualResidual(it.scratch, z), 1) + floats.Norm(at.residual, 1)
	for k, gap := range at.gap {
		sum += math.Abs(gap*z[k] - it.mu)
	}
	return sum
}
