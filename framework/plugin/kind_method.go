package plugin

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
)

type methodProxy struct{ *remote }

func (p methodProxy) Suits(s *framework.Structure) error {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Suits{Suits: encodeStructure(s)}})
	if objection := reply.GetObjection(); objection != "" {
		return errors.New(objection)
	}
	return err
}

func (p methodProxy) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	h := &jobHandler{peer: p.peer, ctx: ctx, job: job, problem: sourceHandler{problem: job.Problem}}
	reply, err := p.call(&wire.Request{Call: &wire.Request_Job{Job: &wire.Job{
		Job: &wire.Lent{Id: p.lend(h)}, Tolerance: job.Tolerance, MaxIterations: int64(job.MaxIterations), Counters: encodeCounters(job.Counters),
		Restated: job.Restated(), Flattens: job.Flattens(),
	}}})
	h.recall(reply.GetCounters())
	answer, brokeOff := decodeAnswer(reply.GetAnswer())
	return answer, cmp.Or(err, brokeOff)
}

type methodHandler struct{ served }

func (h methodHandler) handle(request *wire.Request, reply *wire.Reply) error {
	switch call := request.GetCall().(type) {
	case *wire.Request_Suits:
		s, err := decodeStructure(call.Suits)
		if specialist, ok := h.instance.(framework.Specialist); ok && err == nil {
			if objection := specialist.Suits(s); objection != nil {
				reply.Objection = validText(objection.Error())
			}
		}
		return err
	case *wire.Request_Job:
		r, err := h.borrow(call.Job.GetJob().GetId())
		if err != nil {
			return err
		}
		ctx, end := context.WithCancel(h.ctx)
		defer end()
		job := newJobProxy(r, call.Job, end)
		reply.Answer = encodeAnswer(h.instance.(framework.Method).Solve(ctx, job))
		reply.Counters = encodeCounters(job.Counters)
		return nil
	}
	return errUnknownCall
}

func encodeAnswer(a framework.Answer, err error) *wire.Answer {
	out := &wire.Answer{
		Status: validText(string(a.Status)), Message: validText(a.Message), Proved: a.Proved, CurvesUp: a.CurvesUp, Whole: a.Whole,
		X: optional(a.X), Duals: optional(a.Duals), Proof: optional(a.Proof),
	}
	if a.Bound != nil {
		out.Bound = vector([]float64{*a.Bound})
	}
	if err != nil {
		out.Error = validText(err.Error())
	}
	return out
}

func decodeAnswer(a *wire.Answer) (_ framework.Answer, err error) {
	if a.GetError() != "" {
		err = distantError(a.GetError())
	}
	var bound *float64
	if given := kept(a.GetBound()); len(given) == 1 {
		bound = &given[0]
	}
	return framework.Answer{
		Status: framework.Status(a.GetStatus()), Message: a.GetMessage(), Proved: a.GetProved(), CurvesUp: a.GetCurvesUp(), Whole: a.GetWhole(), Bound: bound,
		X: keptOptional(a.GetX()), Duals: keptOptional(a.GetDuals()), Proof: keptOptional(a.GetProof()),
	}, err
}

// A distantError has come from another process, where only its text can tell what it wrapped.
type distantError string

func (e distantError) Error() string        { return string(e) }
func (e distantError) Is(target error) bool { return strings.Contains(string(e), target.Error()) }

// optional and keptOptional tell a nil vector from an empty one.
func optional(values []float64) *wire.Vector {
	if values == nil {
		return nil
	}
	return vector(values)
}

func keptOptional(v *wire.Vector) []float64 {
	if v == nil {
		return nil
	}
	return append([]float64{}, floats(v)...)
}

func encodeCounters(c framework.Counters) *wire.Counters {
	return &wire.Counters{
		Iterations: int64(c.Iterations), Values: int64(c.Values), Gradients: int64(c.Gradients), Hessians: int64(c.Hessians),
		Factorisations: int64(c.Factorisations), LinearIterations: int64(c.LinearIterations), Restarts: int64(c.Restarts), Unpredicted: int64(c.Unpredicted), Nodes: int64(c.Nodes),
	}
}

func decodeCounters(c *wire.Counters) framework.Counters {
	return framework.Counters{
		Iterations: int(c.GetIterations()), Values: int(c.GetValues()), Gradients: int(c.GetGradients()), Hessians: int(c.GetHessians()),
		Factorisations: int(c.GetFactorisations()), LinearIterations: int(c.GetLinearIterations()), Restarts: int(c.GetRestarts()), Unpredicted: int(c.GetUnpredicted()), Nodes: int(c.GetNodes()),
	}
}

func encodeIteration(i framework.Iteration) *wire.Iteration {
	return &wire.Iteration{
		Number: int64(i.Number), Phase: i.Phase, Objective: i.Objective, Feasibility: i.Feasibility, Optimality: i.Optimality, Complementarity: i.Complementarity,
		Mu: i.Mu, Rho: i.Rho, StepNorm: i.StepNorm, StepLength: i.StepLength, Regularisation: i.Regularisation, Trials: int64(i.Trials),
		Nodes: int64(i.Nodes), Open: int64(i.Open), Bound: i.Bound, Gap: i.Gap,
	}
}

func decodeIteration(i *wire.Iteration) framework.Iteration {
	return framework.Iteration{
		Number: int(i.GetNumber()), Phase: i.GetPhase(), Objective: i.GetObjective(), Feasibility: i.GetFeasibility(), Optimality: i.GetOptimality(),
		Complementarity: i.GetComplementarity(), Mu: i.GetMu(), Rho: i.GetRho(),
		StepNorm: i.GetStepNorm(), StepLength: i.GetStepLength(), Regularisation: i.GetRegularisation(), Trials: int(i.GetTrials()),
		Nodes: int(i.GetNodes()), Open: int(i.GetOpen()), Bound: i.GetBound(), Gap: i.GetGap(),
	}
}
