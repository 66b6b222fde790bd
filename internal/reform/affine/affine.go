// Package affine reads off the coefficients of a problem with linear rows and an objective of at most second degree.
package affine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/gram"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
)

// Model is a problem's expansion at the origin: c(x) = Jacobian·x + Offset, and the
// objective to minimise has the gradient Gradient + Hessian·x.
type Model struct {
	Jacobian sparse.Matrix
	Offset   []float64
	Constant float64 // of the objective to minimise
	Gradient []float64
	Hessian  sparse.Matrix // with every diagonal entry
}

// KnownNonlinear returns a row that the structure says is not linear, or -1.
func KnownNonlinear(s *framework.Structure) int { return slices.Index(s.Linear, false) }

// LinearRows reports whether all rows are known to be linear.
func LinearRows(s *framework.Structure) bool {
	return len(s.Linear) == s.Rows() && KnownNonlinear(s) < 0
}

// Read takes the problem to be of that form. If it is not, the check of an answer shows so.
func Read(p framework.Problem) (*Model, error) {
	s := p.Structure()
	n := s.Variables()
	m := &Model{Jacobian: sparse.NewMatrix(s.Jacobian), Offset: make([]float64, s.Rows()), Gradient: make([]float64, n)}
	x, hessian := make([]float64, n), make([]float64, s.Hessian.Len())
	for j := range x {
		x[j] = min(max(0, s.Lower[j]), s.Upper[j])
	}
	objective, err := p.Values(x, m.Offset)
	if err == nil {
		err = p.Derivatives(x, m.Gradient, m.Jacobian.Values)
	}
	if err == nil && len(hessian) > 0 && !s.FirstOrder && !s.Degree.AtMost(framework.Linear) {
		err = p.Hessian(x, 1, make([]float64, s.Rows()), hessian)
	}
	if err == nil && math.IsNaN(0*(floats.Sum(m.Offset)+floats.Sum(m.Gradient)+floats.Sum(m.Jacobian.Values)+floats.Sum(hessian))) {
		_, err = scaling.At(p, x, 1) // names the function
	}
	sum := WithDiagonal(s.Hessian, n, sparse.Pattern{})
	sum.Form(hessian, nil, nil)
	m.Hessian = sum.Matrix
	floats.Scale(-1, x)
	m.Constant = Sense(s) * (objective + floats.Dot(m.Gradient, x) + m.Hessian.Quadratic(x)/2)
	m.Jacobian.AddMul(m.Offset, x)
	m.Hessian.AddMulSymmetric(m.Gradient, x)
	floats.Scale(Sense(s), m.Gradient)
	floats.Scale(Sense(s), m.Hessian.Values)
	return m, err
}

// WithDiagonal lays out a problem's Hessian, in a matrix of order n, plus the squares of some rows.
func WithDiagonal(hessian sparse.Pattern, n int, rows sparse.Pattern) *gram.Sum {
	base := sparse.Pattern{Cols: n, Start: make([]int32, n+1), Index: hessian.Index}
	for i := copy(base.Start, hessian.Start); i <= n; i++ {
		base.Start[i] = int32(base.Len())
	}
	return gram.New(base, rows, func(int) bool { return true })
}

// RowBounds returns the bounds on Jacobian·x. A row that no variable can move has none: a solve
// has tested it already, with an allowance for rounding that a proof of infeasibility would not make.
func (m *Model) RowBounds(s *framework.Structure) (lower, upper []float64) {
	lower, upper = floats.SubTo(make([]float64, s.Rows()), s.RowLower, m.Offset), floats.SubTo(make([]float64, s.Rows()), s.RowUpper, m.Offset)
	for i := range lower {
		if !slices.ContainsFunc(s.Jacobian.Row(i), func(j int32) bool { return s.Lower[j] < s.Upper[j] }) {
			lower[i], upper[i] = math.Inf(-1), math.Inf(1)
		}
	}
	return lower, upper
}

// Start returns the problem's start point, moved into its bounds.
func Start(s *framework.Structure) []float64 {
	x := make([]float64, s.Variables())
	copy(x, s.Start)
	for j, v := range x {
		x[j] = min(max(v, s.Lower[j]), s.Upper[j])
	}
	return x
}

// Sense returns the factor that turns the objective into one to minimise.
func Sense(s *framework.Structure) float64 {
	if s.Maximise {
		return -1
	}
	return 1
}

// Curved returns, for each variable, whether it may enter some function nonlinearly.
func Curved(s *framework.Structure) []bool {
	curved := slices.Repeat([]bool{s.FirstOrder && s.Hessian.Rows() == 0}, s.Variables())
	for i := range s.Hessian.Rows() {
		for _, j := range s.Hessian.Row(i) {
			curved[i], curved[j] = true, true
		}
	}
	return curved
}
