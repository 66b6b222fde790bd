package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// StuckRow returns a row that is violated and that no variable can move, and by how much; or -1.
func (v *Judge) StuckRow() (row int, excess float64, _ error) {
	for i := range v.rows {
		if v.partner[i] >= 0 || !v.isStuck(i) {
			continue
		}
		if !v.measured {
			if err := v.Measure(v.within(v.Start), make([]float64, len(v.rows))); err != nil {
				return -1, 0, err
			}
		}
		if own, natural := v.rowViolation(i); max(own, natural) > v.limit {
			return i, math.Abs(v.rows[i] - v.nearest(i)), nil
		}
	}
	return -1, 0, nil
}

// Shortfall returns the sum of the violations of the rows in no pair, in the units that methods work in by default.
func (v *Judge) Shortfall() (sum float64) {
	for i, c := range v.rows {
		if excess := max(0, v.RowLower[i]-c, c-v.RowUpper[i]); v.partner[i] < 0 && v.Units.NearUsers {
			sum += excess
		} else if v.partner[i] < 0 {
			sum += excess / v.Units.Row[i]
		}
	}
	return sum
}

// allowed returns the bounds of a row. Those of a paired one give the signs that it can have.
func (v *Judge) allowed(i int) (lower, upper float64) {
	j := v.partner[i]
	if j < 0 {
		return v.RowLower[i], v.RowUpper[i]
	}
	if finite(v.Upper[j]) {
		lower = math.Inf(-1)
	}
	if finite(v.Lower[j]) {
		upper = math.Inf(1)
	}
	return lower, upper
}

func (v *Judge) nearest(i int) float64 {
	lower, upper := v.allowed(i)
	return min(max(v.rows[i], lower), upper)
}

// expansion returns the model to first order at the point of the bounds nearest the origin, which is
// exact for the rows known to be linear.
func (v *Judge) expansion() (p optimality.QP, origin []float64, _ error) {
	origin, at, offset := v.within(nil), v.newSlopes(), make([]float64, len(v.rows))
	if _, err := v.Functions.Values(origin, offset); err != nil {
		return p, nil, err
	}
	err := v.differentiate(origin, at)
	p = optimality.QP{
		A: at.jacobian, G: at.gradient, Box: optimality.Box{Lower: v.Lower, Upper: v.Upper},
		Rows: optimality.Box{Lower: make([]float64, len(offset)), Upper: make([]float64, len(offset))},
	}
	for i := range v.rows {
		p.Rows.Lower[i], p.Rows.Upper[i] = v.allowed(i)
		if !v.isLinear(i) {
			_, slopes := p.A.Entries(i)
			clear(slopes)
			p.Rows.Lower[i], p.Rows.Upper[i] = math.Inf(-1), math.Inf(1)
			continue
		}
		sum, _ := optimality.Row(p.A, i, origin)
		p.Rows.Lower[i], p.Rows.Upper[i] = p.Rows.Lower[i]+(sum-offset[i]), p.Rows.Upper[i]+(sum-offset[i])
	}
	return p, origin, err
}

// Contradicts reports whether the weights combine rows that are known to be linear into one that no point within the bounds meets.
func (v *Judge) Contradicts(weights []float64) (bool, error) {
	const roundingInData = 1e-3 // of the tolerance
	p, _, err := v.expansion()
	for i := range p.Rows.Lower {
		margin := roundingInData * v.limit * v.least[i]
		p.Rows.Lower[i], p.Rows.Upper[i] = p.Rows.Lower[i]-margin, p.Rows.Upper[i]+margin
	}
	return err == nil && new(optimality.Judge).Separates(p.A, p.Box, p.Rows, weights), err
}

// IsRay reports whether the model is known to be an LP or a QP, on the sides of any pairs that the ray keeps to,
// whose objective falls without end along a feasible ray from the point.
func (v *Judge) IsRay(ray []float64) (bool, error) {
	if v.Degree > 2 || v.Degree == 2 && v.FirstOrder || len(ray) != len(v.x) || !v.hasLinearRows() || !v.holdsNaturally() {
		return false, nil
	}
	p, origin, err := v.expansion()
	if p.H = sparse.NewMatrix(sparse.Diagonal(len(origin))); v.Degree == 2 && v.Hessian.Len() > 0 && err == nil {
		p.H = sparse.NewMatrix(v.Hessian)
		err = v.Functions.Hessian(origin, v.Sense, make([]float64, len(v.rows)), p.H.Values)
	}
	if err != nil {
		return false, err
	}
	for _, pair := range v.Pairs {
		j, i := pair.Variable, pair.Row
		isAt := func(bound float64) bool { return ray[j] == 0 && math.Abs(v.x[j]-bound) <= v.limit*v.Units.Variable[j] }
		if !isAt(v.Lower[j]) {
			p.Rows.Upper[i] = 0 // only whether a bound is finite counts for a ray
		}
		if !isAt(v.Upper[j]) {
			p.Rows.Lower[i] = 0
		}
		if !isAt(v.Lower[j]) && !isAt(v.Upper[j]) && math.Abs(v.rows[i]) > v.limit*v.Units.Row[i] {
			return false, nil
		}
	}
	floats.Scale(v.Sense, p.G)
	floats.Scale(-1, origin)
	p.H.AddMulSymmetric(p.G, origin)
	return new(optimality.Judge).IsRay(p, v.x, ray), nil
}

func (v *Judge) holdsNaturally() bool {
	return v.measured && max(v.Natural.Feasibility, v.Natural.Complementarity) <= v.limit
}

// RunsOff reports whether the point is feasible and far out, with an objective that has fallen and
// that does not turn up again where the variables that ran off go further still.
func (v *Judge) RunsOff() (bool, error) {
	const vast, farthest, stride = 1e10, 1e150, 1e4
	x, y, last, units := slices.Clone(v.x), slices.Clone(v.y), v.Sense*v.Objective, v.Units
	reached := 0.0
	for j, value := range x {
		reached = max(reached, math.Abs(value)/units.Variable[j])
	}
	if !v.Feasible() && !(max(v.Natural.Feasibility, v.Natural.Complementarity) <= 1/vast) || !(reached >= runOff || last <= -vast*units.Objective) {
		return false, nil
	}
	for out := reached; runOff <= out && out < farthest; out *= stride {
		for j, value := range x {
			if math.Abs(value)/units.Variable[j] > out/math.Sqrt(reached) {
				x[j] *= stride
			}
		}
		if !slices.Equal(x, v.within(x)) { // they have a bound ahead
			return false, nil
		}
		if err := v.Measure(x, y); err != nil || !v.holdsNaturally() || math.IsNaN(v.Objective) || math.IsInf(v.Sense*v.Objective, -1) {
			return err == nil, err // the feasible set curves away, or the numbers have run out
		}
		if v.Sense*v.Objective >= last {
			return false, nil
		}
		last = v.Sense * v.Objective
	}
	return true, nil
}

// Rows returns their values at the point.
func (v *Judge) Rows() []float64 { return v.rows }

// Runaways names the variables that move along a ray, or without one those that are far out, the farthest first.
func (v *Judge) Runaways(ray []float64, name func(int) string) string {
	const mostNamed, noise = 8, 1e-6
	moves, reaches := ray, make([]float64, len(v.x))
	if len(ray) != len(v.x) {
		moves = v.x
	}
	for j, move := range moves {
		reaches[j] = math.Abs(move) / v.Units.Variable[j]
	}
	least := noise * floats.Max(reaches)
	if len(ray) != len(v.x) {
		least = min(floats.Max(reaches), math.Sqrt(floats.Max(reaches)))
	}
	var far []int
	for j, reach := range reaches {
		if reach >= least && reach > 0 {
			far = append(far, j)
		}
	}
	slices.SortStableFunc(far, func(a, b int) int { return cmp.Compare(reaches[b], reaches[a]) })
	var names []string
	for _, j := range far[:min(len(far), mostNamed)] {
		names = append(names, name(j)+map[bool]string{true: " rises", false: " falls"}[moves[j] > 0])
	}
	if len(far) == 0 {
		return ""
	} else if len(far) > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", len(far)-mostNamed))
	}
	return "; the variables that run off: " + strings.Join(names, ", ")
}
