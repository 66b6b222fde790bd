package framework

import (
	"fmt"
	"io"
	"log/slog"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// A guard stands between a method and a component. It names the component in
// errors, times it, and refuses a result that breaks the kind's contract.
type guard struct {
	label    string // such as "barrier monotone"
	instance any
	kind     Kind
	clock    *clock
}

func (g guard) wrap(config *Config, log *slog.Logger) any {
	switch g.kind {
	case KindLinsolve:
		return &guardedLinsolve{guard: g, solver: g.instance.(LinearSolver)}
	case KindMerit:
		return guardedMerit{g, g.instance.(Merit)}
	case KindBarrier:
		return guardedBarrier{g, g.instance.(Barrier)}
	case KindStepRule:
		return guardedStepRule{g, g.instance.(StepRule)}
	case KindPenalty:
		return guardedPenalty{g, g.instance.(Penalty)}
	case KindSubproblem:
		return guardedSubproblem{g, g.instance.(Subproblem)}
	case KindQP:
		return &guardedQP{guard: g, solver: g.instance.(QPSolver), config: config}
	case KindLCP:
		return guardedLCP{g, g.instance.(LCPSolver)}
	case KindPairs:
		return &guardedPairs{guard: g, treatment: g.instance.(PairTreatment), penalises: config.has(KindPairs, Penalises)}
	case KindHessian:
		return &guardedHessian{guard: g, model: g.instance.(HessianModel), log: log}
	case KindScaling:
		return guardedScaler{g, g.instance.(Scaler)}
	case KindRegularisation:
		return guardedRegulariser{g, g.instance.(Regulariser)}
	case KindStop:
		return guardedStopRule{g, g.instance.(StopRule)}
	case KindBranching:
		return guardedBranchingRule{g, g.instance.(BranchingRule)}
	default: // a problem may give NaN, and its errors name their own place
		return g.instance
	}
}

// leave is deferred by each call.
func (g guard) leave(entered reading, err *error) {
	g.clock.leave(entered, g.kind)
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
	if *err != nil {
		*err = fmt.Errorf("%s: %w", g.label, *err)
	}
}

func (g guard) Close() error {
	if closer, ok := g.instance.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func breach(format string, args ...any) error {
	return fmt.Errorf("broke its contract: "+format, args...)
}

func requirePositive(name string, v float64) error {
	if v > 0 && finite(v) {
		return nil
	}
	return breach("%s is %g, and must be positive and finite", name, v)
}

func requireNotNegative(name string, values ...float64) error {
	for _, v := range values {
		if !(v >= 0 && finite(v)) {
			return breach("%s is %g, and must be finite and not negative", name, v)
		}
	}
	return nil
}

func requireLength(name string, values []float64, length int) error {
	if len(values) != length {
		return breach("%s has the wrong length, %d entries where %d are needed", name, len(values), length)
	}
	return nil
}

func requireFinite(name string, values []float64, length int) error {
	if finite(kernel.Dot(values, values)) {
		return requireLength(name, values, length)
	}
	for k, v := range values {
		if !finite(v) {
			return breach("entry %d of %s is %g, and must be finite", k, name, v)
		}
	}
	return requireLength(name, values, length)
}
