package interior

import (
	"errors"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

const (
	mostTinySteps   = 3
	acceptableSlack = 100 // an error within this multiple of the tolerance is acceptable
	acceptableRun   = 15  // after so many iterations in a row
	huge            = 1e20
	mostFreshStarts = 5
	longestEscape   = 20
)

// errPairsIdentified says that the program with penalised or relaxed pairs is solved, as far as it can be.
var errPairsIdentified = errors.New("the pairs are identified")

// optimum is the goal of solving a formulation.
type optimum struct {
	*formulation
	job    *framework.Job
	it     *iterate
	stop   *stopTest
	trials *trials
	given  *framework.Structure // before presolve
	best   *incumbent
	// patience, unless 0, limits the iterations and rules out restoration.
	patience int

	current     estimate
	polished    bool // a step was taken beyond the tolerance, since a natural unit may be many of the user's
	acceptable  int
	freshStarts int
	shifted     int // steps, for the μ that they were taken for
	shiftedFor  float64

	escaping                int // iterations in a row; see isEscaping
	lastObjective, lastSize float64
}

func (o *optimum) objective() float64 { return o.it.now.objective / o.ObjectiveScale }

func (o *optimum) test() error {
	if o.it.errors.Error(o.it.mu) <= 10*o.it.mu && o.relaxationPays(o.it, o.job.Tolerance) {
		if err := o.narrowRows(o.it); err != nil {
			return err
		}
		if err := o.stop.measure(o.it); err != nil {
			return err
		}
	}
	o.best.offer(o.formulation, o.it, acceptableSlack*o.job.Tolerance)
	kktError := o.stop.says.Error
	if kktError <= acceptableSlack*o.it.tolerance {
		o.acceptable++
	} else if len(o.products) == 0 { // with pairs, the branch will tell; the error need not stay down
		o.acceptable = 0
	}
	if o.escaping++; !o.isEscaping() {
		o.escaping = 0
	}
	stalled := o.it.tinySteps >= mostTinySteps || o.acceptable >= acceptableRun
	switch {
	case o.it.onTrust > 0 && kktError > o.it.tolerance:
		return nil
	case o.it.now.objective < -huge || kernel.MaxAbs(o.it.now.w[:o.it.n]) > huge:
		return o.diverged()
	case o.escaping >= longestEscape:
		return stopf(framework.Unbounded, "the objective falls without slowing as the variables grow")
	case o.escaping > 0:
		return nil
	case o.patience > 0 && o.it.number >= o.patience:
		return stopf(framework.Failed, "no convergence in %d iterations", o.patience)
	case o.isCrawling():
		return stopf(framework.Failed, "the iterates crawl: %d steps for one μ have needed a shift", o.shifted)
	case o.hasNonstrictPair():
		return errNonstrict
	case len(o.products) > 0:
		return o.testPairs(kktError, stalled)
	case kktError > o.it.tolerance && !stalled:
		return nil
	case o.job.Restated() && !o.polished && !stalled && kktError > o.it.tolerance/100 && o.it.number > 0:
		o.polished = true
		return nil
	}

	switch passes, err := o.passes(); {
	case err != nil:
		return err
	case passes:
		return o.success()
	case o.it.tinySteps >= mostTinySteps || o.it.tolerance < epsilon*epsilon:
		return stopf(framework.Failed, "the steps became too small to improve on the error %.1e", kktError)
	case stalled && o.it.tolerance < o.job.Tolerance/1e3:
		return stopf(framework.Failed, "rounding hides what is left of the error, which is %.1e after scaling; other units may help", kktError)
	}
	// The scaled problem is solved and the original is not.
	o.it.tolerance, o.acceptable = o.it.tolerance/10, 0
	return o.narrowRows(o.it)
}

// isCrawling counts the step that led to the iterate.
func (o *optimum) isCrawling() bool {
	const moved = 0.1
	if o.it.mu < moved*o.shiftedFor || o.shiftedFor == 0 {
		o.shifted, o.shiftedFor = 0, o.it.mu
	}
	if o.trials.newton.step.Regularisation > 0 {
		o.shifted++
	}
	return o.options.Crawl > 0 && o.shifted >= o.options.Crawl
}

// isEscaping reports whether a slope within the tolerance misleads, as that of −log x does:
// far out, the last step grew the variables by half, and gained a hundredth of the objective.
func (o *optimum) isEscaping() bool {
	const far, growth, gain = 1e6, 1.5, 1e-2
	size, lastSize, fall := kernel.MaxAbs(o.it.now.w[:o.it.n]), o.lastSize, o.lastObjective-o.it.now.objective
	o.lastSize, o.lastObjective = size, o.it.now.objective
	return o.acceptable > 0 && o.it.number > 0 && o.it.openPair <= acceptableSlack*o.job.Tolerance &&
		size > max(far, growth*lastSize) && fall > gain*max(1, math.Abs(o.it.now.objective))
}

// success is the end at an iterate that passes the check.
func (o *optimum) success() error {
	if kktError := o.stop.says.Error; kktError > o.job.Tolerance {
		return stopf(framework.Acceptable, "progress stalled at the error %.1e, short of the tolerance", kktError)
	}
	return stopf(framework.Solved, "an optimal solution was found")
}

func (o *optimum) passes() (bool, error) {
	o.export(&o.current, o.it.now.w, o.it.y)
	if err := o.current.complete(); err != nil {
		return false, err
	}
	_, passes, err := o.job.Check(o.current.x, o.current.duals)
	return passes, err
}

func (o *optimum) diverged() error {
	rounding := 100 * epsilon * kernel.MaxAbs(o.it.now.w)
	if (o.it.now.objective < -math.Sqrt(huge) || o.escaping > 0) && max(o.it.violation()-rounding, o.it.openPair) <= acceptableSlack*o.job.Tolerance {
		return stopf(framework.Unbounded, "the objective falls without end on feasible points")
	}
	return stopf(framework.Failed, "the iterates diverged without being feasible; bounds on the variables may help")
}

// testPairs tells whether it is time for the branch.
func (o *optimum) testPairs(kktError float64, stalled bool) error {
	// Where the rows leave the bounds no interior the multipliers run off, and presolve on the branch may mend that.
	const runaway = 1e13
	jammed := o.it.dualError > runaway && o.it.violation() <= acceptableSlack*o.job.Tolerance
	if stalled || jammed || o.pairs.identified(o.it, kktError, o.stop.muFloor(o.it)) {
		return errPairsIdentified
	}
	return nil
}
