package ipopt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"slices"
	"time"

	"github.com/mpccfw/mpccfw/framework"
)

// A Run is one solve for a client of Ipopt's.
type Run struct {
	Options *Options
	Config  *framework.Config
	Name    string // ours, with the version
	// AsIpopt says that the client takes us for Ipopt. Otherwise duals make a start warm, unless an option forbids it.
	AsIpopt  bool
	Out      io.Writer
	Warnings io.Writer
	// Follow, unless nil, is called once for each iteration, and ends the solve by returning false.
	// The iterate's Point is nil if the method does not show it.
	Follow func(framework.Iteration, framework.Iterate) bool

	cancel context.CancelCauseFunc
}

// Outcome is a result, with Ipopt's name for it.
type Outcome struct {
	*framework.Result
	Exit Exit
}

// Solve solves a problem, and writes the log. The error is that of the output file, which is opened first.
func (r *Run) Solve(ctx context.Context, problem framework.Problem) (Outcome, error) {
	log, err := r.openLog()
	if err != nil {
		return Outcome{}, err
	}
	defer log.close()
	ctx, r.cancel = context.WithCancelCause(ctx)
	defer r.cancel(nil)
	if limit := r.Options.duration("max_cpu_time"); limit > 0 {
		r.limitCPU(ctx, limit)
	}
	problem = r.started(problem)
	log.begin(r, problem.Structure())
	if r.Options.isMoved("derivative_test") && problem.Structure().Check() == nil {
		testDerivatives(log, problem, r.Options)
	}

	solved, undefined := problem, new(sighting)
	if r.Options.isYes("halt_on_ampl_error") {
		solved = watchedProblem{problem, undefined}
	}
	began := time.Now()
	result, err := framework.Solve(ctx, solved, r.Config, r.watcher(log, undefined))
	var outcome Outcome
	if err != nil {
		outcome = Unsolved(problem.Structure(), err)
	} else {
		outcome = Outcome{result, r.name(ctx, problem, result, time.Since(began))}
	}
	log.end(problem, outcome)
	return outcome, nil
}

// Unsolved is the outcome of a solve that could not start.
func Unsolved(s *framework.Structure, cause error) Outcome {
	inf := math.Inf(1)
	r := &framework.Result{
		Status: framework.Failed, Message: cause.Error(), Objective: math.NaN(), Structure: s, NaturalResiduals: framework.Residuals{Feasibility: inf, Complementarity: inf, Optimality: inf},
		X: make([]float64, s.Variables()), BoundDuals: make([]float64, s.Variables()), Duals: make([]float64, s.Rows()),
	}
	copy(r.X, s.Start)
	return Outcome{r, unsuited}
}

// Unread is the outcome if time ran out while the model was being read.
func Unread() Outcome {
	o := Unsolved(new(framework.Structure), errors.New("the time limit was reached while the model was being read"))
	o.Status, o.Exit = framework.Limit, outOfTime
	return o
}

// ScaleObjective multiplies the modeller's factor for the objective by another. A negative one reverses the sense.
func ScaleObjective(s *framework.Structure, factor float64) {
	factor *= cmp.Or(s.Scales.Objective, 1)
	s.Maximise, s.Scales.Objective = s.Maximise != (factor < 0), math.Abs(factor)
}

// started returns the problem with the duals that its start should have.
func (r *Run) started(problem framework.Problem) framework.Problem {
	s, o := problem.Structure(), r.Options
	switch warm := o.isYes("warm_start_init_point") || !r.AsIpopt && !o.isGiven("warm_start_init_point"); {
	case !s.IsWarm():
	case !warm:
		return framework.WarmStart(problem, s.Start, nil)
	case o.isGiven("warm_start_mult_init_max") && s.StartDuals != nil:
		duals, most := slices.Clone(s.StartDuals), o.Number("warm_start_mult_init_max")
		for i, dual := range duals {
			duals[i] = min(max(dual, -most), most)
		}
		return framework.WarmStart(problem, s.Start, duals)
	}
	return problem
}

// watcher passes on each iteration once: a new phase or attempt begins with the number at which the last one ended.
func (r *Run) watcher(log *log, undefined *sighting) framework.Watcher {
	var iterate framework.Iterate
	last := -1
	return framework.Watcher{
		Log:     slog.New(log),
		Iterate: func(shown framework.Iterate) { iterate = shown },
		Iteration: func(it framework.Iteration) {
			shown, fault := iterate, undefined.take()
			if iterate = (framework.Iterate{}); it.Number <= last {
				return
			}
			if fault != "" && last >= 0 { // before the first, only the units were being fitted
				r.cancel(&ending{invalidNumber, framework.Failed, fault})
			}
			last = it.Number
			log.iteration(it, shown)
			if r.Follow != nil && !r.Follow(it, shown) {
				r.cancel(&ending{stopped, framework.Interrupted, "the intermediate callback ended the solve"})
			}
		},
	}
}

// limitCPU cancels the solve once the process has used so much more time.
func (r *Run) limitCPU(ctx context.Context, limit time.Duration) {
	const often = 5 * time.Millisecond
	began, cancel := cpuTime(), r.cancel
	var check func()
	check = func() {
		if cpuTime()-began >= limit || limit < time.Microsecond { // the clock is no finer
			cancel(&ending{outOfCPU, framework.Limit, "the limit on processor time was reached"})
		} else if ctx.Err() == nil {
			time.AfterFunc(min(limit, often), check)
		}
	}
	check()
}

// name returns Ipopt's name for a result. If it was we who broke the solve off, the result gets the cause.
func (r *Run) name(ctx context.Context, problem framework.Problem, result *framework.Result, elapsed time.Duration) Exit {
	if end, ok := errors.AsType[*ending](context.Cause(ctx)); ok && !result.Status.Success() {
		result.Status, result.Message = end.status, end.message
		return end.exit
	}
	limit, _ := setting(r.Config, "time_limit").(time.Duration)
	if result.Status == framework.Limit && limit > 0 && (elapsed >= limit || ctx.Err() != nil) {
		return outOfTime
	} else if result.Status == framework.Failed || result.Status == framework.Limit && result.Counters.Iterations > 0 {
		if fault := faultAt(problem, result.X); fault != "" {
			result.Message = fmt.Sprintf("%s; %s", result.Message, fault)
			return invalidNumber
		}
	}
	return exitFor(result.Status)
}
