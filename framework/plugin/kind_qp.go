package plugin

import (
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

type qpProxy struct{ *remote }

func (p qpProxy) Setup(hessian sparse.Pattern, solver framework.LinearSolver) error {
	_, err := p.call(&wire.Request{Call: &wire.Request_QpSetup{QpSetup: &wire.QPSetup{Hessian: encodePattern(hessian), Linsolve: p.lend(solver)}}})
	return err
}

func (p qpProxy) Solve(qp *framework.QP, x []float64) (framework.QPReport, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Qp{Qp: &wire.QP{
		Hessian: vector(qp.Hessian), Gradient: vector(qp.Gradient), Lower: vector(qp.Lower), Upper: vector(qp.Upper), Tolerance: qp.Tolerance, X: vector(x),
	}}})
	s := reply.GetQp()
	if err == nil {
		err = receive(x, s.GetX(), "x")
	}
	return framework.QPReport{
		Converged: s.GetConverged(), Iterations: int(s.GetIterations()), Factorisations: int(s.GetFactorisations()), LinearIterations: int(s.GetLinearIterations()),
	}, err
}

type qpHandler struct{ served }

func (h qpHandler) handle(request *wire.Request, reply *wire.Reply) error {
	solver := h.instance.(framework.QPSolver)
	switch call := request.GetCall().(type) {
	case *wire.Request_QpSetup:
		linsolve, err := h.borrow(call.QpSetup.GetLinsolve())
		if err != nil {
			return err
		}
		return solver.Setup(decodePattern(call.QpSetup.GetHessian()), linsolveProxy{linsolve})
	case *wire.Request_Qp:
		qp, x := call.Qp, floats(call.Qp.GetX())
		r, err := solver.Solve(&framework.QP{
			Hessian: floats(qp.GetHessian()), Gradient: floats(qp.GetGradient()), Lower: floats(qp.GetLower()), Upper: floats(qp.GetUpper()), Tolerance: qp.GetTolerance(),
		}, x)
		reply.Qp = &wire.QPSolution{
			X: vector(x), Converged: r.Converged, Iterations: int32(r.Iterations), Factorisations: int32(r.Factorisations), LinearIterations: int32(r.LinearIterations),
		}
		return err
	}
	return errUnknownCall
}
