package framework

import "math"

// A verifier judges answers against the original problem, from x and the row
// duals alone, so that nothing a component reported is taken on trust.
type verifier struct {
	problem Problem
	*Structure
	limit float64 // on feasibility and complementarity; ten times that on optimality

	rows, jacobian []float64
	reduced        []float64 // ∇f − Jᵀy
	balanced       []float64 // for each variable, the size of the terms in reduced
	pairOfRow      []int     // the variable paired with each row, or -1
	isPaired       []bool    // for each variable

	objective float64
	steepest  float64 // max(1, ‖∇f‖∞)
	residuals Residuals
}

func newVerifier(p Problem, limit float64) *verifier {
	s := p.Structure()
	n, m := s.Variables(), s.Rows()
	v := &verifier{
		problem: p, Structure: s, limit: limit,
		rows: make([]float64, m), jacobian: make([]float64, s.Jacobian.Len()),
		reduced: make([]float64, n), balanced: make([]float64, n),
		pairOfRow: make([]int, m), isPaired: make([]bool, n),
	}
	for i := range v.pairOfRow {
		v.pairOfRow[i] = -1
	}
	for _, pair := range s.Pairs {
		v.pairOfRow[pair.Row], v.isPaired[pair.Variable] = pair.Variable, true
	}
	return v
}

// measure finds the objective and the residuals at (x, y).
func (v *verifier) measure(x, y []float64) (err error) {
	inf := math.Inf(1)
	v.residuals = Residuals{inf, inf, inf}
	if v.objective, err = v.problem.Values(x, v.rows); err != nil {
		v.objective = math.NaN()
		return err
	}
	if err := v.problem.Derivatives(x, v.reduced, v.jacobian); err != nil {
		return err
	}
	v.residuals = Residuals{}
	v.steepest = 1
	for j, g := range v.reduced {
		v.balanced[j] = math.Abs(g)
		v.steepest = max(v.steepest, v.balanced[j])
	}
	for i := range v.rows {
		v.measureRow(i, x, y[i])
	}
	for j, value := range x {
		v.measureVariable(j, value)
	}
	if !finite(v.objective) {
		v.residuals.Optimality = inf
	}
	return nil
}

func (v *verifier) measureRow(i int, x []float64, dual float64) {
	for k := v.Jacobian.Start[i]; k < v.Jacobian.Start[i+1]; k++ {
		j, term := v.Jacobian.Index[k], dual*v.jacobian[k]
		v.reduced[j] -= term
		v.balanced[j] += math.Abs(term)
	}
	r, c := &v.residuals, v.rows[i]
	weight := math.Abs(v.relativeDual(dual))
	j := v.pairOfRow[i]
	if j < 0 {
		worsen(&r.Feasibility, violation(c, v.RowLower[i], v.RowUpper[i]))
		worsen(&r.Optimality, weight*distanceToClaimed(v.sense()*dual, c, v.RowLower[i], v.RowUpper[i]))
		return
	}
	// x − clamp(x − c), written so that a large x does not swallow c.
	worsen(&r.Complementarity, math.Abs(max(min(c, x[j]-v.Lower[j]), x[j]-v.Upper[j]))+0*c)
	if v.Lower[j] < v.Upper[j] {
		worsen(&r.Optimality, weight*min(1, math.Abs(c)))
	}
}

func (v *verifier) measureVariable(j int, value float64) {
	lower, upper := v.Lower[j], v.Upper[j]
	distance := distanceToClaimed(v.sense()*v.reduced[j], value, lower, upper)
	if v.isPaired[j] { // its multiplier may have either sign
		distance = min(distanceTo(value, lower), distanceTo(value, upper))
	}
	worsen(&v.residuals.Feasibility, violation(value, lower, upper))
	worsen(&v.residuals.Optimality, distance*math.Abs(v.reduced[j])/max(v.gradientScale(value), v.balanced[j]))
}

// gradientScale is what a variable's reduced gradient is small against. Far from the
// origin, a slope that is slight beside the steepest can still change the objective greatly.
func (v *verifier) gradientScale(value float64) float64 {
	const near = 100
	return max(1, min(v.steepest, near*max(v.steepest, math.Abs(v.objective))/math.Abs(value)))
}

func (v *verifier) relativeDual(dual float64) float64 {
	return dual / max(v.steepest, math.Abs(dual))
}

func (v *verifier) relativeBoundDual(j int) float64 {
	return v.reduced[j] / max(v.steepest, v.balanced[j])
}

func (v *verifier) feasible() bool {
	return v.residuals.Feasibility <= v.limit && v.residuals.Complementarity <= v.limit
}

func (v *verifier) passes() bool { return v.feasible() && v.residuals.Optimality <= 10*v.limit }

// boundDuals returns the part of the reduced gradient that a bound accounts for.
func (v *verifier) boundDuals() []float64 {
	duals := make([]float64, len(v.reduced))
	for j, g := range v.reduced {
		claimed := v.Upper[j]
		if v.sense()*g > 0 {
			claimed = v.Lower[j]
		}
		if (v.isPaired[j] || !math.IsInf(claimed, 0)) && finite(g) {
			duals[j] = g
		}
	}
	return duals
}

// worsen raises worst to value, and to infinity for NaN.
func worsen(worst *float64, value float64) {
	if math.IsNaN(value) {
		value = math.Inf(1)
	}
	*worst = max(*worst, value)
}

func violation(value, lower, upper float64) float64 {
	switch {
	case value < lower:
		return (lower - value) / max(1, math.Abs(lower))
	case value > upper:
		return (value - upper) / max(1, math.Abs(upper))
	}
	return 0 * value // NaN unless the value is finite
}

// A positive multiplier claims the lower bound, a negative one the upper.
func distanceToClaimed(multiplier, value, lower, upper float64) float64 {
	if multiplier > 0 {
		return distanceTo(value, lower)
	}
	return distanceTo(value, upper)
}

func distanceTo(value, bound float64) float64 {
	if math.IsInf(bound, 0) {
		return 1
	}
	return min(1, math.Abs(value-bound)/max(1, math.Abs(bound)))
}
