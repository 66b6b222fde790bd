package interior

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

// A formulation presents a problem as a program: scaled, to be minimised,
// without fixed variables or rows that bind nothing, and with a variable t ≥ 0
// for the row's value at each finite bound of a pair.
type formulation struct {
	program
	scaling
	problem framework.Problem
	model   *framework.Structure // the problem's, or that of one of its branches

	free       []int32 // the model's number of each leading variable of the program
	kept       []int32 // and of each row
	pairSlacks []pairSlack

	jacobianSource []int32 // the model's entry for each of ours, or -1 for that of a pair slack
	hessianSource  []int32

	// Buffers in the model's terms.
	x, rows, weights, gradient, jacobian, curvature []float64
}

// A pairSlack is a variable t in the row c(x) − sign·t = 0. It is complementary
// to the gap of a variable's lower bound (sign 1) or upper bound (sign −1).
type pairSlack struct {
	row, variable int32 // in the program
	sign          float64
}

// formulate takes the values of fixed variables from their bounds.
func formulate(problem framework.Problem, model *framework.Structure, scale scaling, relaxation float64) *formulation {
	n, m := model.Variables(), model.Rows()
	f := &formulation{
		scaling: scale, problem: problem, model: model,
		x: slices.Clone(model.Lower), gradient: make([]float64, n), rows: make([]float64, m), weights: make([]float64, m),
		jacobian: make([]float64, model.Jacobian.Len()), curvature: make([]float64, model.Hessian.Len()),
	}
	f.functions = f
	column := f.keepFreeVariables()
	slackLower, slackUpper := f.keepBindingRows(column, relaxation)
	f.n, f.m = len(f.free)+len(f.pairSlacks), len(f.kept)
	f.lower = slices.Concat(f.lower, make([]float64, len(f.pairSlacks)), slackLower)
	f.upper = slices.Concat(f.upper, slices.Repeat([]float64{math.Inf(1)}, len(f.pairSlacks)), slackUpper)
	f.mapJacobian(column)
	f.mapHessian(column)

	firstSide := f.findSides()
	for k, t := range f.pairSlacks {
		bound := firstSide[t.variable]
		if f.sides[bound].sign != t.sign {
			bound++
		}
		f.products = append(f.products, product{bound, firstSide[len(f.free)+k]})
	}
	return f
}

// keepFreeVariables returns the program's number for each variable, or -1.
func (f *formulation) keepFreeVariables() (column []int32) {
	column = make([]int32, f.model.Variables())
	for j, lower := range f.model.Lower {
		column[j] = -1
		if upper := f.model.Upper[j]; lower < upper {
			column[j] = int32(len(f.free))
			f.free, f.lower, f.upper = append(f.free, int32(j)), append(f.lower, lower), append(f.upper, upper)
		}
	}
	return column
}

// keepBindingRows returns the bounds of the rows' slacks s = −c(x). Those of an
// inequality are relaxed a little, which gives the feasible set an interior.
func (f *formulation) keepBindingRows(column []int32, relaxation float64) (slackLower, slackUpper []float64) {
	partner := slices.Repeat([]int{-1}, f.model.Rows())
	for _, pair := range f.model.Pairs {
		partner[pair.Row] = pair.Variable
	}
	isFree := func(j int32) bool { return column[j] >= 0 }
	for i, j := range partner {
		lower, upper := f.model.RowLower[i], f.model.RowUpper[i]
		switch {
		case j >= 0 && column[j] < 0: // a fixed partner leaves its row free
			continue
		case j >= 0:
			lower, upper = 0, 0
			f.addPairSlacks(column[j])
		case math.IsInf(lower, 0) && math.IsInf(upper, 0):
			continue
		case !slices.ContainsFunc(f.model.Jacobian.Row(i), isFree): // see brokenConstantRow
			continue
		case lower < upper:
			lower -= relaxation * max(1, math.Abs(lower))
			upper += relaxation * max(1, math.Abs(upper))
		}
		f.kept = append(f.kept, int32(i))
		slackLower, slackUpper = append(slackLower, -upper*f.rowScale[i]), append(slackUpper, -lower*f.rowScale[i])
	}
	return slackLower, slackUpper
}

func (f *formulation) addPairSlacks(variable int32) {
	row := int32(len(f.kept))
	if !math.IsInf(f.lower[variable], 0) {
		f.pairSlacks = append(f.pairSlacks, pairSlack{row, variable, 1})
	}
	if !math.IsInf(f.upper[variable], 0) {
		f.pairSlacks = append(f.pairSlacks, pairSlack{row, variable, -1})
	}
}

func (f *formulation) mapJacobian(column []int32) {
	size := f.model.Jacobian.Len() + len(f.pairSlacks)
	p := sparse.Pattern{Cols: f.n, Start: make([]int32, 1, f.m+1), Index: make([]int32, 0, size)}
	f.jacobianSource = make([]int32, 0, size)
	next := 0
	for row, i := range f.kept {
		p.Index, f.jacobianSource = appendFree(p.Index, f.jacobianSource, f.model.Jacobian, i, column)
		for ; next < len(f.pairSlacks) && int(f.pairSlacks[next].row) == row; next++ {
			p.Index, f.jacobianSource = append(p.Index, int32(len(f.free)+next)), append(f.jacobianSource, -1)
		}
		p.Start = append(p.Start, int32(p.Len()))
	}
	f.jacobianPattern = p
}

func (f *formulation) mapHessian(column []int32) {
	size := f.model.Hessian.Len()
	if size == 0 {
		return
	}
	p := sparse.Pattern{Cols: f.n, Start: make([]int32, 1, len(f.free)+1), Index: make([]int32, 0, size)}
	f.hessianSource = make([]int32, 0, size)
	for _, j := range f.free {
		p.Index, f.hessianSource = appendFree(p.Index, f.hessianSource, f.model.Hessian, j, column)
		p.Start = append(p.Start, int32(p.Len()))
	}
	f.hessianPattern = p
}

// appendFree appends the entries that row i of p has for free variables, and their positions in p.
func appendFree(index, source []int32, p sparse.Pattern, i int32, column []int32) (_, _ []int32) {
	for k := p.Start[i]; k < p.Start[i+1]; k++ {
		if j := column[p.Index[k]]; j >= 0 {
			index, source = append(index, j), append(source, k)
		}
	}
	return index, source
}

// expand returns the model's variables, in a buffer that the next call overwrites.
func (f *formulation) expand(x []float64) []float64 {
	for k, j := range f.free {
		f.x[j] = x[k]
	}
	return f.x
}

func (f *formulation) values(x, c []float64) (float64, error) {
	objective, err := f.problem.Values(f.expand(x), f.rows)
	for row, i := range f.kept {
		c[row] = f.rowScale[i] * f.rows[i]
	}
	for k, t := range f.pairSlacks {
		c[t.row] -= t.sign * x[len(f.free)+k]
	}
	return f.objectiveScale * objective, err
}

func (f *formulation) derivatives(x, gradient, jacobian []float64) error {
	err := f.problem.Derivatives(f.expand(x), f.gradient, f.jacobian)
	for k, j := range f.free {
		gradient[k] = f.objectiveScale * f.gradient[j]
	}
	clear(gradient[len(f.free):])
	slacks := f.pairSlacks
	for row, i := range f.kept {
		for k := f.jacobianPattern.Start[row]; k < f.jacobianPattern.Start[row+1]; k++ {
			if source := f.jacobianSource[k]; source >= 0 {
				jacobian[k] = f.rowScale[i] * f.jacobian[source]
			} else {
				jacobian[k], slacks = -slacks[0].sign, slacks[1:]
			}
		}
	}
	return err
}

func (f *formulation) hessian(x []float64, sigma float64, y, hessian []float64) error {
	if len(hessian) == 0 {
		return nil
	}
	for row, i := range f.kept {
		f.weights[i] = f.rowScale[i] * y[row]
	}
	err := f.problem.Hessian(f.expand(x), sigma*f.objectiveScale, f.weights, f.curvature)
	for k, source := range f.hessianSource {
		hessian[k] = f.curvature[source]
	}
	return err
}

// An estimate is a point in the model's terms, as in [framework.Result].
type estimate struct {
	x, duals, boundDuals []float64
}

// export writes x and y in the model's terms into e, reusing its slices.
func (f *formulation) export(e *estimate, x, y []float64) {
	e.x = append(e.x[:0], f.expand(x)...)
	e.duals = append(e.duals[:0], make([]float64, len(f.rows))...)
	for row, i := range f.kept {
		e.duals[i] -= y[row] * f.rowScale[i] / f.objectiveScale
	}
}

func (f *formulation) exportBoundDuals(z []float64) []float64 {
	duals := make([]float64, len(f.x))
	for k, s := range f.sides {
		if int(s.at) < len(f.free) {
			duals[f.free[s.at]] += s.sign * z[k] / f.objectiveScale
		}
	}
	return duals
}

// brokenConstantRow returns a row that was left out because nothing can change
// it, and that the last evaluation found outside its bounds; or -1.
func (f *formulation) brokenConstantRow(tolerance float64) int {
	ignore := make([]bool, len(f.rows))
	for _, i := range f.kept {
		ignore[i] = true
	}
	for _, pair := range f.model.Pairs {
		ignore[pair.Row] = true
	}
	for i, c := range f.rows {
		nearest := min(max(c, f.model.RowLower[i]), f.model.RowUpper[i])
		if !ignore[i] && math.Abs(c-nearest) > tolerance*max(1, math.Abs(nearest)) {
			return i
		}
	}
	return -1
}
