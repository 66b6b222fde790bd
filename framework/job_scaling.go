package framework

import (
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/internal/verdict"
)

// solveAndExamine gives a method a second go, in other units, if it converged in the first
// and the check disagrees; or if it failed, and is alone in having no other assembly to follow it.
func (j *Job) solveAndExamine(ctx context.Context, alone bool) (Answer, error) {
	config, problem := j.assembly.config, j.Problem
	defer func() { j.Problem = problem }()
	claim, err := j.solveInUnits(ctx, ScalingState{})
	if err != nil {
		return claim, err
	}
	first, err := j.examine(ctx, claim)
	switch {
	case err != nil || first.Status != Failed || !config.has(KindScaling, Retries) || !config.isScaled():
		return first, err
	case claim.Status == Unbounded && claim.Proof == nil:
		return j.solveFarOut(ctx, first)
	case !alone && !claim.Status.Success():
		return first, nil
	}
	j.Log.Info("that ended without an answer; trying other units")
	if claim.Status.Success() {
		j.Problem = WarmStart(problem, first.X, nil)
	}
	second, err := j.solveInUnits(ctx, ScalingState{Again: true})
	if err == nil {
		second, err = j.examine(ctx, second)
	}
	if ctx.Err() == nil && (err != nil || second.Status == Failed || second.Status == Limit) {
		return first, nil
	}
	return second, err
}

// solveFarOut goes on from a point that only looked unbounded, in units that are fitted there. They stay if they lead to an answer.
func (j *Job) solveFarOut(ctx context.Context, far Answer) (Answer, error) {
	before := j.judge.Units
	units, err := verdict.Fit(j.judge.Model, far.X)
	if err != nil {
		return far, err
	}
	j.Log.Info("the iterates have gone far; fitting the units again")
	j.judge.Use(units)
	j.Problem = WarmStart(j.Problem, far.X, nil)
	next, err := j.solveInUnits(ctx, ScalingState{FarOut: true})
	if err == nil {
		next, err = j.examine(ctx, next)
	}
	if err != nil || !next.Status.Success() {
		j.judge.Use(before)
		return far, ctx.Err()
	}
	return next, nil
}

// isScaled reports whether a scaling chooses the method's units.
func (c *Config) isScaled() bool {
	method := c.describeMethod(c.general.Method)
	return slices.Contains(method.Provides, TakesAnyUnits) && c.chosen[KindScaling].Name != ""
}

// solveInUnits hands a method the problem in the units that the scaling chooses, and returns its answer in the user's.
func (j *Job) solveInUnits(ctx context.Context, state ScalingState) (Answer, error) {
	method, err := j.assembly.method(j.assembly.config) // a new one, since it may keep state
	if err != nil {
		return Answer{}, err
	}
	defer closeMethod(method)
	if !j.assembly.config.isScaled() {
		return method.Solve(ctx, j)
	}
	scaling, err := j.chooseScaling(state)
	if err != nil {
		return Answer{}, err
	}
	problem, link := j.Problem, j.link
	defer func() { j.Problem, j.link, j.units = problem, link, nil }()
	j.link.Flattens = scaling.Flatten
	if scaling.isIdentity() {
		answer, err := method.Solve(ctx, j)
		// In units in which the objective is not far above the tolerance, a barrier can hide its curvature.
		const clearOfTolerance = 1e4
		answer.CurvesUp = answer.CurvesUp && j.judge.Units.Objective >= clearOfTolerance*j.Tolerance
		return answer, err
	}
	j.units = restate(problem, scaling.units(problem.Structure()))
	j.Problem, j.link.Restated = j.units, true
	answer, err := method.Solve(ctx, j)
	return j.units.restore(answer), err
}

func (j *Job) chooseScaling(state ScalingState) (Scaling, error) {
	natural, err := j.judge.NaturalUnits()
	if err != nil {
		return Scaling{}, err
	}
	instance, err := j.assembly.open(KindScaling)
	if err != nil {
		return Scaling{}, err
	}
	scaler := instance.(guardedScaler)
	defer scaler.Close() //nolint:errcheck // only memory is at stake
	working := natural.Working(j.judge.Model)
	state.Natural = Factors{Variables: invert(working.Variable), Rows: invert(working.Row), Objective: 1 / working.Objective}
	state.NearUsers = natural.NearUsers
	return scaler.Scale(j.Problem, &state)
}

func invert(values []float64) []float64 {
	for k, v := range values {
		values[k] = 1 / v
	}
	return values
}

func (f Factors) isIdentity() bool { return len(f.Variables)+len(f.Rows) == 0 && f.Objective == 0 }

// units returns what the factors divide by, as the nearest powers of two.
func (f Factors) units(s *Structure) *verdict.Units {
	unit := func(factor float64) float64 {
		if factor == 0 {
			return 1
		}
		return math.Ldexp(1, -math.Ilogb(factor*math.Sqrt2))
	}
	all := func(factors []float64, length int) []float64 {
		units := slices.Repeat([]float64{1}, length)
		for k, factor := range factors {
			units[k] = unit(factor)
		}
		return units
	}
	return &verdict.Units{Variable: all(f.Variables, s.Variables()), Row: all(f.Rows, s.Rows()), Objective: unit(f.Objective)}
}

func natural(j *Job) (Factors, error) {
	units, err := j.judge.NaturalUnits()
	if err != nil {
		return Factors{}, err
	}
	own := Factors{}.units(j.Problem.Structure())
	if j.units != nil {
		own = j.units.units
	}
	return Factors{Variables: over(own.Variable, units.Variable, 1), Rows: over(own.Row, units.Row, 1), Objective: own.Objective / units.Objective}, nil
}

func rowUnits(j *Job) ([]float64, error) {
	factors, err := natural(j)
	return invert(factors.Rows), err
}
