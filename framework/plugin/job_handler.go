package plugin

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
)

// A jobHandler is a job as it is lent to a method in another process.
type jobHandler struct {
	peer
	ctx     context.Context
	problem sourceHandler

	mutex sync.Mutex // a method that is cut off may leave a call running
	job   *framework.Job
}

// recall takes the job back, with the method's last counts if it gave any.
func (h *jobHandler) recall(counters *wire.Counters) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.count(counters)
	h.job = nil
}

func (h *jobHandler) count(counters *wire.Counters) {
	if own := &h.job.Counters; counters != nil {
		c := decodeCounters(counters)
		c.Values, c.Gradients, c.Hessians = own.Values, own.Gradients, own.Hessians
		*own = c
	}
}

func (h *jobHandler) handle(request *wire.Request, reply *wire.Reply) (err error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	defer func() { // on this goroutine, nothing else stands between a linked component's panic and the program's end
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	if h.job == nil {
		return errors.New("the solve is over")
	}
	h.count(request.GetCounters())
	err = h.answer(h.job, request, reply)
	reply.Counters, reply.Ended = encodeCounters(h.job.Counters), h.ctx.Err() != nil
	return err
}

func (h *jobHandler) answer(job *framework.Job, request *wire.Request, reply *wire.Reply) error {
	switch call := request.GetCall().(type) {
	case *wire.Request_Report:
		job.Report(decodeIteration(call.Report))
	case *wire.Request_Note:
		job.Log.Log(h.ctx, slog.Level(call.Note.GetLevel()), call.Note.GetText())
	case *wire.Request_OpenComponent:
		kind := framework.Kind(call.OpenComponent)
		instance, err := job.Open(kind)
		if err != nil {
			return err
		}
		lender, link := h.peer, *h.link
		lender.link, link.solve = &link, h.ctx // its work ends with the method's
		reply.Lent = &wire.Lent{Id: lender.lendComponent(kind, instance)}
	case *wire.Request_Has:
		reply.Holds = job.Has(framework.Kind(call.Has.GetKind()), framework.Capability(call.Has.GetCapability()))
	case *wire.Request_Tuned:
		reply.Text = job.Tuned(call.Tuned.GetKeys()...)
	case *wire.Request_Spell:
		reply.Text = validText(job.Spell(call.Spell))
	case *wire.Request_RowUnits:
		units, err := job.RowUnits()
		reply.RowUnits = vector(units)
		return err
	case *wire.Request_Natural:
		factors, err := job.Natural()
		reply.Natural = encodeFactors(factors)
		return err
	case *wire.Request_Attempt:
		return h.attempt(job, call.Attempt, reply)
	case *wire.Request_Measure:
		return measure(job, call.Measure, reply)
	case *wire.Request_BetterBranch:
		return h.betterBranch(job, call.BetterBranch, reply)
	default:
		return h.problem.handle(request, reply)
	}
	return nil
}

func (h *jobHandler) attempt(job *framework.Job, a *wire.Attempt, reply *wire.Reply) error {
	problem, limit := job.Problem, job.MaxIterations
	defer func() { job.Problem, job.MaxIterations = problem, limit }()
	if job.MaxIterations = int(a.GetMaxIterations()); a.GetStart() != nil {
		x, duals, err := decodeEstimate(job, a.GetStart())
		if err != nil {
			return err
		}
		job.Problem = framework.WarmStart(problem, x, duals)
	} else if a.GetPart() != nil {
		part, err := decodeStructure(a.GetPart())
		if err == nil {
			reply.Answer = encodeAnswer(job.Explore(h.ctx, part, a.GetSettings()))
		}
		return err
	}
	reply.Answer = encodeAnswer(job.Attempt(h.ctx, a.GetSettings()))
	return nil
}

func measure(job *framework.Job, e *wire.Estimate, reply *wire.Reply) error {
	x, duals, err := decodeWithDuals(job, e)
	if err != nil {
		return err
	}
	m, err := job.Measure(x, duals)
	residuals := func(r framework.Residuals) *wire.Residuals {
		return &wire.Residuals{Feasibility: r.Feasibility, Complementarity: r.Complementarity, Optimality: r.Optimality}
	}
	reply.Measurement = &wire.Measurement{
		Own: residuals(m.Own), Natural: residuals(m.Natural), Feasible: m.Feasible, Passes: m.Passes, Objective: m.Objective, ObjectiveSize: m.ObjectiveSize,
		Violation: m.Violation, Shortfall: m.Shortfall, PairsBind: m.PairsBind,
	}
	return err
}

func (h *jobHandler) betterBranch(job *framework.Job, e *wire.Estimate, reply *wire.Reply) error {
	x, duals, err := decodeWithDuals(job, e)
	if err != nil {
		return err
	}
	sides, err := job.BetterBranch(h.ctx, x, duals, e.GetReach())
	reply.Sides = new(wire.Sides)
	for _, side := range sides {
		reply.Sides.Sides = append(reply.Sides.Sides, int32(side))
	}
	return err
}

func decodeEstimate(job *framework.Job, e *wire.Estimate) (x, duals []float64, err error) {
	x, duals = keptOptional(e.GetX()), keptOptional(e.GetDuals())
	if s := job.Problem.Structure(); len(x) != s.Variables() || duals != nil && len(duals) != s.Rows() {
		err = fmt.Errorf("the point has %d values and %d duals, and the problem %d variables and %d rows", len(x), len(duals), s.Variables(), s.Rows())
	}
	return x, duals, err
}

// decodeWithDuals takes missing duals as zeros.
func decodeWithDuals(job *framework.Job, e *wire.Estimate) (x, duals []float64, err error) {
	if x, duals, err = decodeEstimate(job, e); duals == nil {
		duals = make([]float64, job.Problem.Structure().Rows())
	}
	return x, duals, err
}
