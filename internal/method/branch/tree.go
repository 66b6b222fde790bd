package branch

import (
	"context"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/jitter"
	"github.com/mpccfw/mpccfw/internal/reform/affine"
	"github.com/mpccfw/mpccfw/internal/verdict"
)

// A tree is a search under way.
type tree struct {
	*method
	*space
	budget
	s             *framework.Structure
	relaxation    relaxation
	rule          framework.BranchingRule
	isConvex      bool // so the bounds are true
	triesOut      bool
	objectiveUnit float64

	best     incumbent
	frontier frontier
	costs    costs
	closed   float64 // the least bound of the nodes that are done with
	current  float64 // that of the node in hand

	nodes, nextReport int

	root              *domain
	domain, trial     domain
	point, trialPoint point
	open              []candidate
	cuts              []cut
	state             framework.BranchingState
}

func newTree(job *framework.Job, m *method) (*tree, error) {
	s, inf := job.Problem.Structure(), math.Inf(1)
	natural, err := job.Natural()
	if err != nil {
		return nil, err
	}
	t := &tree{
		method: m, s: s, relaxation: local{job, m.Local}, objectiveUnit: 1 / natural.Objective,
		best: incumbent{objective: inf}, closed: inf, current: -inf,
	}
	var linear *affine.Model
	if affine.LinearRows(s) && (s.Degree.AtMost(framework.Linear) || s.Degree == framework.Quadratic && !s.FirstOrder) {
		if linear, err = affine.Read(job.Problem); err != nil {
			return nil, err
		}
		t.isConvex = verdict.IsSemidefinite(linear.Hessian, math.MaxInt)
	}
	if t.budget = newBudget(job, m, t.isConvex); t.isConvex {
		t.triesOut = job.Has(framework.KindBranching, framework.WeighsLosses)
		if t.relaxation, err = newConvex(job, linear, natural); err != nil {
			return nil, err
		}
	}
	var integers []int
	if m.Integers {
		integers = s.Integers
	}
	t.space, t.root = newSpace(s, natural, integers, linear)
	t.costs = make(costs, len(t.pairs)+len(integers)+1)
	const bytesEach, bytesAnEntry = 300, 5
	t.frontier.room = int(m.Memory * 1e6 / float64(bytesEach+bytesAnEntry*len(t.units)))
	rule, err := job.Open(framework.KindBranching)
	t.rule, _ = rule.(framework.BranchingRule)
	return t, err
}

func (t *tree) close() {
	for _, part := range []any{t.relaxation, t.rule} {
		if closer, ok := part.(io.Closer); ok {
			_ = closer.Close() // only memory is at stake
		}
	}
}

// bound returns a value that no feasible point is below, if the relaxations are convex.
func (t *tree) bound() float64 { return min(t.closed, t.current, t.frontier.bound(), t.best.objective) }

// search goes through the tree once if that is a proof, and else from several starts.
func (t *tree) search(ctx context.Context) error {
	if !t.narrowAll(t.root) {
		t.current = math.Inf(1)
		return nil
	}
	n, random := t.n, rand.New(rand.NewPCG(1, 1))
	start := point{values: affine.Start(t.s), duals: make([]float64, t.s.Rows()), held: make([]framework.Held, len(t.units))}
	for j := range n {
		start.held[j] = framework.HeldLow
	}
	for k := 0; k < t.Starts && !t.isSpent() && (k == 0 || !t.isConvex); k++ {
		if spreads := [...]float64{10, 1}; k > 0 {
			start.values = jitter.Point(t.s.Start, t.root.imposed.Lower[:n], t.root.imposed.Upper[:n], t.units[:n], spreads[k%len(spreads)], random)
		}
		if err := t.descend(ctx, &node{path: new(path), bound: math.Inf(-1), from: start.warmth(n), base: math.NaN()}); err != nil {
			return err
		}
	}
	return nil
}

// descend solves nodes until none is left. It plunges to a child for as long as that is promising.
func (t *tree) descend(ctx context.Context, next *node) (err error) {
	for isChild := false; next != nil || t.frontier.len() > 0; isChild = next != nil {
		if next == nil {
			next = t.frontier.pop()
		}
		if t.current = next.bound; ctx.Err() != nil || t.isSpent() {
			return ctx.Err()
		}
		if next, err = t.visit(ctx, next, isChild); err != nil {
			return err
		}
	}
	t.current = math.Inf(1)
	return nil
}

func (t *tree) isSpent() bool {
	return t.budget.isSpent(t.nodes, func() float64 { return t.best.objective - t.bound() })
}

func (t *tree) relax(ctx context.Context, d *domain, from *warmth, into *point) error {
	before := t.job.Counters.Iterations
	if into.status, into.bound = framework.Limit, math.Inf(-1); before >= t.mostIterations {
		into.values = slices.Grow(into.values[:0], len(t.units))[:len(t.units)]
		return nil
	}
	err := t.relaxation.solve(ctx, d.imposed, from, t.iterations(), into)
	t.charge(t.job.Counters.Iterations - before)
	return err
}

// isDone closes a node that cannot beat the incumbent.
func (t *tree) isDone(bound float64) bool {
	if bound < t.cutoff() {
		return false
	}
	t.closed = min(t.closed, bound)
	return true
}

// visit solves a node and splits it. It returns the child to go on with, if any.
func (t *tree) visit(ctx context.Context, n *node, isChild bool) (*node, error) {
	if t.isDone(n.bound) {
		return nil, nil
	}
	d, p := &t.domain, &t.point
	if t.cuts = append(t.cuts[:0], n.cut); !isChild {
		d.set(t.root)
		t.cuts = n.cuts(t.cuts[:0])
	}
	t.nodes++
	if t.job.Counters.Nodes++; t.nodes > t.nextReport {
		t.report()
	}
	if !t.narrow(d, t.cuts...) {
		return nil, nil
	} else if err := t.relax(ctx, d, n.from, p); err != nil {
		return nil, err
	}
	t.costs.add(n.number, n.side, (min(p.bound, t.best.objective)-n.base)/t.objectiveUnit, n.distance)
	if p.bound = max(p.bound, n.bound); t.isDone(p.bound) {
		return nil, nil
	}
	tolerance := 1e-5
	if t.current = p.bound; t.isConvex {
		tolerance = 1e-8
	}
	if t.listOpen(d, p, tolerance); len(t.open) == 0 {
		if err := t.settle(ctx, d, p); err != nil || t.isDone(p.bound) {
			return nil, err
		}
		// The nearest branch is worse than the point, so what little the point misses does count.
		if t.listOpen(d, p, 0); len(t.open) == 0 || !t.isConvex {
			t.closed = min(t.closed, p.bound)
			return nil, nil
		}
	}
	return t.split(ctx, n, d, p)
}

func (t *tree) split(ctx context.Context, n *node, d *domain, p *point) (*node, error) {
	const promising = 0.25 // of the way from the least bound to the incumbent
	from := p.warmth(t.n)
	if t.triesOut && p.status == framework.Solved && !math.IsInf(p.bound, 0) {
		if err := t.tryOut(ctx, d, p, from); err != nil {
			return nil, err
		}
	}
	c, err := t.pick(n.depth)
	if err != nil {
		return nil, err
	}
	var next *node
	better := 0
	if c.losses[1] < c.losses[0] {
		better = 1
	}
	for _, side := range [...]int{better, 1 - better} {
		child := &node{&path{c.choice[side], n.path, n.depth + 1}, c.bounds[side], from, c.number, side, c.distances[side], p.bound}
		least := t.frontier.bound()
		switch {
		case t.isDone(child.bound):
		case next == nil && !(child.bound-least > promising*(t.best.objective-least)):
			next = child
		default:
			t.frontier.push(child)
		}
	}
	return next, nil
}

func (t *tree) report() {
	const mostBetween = 20_000
	t.nextReport = t.nodes + min(max(t.nodes, 9), mostBetween)
	sense, bound := affine.Sense(t.s), math.Inf(-1)
	if t.isConvex {
		bound = t.bound()
	}
	t.job.Report(framework.Iteration{
		Number: t.job.Counters.Iterations, Phase: "tree", Objective: sense * (t.best.objective + 0*t.best.objective),
		Nodes: t.nodes, Open: t.frontier.len(), Bound: sense * bound, Gap: (t.best.objective - bound) / t.best.size,
	})
}
