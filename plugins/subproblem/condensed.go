package subproblem

import (
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/kernel"
)

// condensed eliminates Δs = −M(gₛ + Δy) from the Newton equations, where
// M = W⁻¹, and brings it back once they are solved.
type condensed struct {
	n, m     int
	hasSlack []bool

	g, jacobian, w sparse.Matrix // as given
	inverse        sparse.Matrix // of the shifted W; zero for an equation
	shifted        framework.KKT

	rhs, solution, scratch []float64
}

func newCondensed(pattern framework.KKTPattern, hasSlack []bool) condensed {
	n, m := pattern.G.Rows(), pattern.M.Rows()
	c := condensed{
		n: n, m: m, hasSlack: hasSlack,
		g: sparse.NewMatrix(pattern.G), jacobian: sparse.NewMatrix(pattern.Jacobian), w: sparse.NewMatrix(pattern.M),
		inverse: sparse.NewMatrix(pattern.M), rhs: make([]float64, n+m), solution: make([]float64, n+m), scratch: make([]float64, m),
	}
	c.shifted = framework.KKT{G: make([]float64, pattern.G.Len()), Jacobian: c.jacobian.Values, M: make([]float64, pattern.M.Len())}
	return c
}

func (c *condensed) load(system *framework.Linearisation) {
	copy(c.g.Values, system.G)
	copy(c.jacobian.Values, system.Jacobian)
	copy(c.w.Values, system.W)
}

// diagonal returns the position of entry (i, i) in a triangle of a [framework.KKTPattern].
func diagonal(p sparse.Pattern, i int) int32 { return p.Start[i+1] - 1 }

// matrix returns K with shift added to the diagonals of G and W, and rowShift to
// that of M; the number of negative eigenvalues of that W; and whether it is regular.
func (c *condensed) matrix(shift, rowShift float64) (values framework.KKT, negativeInW int, regular bool) {
	copy(c.shifted.G, c.g.Values)
	for j := range c.n {
		c.shifted.G[diagonal(c.g.Pattern, j)] += shift
	}
	w, inverse := c.w.Values, c.inverse.Values
	for i, slack := range c.hasSlack {
		ii := diagonal(c.w.Pattern, i)
		if !slack {
			continue
		}
		inverse[ii] = 1 / (w[ii] + shift)
		if row := c.w.Row(i); len(row) == 2 { // the second row of a 2×2 block
			jj := diagonal(c.w.Pattern, int(row[0]))
			a, b, d := w[jj]+shift, w[ii-1], w[ii]+shift
			det := a*d - b*b
			inverse[jj], inverse[ii-1], inverse[ii] = d/det, -b/det, a/det
			if det < 0 { // the diagonal is positive
				negativeInW++
			}
		}
	}
	copy(c.shifted.M, inverse)
	for i := range c.m {
		c.shifted.M[diagonal(c.w.Pattern, i)] += rowShift
	}
	return c.shifted, negativeInW, !math.IsInf(kernel.MaxAbs(inverse), 0)
}

// rightSide returns −(gₓ, r − M·gₛ).
func (c *condensed) rightSide(system *framework.Linearisation) []float64 {
	for j, g := range system.Gradient[:c.n] {
		c.rhs[j] = -g
	}
	for i, r := range system.Residual {
		c.rhs[c.n+i] = -r
	}
	c.inverse.AddMulSymmetric(c.rhs[c.n:], system.Gradient[c.n:])
	return c.rhs
}

// expand writes the step that goes with the solution.
func (c *condensed) expand(system *framework.Linearisation, step *framework.Step, shift, rowShift float64) {
	dx, ds := step.Primal[:c.n], step.Primal[c.n:]
	copy(dx, c.solution)
	copy(step.Dual, c.solution[c.n:])
	for i, dy := range step.Dual {
		c.scratch[i], ds[i] = -(system.Gradient[c.n+i] + dy), 0
	}
	c.inverse.AddMulSymmetric(ds, c.scratch)
	// Far from its bounds W is small, and M would magnify the error in Δy. Such a
	// slack's step comes from its row instead, and its partner's from that.
	far := func(i int) bool { return c.hasSlack[i] && c.w.Values[diagonal(c.w.Pattern, i)]+shift < 1 }
	for i := range c.m {
		if far(i) {
			ds[i] = rowShift*step.Dual[i] - system.Residual[i]
			cols, values := c.jacobian.Entries(i)
			for k, j := range cols {
				ds[i] -= values[k] * dx[j]
			}
		}
		if row := c.w.Row(i); len(row) == 2 && far(i) != far(int(row[0])) {
			near, other := i, int(row[0])
			if far(i) {
				near, other = other, near
			}
			ds[near] = (c.scratch[near] - c.w.Values[c.w.Start[i]]*ds[other]) / (c.w.Values[diagonal(c.w.Pattern, near)] + shift)
		}
	}
	step.Curvature = c.g.Quadratic(dx) + c.w.Quadratic(ds) + shift*kernel.Dot(step.Primal, step.Primal)
}
