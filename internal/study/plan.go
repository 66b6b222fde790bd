package study

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study/record"
)

// Plan is a study, checked and spelt out.
type Plan struct {
	Manifest
	Runs     []Run
	Warnings []string
}

// Manifest is what a folder of results says of its study.
type Manifest struct {
	Format   int      `json:"format"`
	Study    string   `json:"study"`
	Variants []string `json:"variants"`
	Planned  int      `json:"runs"`
	Skipped  []Skip   `json:"skipped"`
}

// Skip is a variant that cannot work, on some problems or on all.
type Skip struct {
	Variant string `json:"variant"`
	Reason  string `json:"reason"`
}

// Run is one solve to be made.
type Run struct {
	Label
	Model       string
	Data        []string
	Settings    []string
	Rival       []string
	Pairs       string // the treatment that the rival gets them in, if any
	TimeLimit   time.Duration
	MemoryLimit uint64
	Scratch     string // the folder that a rival works in, while it runs
}

// A recipe is all that the runs of one variant on one source share.
type recipe struct {
	Run
	identity string
	options  string // those of the source that the variant changes; they make other problems
}

// NewPlan reads a study. Whatever is wrong with it shows here, before any run. Any models given take the place of its problems.
func NewPlan(ctx context.Context, registry *framework.Registry, path string, models ...string) (*Plan, error) {
	s, err := read(path)
	if err == nil && len(models) > 0 {
		err = s.useModels(models)
	}
	if err != nil {
		return nil, err
	}
	variants, err := s.variants()
	if err != nil {
		return nil, err
	}
	p := &planner{
		resolver: resolver{study: s, ctx: ctx, registry: registry, taken: map[string]bool{}, rejected: map[string]error{}},
		plan:     &Plan{Manifest: Manifest{Format: record.Format, Study: filepath.Base(path)}, Warnings: s.warnings},
	}
	if err := p.fill(append(variants, s.rivals...)); err != nil {
		for _, warning := range s.warnings { // it may be the cause
			err = fmt.Errorf("%w\n%s", err, warning)
		}
		return nil, err
	}
	switch {
	case len(s.problems) == 0:
		return nil, fmt.Errorf("%s: the study has no key problems", path)
	case len(p.plan.Runs) == 0:
		return nil, fmt.Errorf("%s: no variant can work: %s", path, p.plan.Skipped[0].Reason)
	}
	return p.plan, nil
}

type planner struct {
	resolver
	plan *Plan
}

func (p *planner) fill(variants []variant) error {
	problems, err := p.findProblems(variants[0])
	if err != nil {
		return err
	}
	if len(problems)*len(variants) > mostRuns/p.repeats {
		return fmt.Errorf("%s: the study has more than %d runs", p.plan.Study, mostRuns)
	}
	sources := []string{}
	for _, problem := range problems {
		if !slices.Contains(sources, problem.source) {
			sources = append(sources, problem.source)
		}
	}
	if len(sources) == 0 { // the keys are still checked, since one may be "problems" misspelt
		sources = []string{""}
	}
	recipes := map[string][]recipe{}
	for _, v := range variants {
		if err := p.addRecipes(recipes, v, sources); err != nil {
			return err
		}
	}
	// Repeats go last, and variants first, so that a drift in the machine's speed favours none.
	for repeat := range p.repeats {
		for _, problem := range problems {
			for _, r := range recipes[problem.source] {
				p.plan.Runs = append(p.plan.Runs, r.on(problem, repeat+1))
			}
		}
	}
	p.plan.Planned = len(p.plan.Runs)
	if err = p.misspelt(); err != nil && len(p.plan.Skipped) > 0 { // the key may be that variant's
		err = fmt.Errorf("%w (%s is skipped: %s)", err, p.plan.Skipped[0].Variant, p.plan.Skipped[0].Reason)
	}
	return err
}

func (p *planner) addRecipes(recipes map[string][]recipe, v variant, sources []string) (err error) {
	resolved := make([]resolution, len(sources))
	for k, source := range sources {
		if resolved[k], err = p.resolve(p.forVerifying(v), source); err != nil {
			return err
		}
	}
	if v.command == nil {
		v.name = p.label(v, func(key string) bool {
			return slices.ContainsFunc(resolved, func(res resolution) bool { _, has := res.values[key]; return has || res.skip != "" })
		})
	}
	for k, res := range resolved {
		if skip := (Skip{v.name, res.skip}); res.skip != "" {
			if !slices.Contains(p.plan.Skipped, skip) {
				p.plan.Skipped = append(p.plan.Skipped, skip)
			}
			continue
		}
		r, err := p.recipe(v, res)
		if err != nil {
			return err
		}
		known := recipes[sources[k]]
		if twin := slices.IndexFunc(known, func(q recipe) bool { return q.identity == r.identity || q.Variant == r.Variant }); twin >= 0 {
			if err := p.noteTwin(v, r, known[twin], len(sources) == 1); err != nil {
				return err
			}
			continue
		}
		if recipes[sources[k]] = append(known, r); !slices.Contains(p.plan.Variants, v.name) {
			p.plan.Variants = append(p.plan.Variants, v.name)
		}
	}
	return nil
}

// forVerifying gives a rival a config that works, whatever the base has: only its limits and its check matter.
func (p *planner) forVerifying(v variant) variant {
	if v.command != nil {
		v.changes = []setting{{"subproblem.name", "newton", v.place}, {"penalty.name", "dynamic", v.place}, {"transport", "linked", v.place}}
	}
	return v
}

// noteTwin deals with a variant that repeats an earlier one.
func (p *planner) noteTwin(v variant, r, earlier recipe, everywhere bool) error {
	switch {
	case r.identity != earlier.identity:
		return fmt.Errorf("%s: two variants have the name %q", cmp.Or(v.place, p.plan.Study), v.name)
	case r.Variant != earlier.Variant && everywhere:
		p.plan.Skipped = append(p.plan.Skipped, Skip{v.name, "it is the same as " + earlier.Variant})
	}
	return nil
}

func (p *planner) recipe(v variant, res resolution) (r recipe, err error) {
	r.Variant, r.Settings, r.TimeLimit, r.MemoryLimit = v.name, res.settings, res.value("time_limit").(time.Duration), p.memoryLimit
	config := record.ConfigTree(res.config)
	parts, err := res.identity()
	if v.command == nil {
		r.Factors, r.options = p.factors(v, res), sourceOptions(v, res)
	} else if err == nil {
		r.Rival, parts, err = p.locateRival(v)
		parts = append(parts, res.values["time_limit"], res.values["check_tolerance"], res.values["tolerance"])
		for _, s := range res.settings { // they decide what a generated model is
			if strings.HasPrefix(s, "problem.") {
				parts = append(parts, s)
			}
		}
		config = map[string]any{"rival": v.command, "time_limit": res.values["time_limit"], "check_tolerance": res.value("check_tolerance")}
		if r.Pairs = v.pairs; v.pairs != "" {
			parts, config["pairs"] = append(parts, "pairs="+v.pairs), v.pairs
		}
	}
	if err != nil {
		return r, err
	}
	r.identity = digest(append(parts, strconv.FormatUint(p.memoryLimit, 10))...)
	r.Config, err = json.Marshal(config)
	return r, err
}

func sourceOptions(v variant, res resolution) (suffix string) {
	for _, change := range v.changes {
		option, ofSource := strings.CutPrefix(change.key, "problem.")
		if _, applies := res.values[change.key]; ofSource && applies && !slices.Contains([]string{"name", "path", "sha256", "transport"}, option) {
			suffix += " " + option + "=" + change.value
		}
	}
	return suffix
}

// factors returns the value that a variant has for each key that the study varies.
func (p *planner) factors(v variant, res resolution) map[string]string {
	factors := map[string]string{}
	if len(p.named) > 0 {
		factors["variant"] = cmp.Or(v.group, "base")
	}
	for _, axis := range slices.Concat(p.vary, p.oneAtATime) {
		// What a named variant sets itself is part of that variant.
		ownsKey := slices.ContainsFunc(p.named, func(n variant) bool { return n.name == v.group && slices.ContainsFunc(n.changes, hasKey(axis[0].key)) })
		if value, has := res.values[axis[0].key]; has && (!ownsKey || len(p.oneAtATime) == 0) {
			factors[axis[0].key] = value
		}
	}
	return factors
}

func (p *planner) locateRival(v variant) (command, identity []string, _ error) {
	program := v.command[0]
	if filepath.Base(program) != program && !filepath.IsAbs(program) {
		program = filepath.Join(p.folder, program)
	}
	program, err := exec.LookPath(program)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: rival %s: there is no executable %s", v.place, v.name, v.command[0])
	}
	hash, err := hashFile(program)
	return append([]string{program}, v.command[1:]...), append([]string{hash}, v.command[1:]...), err
}

func (r recipe) on(p problem, repeat int) Run {
	const idLength = 24
	run := r.Run
	run.Problem, run.ProblemHash, run.Model, run.Data, run.Repeat = p.name+r.options, p.hash, p.model, p.data, repeat
	run.ID = digest(p.name, p.hash, r.identity, strconv.Itoa(repeat))[:idLength]
	words := append([]string{"mpccfw", "solve", p.model}, p.data...)
	for _, s := range r.Settings {
		words = append(words, "--set", s)
	}
	convert := ""
	if r.Rival != nil {
		file := p.model
		if r.Pairs != "" {
			words = append(words, "--pairs", r.Pairs)
		}
		if !isNL(file) || r.Pairs != "" {
			file, words[1] = convertedName, "convert"
			convert = shellquote.Join(append(words, "--out", file)...) + " && "
		}
		words = slices.Concat(r.Rival[:1], []string{file, "-AMPL"}, r.Rival[1:])
	}
	run.Command = strings.ReplaceAll(convert+shellquote.Join(words...), "--set preset=", "--preset ")
	return run
}
