package interior

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
)

func checkSlopes(t *testing.T, r run) {
	step := &r.loop.newton.step
	must(t, r.loop.newton.findDirection())
	// Any direction must do, and one that is not Newton's hides less.
	floats.Mul(step.Primal, wave(len(step.Primal), 0.6))
	must(t, r.loop.newton.restrict(step))
	list := func(p framework.Progress) []float64 {
		return []float64{p.Objective, p.Penalty, p.LinearPenalty, p.Violation, p.SquaredViolation, p.Weighted}
	}
	slope, _ := r.trials.slopes()
	allNear(t, "slope", list(slope), derivative(func(h float64) []float64 { return list(r.trials.progress(&moved(t, r.it, h, step).now)) })...)

	// The gradient is that of the same function.
	total := floats.Dot(r.it.stationarity, step.Primal)
	for k, change := range step.dGap {
		total += r.it.mu * (r.it.damping[k] - 1/r.it.now.gap[k]) * change
	}
	near(t, "Lagrangian's slope", total, derivative(func(h float64) []float64 {
		at := &moved(t, r.it, h, step).now
		p := r.trials.progress(at)
		return []float64{p.Objective + p.Penalty + floats.Dot(r.it.y, at.residual)}
	})[0])
}

func TestSlopesAreTheDerivativesOfProgress(t *testing.T) { eachVariant(t, checkSlopes) }

func TestAcceptedStepMovesEachPartByItsOwnLength(t *testing.T) {
	r := small(t)
	m := &r.loop.newton.step
	m.Primal, m.Dual, m.dGap, m.dz = []float64{-2, 3}, []float64{5}, []float64{-2, -3}, []float64{2, -0.5}
	m.lengths = framework.StepLengths{S: []float64{0.3, 1}, Z: []float64{0.9, 0.2}, Longest: 0.6}
	must(t, r.trials.takeTinyStep())
	allNear(t, "w, gaps, y and z", slices.Concat(r.it.now.w, r.it.now.gap, r.it.y, r.it.z), 3.4, -3.2, 2.4, 5.2, 3.7, 2.2, 0.5)
}

func TestGapKeepsItsDigitsNearABound(t *testing.T) {
	r := small(t)
	m := &r.loop.newton.step
	r.it.now.w[1], r.it.now.gap[1] = 2-1.5e-6, 1.9e-6 // they disagree, to show which one is used
	m.Primal[1], m.dGap[1], m.lengths.S = 1e-6, -1e-6, []float64{1, 1}
	_, err := r.trials.probe(m, 0.4)
	must(t, err)
	allNear(t, "gap", []float64{r.trials.trial.gap[1] * 1e6, (2 - r.trials.trial.w[1]) * 1e6}, 1.5, 1.5)
}

func TestTinyStepsAreWithinTenRoundings(t *testing.T) {
	r := small(t)
	r.it.errors.Feasibility = 0
	for size, want := range map[float64]bool{49: true, 51: false} {
		if r.loop.newton.step.Primal[0] = size * epsilon; r.trials.stepIsTiny() != want {
			t.Errorf("wrong at %g", size)
		}
	}
}
