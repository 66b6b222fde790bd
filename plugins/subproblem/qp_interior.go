package subproblem

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/quadratic/centralpath"
	"github.com/mpccfw/mpccfw/internal/quadratic/kkt"
	"github.com/mpccfw/mpccfw/internal/quadratic/progress"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// InteriorQP is the predictor-corrector on the KKT conditions.
var InteriorQP = framework.Component{
	Kind: framework.KindQP, Name: "interior", Provides: []framework.Capability{framework.TakesRows, framework.SeesCurvature},
	Summary: "predictor-corrector path following, for convex QPs and LPs of any size; it cannot use a start",
	New:     func() any { return &interiorQP{Iterations: 100} },
}

// interiorQP works on v = (x, r, y), with F(v) = (g + Hx − Aᵀy, y, Ax − r).
type interiorQP struct {
	Iterations int `option:"iterations" range:"[1,inf)" help:"the most iterations in a solve"`

	n, m     int
	follower centralpath.Follower
	system   *kkt.System
	outcome  framework.Outcome
	judge    optimality.Judge

	qp        optimality.QP
	tolerance float64
	box       optimality.Box

	v, rhs, solution []float64
}

func (s *interiorQP) Setup(hessian, jacobian sparse.Pattern, solver framework.LinearSolver) (err error) {
	n, m := hessian.Rows(), jacobian.Rows()
	s.n, s.m = n, m
	s.box = optimality.Box{Lower: slices.Repeat([]float64{math.Inf(-1)}, n+2*m), Upper: slices.Repeat([]float64{math.Inf(1)}, n+2*m)}
	s.v, s.rhs, s.solution = make([]float64, n+2*m), make([]float64, n+m), make([]float64, n+m)
	s.system, err = kkt.New(hessian, jacobian, solver, &s.outcome)
	return err
}

func (s *interiorQP) parts(v []float64) (x, r, y []float64) {
	return v[:s.n], v[s.n : s.n+s.m], v[s.n+s.m:]
}

func conditionsOf(qp *framework.QP) optimality.QP {
	return optimality.QP{
		H: qp.Hessian, G: qp.Gradient, A: qp.Jacobian,
		Box: optimality.Box{Lower: qp.Lower, Upper: qp.Upper}, Rows: optimality.Box{Lower: qp.RowLower, Upper: qp.RowUpper},
	}
}

func (s *interiorQP) Solve(ctx context.Context, qp *framework.QP, x, duals []float64) (framework.Outcome, error) {
	s.qp, s.tolerance, s.outcome = conditionsOf(qp), qp.Tolerance, framework.Outcome{}
	copy(s.box.Lower[copy(s.box.Lower, qp.Lower):], qp.RowLower)
	copy(s.box.Upper[copy(s.box.Upper, qp.Upper):], qp.RowUpper)
	ownX, r, y := s.parts(s.v)
	copy(ownX, x)
	copy(y, duals)
	clear(r)
	qp.Jacobian.AddMul(r, x)
	s.box.Project(s.v)
	if s.follower.Watch = nil; qp.Report != nil {
		s.follower.Watch = func(number int, v []float64, mu, length float64) {
			x, _, y := s.parts(v)
			line := progress.OfQP(number, s.qp, x, y)
			line.Mu, line.StepLength = mu, length
			qp.Report(line)
		}
	}
	err := s.follower.Solve(ctx, (*qpSystem)(s), s.box, s.v, qp.Tolerance, cmp.Or(qp.MaxIterations, s.Iterations), &s.outcome)
	copy(x, ownX)
	copy(duals, y)
	return s.outcome, err
}

// qpSystem is the solver as a [centralpath.System].
type qpSystem interiorQP

func (s *qpSystem) parts(v []float64) (x, r, y []float64) { return (*interiorQP)(s).parts(v) }

func (s *qpSystem) Evaluate(v, f []float64) {
	x, r, y := s.parts(v)
	fx, fr, fy := s.parts(f)
	copy(fx, s.qp.G)
	s.qp.H.AddMulSymmetric(fx, x)
	for i := range y {
		fr[i], fy[i] = -y[i], -r[i]
	}
	s.qp.A.AddMulTransposed(fx, fr)
	s.qp.A.AddMul(fy, x)
	copy(fr, y)
}

// The shifts are proximal terms: they slow a step, and do not move the solution. The first are next to none,
// since a chain of differences has eigenvalues as small as its length to the power −4.
var shifts = [...]struct{ variables, rows float64 }{{1e-16, 1e-24}, {1e-12, 1e-12}, {1e-9, 1e-9}, {1e-6, 1e-6}}

// Factor eliminates Δr.
func (s *qpSystem) Factor(d []float64) (string, error) {
	const manyRows = 100
	dx, dr, _ := s.parts(d)
	copy(s.system.D, dx)
	held := 0
	for i, v := range dr {
		if s.system.E[i] = 1 / v; math.IsInf(v, 0) && s.qp.Rows.Lower[i] < s.qp.Rows.Upper[i] {
			held++
		}
	}
	if held > 2*s.n+manyRows { // most depend on the others, and would make the factors dense
		return "far more rows are active than there are variables", nil
	}
	var flaw kkt.Flaw
	for _, shift := range shifts {
		var err error
		if flaw, err = s.system.Factor(s.qp.H, s.qp.A, 1, shift.variables, shift.rows); flaw == kkt.None || err != nil {
			return "", err
		}
	}
	if flaw == kkt.Nonconvex {
		return "the QP is not convex", nil
	}
	return "the Newton equations are singular", nil
}

func (s *qpSystem) Solve(rhs, dv []float64) (bool, error) {
	bx, br, by := s.parts(rhs)
	dx, dr, dy := s.parts(dv)
	copy(s.rhs, bx)
	for i, e := range s.system.E {
		s.rhs[s.n+i] = by[i] + e*br[i]
	}
	flaw, err := s.system.Solve(s.rhs, s.solution)
	copy(dx, s.solution)
	for i, e := range s.system.E {
		dy[i] = -s.solution[s.n+i]
		// A large e would magnify the error in Δy, so there Δr comes from its row.
		if dr[i] = e * (br[i] - dy[i]); e > 1 {
			change, _ := optimality.Row(s.qp.A, i, dx)
			dr[i] = change - by[i]
		}
		if math.IsInf(e, 0) {
			dy[i] = br[i]
		}
	}
	return flaw == kkt.None, err
}

func (s *qpSystem) Error(v []float64) float64 {
	x, _, y := s.parts(v)
	return s.judge.Error(s.qp, x, y)
}

func (s *qpSystem) Refute(v, dv []float64) bool {
	dx, _, dy := s.parts(dv)
	x, _, _ := s.parts(v)
	o := &s.outcome
	if proof := optimality.Tidy(append(s.rhs[:0], dy...)); s.m > 0 && s.judge.Separates(s.qp.A, s.qp.Box, s.qp.Rows, proof) {
		o.Status, o.Reason, o.Proof = framework.Infeasible, "the multipliers grow along a proof that the rows cannot be met", slices.Clone(proof)
		return true
	}
	from := s.solution[:copy(s.solution, x)]
	s.qp.Box.Project(from)
	if ray := optimality.Tidy(append(s.rhs[:0], dx...)); s.judge.FallsWithoutEnd(s.qp, from, ray, s.tolerance) {
		o.Status, o.Reason, o.Proof = framework.Unbounded, "the objective falls without end along a feasible ray", slices.Clone(ray)
		copy(s.v, from)
		return true
	}
	return false
}
