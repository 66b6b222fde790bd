package framework

import (
	"cmp"
	"math"
)

type guardedLinsolve struct {
	guard
	solver LinearSolver
	order  int
}

func (g *guardedLinsolve) Analyse(pattern KKTPattern) (err error) {
	defer g.leave(g.clock.enter(), &err)
	g.order = pattern.G.Rows() + pattern.M.Rows()
	return g.solver.Analyse(pattern)
}

func (g *guardedLinsolve) Factor(values KKT) (f Factorisation, err error) {
	defer g.leave(g.clock.enter(), &err)
	if f, err = g.solver.Factor(values); err == nil && f.HasInertia && (f.Negative < 0 || f.Negative > g.order) {
		err = breach("it counts %d negative eigenvalues in a matrix of order %d", f.Negative, g.order)
	}
	return f, err
}

func (g *guardedLinsolve) Solve(rhs, solution []float64, precision float64) (report SolveReport, err error) {
	defer g.leave(g.clock.enter(), &err)
	if report, err = g.solver.Solve(rhs, solution, precision); err == nil && !report.Failed {
		err = requireFinite("the solution", solution, g.order)
	}
	return report, err
}

type guardedMerit struct {
	guard
	merit Merit
}

func (g guardedMerit) Begin(search Search) (o Outlook, err error) {
	defer g.leave(g.clock.enter(), &err)
	s := search.Slope
	measurable := finite(s.Objective + s.Penalty + s.Violation + s.SquaredViolation + s.Weighted)
	if o, err = g.merit.Begin(search); err == nil && measurable && (math.IsNaN(o.Slope) || math.IsNaN(o.Shortest) || o.Shortest < 0) {
		err = breach("Slope is %g and Shortest is %g; neither may be NaN, nor Shortest negative", o.Slope, o.Shortest)
	}
	return o, err
}

func (g guardedMerit) Judge(trial Trial) (_ Verdict, err error) {
	defer g.leave(g.clock.enter(), &err)
	return g.merit.Judge(trial)
}

type guardedBarrier struct {
	guard
	rule Barrier
}

func (g guardedBarrier) Next(state *BarrierState) (mu float64, err error) {
	defer g.leave(g.clock.enter(), &err)
	if mu, err = g.rule.Next(state); err == nil {
		err = requirePositive("μ", mu)
	}
	return mu, err
}

type guardedPenalty struct {
	guard
	rule Penalty
}

func (g guardedPenalty) Next(state *PenaltyState) (update PenaltyUpdate, err error) {
	defer g.leave(g.clock.enter(), &err)
	pairs := len(state.Weights)
	if update, err = g.rule.Next(state); err == nil {
		err = cmp.Or(requirePositive("ρ", update.Rho), requireLength("Weights", state.Weights, pairs))
	}
	for _, weight := range state.Weights {
		if err == nil {
			err = requirePositive("a pair's weight", weight)
		}
	}
	return update, err
}

type guardedStepRule struct {
	guard
	rule StepRule
}

func (g guardedStepRule) Restrict(d *Direction, lengths *StepLengths) (err error) {
	defer g.leave(g.clock.enter(), &err)
	if err := g.rule.Restrict(d, lengths); err != nil {
		return err
	}
	if !(0 <= lengths.Longest && lengths.Longest <= 1) {
		return breach("the longest step is %g, and must lie between 0 and 1", lengths.Longest)
	}
	if err := requireInside("S", d.S, d.DS, lengths.S, lengths.Longest); err != nil {
		return err
	}
	return requireInside("Z", d.Z, d.DZ, lengths.Z, 1)
}

func requireInside(name string, values, changes, lengths []float64, longest float64) error {
	if err := requireLength(name, lengths, len(values)); err != nil {
		return err
	}
	switch k := firstOutside(values, changes, lengths, longest); {
	case k < 0:
		return nil
	case !(0 <= lengths[k] && lengths[k] <= 1):
		return breach("the step length for %s[%d] is %g, and must lie between 0 and 1", name, k, lengths[k])
	default:
		return breach("its step goes outside the bounds: %s[%d] would fall from %g to %g, and must stay positive", name, k, values[k], values[k]+min(lengths[k], longest)*changes[k])
	}
}

// firstOutside calls nothing, so that its loop stays in registers.
func firstOutside(values, changes, lengths []float64, longest float64) int {
	values, changes = values[:len(lengths)], changes[:len(lengths)]
	for k, length := range lengths {
		if !(0 <= length && length <= 1) || values[k]+length*changes[k] <= 0 && values[k]+longest*changes[k] <= 0 && values[k] > 0 {
			return k
		}
	}
	return -1
}

type guardedSubproblem struct {
	guard
	subproblem Subproblem
}

func (g guardedSubproblem) Setup(pattern KKTPattern, hasSlack []bool, solver LinearSolver) (err error) {
	defer g.leave(g.clock.enter(), &err)
	return g.subproblem.Setup(pattern, hasSlack, solver)
}

func (g guardedSubproblem) Regularise(rule Regulariser) (err error) {
	defer g.leave(g.clock.enter(), &err)
	return g.subproblem.(Regularised).Regularise(rule)
}

func (g guardedSubproblem) Step(system *Linearisation, step *Step) (err error) {
	defer g.leave(g.clock.enter(), &err)
	*step = Step{Primal: step.Primal, Dual: step.Dual}
	if err := g.subproblem.Step(system, step); err != nil || !step.Found {
		return err
	}
	if math.IsNaN(step.Curvature) {
		return breach("the curvature is NaN")
	}
	if err := requireFinite("Primal", step.Primal, len(system.Gradient)); err != nil {
		return err
	}
	return requireFinite("Dual", step.Dual, len(system.Residual))
}

type guardedRegulariser struct {
	guard
	rule Regulariser
}

func (g guardedRegulariser) Next(state *RegularisationState) (s Shifts, err error) {
	const mostTries = 200
	defer g.leave(g.clock.enter(), &err)
	switch s, err = g.rule.Next(state); {
	case err != nil || s.Done && state.Tries > 0:
		return s, err
	case s.Done:
		return s, breach("it is done before any factorisation")
	case state.Tries >= mostTries:
		return s, breach("it is not done after %d factorisations of one matrix", mostTries)
	}
	return s, requireNotNegative("a shift", s.Hessian, s.Rows)
}

type guardedStopRule struct {
	guard
	rule StopRule
}

func (g guardedStopRule) Measure(state *StopState) (n Nearness, err error) {
	defer g.leave(g.clock.enter(), &err)
	measurable := finite(state.Objective + state.Feasibility + state.DualResidual + state.Optimality + state.Gap + state.DualityGap)
	if n, err = g.rule.Measure(state); err != nil {
		return n, err
	} else if measurable && !(n.Error >= 0) {
		return n, breach("the error is %g, and must not be negative or NaN", n.Error)
	}
	return n, requirePositive("the floor", n.Floor)
}

type guardedBranchingRule struct {
	guard
	rule BranchingRule
}

func (g guardedBranchingRule) Pick(state *BranchingState) (place int, err error) {
	defer g.leave(g.clock.enter(), &err)
	choices := len(state.Choices)
	if place, err = g.rule.Pick(state); err == nil && (place < 0 || place >= choices) {
		return 0, breach("it picks place %d of %d choices", place, choices)
	}
	return place, err
}
