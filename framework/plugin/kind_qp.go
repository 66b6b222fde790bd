package plugin

import (
	"context"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

type qpProxy struct{ *remote }

func (p qpProxy) Setup(hessian, jacobian sparse.Pattern, solver framework.LinearSolver) error {
	setup := &wire.QPSetup{Hessian: encodePattern(hessian), Jacobian: encodePattern(jacobian), Linsolve: p.lend(&linsolveHandler{solver: solver})}
	_, err := p.call(&wire.Request{Call: &wire.Request_QpSetup{QpSetup: setup}})
	return err
}

func (p qpProxy) Solve(_ context.Context, qp *framework.QP, x, duals []float64) (framework.Outcome, error) {
	return p.callForOutcome(&wire.Request{Call: &wire.Request_Qp{Qp: &wire.QP{
		Hessian: vector(qp.Hessian.Values), Gradient: vector(qp.Gradient), Lower: vector(qp.Lower), Upper: vector(qp.Upper),
		Jacobian: vector(qp.Jacobian.Values), RowLower: vector(qp.RowLower), RowUpper: vector(qp.RowUpper),
		Tolerance: qp.Tolerance, MaxIterations: int64(qp.MaxIterations), X: vector(x), Duals: vector(duals), Held: converted[int32](qp.Held), WantsLog: qp.Report != nil,
	}}}, x, duals, qp.Held, qp.Report)
}

func (r *remote) callForOutcome(request *wire.Request, point, duals []float64, held []framework.Held, report func(framework.Iteration)) (framework.Outcome, error) {
	reply, err := r.call(request)
	o := reply.GetOutcome()
	copy(held, converted[framework.Held](o.GetHeld()))
	for _, line := range o.GetLog() {
		if report != nil {
			report(decodeIteration(line))
		}
	}
	if err == nil {
		err = receive(point, o.GetPoint(), "the point")
	}
	if err == nil {
		err = receive(duals, o.GetDuals(), "duals")
	}
	return framework.Outcome{
		Status: framework.Status(o.GetStatus()), Reason: o.GetReason(), Proof: kept(o.GetProof()),
		Iterations: int(o.GetIterations()), Factorisations: int(o.GetFactorisations()), LinearIterations: int(o.GetLinearIterations()),
	}, err
}

func encodeOutcome(o framework.Outcome, point, duals []float64) *wire.Outcome {
	return &wire.Outcome{
		Point: vector(point), Duals: vector(duals), Status: validText(string(o.Status)), Reason: validText(o.Reason), Proof: vector(o.Proof),
		Iterations: int64(o.Iterations), Factorisations: int64(o.Factorisations), LinearIterations: int64(o.LinearIterations),
	}
}

// A keptLog goes back with the outcome, which saves a call for each line.
type keptLog []*wire.Iteration

func (l *keptLog) taker(wanted bool) func(framework.Iteration) {
	if !wanted {
		return nil
	}
	return func(line framework.Iteration) { *l = append(*l, encodeIteration(line)) }
}

type qpHandler struct {
	served
	hessian, jacobian sparse.Pattern
}

func (h *qpHandler) handle(request *wire.Request, reply *wire.Reply) error {
	solver := h.instance.(framework.QPSolver)
	switch call := request.GetCall().(type) {
	case *wire.Request_QpSetup:
		linsolve, err := h.borrow(call.QpSetup.GetLinsolve())
		if err != nil {
			return err
		}
		h.hessian, h.jacobian = decodePattern(call.QpSetup.GetHessian()), decodePattern(call.QpSetup.GetJacobian())
		return solver.Setup(h.hessian, h.jacobian, linsolveProxy{linsolve})
	case *wire.Request_Qp:
		qp, x, duals := call.Qp, floats(call.Qp.GetX()), floats(call.Qp.GetDuals())
		var log keptLog
		held := converted[framework.Held](qp.GetHeld())
		o, err := solver.Solve(h.ctx, &framework.QP{
			Hessian: sparse.Matrix{Pattern: h.hessian, Values: floats(qp.GetHessian())}, Gradient: floats(qp.GetGradient()),
			Jacobian: sparse.Matrix{Pattern: h.jacobian, Values: floats(qp.GetJacobian())},
			Lower:    floats(qp.GetLower()), Upper: floats(qp.GetUpper()), RowLower: floats(qp.GetRowLower()), RowUpper: floats(qp.GetRowUpper()),
			Tolerance: qp.GetTolerance(), MaxIterations: int(qp.GetMaxIterations()), Held: held, Report: log.taker(qp.GetWantsLog()),
		}, x, duals)
		reply.Outcome = encodeOutcome(o, x, duals)
		reply.Outcome.Held, reply.Outcome.Log = converted[int32](held), log
		return err
	}
	return errUnknownCall
}
