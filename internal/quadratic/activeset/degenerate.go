package activeset

import (
	"math"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// A point is degenerate if constraints touch it that are not in the working set. Steps then
// have no length, and the set can cycle. As in Wolfe, "A Technique for Resolving Degeneracy in
// Linear Programming", the bounds that touch are moved out by unequal infinitesimal amounts.
// While x stays, a virtual point moves between those bounds. Its objective falls at each
// step, so no working set returns, and there is nothing to undo at the end.

// leeway is how far the bounds of a constraint are moved out. Multiples of the golden ratio have no ties.
func (s *Method) leeway(k int) float64 {
	_, fraction := math.Modf(float64(k+1) * math.Phi)
	if s.lower[k] == s.upper[k] { // an equation has to join the set in any case
		return 1e-3 * (1 + fraction) * s.norm[k]
	}
	return (1 + fraction) * s.norm[k]
}

// recentre puts the virtual point at x.
func (s *Method) recentre() {
	for k, side := range s.held {
		if s.virtual[k] = 0; side != 0 {
			s.virtual[k] = -side * s.leeway(k)
		}
	}
}

// virtualStep is the ratio test among the constraints that touch x, and that the step would cross.
// It moves the virtual point to the first of them, and returns that; or -1.
func (s *Method) virtualStep(noise, length float64) (blocking int, side float64) {
	near := 100 * rounding * (1 + kernel.MaxAbs(s.x)) // as far as the error of a linear solve can move it
	shortest, blocking := math.Inf(1), -1
	for k, rate := range s.change {
		reach, at := s.ratio(k, noise)
		if s.violated[k] != 0 || reach >= length || reach*math.Abs(rate) > min(near*s.norm[k], s.tolerance/100) {
			continue
		}
		if reach = max(0, s.leeway(k)+at*s.virtual[k]) / math.Abs(rate); reach < shortest {
			shortest, blocking, side = reach, k, at
		}
	}
	if blocking >= 0 {
		for k, rate := range s.change {
			if s.held[k] == 0 {
				s.virtual[k] += shortest * rate
			}
		}
	}
	return blocking, side
}
