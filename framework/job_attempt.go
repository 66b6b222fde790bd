package framework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/internal/text/setting"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

func (c *Config) tuned(keys ...string) string {
	for k := range c.settings {
		s := &c.settings[k]
		if s.Source == "default" && s.Option.Name != "path" {
			continue
		}
		section, option, _ := strings.Cut(s.Key, ".")
		if option == "transport" || !slices.Contains(keys, s.Key) && !slices.Contains(keys, section) {
			continue
		}
		if standard, _ := s.Option.parse(s.Option.Default); s.Value != standard || option == "path" && s.Value != "" {
			return s.Key
		}
	}
	return ""
}

// announced is attempt, for the watchers to see if the config's own method makes it.
func announced(ctx context.Context, j *Job, settings string) (a Answer, err error) {
	if j.depth != 1 || !slices.ContainsFunc(j.watchers, func(w Watcher) bool { return w.Attempt != nil }) {
		return attempt(ctx, j, settings)
	}
	words := slices.DeleteFunc(strings.Fields(settings), func(word string) bool { return strings.HasPrefix(word, "max_iterations=") })
	tell := func(status Status, objective float64) {
		for _, w := range j.watchers {
			if w.Attempt != nil {
				w.Attempt(Attempt{Name: strings.Join(words, " "), Iterations: j.Counters.Iterations, Status: status, Objective: objective})
			}
		}
	}
	tell("", 0)
	switch a, err = attempt(ctx, j, settings); {
	case err != nil:
		tell(Failed, math.NaN())
	case a.Status.Success() && a.X != nil && a.Duals != nil:
		m, _ := j.Measure(a.X, a.Duals) // the objective is then NaN
		tell(a.Status, m.Objective)
	default:
		tell(a.Status, math.NaN())
	}
	return a, err
}

func attempt(ctx context.Context, j *Job, settings string) (Answer, error) {
	const deepest = 8
	if j.depth == deepest {
		return Answer{}, errors.New("its attempts call each other without end; an attempt runs the same method unless it names another")
	}
	j.depth++
	defer func() { j.depth-- }()
	own, limit := j.assembly.config, j.MaxIterations
	config, err := own.amended(settings)
	var method Method
	if err == nil {
		method, err = j.assembly.method(config)
	}
	if err != nil {
		return Answer{}, fmt.Errorf("the attempt %q: %w", settings, err)
	}
	defer closeMethod(method)
	if specialist, ok := method.(Specialist); ok && settings != "" { // the config's own method has been asked already
		if err := specialist.Suits(j.Problem.Structure()); err != nil {
			return Answer{Status: Failed, Message: err.Error()}, nil //nolint:nilerr // another assembly may suit
		}
	}
	defer func() { j.assembly.config, j.MaxIterations = own, limit }()
	j.assembly.config, j.MaxIterations = config, j.Counters.Iterations+config.general.MaxIterations
	if own.tuned("max_iterations") != "" {
		j.MaxIterations = min(j.MaxIterations, limit)
	}
	if j.units != nil { // the attempt that chose those will examine the answer
		return method.Solve(ctx, j)
	}
	solve := func() (Answer, error) { return j.solveAndExamine(ctx, settings == "") }
	answer, err := solve()
	if answer.Whole { // no direction keeps the integers whole
		return answer, err
	} else if err == nil {
		answer, err = j.leavePlateau(answer, solve)
	}
	if err != nil {
		return answer, err
	}
	return j.leaveSaddles(answer, solve)
}

func explore(ctx context.Context, j *Job, part *Structure, settings string) (Answer, error) {
	s := *j.Problem.Structure()
	s.Lower, s.Upper, s.RowLower, s.RowUpper, s.Pairs = part.Lower, part.Upper, part.RowLower, part.RowUpper, part.Pairs
	s.Start, s.StartDuals, s.StartBoundDuals, s.Integers = part.Start, part.StartDuals, part.StartBoundDuals, part.Integers
	if own := j.Problem.Structure(); s.Variables() != own.Variables() || s.Rows() != own.Rows() {
		return Answer{}, fmt.Errorf("the structure to explore has %d variables and %d rows, and the problem %d and %d", s.Variables(), s.Rows(), own.Variables(), own.Rows())
	} else if err := s.Check(); err != nil {
		return Answer{}, fmt.Errorf("the structure to explore is malformed: %w", err)
	}
	outer, functions := *j, j.Problem
	if part.Degree == Constant {
		s.Degree, functions = Constant, aimless{functions}
	}
	defer func() { outer.Counters = j.Counters; *j = outer }()
	j.Problem, j.Log, j.watchers, j.units = restarted{functions, &s}, slog.New(slog.DiscardHandler), nil, nil
	if j.judge = newJudge(j.Problem, j.assembly.config.checkLimit()); outer.units == nil {
		j.judge.Use(outer.judge.Units)
	}
	if why, err := j.contradiction(); why != "" || err != nil {
		return Answer{Status: Infeasible, Proved: true, Message: why}, err
	}
	return attempt(ctx, j, settings)
}

const attemptsSection = "attempts"

func (c *Config) spell(settings string) string {
	words := strings.Fields(settings)
	for k, word := range words {
		words[k] = cmp.Or(c.attempts[word], configs.Default(attemptsSection)[word], word)
	}
	return strings.Join(words, " ")
}

func (c *Config) amended(settings string) (*Config, error) {
	next := *c
	next.methods, next.chosen = maps.Clone(c.methods), maps.Clone(c.chosen)
	// Naming a component drops its options, but an older key for one holds wherever it stands.
	var words, loose []string
	for word := range strings.FieldsSeq(c.spell(settings)) {
		if key, _, _ := strings.Cut(word, "="); setting.Successors[key].Loose {
			loose = append(loose, word)
		} else {
			words = append(words, word)
		}
	}
	for _, word := range append(words, loose...) {
		if err := next.amend(word); err != nil {
			return nil, err
		}
	}
	method := next.describeMethod(next.general.Method)
	if _, err := next.unmetNeed(method, next.methods[method.Name]); err != nil {
		return nil, err
	}
	_, err := next.unmetNeedOfComponents()
	return &next, err
}

func (c *Config) amend(word string) (err error) {
	key, value, isSetting := strings.Cut(word, "=")
	if !isSetting {
		names := slices.Concat(slices.Sorted(maps.Keys(c.attempts)), slices.Sorted(maps.Keys(configs.Default(attemptsSection))))
		return fmt.Errorf("no attempt is named %q%s", word, suggest.Among(word, names))
	}
	successor := setting.Successors[key]
	key = cmp.Or(successor.Key, key)
	section, option, _ := strings.Cut(key, ".")
	with := func(options map[string]string) map[string]string {
		all := map[string]string{}
		maps.Copy(all, options)
		all[option] = value
		return all
	}
	kind := Kind(section)
	component, isComponent := c.chosen[kind]
	_, isMethod := c.methods[section]
	switch {
	case key == "method" || key == "max_iterations":
		return setting.Set(&c.general, map[string]string{key: value})
	case isComponent && c.tuned(section) != "" || c.tuned(key) != "":
	case isComponent && (option == "" || option == "name"):
		component.Description, err = pick(c.registry.descriptions(kind), kind, value)
		component.options = nil
		c.chosen[kind] = component
	case successor.Loose && component.valueOf(option, nil) == "":
	case isComponent:
		component.options = with(component.options)
		c.chosen[kind] = component
	case isMethod:
		c.methods[section] = with(c.methods[section])
	default:
		return fmt.Errorf("%s is neither method, max_iterations, nor a setting of a method or a component", key)
	}
	return err
}
