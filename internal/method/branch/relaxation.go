package branch

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// A relaxation solves the model within a box on its variables and rows, without its choices.
// It takes at most so many iterations, if that is not 0 and it can be told to.
type relaxation interface {
	solve(ctx context.Context, box optimality.Box, from *warmth, iterations int, into *point) error
}

// A point is where a relaxation ended.
type point struct {
	status framework.Status
	bound  float64   // on the objective to minimise; +∞ if there is no feasible point, and −∞ if nothing is known
	values []float64 // of the variables, then of the rows
	ray    []float64 // of both too, for Unbounded
	duals  []float64
	held   []framework.Held
}

// farOut returns the values, or on a ray those far along it.
func (p *point) farOut() []float64 {
	const far = 1e3
	if p.status != framework.Unbounded {
		return p.values
	}
	return floats.AddScaledTo(make([]float64, len(p.ray)), p.values, far, p.ray)
}

// warmth is what a node keeps of its parent's point.
type warmth struct {
	x, duals []float32
	held     []framework.Held
}

func (p *point) warmth(n int) *warmth {
	narrowed := func(values []float64) []float32 {
		out := make([]float32, len(values))
		for k, v := range values {
			out[k] = float32(v)
		}
		return out
	}
	return &warmth{narrowed(p.values[:n]), narrowed(p.duals), slices.Clone(p.held)}
}

// convex is an LP or a convex QP, which the qp component solves in natural units.
type convex struct {
	job     *framework.Job
	solver  framework.QPSolver
	model   *affine.Model
	natural framework.Factors
	qp      framework.QP
	judge   optimality.Judge
	sense   float64

	x, duals []float64
}

func newConvex(job *framework.Job, m *affine.Model, natural framework.Factors) (_ *convex, err error) {
	s := job.Problem.Structure()
	n, rows := s.Variables(), s.Rows()
	r := &convex{job: job, model: m, natural: natural, sense: affine.Sense(s), x: make([]float64, n), duals: make([]float64, rows)}
	scaled := func(a sparse.Matrix, factor func(i int) float64) sparse.Matrix {
		a.Values = slices.Clone(a.Values)
		for i := range a.Rows() {
			cols, values := a.Entries(i)
			for k, j := range cols {
				values[k] *= factor(i) / natural.Variables[j]
			}
		}
		return a
	}
	r.qp = framework.QP{
		Hessian:  scaled(m.Hessian, func(j int) float64 { return natural.Objective / natural.Variables[j] }),
		Jacobian: scaled(m.Jacobian, func(i int) float64 { return natural.Rows[i] }),
		Gradient: floats.DivTo(make([]float64, n), m.Gradient, natural.Variables), Tolerance: 1e-9,
		Lower: make([]float64, n), Upper: make([]float64, n), RowLower: make([]float64, rows), RowUpper: make([]float64, rows),
	}
	floats.Scale(natural.Objective, r.qp.Gradient)
	r.solver, err = job.OpenQP(m.Hessian.Pattern, m.Jacobian.Pattern)
	return r, err
}

func (r *convex) Close() error {
	if closer, ok := r.solver.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func (r *convex) solve(ctx context.Context, box optimality.Box, from *warmth, iterations int, into *point) error {
	qp, n, f := &r.qp, len(r.x), r.natural
	for j, factor := range f.Variables {
		qp.Lower[j], qp.Upper[j] = factor*box.Lower[j], factor*box.Upper[j]
		r.x[j] = min(max(factor*float64(from.x[j]), qp.Lower[j]), qp.Upper[j])
	}
	for i, factor := range f.Rows {
		qp.RowLower[i], qp.RowUpper[i] = factor*(box.Lower[n+i]-r.model.Offset[i]), factor*(box.Upper[n+i]-r.model.Offset[i])
		r.duals[i] = float64(from.duals[i]) * r.sense * f.Objective / factor
	}
	into.held = append(into.held[:0], from.held...)
	qp.Held, qp.MaxIterations = into.held, iterations
	o, err := r.solver.Solve(ctx, qp, r.x, r.duals)
	r.job.Count(o)
	r.job.Counters.Iterations += o.Iterations

	into.status, into.bound = o.Status, math.Inf(-1)
	switch o.Status {
	case framework.Infeasible:
		into.bound = math.Inf(1)
		return err
	case framework.Unbounded:
		into.ray = r.extend(into.ray, o.Proof, nil)
	case framework.Solved:
		p := optimality.QP{
			H: qp.Hessian, G: qp.Gradient, A: qp.Jacobian,
			Box: optimality.Box{Lower: qp.Lower, Upper: qp.Upper}, Rows: optimality.Box{Lower: qp.RowLower, Upper: qp.RowUpper},
		}
		bound, _ := r.judge.LowerBound(p, r.x, r.duals, 10*qp.Tolerance)
		into.bound = r.model.Constant + bound/f.Objective
	}
	into.values, into.duals = r.extend(into.values, r.x, r.model.Offset), append(into.duals[:0], r.duals...)
	floats.Mul(into.duals, f.Rows)
	floats.Scale(r.sense/f.Objective, into.duals)
	return err
}

// extend returns variables in the model's units, and after them the rows.
func (r *convex) extend(into, x, offset []float64) []float64 {
	into = append(append(into[:0], x...), r.duals...)
	variables, rows := into[:len(x)], into[len(x):]
	floats.Div(variables, r.natural.Variables)
	clear(rows[copy(rows, offset):])
	r.model.Jacobian.AddMul(rows, variables)
	return into
}

// local is any other relaxation. A local optimum of it stands in for a bound.
type local struct {
	job      *framework.Job
	settings string
}

func (r local) solve(ctx context.Context, box optimality.Box, from *warmth, _ int, into *point) error {
	s := r.job.Problem.Structure()
	n := s.Variables()
	part := framework.Structure{Lower: box.Lower[:n], Upper: box.Upper[:n], RowLower: box.Lower[n:], RowUpper: box.Upper[n:], Jacobian: s.Jacobian}
	for j, v := range from.x {
		part.Start = append(part.Start, box.Clamp(j, float64(v)))
	}
	a, err := r.job.Explore(ctx, &part, r.settings)
	into.status, into.bound = a.Status, math.Inf(1)
	if a.Status == framework.Infeasible || len(a.X) != n || err != nil {
		if into.status = framework.Infeasible; errors.Is(err, scaling.ErrUndefined) {
			return nil
		}
		return err
	}
	into.values, into.duals = append(append(into.values[:0], a.X...), make([]float64, s.Rows())...), a.Duals
	objective, err := r.job.Problem.Values(a.X, into.values[n:])
	if into.bound = affine.Sense(s) * objective; !a.Status.Success() {
		into.status, into.bound = framework.Failed, math.Inf(-1)
	}
	return err
}
