package framework

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"time"
)

// Watcher follows a solve. Any field may be nil.
type Watcher struct {
	Start     func(*Structure) // called once the model is open
	Iteration func(Iteration)
	Log       *slog.Logger // gets warnings, and notes on what the method decides
}

// Solve solves a problem. Cancelling ctx ends the solve with the status
// [Interrupted] and the best point so far.
//
// An error means that the solve could not start. Whatever goes wrong after
// that is the status and the message of the result.
func Solve(ctx context.Context, problem Problem, config *Config, watchers ...Watcher) (*Result, error) {
	return solve(ctx, config, watchers, func(*assembly) (Problem, error) { return problem, nil })
}

// SolveModel is [Solve] on a model that the config's "problem" component opens.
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
	log := slog.New(slog.DiscardHandler)
	a := newAssembly(ctx, config, log)
	defer a.close()
	s := problem.Structure()
	if err := s.Check(); err != nil {
		return nil, fmt.Errorf("the problem is malformed: %w", err)
	}
	if answer.X != nil && len(answer.X) != s.Variables() || answer.Duals != nil && len(answer.Duals) != s.Rows() {
		return nil, fmt.Errorf("the answer has %d values and %d duals, and the problem %d variables and %d rows", len(answer.X), len(answer.Duals), s.Variables(), s.Rows())
	}
	job := newJob(a, problem, log, nil)
	if answer.Duals == nil && answer.X != nil {
		var err error
		if answer.Duals, err = job.verifier.estimateDuals(ctx, answer.X); err != nil {
			return nil, err
		}
	}
	return job.conclude(ctx, answer), nil
}

func solve(ctx context.Context, config *Config, watchers []Watcher, open func(*assembly) (Problem, error)) (*Result, error) {
	began := time.Now()
	if config.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, config.TimeLimit)
		defer cancel()
	}
	var handlers []slog.Handler
	for _, w := range watchers {
		if w.Log != nil {
			handlers = append(handlers, w.Log.Handler())
		}
	}
	log := slog.New(slog.NewMultiHandler(handlers...))
	a := newAssembly(ctx, config, log)
	defer a.close()
	if err := a.start(); err != nil {
		return nil, err
	}
	problem, err := open(a)
	if err != nil {
		return nil, err
	}
	if err := problem.Structure().Check(); err != nil {
		return nil, fmt.Errorf("the problem is malformed: %w", err)
	}

	if err := config.suits(problem.Structure()); err != nil {
		return nil, err
	}

	job := newJob(a, problem, log, watchers)
	result := job.conclude(ctx, job.run(ctx))
	result.Elapsed = time.Since(began)
	result.Times = a.times(result.Elapsed)
	return result, nil
}

func newJob(a *assembly, problem Problem, log *slog.Logger, watchers []Watcher) *Job {
	config := a.config
	job := &Job{
		Tolerance: config.Tolerance, MaxIterations: config.MaxIterations, Log: log, assembly: a,
		verifier: newVerifier(problem, max(config.CheckTolerance, config.Tolerance)),
	}
	job.Problem = countedProblem{problem, guard{label: "evaluating the problem", spent: &a.spent[KindProblem.rank()]}, &job.Counters}
	job.report = func(iteration Iteration) {
		for _, w := range watchers {
			if w.Iteration != nil {
				w.Iteration(iteration)
			}
		}
	}
	for _, w := range watchers {
		if w.Start != nil {
			w.Start(problem.Structure())
		}
	}
	for _, warning := range problem.Structure().Warnings {
		job.Log.Warn(warning)
	}
	return job
}

// run calls the method, and turns every way for it to break off into a status.
func (j *Job) run(ctx context.Context) (answer Answer) {
	if conflict := crossedBounds(j.verifier); conflict != "" {
		return Answer{Status: Infeasible, Message: conflict}
	}
	err := recovering(func() (err error) {
		answer, err = j.Delegate(ctx, j.assembly.config.Method)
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

func crossedBounds(v *verifier) string {
	crossed := func(lower, upper float64) bool { return lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) }
	for j, lower := range v.Lower {
		if crossed(lower, v.Upper[j]) {
			return fmt.Sprintf("no value of variable %s lies between its bounds %g and %g", v.VariableName(j), lower, v.Upper[j])
		}
	}
	for i, lower := range v.RowLower {
		if v.pairOfRow[i] < 0 && crossed(lower, v.RowUpper[i]) {
			return fmt.Sprintf("no value of row %s lies between its bounds %g and %g", v.RowName(i), lower, v.RowUpper[i])
		}
	}
	return ""
}

// conclude checks an answer against the original problem.
func (j *Job) conclude(ctx context.Context, answer Answer) *Result {
	v := j.verifier
	r := &Result{Status: answer.Status, Message: answer.Message, X: answer.X, Duals: answer.Duals, Counters: j.Counters, Structure: v.Structure}
	if len(r.X) != v.Variables() {
		r.X = make([]float64, v.Variables())
		copy(r.X, v.Start)
	}
	if len(r.Duals) != v.Rows() {
		r.Duals = make([]float64, v.Rows())
	}
	err := recovering(func() error { return v.measure(r.X, r.Duals) })
	r.Objective, r.Residuals = v.objective, v.residuals
	r.BoundDuals = v.boundDuals()
	v.certify(ctx, r, j.assembly.config.CertificateWork)

	switch {
	case !r.Status.Success():
	case err != nil:
		r.Status, r.Message = Failed, "the answer could not be checked: "+err.Error()
	case !v.passes():
		r.Status = Failed
		r.Message = fmt.Sprintf("the solver claimed an answer that fails the check: feasibility %.1e, complementarity %.1e, optimality %.1e",
			v.residuals.Feasibility, v.residuals.Complementarity, v.residuals.Optimality)
	}
	return r
}
