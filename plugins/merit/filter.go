// Package merit has the built-in tests for accepting a trial point.
package merit

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// Filter accepts a point that improves either the objective or the violation.
var Filter = framework.Component{
	Kind: framework.KindMerit, Name: "filter",
	Summary: "accepts a point that no earlier one beats in both objective and violation",
	New: func() any {
		return &filter{ViolationMargin: 1e-5, ObjectiveMargin: 1e-8, Armijo: 1e-8, Corrections: true, Memory: true}
	},
}

// filter follows section 2.3 of Wächter and Biegler, "On the Implementation of
// an Interior-Point Filter Line-Search Algorithm for Large-Scale Nonlinear Programming".
type filter struct {
	ViolationMargin float64 `option:"violation_margin" range:"(0,1)" help:"the fraction by which the violation must fall"`
	ObjectiveMargin float64 `option:"objective_margin" range:"(0,1)" help:"or the objective, as a fraction of the violation"`
	Armijo          float64 `option:"armijo" range:"(0,0.5)" help:"the fraction of the predicted decrease that a nearly feasible step must achieve"`
	Corrections     bool    `option:"corrections" help:"use second-order corrections and a watchdog where full steps are refused"`
	Memory          bool    `option:"memory" help:"compare with earlier iterates too; without, it is LOQO's test"`

	entries         []entry
	small, tooLarge float64 // violations, set from the first
	from            entry
	slope           float64

	blocked       bool // an entry refused the last refused trial of this search
	blockedInARow int
	resets        int
}

// An entry is a pair (θ, φ).
type entry struct {
	violation, objective float64
}

func entryOf(p framework.Progress) entry { return entry{p.Violation, p.Objective + p.Penalty} }

const (
	violationPower = 1.1 // sθ and sφ of the switching condition
	objectivePower = 2.3
	shortestMargin = 0.05 // γα
	// A filter that blocks so many searches in a row is emptied, so many times at most.
	mostBlocked, mostResets = 5, 5
)

func (f *filter) Begin(search framework.Search) (framework.Outlook, error) {
	f.from, f.slope = entryOf(search.At), entryOf(search.Slope).objective
	theta := f.from.violation
	if f.tooLarge == 0 {
		f.small, f.tooLarge = 1e-4*max(1, theta), 1e4*max(1, theta)
	}
	if f.blockedInARow++; !f.blocked {
		f.blockedInARow = 0
	}
	f.blocked = false
	if search.NewProblem {
		f.entries = f.entries[:0]
	} else if f.blockedInARow >= mostBlocked && f.resets < mostResets {
		f.entries, f.blockedInARow = f.entries[:0], 0
		f.resets++
	}

	shortest := f.ViolationMargin // (23)
	if f.slope < 0 {
		shortest = min(shortest, f.ObjectiveMargin*theta/-f.slope)
		if theta <= f.small {
			shortest = min(shortest, math.Pow(theta, violationPower)/math.Pow(-f.slope, objectivePower))
		}
	}
	return framework.Outlook{Slope: f.slope, Shortest: shortestMargin * shortest, Correct: f.Corrections}, nil
}

func (f *filter) Judge(trial framework.Trial) (framework.Verdict, error) {
	to, from := entryOf(trial.At), f.from
	change := to.objective - from.objective - rounding(from.objective)
	switching := !trial.Restored && f.slope < 0 && // (19)
		trial.Length*math.Pow(-f.slope, objectivePower) > math.Pow(from.violation, violationPower)
	armijo := change <= f.Armijo*trial.Length*f.slope // (20)
	margin := entry{(1 - f.ViolationMargin) * from.violation, from.objective - f.ObjectiveMargin*from.violation}

	improves := to.violation <= margin.violation || change <= -f.ObjectiveMargin*from.violation // (18)
	if switching && from.violation <= f.small {
		improves = armijo
	}
	if !improves || to.violation > f.tooLarge || !trial.Restored && change > 1e5*max(10, math.Abs(from.objective)) {
		f.blocked = false
		return framework.Verdict{}, nil
	}
	if slices.ContainsFunc(f.entries, to.isBeatenBy) {
		f.blocked = true
		return framework.Verdict{}, nil
	}
	if f.Memory && (!switching || !armijo) { // (22)
		f.entries = append(slices.DeleteFunc(f.entries, func(e entry) bool { return e.isBeatenBy(margin) }), margin)
	}
	return framework.Verdict{Accepted: true}, nil
}

func (e entry) isBeatenBy(other entry) bool {
	return e.violation > other.violation && e.objective > other.objective+rounding(other.objective)
}

// rounding is the change in a value of this size that rounding alone can cause.
func rounding(value float64) float64 { return 10 * 0x1p-52 * math.Abs(value) }
