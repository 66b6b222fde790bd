package plugin

import (
	"context"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

type lcpProxy struct{ *remote }

func (p lcpProxy) Setup(pattern sparse.Pattern, solver framework.LinearSolver) error {
	_, err := p.call(&wire.Request{Call: &wire.Request_LcpSetup{LcpSetup: &wire.LCPSetup{M: encodePattern(pattern), Linsolve: p.lend(&linsolveHandler{solver: solver})}}})
	return err
}

func (p lcpProxy) Solve(_ context.Context, lcp *framework.LCP, z []float64) (framework.Outcome, error) {
	return p.callForOutcome(&wire.Request{Call: &wire.Request_Lcp{Lcp: &wire.LCP{
		M: vector(lcp.M.Values), Q: vector(lcp.Q), Lower: vector(lcp.Lower), Upper: vector(lcp.Upper),
		Tolerance: lcp.Tolerance, MaxIterations: int64(lcp.MaxIterations), Z: vector(z), WantsLog: lcp.Report != nil,
	}}}, z, nil, nil, lcp.Report)
}

type lcpHandler struct {
	served
	pattern sparse.Pattern
}

func (h *lcpHandler) handle(request *wire.Request, reply *wire.Reply) error {
	solver := h.instance.(framework.LCPSolver)
	switch call := request.GetCall().(type) {
	case *wire.Request_LcpSetup:
		linsolve, err := h.borrow(call.LcpSetup.GetLinsolve())
		if err != nil {
			return err
		}
		h.pattern = decodePattern(call.LcpSetup.GetM())
		return solver.Setup(h.pattern, linsolveProxy{linsolve})
	case *wire.Request_Lcp:
		var log keptLog
		lcp, z := call.Lcp, floats(call.Lcp.GetZ())
		o, err := solver.Solve(h.ctx, &framework.LCP{
			M: sparse.Matrix{Pattern: h.pattern, Values: floats(lcp.GetM())}, Q: floats(lcp.GetQ()),
			Lower: floats(lcp.GetLower()), Upper: floats(lcp.GetUpper()), Tolerance: lcp.GetTolerance(), MaxIterations: int(lcp.GetMaxIterations()),
			Report: log.taker(lcp.GetWantsLog()),
		}, z)
		reply.Outcome = encodeOutcome(o, z, nil)
		reply.Outcome.Log = log
		return err
	}
	return errUnknownCall
}
