// Package auto is the default method. It tries assemblies that suit the problem's shape, until one has an answer.
package auto

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/method/vi"
	"github.com/mpccfw/mpccfw/internal/reform/scaling"
)

// Component is the method "auto".
var Component = framework.Component{
	Kind: framework.KindMethod, Name: "auto",
	Summary: "tries the attempts that suit the problem's shape, in turn",
	New: func() any {
		of := configs.Default("auto")
		return &method{
			Large: 300, Redraws: 20, Cheap: 2e5, Costly: 1e6,
			SmallLCP: of["small_lcp"], LargeLCP: of["large_lcp"], MCP: of["mcp"], QP: of["qp"], NLP: of["nlp"], MPCC: of["mpcc"],
			SmallNLP: of["small_nlp"], SmallMPCC: of["small_mpcc"], Warm: of["warm"], Square: of["square"], Unmoved: of["unmoved"], Opinions: of["opinions"], Search: of["search"],
		}
	},
}

func sequence(assemblies ...string) string { return strings.Join(assemblies, "; ") }

// Each sequence is attempts, separated by semicolons; see [framework.Job.Attempt], and configs/default.yaml for the reasons.
type method struct {
	Large    int    `option:"large" range:"[0,inf)" help:"the variables from which a problem counts as large"`
	SmallLCP string `option:"small_lcp" help:"the attempts for a small LCP"`
	LargeLCP string `option:"large_lcp" help:"for a large LCP"`
	MCP      string `option:"mcp" help:"for a nonlinear complementarity problem"`
	QP       string `option:"qp" help:"for an LP or a QP"`
	NLP      string `option:"nlp" help:"for any other problem without pairs"`
	MPCC     string `option:"mpcc" help:"for any other problem with pairs"`

	SmallNLP  string `option:"small_nlp" help:"what follows nlp, unless the problem is large"`
	SmallMPCC string `option:"small_mpcc" help:"what follows mpcc, unless the problem is large"`
	Warm      string `option:"warm" help:"what comes before the attempts for an LCP, an NCP, an LP or a QP whose start has duals"`
	Square    string `option:"square" help:"what comes before all others for equations without an objective, if there are as many as variables, or more"`

	Preferred string `option:"preferred" help:"settings to try first, with the first attempt; if that has no answer, the whole sequence follows without them"`

	Redraws int    `option:"redraws" range:"[0,inf)" help:"how many other starts are drawn, if a function is undefined at the model's"`
	Unmoved string `option:"unmoved" help:"the attempts that solve a problem again if its start is stationary already, since that may be a saddle"`

	Opinions string  `option:"opinions" help:"the attempts that solve an MPCC again, for a better local optimum"`
	Cheap    float64 `option:"cheap" range:"[0,inf)" help:"they run if the first answer's iterations, times the model's variables and rows, are at most this"`
	Search   string  `option:"search" help:"the attempt that then searches the sides of the pairs, from the answer or for want of one; empty for none"`
	Costly   float64 `option:"costly" range:"[0,inf)" help:"beyond so much work, counted alike, two attempts that end at the same least violation are enough"`
}

func (m *method) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	// Whoever tunes the interior method wants to see how that assembly does.
	if key := job.Tuned("interior", "merit", "barrier", "steprule", "penalty", "subproblem", "pairs", "hessian", "regularisation", "stop"); key != "" {
		job.Log.Info(fmt.Sprintf("using the interior method alone, because the config sets %s", key))
		return job.Attempt(ctx, m.Preferred+" method=interior")
	}
	plan := m.planFor(job.Problem.Structure())
	answer, err := m.inTurn(ctx, job, plan)
	if errors.Is(err, scaling.ErrUndefined) {
		return m.solveFromNearby(ctx, job, plan, err)
	}
	return answer, err
}

// inTurn tries the shape's assemblies until one has an answer.
func (m *method) inTurn(ctx context.Context, job *framework.Job, plan plan) (framework.Answer, error) {
	var best attempt
	var finished []string // more iterations would change nothing for these
	var ends tally
	hasSearched := false
	reason := "the problem is " + string(plan.shape)
	for _, settings := range split(plan.sequence) {
		assembly, _, _ := strings.Cut(job.Spell(settings), " max_iterations=")
		if slices.Contains(finished, assembly) {
			continue
		}
		job.Log.Info(fmt.Sprintf("%s; trying %s", reason, spelt(job, settings)))
		before := job.Counters.Iterations
		next, err := try(ctx, job, settings)
		if errors.Is(err, scaling.ErrUndefined) && job.Counters.Iterations > 0 { // at this assembly's own start
			next.Status, next.Message, err = framework.Failed, err.Error(), nil
		}
		if next.Status == framework.Limit && job.Tuned("max_iterations") == "" && strings.HasPrefix(next.Message, "the limit o") { // the user has set none
			next.Message = fmt.Sprintf("there was no convergence in %d iterations", job.Counters.Iterations-before)
		}
		if next.Status == framework.Infeasible && !next.Proved && plan.shape.needsProof() {
			next.Status, next.Message = framework.Failed, next.Message+"; that does not prove that there is no solution"
		}
		// A method for square systems never says infeasible, so its failure is no vote against that.
		if next.Status == framework.Infeasible || !slices.Contains(split(m.Square), settings) {
			ends.add(next)
		}
		if next.isBetterThan(best) {
			best = next
		}
		switch {
		case err == nil && next.Status.Success():
			return m.reconsider(ctx, job, plan.shape, next)
		case err != nil || next.isFinal():
			return best.Answer, err
		case next.Status != framework.Limit:
			finished = append(finished, assembly)
		case job.Tuned("max_iterations") != "" && job.Counters.Iterations >= job.MaxIterations:
			best.Status, best.Message = next.Status, next.Message
			return best.Answer, nil
		}
		if plan.shape == MPCC && !hasSearched && hasProofs(job) { // that may settle it sooner than the other assemblies
			hasSearched = true
			if found, err := m.search(ctx, job, next); err != nil || found.isFinal() {
				return found.Answer, err
			}
		}
		if best.Status == framework.Infeasible && ends.isUnanimous() && work(job) > m.Costly {
			break
		}
		cause, _, _ := strings.Cut(next.Message, ";")
		if reason = fmt.Sprintf("that ended %s: %s", next.Status, cause); next.Status == framework.Limit {
			reason = cause
		}
	}
	if plan.shape == MPCC && !hasSearched {
		if next, err := m.search(ctx, job, best); err != nil || next.isFinal() {
			return next.Answer, err
		}
	}
	return ends.conclude(best.Answer, len(job.Problem.Structure().Pairs) > 0), nil
}

// spelt returns an attempt's settings for the log, without its share of the iterations, which would look like a limit of the user's.
func spelt(job *framework.Job, settings string) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(job.Spell(settings)), func(word string) bool { return strings.HasPrefix(word, "max_iterations=") }), " ")
}

// work returns the iterations so far, times the model's variables and rows.
func work(job *framework.Job) float64 {
	s := job.Problem.Structure()
	return float64(job.Counters.Iterations) * float64(s.Variables()+s.Rows())
}

func split(sequence string) (assemblies []string) {
	for settings := range strings.SplitSeq(sequence, ";") {
		if settings = strings.TrimSpace(settings); settings != "" {
			assemblies = append(assemblies, settings)
		}
	}
	return assemblies
}

// SolveVI implements [framework.VIMethod].
func (*method) SolveVI(ctx context.Context, job *framework.Job, problem *framework.VI) (framework.Answer, error) {
	job.Log.Info("the problem is a variational inequality; trying method=extragradient")
	return vi.Extragradient.New().(framework.VIMethod).SolveVI(ctx, job, problem)
}
