package interior

import (
	"errors"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/kernel"
)

// pushInside returns v moved away from its bounds, by push relative to their
// size and at most push of the way across.
func pushInside(v, lower, upper, push float64) float64 {
	if lower == upper {
		return lower
	}
	across := min(push, 0.25) * min(upper-lower, math.MaxFloat64)
	if !math.IsInf(lower, 0) {
		v = max(v, lower+min(push*max(1, math.Abs(lower)), across))
	}
	if !math.IsInf(upper, 0) {
		v = min(v, upper-min(push*max(1, math.Abs(upper)), across))
	}
	return v
}

// place sets w from the model's variables x, with the slacks at their rows' values.
func (l *loop) place(f *formulation, x []float64, push float64) error {
	w, c := l.now.w, l.now.residual
	clear(w)
	for k, j := range f.free {
		w[k] = pushInside(x[j], l.lower[k], l.upper[k], push)
	}
	if _, err := l.values(w[:l.n], c); err != nil {
		return err
	}
	for k, t := range f.pairSlacks {
		w[len(f.free)+k] = max(t.sign*c[t.row], push)
	}
	for i, value := range c {
		w[l.n+i] = pushInside(-value, l.lower[l.n+i], l.upper[l.n+i], push)
	}
	l.findGaps()
	return nil
}

func (l *loop) findGaps() {
	for k, s := range l.sides {
		// Bounds a few digits apart leave no room for w, but the gap is carried apart from it.
		l.now.gap[k] = max(s.sign*(l.now.w[s.at]-s.bound), min(epsilon*math.Abs(s.bound), (l.upper[s.at]-l.lower[s.at])/2))
	}
}

// begin evaluates the first iterate and asks for the first ρ.
func (l *loop) begin() error {
	defined, err := l.evaluate(&l.now)
	if defined && err == nil {
		defined, err = l.differentiate(&l.now)
	}
	switch {
	case err != nil:
		return err
	case !defined:
		return stopf(framework.Failed, "a function is undefined where a phase starts")
	}
	if l.measure(); len(l.products) > 0 {
		return l.updatePenalty()
	}
	return nil
}

// startCold starts well inside the bounds, with multipliers of a standard size.
func (l *loop) startCold(f *formulation, from estimate, mu, push float64) error {
	if err := l.place(f, from.x, push); err != nil {
		return err
	}
	l.mu = mu
	for k := range l.z {
		l.z[k] = 1
	}
	if err := l.begin(); err != nil {
		return err
	}
	if from.duals != nil {
		l.importDuals(f, from.duals)
		return nil
	}
	return l.estimateMultipliers()
}

func (l *loop) importDuals(f *formulation, duals []float64) {
	for row, i := range f.kept {
		l.y[row] = -duals[i] * f.objectiveScale / f.rowScale[i]
	}
}

// startWarm starts on the central path for mu, as near to an estimate as can be:
// of each gap and its multiplier, the smaller one gives way.
func (l *loop) startWarm(f *formulation, from estimate, mu float64) error {
	if err := l.place(f, from.x, 0); err != nil {
		return err
	}
	l.mu = mu
	l.importDuals(f, from.duals)
	for k, s := range l.sides {
		z := 0.0
		if at := int(s.at); at >= l.n {
			z = s.sign * l.y[at-l.n]
		} else if at < len(f.free) {
			z = s.sign * from.boundDuals[f.free[at]] * f.objectiveScale
		}
		l.z[k] = z
		least := min(mu/max(z, math.Sqrt(mu)), (l.upper[s.at]-l.lower[s.at])/4)
		if l.now.gap[k] < least {
			l.now.w[s.at] = s.bound + s.sign*least
		}
	}
	l.findGaps()
	for k, gap := range l.now.gap {
		l.z[k] = max(l.z[k], mu/gap)
	}
	return l.begin()
}

// estimateMultipliers sets y by least squares, or to zero if that gives large values.
func (l *loop) estimateMultipliers() error {
	const largest = 1e3
	clear(l.y)
	if l.m == 0 {
		return nil
	}
	clear(l.matrixValues)
	for _, slot := range l.diagonalSlot {
		l.matrixValues[slot] = 1
	}
	l.measure()
	copy(l.system.Gradient, l.dualResidual(l.stationarity, l.z))
	clear(l.system.Residual)
	err := l.solve(&l.step, false)
	if err == nil && kernel.MaxAbs(l.step.Dual) <= largest {
		copy(l.y, l.step.Dual)
	}
	if errors.Is(err, errNoProgress) {
		return nil
	}
	return err
}
