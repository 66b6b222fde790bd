package subproblem

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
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

func addToDiagonal(values []float64, start []int32, shift float64) {
	for i := 1; i < len(start); i++ {
		values[start[i]-1] += shift
	}
}

// matrix returns K with shift added to the diagonals of G and W, and rowShift to
// that of M; the number of negative eigenvalues of that W; and whether it is regular.
func (c *condensed) matrix(shift, rowShift float64) (values framework.KKT, negativeInW int, regular bool) {
	if copy(c.shifted.G, c.g.Values); shift != 0 {
		addToDiagonal(c.shifted.G, c.g.Start, shift)
	}
	w, inverse, start := c.w.Values, c.inverse.Values, c.w.Start
	for i, slack := range c.hasSlack {
		if !slack {
			continue
		}
		ii := start[i+1] - 1
		inverse[ii] = 1 / (w[ii] + shift)
		if start[i] < ii { // the second row of a 2×2 block
			jj := start[c.w.Index[ii-1]+1] - 1
			a, b, d := w[jj]+shift, w[ii-1], w[ii]+shift
			det := a*d - b*b
			inverse[jj], inverse[ii-1], inverse[ii] = d/det, -b/det, a/det
			if det < 0 { // the diagonal is positive
				negativeInW++
			}
		}
	}
	if copy(c.shifted.M, inverse); rowShift != 0 {
		addToDiagonal(c.shifted.M, start, rowShift)
	}
	return c.shifted, negativeInW, !math.IsInf(kernel.MaxAbs(inverse), 0)
}

func (c *condensed) isDiagonal() bool { return c.w.Len() == c.m }

func (c *condensed) addInverseTimes(y, x []float64) {
	if !c.isDiagonal() {
		c.inverse.AddMulSymmetric(y, x)
		return
	}
	for i, v := range c.inverse.Values {
		y[i] += v * x[i]
	}
}

// rightSide returns −(gₓ, r − M·gₛ).
func (c *condensed) rightSide(system *framework.Linearisation) []float64 {
	floats.ScaleTo(c.rhs[:c.n], -1, system.Gradient[:c.n])
	floats.ScaleTo(c.rhs[c.n:], -1, system.Residual)
	c.addInverseTimes(c.rhs[c.n:], system.Gradient[c.n:])
	return c.rhs
}

// expand writes the step that goes with the solution.
func (c *condensed) expand(system *framework.Linearisation, step *framework.Step, shift, rowShift float64) {
	dx, ds := step.Primal[:c.n], step.Primal[c.n:]
	copy(dx, c.solution)
	copy(step.Dual, c.solution[c.n:])
	kernel.Add(c.scratch, system.Gradient[c.n:], step.Dual)
	floats.Scale(-1, c.scratch)
	clear(ds)
	c.addInverseTimes(ds, c.scratch)
	// Far from its bounds W is small, and M would magnify the error in Δy. Such a
	// slack's step comes from its row instead, and its partner's from that.
	w, start := c.w.Values, c.w.Start
	far := func(i int) bool { return c.hasSlack[i] && w[start[i+1]-1]+shift < 1 }
	for i, slack := range c.hasSlack {
		if !slack {
			continue
		}
		if far(i) {
			change := rowShift*step.Dual[i] - system.Residual[i]
			cols, slopes := c.jacobian.Entries(i)
			for k, j := range cols {
				change -= slopes[k] * dx[j]
			}
			ds[i] = change
		}
		if c.isDiagonal() {
			continue
		}
		if near, other := i, int(c.w.Index[start[i]]); other != i && far(i) != far(other) {
			if far(i) {
				near, other = other, near
			}
			ds[near] = (c.scratch[near] - w[start[i]]*ds[other]) / (w[start[near+1]-1] + shift)
		}
	}
	if step.Curvature = c.g.Quadratic(dx) + shift*kernel.Dot(step.Primal, step.Primal); c.isDiagonal() {
		kernel.Mul(c.scratch, w, ds)
		step.Curvature += kernel.Dot(c.scratch, ds)
	} else {
		step.Curvature += c.w.Quadratic(ds)
	}
}
