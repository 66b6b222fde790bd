package interior

import (
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

// Constants of Wächter and Biegler, "On the Implementation of an Interior-Point
// Filter Line-Search Algorithm for Large-Scale Nonlinear Programming".
const (
	damping          = 1e-5 // κd: keeps a variable with one bound from running off
	multiplierSpread = 1e10 // κΣ: how far z may stray from μ/gap
	largeMultiplier  = 100  // smax: beyond this mean, errors count relative to the multipliers
)

const epsilon = 0x1p-52

// An iterate is a primal-dual point of a program's barrier problem.
type iterate struct {
	*program
	now  point
	y, z []float64 // the multipliers of the rows, and of the sides
	mu   float64

	gradient []float64
	jacobian sparse.Matrix
	residuals

	number                     int
	stepLength, dualStepLength float64 // of the step that led here
	tolerance                  float64
	newProblem                 bool                // μ or a reformulation has changed since the last search
	tinySteps                  int                 // in a row, too small to judge
	onTrust                    int                 // the steps that led here unjudged; see watchdog
	line                       framework.Iteration // what the log will say of it
	damping                    []float64           // for each side; 0 unless its entry has no other
	scratch, sideScratch       []float64
}

func newIterate(p *program, tolerance float64) *iterate {
	damped := make([]float64, len(p.sides))
	for k, s := range p.sides {
		if s.alone {
			damped[k] = damping
		}
	}
	return &iterate{
		damping: damped, sideScratch: make([]float64, len(p.sides)),
		program: p, now: newPoint(p), y: make([]float64, p.m), z: make([]float64, len(p.sides)), tolerance: tolerance,
		gradient: make([]float64, p.n), jacobian: sparse.NewMatrix(p.jacobianPattern),
		residuals: residuals{stationarity: make([]float64, p.n+p.m)}, scratch: make([]float64, p.n+p.m),
	}
}

// differentiate evaluates the derivatives at a point, and reports whether they are defined.
func (it *iterate) differentiate(at *point) (defined bool, err error) {
	err = it.derivatives(at.w[:it.n], it.gradient, it.jacobian.Values)
	return allFinite(it.gradient) && allFinite(it.jacobian.Values), err
}

// evaluateInPlace evaluates an iterate that was set, not stepped to.
func (it *iterate) evaluateInPlace() error {
	defined, err := it.evaluate(&it.now)
	if defined && err == nil {
		defined, err = it.differentiate(&it.now)
	}
	if !defined && err == nil {
		return stopf(framework.Failed, "a function is undefined at a point that a phase starts from")
	}
	it.measure()
	return err
}

// begin evaluates the first iterate, and lets each reformulation set its parameter.
func (it *iterate) begin() error {
	err := it.evaluateInPlace()
	for _, r := range it.reformulations {
		if err == nil {
			err = r.begin(it)
		}
	}
	return err
}

func (it *iterate) setMu(mu float64) (moved bool) {
	if mu < it.mu {
		it.tinySteps = 0
	}
	moved = mu != it.mu
	it.mu, it.newProblem = mu, it.newProblem || moved
	return moved
}

// changeProblem notes that what the search has learnt no longer holds.
func (it *iterate) changeProblem() { it.newProblem, it.tinySteps = true, 0 }

func (it *iterate) findGaps() {
	for k, s := range it.sides {
		// Bounds a few digits apart leave no room for w, but the gap is carried apart from it.
		it.now.gap[k] = max(s.sign*(it.now.w[s.at]-s.bound), min(epsilon*math.Abs(s.bound), (it.upper[s.at]-it.lower[s.at])/2))
	}
}

// widen moves a side's bound outwards by to − from. Where it moves in, the entry
// gives way, and keeps the same share of the room.
func (it *iterate) widen(k int32, from, to float64) {
	s := &it.sides[k]
	s.bound -= s.sign * (to - from)
	if s.sign > 0 {
		it.lower[s.at] = s.bound
	} else {
		it.upper[s.at] = s.bound
	}
	gap := it.now.gap[k] + to - from
	if to < from {
		gap = max(gap, it.now.gap[k]*to/from)
	}
	it.now.gap[k], it.now.w[s.at] = gap, s.bound+s.sign*gap
}

// keepMultipliersNearPath is (16) of Wächter and Biegler.
func (it *iterate) keepMultipliersNearPath() {
	highest, lowest, z := multiplierSpread*it.mu, it.mu/multiplierSpread, it.z[:len(it.now.gap)]
	for k, gap := range it.now.gap {
		if product := z[k] * gap; product > highest {
			z[k] = highest / gap
		} else if product < lowest {
			z[k] = lowest / gap
		}
	}
}

// alignMultipliers gives each row with a slack the multiplier u = z − ρs that goes with its bounds' z.
func (it *iterate) alignMultipliers() {
	for i := range it.y {
		if it.hasSlack(i) {
			it.y[i] = 0
		}
	}
	for k, s := range it.sides {
		if i := int(s.at) - it.n; i >= 0 {
			it.y[i] += s.sign * it.z[k]
		}
	}
	for _, r := range it.reformulations {
		r.align(it)
	}
}
