package framework

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"sync"
	"time"
)

// Watcher follows a solve. Any field may be nil.
type Watcher struct {
	Start     func(*Structure) // called once the model is open
	Iteration func(Iteration)
	Iterate   func(Iterate) // called just before Iteration, by a method that shows its iterates
	Attempt   func(Attempt) // called as each attempt of the method begins, and as it ends
	Log       *slog.Logger  // gets warnings, and notes on what the method decides
}

// Attempt is a [Job.Attempt] that the config's own method makes.
type Attempt struct {
	Name       string // its settings, but for any limit on iterations
	Iterations int    // of the solve so far
	// These are set once it has ended.
	Status    Status
	Objective float64
}

// Solve solves a problem. Cancelling ctx ends the solve with the status
// [Interrupted] and the best point so far.
//
// An error means that the solve could not start. Whatever goes wrong after
// that is the status and the message of the result.
func Solve(ctx context.Context, problem Problem, config *Config, watchers ...Watcher) (*Result, error) {
	if config.general.Starts > 1 {
		problem = &lockedProblem{problem, new(sync.Mutex)}
	}
	return solve(ctx, config, watchers, func(*assembly) (Problem, error) { return problem, nil })
}

// SolveModel is [Solve] on a model that the config's "problem" component opens.
// If it is stopped before the model is open, the result has no variables and no rows.
func SolveModel(ctx context.Context, model string, data []string, config *Config, watchers ...Watcher) (*Result, error) {
	return solve(ctx, config, watchers, func(a *assembly) (Problem, error) { return a.openModel(model, data) })
}

// WithSource calls use with the config's "problem" component. It, and what it opens, last until use returns.
func (c *Config) WithSource(ctx context.Context, use func(Source) error) error {
	a := newAssembly(ctx, c, slog.New(slog.DiscardHandler))
	defer a.close()
	source, err := a.open(KindProblem)
	if err != nil {
		return err
	}
	return use(source.(Source))
}

// Verify puts any solver's answer through the check that ends [Solve]. A claim
// of success that does not pass becomes [Failed]. Missing duals are estimated.
func Verify(ctx context.Context, problem Problem, answer Answer, config *Config) (*Result, error) {
	a := newAssembly(ctx, config, slog.New(slog.DiscardHandler))
	defer a.close()
	s := problem.Structure()
	if err := s.Check(); err != nil {
		return nil, fmt.Errorf("the problem is malformed: %w", err)
	}
	if answer.X != nil && len(answer.X) != s.Variables() || answer.Duals != nil && len(answer.Duals) != s.Rows() {
		return nil, fmt.Errorf("the answer has %d values and %d duals, and the problem %d variables and %d rows", len(answer.X), len(answer.Duals), s.Variables(), s.Rows())
	}
	smooth, err := smoothForm(problem)
	if err != nil {
		return nil, err
	}
	if smooth.Structure() != s && answer.X != nil {
		if answer, err = answer.lifted(problem); err != nil {
			return nil, err
		}
	}
	job := newJob(a, nil)
	job.take(smooth)
	answer.Whole, answer.Bound = answer.X != nil && job.judge.Fractions(answer.X, s.Integers) == 0, nil
	job.holdIntegers(answer)
	answer.Whole = false // they stay held
	if answer.Duals == nil && answer.X != nil {
		if answer.Duals, err = job.judge.EstimateDuals(ctx, answer.X); err != nil {
			return nil, err
		}
	}
	if answer.Status.Success() && answer.X != nil && job.judge.Measure(answer.X, answer.Duals) == nil && job.judge.Passes() {
		below, err := job.judge.OffSaddle()
		if below != nil {
			answer.saddle, err = job.judge.IsBelow(below)
		}
		if err != nil {
			return nil, err
		}
	}
	result := job.conclude(ctx, answer)
	result.lower(problem)
	return result, nil
}

// begin starts the clock of a solve, and its assembly.
func begin(ctx context.Context, config *Config, watchers []Watcher) (_ context.Context, a *assembly, end func()) {
	cancel := func() {}
	if config.general.TimeLimit > 0 {
		ctx, cancel = context.WithTimeout(ctx, config.general.TimeLimit)
	}
	var handlers []slog.Handler
	for _, w := range watchers {
		if w.Log != nil {
			handlers = append(handlers, w.Log.Handler())
		}
	}
	a = newAssembly(ctx, config, slog.New(slog.NewMultiHandler(handlers...)))
	return ctx, a, func() { a.close(); cancel() }
}

func solve(ctx context.Context, config *Config, watchers []Watcher, open func(*assembly) (Problem, error)) (*Result, error) {
	began := time.Now()
	ctx, a, end := begin(ctx, config, watchers)
	defer end()
	if err := a.start(); err != nil {
		return nil, err
	}
	problem, err := open(a)
	if err != nil && ctx.Err() != nil {
		return unread(ctx, time.Since(began)), nil
	} else if err != nil {
		return nil, err
	}
	smooth, err := a.formOf(problem)
	if err != nil {
		return nil, err
	}

	job := newJob(a, watchers)
	for _, w := range watchers {
		if w.Start != nil {
			w.Start(problem.Structure())
		}
	}
	job.take(smooth)
	var answer Answer
	if config.general.Starts > 1 {
		answer = job.runStarts(ctx, problem, open)
	} else {
		answer = job.run(ctx)
	}
	gaveUp := answer.Status == Failed || answer.Status == Limit && ctx.Err() == nil && job.Tuned("max_iterations") == ""
	if gaveUp && len(smooth.Structure().Pairs) > len(problem.Structure().Pairs) {
		answer = job.solveAsTyped(ctx, problem, answer)
	}
	result := job.conclude(ctx, answer)
	job.findConflict(ctx, result, answer)
	result.lower(problem)
	result.describeConflict()
	result.Elapsed = time.Since(began)
	result.Times = a.clock.times(result.Elapsed)
	a.setTransportApart(result)
	return result, nil
}

// unread is the result of a solve that was stopped before it had a model.
func unread(ctx context.Context, elapsed time.Duration) *Result {
	end, inf := settle(ctx, func() (Answer, error) { return Answer{}, ctx.Err() }), math.Inf(1)
	return &Result{
		Status: end.Status, Message: end.Message + " while the model was being read", Stationarity: NotStationary, Objective: math.NaN(), Bound: -inf, Gap: inf,
		Residuals: Residuals{inf, inf, inf}, NaturalResiduals: Residuals{inf, inf, inf}, Elapsed: elapsed, Structure: new(Structure),
	}
}

func (j *Job) take(problem Problem) {
	j.judge = newJudge(problem, j.assembly.config.checkLimit())
	j.Problem = countedProblem{problem, guard{label: "evaluating the problem", kind: KindProblem, clock: j.assembly.clock}, &j.Counters}
	for _, warning := range problem.Structure().Warnings {
		j.Log.Warn(warning)
	}
}

func (j *Job) run(ctx context.Context) Answer {
	return settle(ctx, func() (Answer, error) {
		if why, err := j.contradiction(); why != "" || err != nil {
			return Answer{Status: Infeasible, Proved: true, Message: why}, err
		}
		return j.Attempt(ctx, "")
	})
}

// settle calls a method, and turns every way for it to break off into a status.
func settle(ctx context.Context, method func() (Answer, error)) (answer Answer) {
	err := recovering(func() (err error) {
		answer, err = method()
		return err
	})
	switch {
	case err == nil:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		answer.Status, answer.Message = Limit, "the time limit was reached"
	case ctx.Err() != nil:
		answer.Status, answer.Message = Interrupted, "the solve was interrupted"
	default:
		answer.Status, answer.Message = Failed, err.Error()
	}
	return answer
}

func recovering(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return call()
}
