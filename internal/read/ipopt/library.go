package ipopt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

// What IpoptSolve returns if it cannot start.
const (
	InvalidProblem = -11
	InvalidOption  = -12
	NoJacobian     = -100
	InternalError  = -199
)

// A Library holds what a client of the C interface has declared of one problem.
type Library struct {
	Registry      *framework.Registry
	Name          string // ours, with the version
	Out, Warnings io.Writer

	// Declared has the bounds, of which the large ones stand for none, the pairs and the scales.
	Declared                    framework.Structure
	JacobianCount, HessianCount int
	Base                        int // the first index, 0 or 1

	options Options
	// Current measures the iterate during the intermediate callback, and is nil at other times.
	Current func() (*Point, error)
}

// SetOption refuses an option that is unknown, or has a bad value.
func (l *Library) SetOption(name, value string) error {
	tried := l.options.Clone()
	err := tried.Set("option", name, value)
	if err == nil && !IsOption(name) {
		_, err = tried.Configure(context.Background(), l.Registry)
	}
	if err == nil {
		l.options = *tried
	}
	return err
}

// SetPairs replaces the pairs.
func (l *Library) SetPairs(rows, variables []int32) error {
	pairs := make([]framework.Pair, len(rows))
	for k := range pairs {
		pairs[k] = framework.Pair{Row: int(rows[k]) - l.Base, Variable: int(variables[k]) - l.Base}
	}
	tried := l.Declared
	tried.Pairs = pairs
	tried.Jacobian, _ = new(sparse.Builder).Build(tried.Rows(), tried.Variables())
	if err := tried.Check(); err != nil {
		return err
	}
	l.Declared.Pairs = pairs
	return nil
}

// A Call is one call of IpoptSolve.
type Call struct {
	Callbacks
	Follow     func(framework.Iteration, framework.Iterate) bool // as in [Run]
	IsOnCaller func() bool                                       // reports whether the goroutine is on the client's thread
	X, Lambda  []float64                                         // the start; Lambda may be nil
}

// An Answer is what IpoptSolve gives back.
type Answer struct {
	*Point
	Objective float64
}

// Solve returns Ipopt's code for how the solve ended, and an answer unless it could not start.
func (l *Library) Solve(call Call) (code int, answer *Answer) {
	ctx, thread := context.Background(), &caller{isCurrent: call.IsOnCaller}
	run := &Run{Name: l.Name, AsIpopt: true, Options: l.options.Clone(), Out: l.Out, Warnings: l.Warnings}
	err := run.Options.ReadFile()
	if err == nil {
		run.Config, err = run.Options.Configure(ctx, l.Registry, framework.Set("conflict_work", 0)) // its interface has no place for one
	}
	if err != nil {
		return l.refuse(InvalidOption, err), nil
	}
	problem := &calledProblem{Callbacks: call.Callbacks, structure: l.structure(run.Options, call), onCaller: thread.call}
	if code, err := l.listEntries(problem); err != nil {
		return l.refuse(code, err), nil
	}
	if call.Follow != nil {
		run.Follow = func(it framework.Iteration, shown framework.Iterate) (goesOn bool) {
			current := sync.OnceValues(func() (*Point, error) { return measureShown(problem, shown) })
			if thread.calls != nil { // later, it could wait for a goroutine that waits for the client's thread
				_, _ = current()
			}
			thread.call(func() {
				l.Current = current
				defer func() { l.Current = nil }()
				goesOn = call.Follow(it, shown)
			})
			return goesOn
		}
	}
	var outcome Outcome
	thread.serve(run.Config, func() { outcome, err = run.Solve(ctx, problem) })
	if err != nil {
		return l.refuse(InvalidOption, err), nil
	}
	point, err := Measure(problem, outcome.X, outcome.Duals)
	if err != nil {
		return l.refuse(InternalError, err), nil
	}
	return outcome.Exit.Return, &Answer{point, outcome.Objective}
}

func (l *Library) refuse(code int, cause error) int {
	fmt.Fprintln(l.Warnings, "mpccfw:", cause)
	return code
}

func measureShown(problem framework.Problem, shown framework.Iterate) (*Point, error) {
	if shown.Point == nil {
		return nil, errors.New("the method does not show its iterates")
	}
	x, duals, err := shown.Point()
	if err != nil {
		return nil, err
	}
	return Measure(problem, x, duals)
}

func (l *Library) structure(o *Options, call Call) *framework.Structure {
	s := l.Declared
	unbounded := func(bounds []float64, option string, sign int) []float64 {
		bounds, far := slices.Clone(bounds), o.Number(option)
		for k, bound := range bounds {
			if float64(sign)*(bound-far) >= 0 {
				bounds[k] = math.Inf(sign)
			}
		}
		return bounds
	}
	s.Lower, s.RowLower = unbounded(s.Lower, "nlp_lower_bound_inf", -1), unbounded(s.RowLower, "nlp_lower_bound_inf", -1)
	s.Upper, s.RowUpper = unbounded(s.Upper, "nlp_upper_bound_inf", 1), unbounded(s.RowUpper, "nlp_upper_bound_inf", 1)
	s.Start, s.FirstOrder = slices.Clone(call.X), o.IsFirstOrder() || call.Hessian == nil
	if call.Lambda != nil && o.isYes("warm_start_init_point") { // otherwise the array may hold anything
		for _, lambda := range call.Lambda {
			s.StartDuals = append(s.StartDuals, -lambda)
		}
		s.StartBoundDuals = make([]float64, s.Variables())
	}
	if !o.ScalesByUser() {
		s.Scales = framework.Factors{}
	}
	ScaleObjective(&s, o.Number("obj_scaling_factor"))
	return &s
}

func (l *Library) listEntries(p *calledProblem) (code int, err error) {
	s := p.structure
	n := s.Variables()
	if s.Jacobian, p.jacobian, err = list(p.JacobianEntries, l.JacobianCount, l.Base, s.Rows(), n, (*sparse.Builder).Add); err != nil {
		return NoJacobian, fmt.Errorf("the Jacobian: %w", err)
	}
	if !s.FirstOrder {
		if s.Hessian, p.hessian, err = list(p.HessianEntries, l.HessianCount, l.Base, n, n, (*sparse.Builder).AddLower); err != nil {
			return InvalidOption, fmt.Errorf("the Hessian: %w; hessian_approximation=limited-memory does without it", err)
		}
	}
	return InvalidProblem, s.Check()
}
