package framework

import (
	"cmp"
	"context"
	"fmt"
	"io"
)

// method returns a new instance of a config's method.
func (a *assembly) method(c *Config) (Method, error) {
	name := c.general.Method
	if c.apart.Name != name {
		return c.linkedMethod(name)
	}
	instance, err := a.host.Open(c.apart.path, KindMethod, name, c.methods[name])
	if err != nil {
		return nil, fmt.Errorf("method %s: %w", name, err)
	}
	return guardedMethod{guard{label: "method " + name, instance: instance}, c.isForeign()}, nil
}

// isForeign reports whether the method comes from another executable. What the check would else take on a method's word, it then finds out itself.
func (c *Config) isForeign() bool { return c.apart.path != "" && c.apart.Name == c.general.Method }

func (c *Config) linkedMethod(name string) (Method, error) {
	entry, found := c.registry.find(KindMethod, name)
	if !found {
		return nil, fmt.Errorf("method %s is not registered", name)
	}
	instance, err := entry.component.Build(c.methods[name])
	if err != nil {
		return nil, err
	}
	return instance.(Method), nil
}

func closeMethod(m Method) {
	if apart, ok := m.(io.Closer); ok {
		_ = apart.Close() // only memory is at stake
	}
}

// formOf returns the problem as the method will get it: lifted, unless only its own form suits.
func (a *assembly) formOf(problem Problem) (Problem, error) {
	smooth, err := smoothForm(problem)
	if err != nil {
		return nil, err
	}
	m, err := a.method(a.config)
	defer closeMethod(m)
	if specialist, ok := m.(Specialist); ok && specialist.Suits(smooth.Structure()) != nil {
		if smooth, err = problem, specialist.Suits(problem.Structure()); err != nil {
			err = &CombinationError{fmt.Sprintf("method %s cannot solve this problem: %v", a.config.general.Method, err)}
		}
	}
	return smooth, err
}

// guardedMethod runs in another process.
type guardedMethod struct {
	guard
	foreign bool
}

func (g guardedMethod) Suits(s *Structure) error { return g.instance.(Specialist).Suits(s) }

func (g guardedMethod) Solve(ctx context.Context, job *Job) (Answer, error) {
	a, err := g.instance.(Method).Solve(ctx, job)
	a.CurvesUp, a.Message = a.CurvesUp && !g.foreign, cmp.Or(a.Message, fmt.Sprintf("%s says %s", g.label, a.Status))
	if g.foreign {
		a.Bound = nil
	}
	if a.Status == Interrupted && err == nil { // the context tells an interrupt from the time limit
		err = ctx.Err()
	}
	if flaw := a.check(job.Problem.Structure(), err != nil); flaw != nil {
		a, err = Answer{}, flaw
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", g.label, err)
	}
	return a, err
}

func (a Answer) check(s *Structure, brokeOff bool) error {
	vector := func(name string, values []float64, length int) error {
		switch {
		case values == nil:
			return nil
		case a.Status.Success() || a.Status == Infeasible:
			return requireFinite(name, values, length)
		}
		return requireLength(name, values, length)
	}
	var err error
	switch a.Status {
	case Solved, Acceptable, Limit, Failed:
	case Infeasible:
		err = vector("Proof", a.Proof, s.Rows())
	case Unbounded:
		err = vector("Proof", a.Proof, s.Variables())
	default:
		if !brokeOff {
			err = breach("the status is %q, and must be solved, acceptable, infeasible, unbounded, limit or failed", a.Status)
		}
	}
	return cmp.Or(err, vector("X", a.X, s.Variables()), vector("Duals", a.Duals, s.Rows()))
}
