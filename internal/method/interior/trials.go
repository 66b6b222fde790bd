package interior

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// trials tries points along the Newton step, and moves the iterate to one that the merit function accepts.
type trials struct {
	it     *iterate
	newton *newton
	merit  framework.Merit

	trial     point
	measured  framework.Progress // a buffer, since a local would escape to the heap
	softSteps int                // in a row, taken for the primal-dual error alone
}

func newTrials(n *newton) *trials {
	return &trials{it: n.it, newton: n, trial: newPoint(n.it.program)}
}

// progress measures a point against the current barrier problem and step.
func (t *trials) progress(at *point) framework.Progress {
	it, step := t.it, &t.newton.step
	t.measured = framework.Progress{
		Violation:        floats.Norm(at.residual, 1),
		SquaredViolation: kernel.Dot(at.residual, at.residual),
		Weighted:         kernel.Dot(it.y, at.residual) + kernel.Dot(step.Dual, at.residual),
	}
	t.measured.Objective = at.objective + it.mu*(kernel.Dot(it.damping, at.gap)-at.logGaps)
	for _, r := range it.reformulations {
		r.addValue(&t.measured, it, at, step)
	}
	return t.measured
}

// slopes returns the derivative of each measure of progress along the step, and ‖AᵀΔx + Δs‖².
func (t *trials) slopes() (_ framework.Progress, squaredChange float64) {
	it, step, slope := t.it, &t.newton.step, &t.measured
	relative := floats.DivTo(it.sideScratch, step.dGap, it.now.gap)
	*slope = framework.Progress{Objective: kernel.Dot(it.gradient, step.Primal) + it.mu*(kernel.Dot(it.damping, step.dGap)-floats.Sum(relative))}
	for _, r := range it.reformulations {
		r.addSlope(slope, it, step)
	}

	change := it.scratch[:it.m] // of the residual
	copy(change, step.Primal[it.n:])
	it.jacobian.AddMul(change, step.Primal)
	violation := 0.0
	for i, r := range it.now.residual {
		if r == 0 {
			violation += math.Abs(change[i])
		} else {
			violation += math.Float64frombits(math.Float64bits(change[i]) ^ math.Float64bits(r)&(1<<63)) // times the sign of r
		}
	}
	slope.Violation += violation
	slope.SquaredViolation += 2 * kernel.Dot(it.now.residual, change)
	slope.Weighted += kernel.Dot(it.y, change) + kernel.Dot(step.Dual, change)
	return *slope, kernel.Dot(change, change)
}

func (t *trials) begin(restarted bool) (framework.Outlook, error) {
	search := framework.Search{
		NewProblem: t.it.newProblem, Restarted: restarted, Bounded: t.newton.bounded, At: t.progress(&t.it.now), Curvature: t.newton.step.Curvature,
		Iteration: t.it.number, Mu: t.it.mu, Rho: t.it.rho,
	}
	search.Slope, search.SquaredChange = t.slopes()
	t.it.newProblem = false
	return t.merit.Begin(search)
}

// try moves by alpha along m, if the merit function accepts that as a step of
// the given length. It returns the violation there, or infinity if undefined.
func (t *trials) try(m *move, alpha, length float64) (violation float64, err error) {
	if defined, err := t.probe(m, alpha); err != nil || !defined {
		return math.Inf(1), orNoProgress(err)
	}
	at := t.progress(&t.trial)
	verdict, err := t.merit.Judge(framework.Trial{At: at, Length: length})
	if err != nil || !verdict.Accepted {
		return at.Violation, orNoProgress(err)
	}
	t.newton.system.Agreement = verdict.Agreement
	return math.Inf(1), t.accept(m, alpha)
}

func orNoProgress(err error) error {
	if err == nil {
		return errNoProgress
	}
	return err
}

// probe sets the trial point alpha along m, and evaluates it.
func (t *trials) probe(m *move, alpha float64) (defined bool, err error) {
	// Nearer to a bound than this, relative to the bound, w has too few digits to give the gap.
	const resolved = 1e-6
	t.it.line.Trials++
	it, lengths := t.it, m.lengths.S
	from, w, gap := it.now.w, t.trial.w, t.trial.gap[:len(it.sides)]
	floats.AddScaledTo(w, from, alpha, m.Primal)
	for k, length := range lengths {
		if length < alpha {
			w[it.sides[k].at] = from[it.sides[k].at] + t.reach(m, alpha, k)*m.Primal[it.sides[k].at]
		}
	}
	for k, s := range it.sides {
		if gap[k] = s.sign * (w[s.at] - s.bound); gap[k] <= resolved*math.Abs(s.bound) {
			gap[k] = max(it.now.gap[k]+t.reach(m, alpha, k)*m.dGap[k], epsilon*it.now.gap[k])
			w[s.at] = min(max(s.bound+s.sign*gap[k], it.lower[s.at]), it.upper[s.at])
		}
	}
	return t.it.evaluate(&t.trial)
}

// reach returns the step length of the entry that has side k. Its other side, if it has one, is next to that.
func (t *trials) reach(m *move, alpha float64, k int) float64 {
	sides := t.it.sides
	for other := max(0, k-1); other <= min(k+1, len(sides)-1); other++ {
		if sides[other].at == sides[k].at && m.lengths.S[other] < alpha {
			alpha = m.lengths.S[other]
		}
	}
	return alpha
}

// accept makes the trial point the iterate, unless a derivative is undefined there.
func (t *trials) accept(m *move, alpha float64) error {
	if defined, err := t.it.differentiate(&t.trial); err != nil || !defined {
		return t.retreat(err)
	}
	t.it.now, t.trial = t.trial, t.it.now
	floats.AddScaled(t.it.y, alpha, m.Dual)
	shortest, longest, z, dz := 1.0, 1.0, t.it.z[:len(m.lengths.Z)], m.dz[:len(m.lengths.Z)]
	if m.lengths.Tied {
		longest = alpha
	}
	for k, length := range m.lengths.Z {
		if length > longest {
			length = longest
		}
		if z[k] += length * dz[k]; length < shortest {
			shortest = length
		}
	}
	t.it.dualStepLength = shortest
	if t.it.keepMultipliersNearPath(); m.lengths.Tied {
		t.it.alignMultipliers()
	}
	t.it.line.StepLength, t.it.stepLength = alpha, alpha
	return nil
}

// retreat brings back the iterate's derivatives after those of a refused point.
func (t *trials) retreat(err error) error {
	if err == nil {
		_, err = t.it.differentiate(&t.it.now)
	}
	return orNoProgress(err)
}

// stepIsTiny reports whether rounding would decide the search.
func (t *trials) stepIsTiny() bool {
	for i, change := range t.newton.step.Primal {
		if math.Abs(change) > 10*epsilon*(1+math.Abs(t.it.now.w[i])) {
			return false
		}
	}
	return t.it.errors.Feasibility <= 1e-4
}

func (t *trials) takeTinyStep() error {
	t.it.tinySteps++
	alpha := t.newton.step.lengths.Longest
	if defined, err := t.probe(&t.newton.step, alpha); err != nil || !defined {
		return orNoProgress(err)
	}
	return t.accept(&t.newton.step, alpha)
}
