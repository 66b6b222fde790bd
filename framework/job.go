package framework

import (
	"context"
	"log/slog"

	"github.com/mpccfw/mpccfw/internal/verdict"
)

// Job is what a [Method] has to work with.
type Job struct {
	Problem       Problem // counts its evaluations in Counters
	Tolerance     float64
	MaxIterations int
	Counters      Counters
	Log           *slog.Logger

	link Link

	// These are set only in the process that runs the solve.
	assembly *assembly
	judge    *verdict.Judge
	units    *restated // what Problem is, unless it is in the user's units
	watchers []Watcher
	depth    int // the attempts that are under way
}

// Link is a job's way to the solve that it serves: each field answers the method of [Job] that
// has its name. Only a transport needs it, to run a [Method] in another process.
type Link struct {
	Restated, Flattens bool

	Open         func(j *Job, kind Kind) (any, error)
	Has          func(j *Job, kind Kind, capability Capability) bool
	Tuned        func(j *Job, keys []string) string
	Spell        func(j *Job, settings string) string
	Report       func(j *Job, iteration Iteration)
	Attempt      func(ctx context.Context, j *Job, settings string) (Answer, error)
	Measure      func(j *Job, x, duals []float64) (Measurement, error)
	BetterBranch func(ctx context.Context, j *Job, x, duals []float64, reach float64) ([]Side, error)
	RowUnits     func(j *Job) ([]float64, error)
	Natural      func(j *Job) (Factors, error)
	Explore      func(ctx context.Context, j *Job, part *Structure, settings string) (Answer, error)
}

// Job returns a job on the link, whose exported fields are still to be set.
func (l Link) Job() *Job { return &Job{link: l} }

func newJob(a *assembly, watchers []Watcher) *Job {
	return &Job{
		Tolerance: a.config.general.Tolerance, MaxIterations: a.config.general.MaxIterations, Log: a.log, assembly: a, watchers: watchers,
		link: Link{
			Flattens: true, Report: report, Attempt: announced, Measure: measure, BetterBranch: betterBranch, RowUnits: rowUnits, Natural: natural, Explore: explore,
			Open:  func(_ *Job, kind Kind) (any, error) { return a.open(kind) },
			Has:   func(_ *Job, kind Kind, capability Capability) bool { return a.config.has(kind, capability) },
			Tuned: func(_ *Job, keys []string) string { return a.config.tuned(keys...) },
			Spell: func(_ *Job, settings string) string { return a.config.spell(settings) },
		},
	}
}

// Open returns a new instance of the configured component of a kind. If that is
// an [io.Closer], closing it frees its memory before the solve ends.
func (j *Job) Open(kind Kind) (any, error) { return j.link.Open(j, kind) }

// Has reports whether the configured component of a kind has a capability.
func (j *Job) Has(kind Kind, capability Capability) bool { return j.link.Has(j, kind, capability) }

// Tuned returns the first setting that the user has moved from its default, among
// the given keys and sections; or "".
func (j *Job) Tuned(keys ...string) string { return j.link.Tuned(j, keys) }

// Attempt hands the job to another assembly: the config with further settings, written "method=NAME key=value ...",
// among which a name stands for that entry of the section "attempts". What the user has [Job.Tuned] stays as it is.
// The attempt gets iterations of its own, within any limit that the user has set.
// A claim that its evidence does not bear out comes back as [Failed].
//
// A method may first replace Problem; in another process, only by a [WarmStart] of it.
func (j *Job) Attempt(ctx context.Context, settings string) (Answer, error) {
	return j.link.Attempt(ctx, j, settings)
}

// Explore is [Job.Attempt] on the problem's functions under another structure, which may differ in its bounds,
// its pairs, its integers and its start; and by the degree [Constant], in having no objective.
// The answer is checked against that one, and the work is counted but not logged.
func (j *Job) Explore(ctx context.Context, part *Structure, settings string) (Answer, error) {
	return j.link.Explore(ctx, j, part, settings)
}

// Spell returns the settings of [Job.Attempt] with the names written out.
func (j *Job) Spell(settings string) string { return j.link.Spell(j, settings) }

// Measure puts a point of the job's problem through the check that ends [Solve].
func (j *Job) Measure(x, duals []float64) (Measurement, error) { return j.link.Measure(j, x, duals) }

// Check is [Job.Measure] in short: the residuals, in natural units if the problem is [Job.Restated], and whether the point passes.
func (j *Job) Check(x, duals []float64) (Residuals, bool, error) {
	m, err := j.Measure(x, duals)
	if j.Restated() {
		return m.Natural, m.Passes, err
	}
	return m.Own, m.Passes, err
}

// BetterBranch looks for a direction of descent from a weakly stationary point, turning the corner of
// any pair whose sides are both within reach of zero, in natural units. It returns the side of each
// pair along that direction, or nil if it finds none.
func (j *Job) BetterBranch(ctx context.Context, x, duals []float64, reach float64) ([]Side, error) {
	return j.link.BetterBranch(ctx, j, x, duals, reach)
}

// RowUnits returns the natural unit of each row, in the terms of the job's problem.
func (j *Job) RowUnits() ([]float64, error) { return j.link.RowUnits(j) }

// Natural returns the factors that would take the job's problem into its natural units. They are powers of two.
func (j *Job) Natural() (Factors, error) { return j.link.Natural(j) }

// Restated reports whether the job's problem is in other units than the user's.
func (j *Job) Restated() bool { return j.link.Restated }

// Flattens reports whether the method may scale down each function that is steep at its start.
func (j *Job) Flattens() bool { return j.link.Flattens }

// Count adds the work of a QP or an LCP, but for its iterations.
func (j *Job) Count(o Outcome) {
	j.Counters.Factorisations += o.Factorisations
	j.Counters.LinearIterations += o.LinearIterations
}

// Report adds a line to the iteration log.
func (j *Job) Report(iteration Iteration) { j.link.Report(j, iteration) }

func report(j *Job, iteration Iteration) {
	if j.units != nil {
		iteration.Objective *= j.units.units.Objective
		iteration.Bound *= j.units.units.Objective
	}
	for _, w := range j.watchers {
		if w.Iteration != nil {
			w.Iteration(iteration)
		}
	}
}
