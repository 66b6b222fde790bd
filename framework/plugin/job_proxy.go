package plugin

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin/internal/wire"
)

// A jobProxy is a method's way to the job that it has been lent. Each call carries the counters both ways.
type jobProxy struct {
	*remote
	job     *framework.Job
	problem framework.Problem
	end     func() // tells the method that the solve is to end
}

func newJobProxy(r *remote, given *wire.Job, end func()) *framework.Job {
	p := &jobProxy{remote: r, end: end}
	p.problem = &sourceProxy{caller: p}
	p.job = framework.Link{
		Restated: given.GetRestated(), Flattens: given.GetFlattens(), Open: p.open, Has: p.has, Tuned: p.tuned, Spell: p.spell,
		Report: p.report, Attempt: p.attempt, Measure: p.measure, BetterBranch: p.betterBranch, RowUnits: p.rowUnits, Natural: p.natural, Explore: p.explore,
	}.Job()
	p.job.Problem, p.job.Log = p.problem, slog.New(notes{p, ""})
	p.job.Tolerance, p.job.MaxIterations, p.job.Counters = given.GetTolerance(), int(given.GetMaxIterations()), decodeCounters(given.GetCounters())
	return p.job
}

func (p *jobProxy) call(request *wire.Request) (*wire.Reply, error) {
	request.Counters = encodeCounters(p.job.Counters)
	reply, err := p.remote.call(request)
	if err == nil {
		p.job.Counters = decodeCounters(reply.GetCounters())
	}
	if reply.GetEnded() {
		p.end()
	}
	return reply, err
}

// ask is for a call that has no way to fail. If the host has gone, the next other call says so.
func (p *jobProxy) ask(request *wire.Request) *wire.Reply {
	reply, _ := p.call(request)
	return reply
}

func (p *jobProxy) open(_ *framework.Job, kind framework.Kind) (any, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_OpenComponent{OpenComponent: string(kind)}})
	if err != nil {
		return nil, err
	}
	r, err := p.borrow(reply.GetLent().GetId())
	if err != nil {
		return nil, err
	}
	return adapters[kind].proxy(r), nil
}

func (p *jobProxy) has(_ *framework.Job, kind framework.Kind, capability framework.Capability) bool {
	return p.ask(&wire.Request{Call: &wire.Request_Has{Has: &wire.Need{Kind: string(kind), Capability: string(capability)}}}).GetHolds()
}

func (p *jobProxy) tuned(_ *framework.Job, keys []string) string {
	return p.ask(&wire.Request{Call: &wire.Request_Tuned{Tuned: &wire.Keys{Keys: keys}}}).GetText()
}

func (p *jobProxy) spell(_ *framework.Job, settings string) string {
	return p.ask(&wire.Request{Call: &wire.Request_Spell{Spell: validText(settings)}}).GetText()
}

func (p *jobProxy) report(_ *framework.Job, i framework.Iteration) {
	p.ask(&wire.Request{Call: &wire.Request_Report{Report: encodeIteration(i)}})
}

func (p *jobProxy) attempt(_ context.Context, job *framework.Job, settings string) (framework.Answer, error) {
	a := &wire.Attempt{Settings: validText(settings), MaxIterations: int64(job.MaxIterations)}
	if s := job.Problem.Structure(); s != p.problem.Structure() {
		a.Start = &wire.Estimate{X: vector(s.Start)}
		if s.IsWarm() {
			a.Start.Duals = vector(s.StartDuals)
		}
	}
	return p.send(a)
}

func (p *jobProxy) explore(_ context.Context, job *framework.Job, part *framework.Structure, settings string) (framework.Answer, error) {
	return p.send(&wire.Attempt{Settings: validText(settings), MaxIterations: int64(job.MaxIterations), Part: encodeStructure(part)})
}

func (p *jobProxy) send(a *wire.Attempt) (framework.Answer, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Attempt{Attempt: a}})
	answer, brokeOff := decodeAnswer(reply.GetAnswer())
	return answer, cmp.Or(err, brokeOff)
}

func (p *jobProxy) measure(_ *framework.Job, x, duals []float64) (framework.Measurement, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Measure{Measure: &wire.Estimate{X: vector(x), Duals: optional(duals)}}})
	residuals := func(r *wire.Residuals) framework.Residuals {
		return framework.Residuals{Feasibility: r.GetFeasibility(), Complementarity: r.GetComplementarity(), Optimality: r.GetOptimality()}
	}
	m := reply.GetMeasurement()
	return framework.Measurement{
		Own: residuals(m.GetOwn()), Natural: residuals(m.GetNatural()), Feasible: m.GetFeasible(), Passes: m.GetPasses(),
		Objective: m.GetObjective(), ObjectiveSize: m.GetObjectiveSize(), Violation: m.GetViolation(), Shortfall: m.GetShortfall(), PairsBind: m.GetPairsBind(),
	}, err
}

func (p *jobProxy) betterBranch(_ context.Context, _ *framework.Job, x, duals []float64, reach float64) (sides []framework.Side, _ error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_BetterBranch{BetterBranch: &wire.Estimate{X: vector(x), Duals: optional(duals), Reach: reach}}})
	for _, side := range reply.GetSides().GetSides() {
		sides = append(sides, framework.Side(side))
	}
	return sides, err
}

func (p *jobProxy) natural(*framework.Job) (framework.Factors, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_Natural{Natural: &wire.Empty{}}})
	return decodeFactors(reply.GetNatural()), err
}

func (p *jobProxy) rowUnits(*framework.Job) ([]float64, error) {
	reply, err := p.call(&wire.Request{Call: &wire.Request_RowUnits{RowUnits: &wire.Empty{}}})
	return kept(reply.GetRowUnits()), err
}

// notes sends a method's log to the host, with the attributes in the text.
type notes struct {
	proxy      *jobProxy
	attributes string
}

func (notes) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }
func (n notes) WithGroup(string) slog.Handler                  { return n }

func (n notes) WithAttrs(attributes []slog.Attr) slog.Handler {
	for _, a := range attributes {
		n.attributes += fmt.Sprintf(" %v", a)
	}
	return n
}

func (n notes) Handle(_ context.Context, record slog.Record) error {
	for a := range record.Attrs {
		n.attributes += fmt.Sprintf(" %v", a)
	}
	_, err := n.proxy.call(&wire.Request{Call: &wire.Request_Note{Note: &wire.Note{Text: validText(record.Message + n.attributes), Level: int32(record.Level)}}})
	return err
}
