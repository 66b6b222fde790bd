package framework

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/internal/text/setting"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

// Config is a checked choice of components and options. It never changes, and
// may serve many solves at once.
type Config struct {
	general  general
	registry *Registry
	settings []Setting
	methods  map[string]map[string]string // the options given to each method
	chosen   map[Kind]choice
	apart    choice            // the method that runs as a process, if one does
	attempts map[string]string // the named settings that the layers gave
}

// general holds the settings outside any section.
type general struct {
	Preset          string        `option:"preset" help:"a built-in config to start from"`
	Method          string        `option:"method" help:"the outer loop"`
	Transport       string        `option:"transport" oneof:"linked process" help:"where components run"`
	Tolerance       float64       `option:"tolerance" range:"(0,1)" help:"the error of the scaled problem at which a method stops"`
	CheckTolerance  float64       `option:"check_tolerance" range:"(0,1)" help:"the violation that the final check allows, at least the tolerance; for optimality, ten times that"`
	CertificateWork int           `option:"certificate_work" range:"[0,inf)" help:"the limit on deciding B-stationarity, in matrix entries summed over its LPs; 0 for multipliers alone"`
	ConflictWork    float64       `option:"conflict_work" range:"[0,inf)" help:"the limit on the search for the rows and bounds that make a model infeasible, in iterations times its size; 0 for no search"`
	MaxIterations   int           `option:"max_iterations" range:"[0,inf)" help:"the limit on iterations, all phases together; within it, each of auto's attempts has its own"`
	TimeLimit       time.Duration `option:"time_limit" help:"the limit on wall-clock time; 0 for none"`
	Starts          int           `option:"starts" range:"[1,inf)" help:"solve from the model's start and from random ones, so many in all, and keep the best answer"`
	Seed            int           `option:"seed" range:"[0,inf)" help:"decides the random starts"`
	PluginPath      string        `option:"plugin_path" help:"folders, separated as in $PATH, that are searched before it for mpccfw-KIND-NAME"`
}

var defaults = general{Method: kinds[0].standard, Transport: "linked", Tolerance: 1e-8, CheckTolerance: 1e-6, CertificateWork: 50_000, ConflictWork: 3e6, MaxIterations: 3000, Starts: 1}

// A choice is the component picked for a kind.
type choice struct {
	Description
	path, sha256 string
	inProcess    bool
	options      map[string]string
}

func (c *Config) choice(kind Kind) choice {
	if kind == KindMethod {
		return c.apart
	}
	return c.chosen[kind]
}

// Setting is one key of a config.
type Setting struct {
	Key    string
	Value  any    // a float64, int, bool, string or time.Duration
	Source string // "default", or the place that gave the value
	Option Option
}

// Settings returns every key of the config, defaults included.
func (c *Config) Settings() []Setting { return slices.Clone(c.settings) }

// Configure stacks layers on the defaults and on the preset that they name;
// later layers win. It may start a third party's plugin to ask for its options.
// An error names the place and the cause.
func (r *Registry) Configure(ctx context.Context, layers ...Layer) (*Config, error) {
	given, err := r.merge(layers)
	if err != nil {
		return nil, err
	}
	c := &Config{general: defaults, registry: r, methods: map[string]map[string]string{}, chosen: map[Kind]choice{}}
	resolve := resolver{Config: c, given: given}
	if err := resolve.generalOptions(); err != nil {
		return nil, err
	}
	var end func()
	_, resolve.assembly, end = begin(ctx, c, nil) // the time limit holds for a plugin's handshake too
	defer end()
	if err := resolve.ingredients(); err != nil {
		return nil, err
	}
	return c, nil
}

// resolver fills in a config from the merged layers.
type resolver struct {
	*Config
	given    setting.Merged
	assembly *assembly
}

func (r resolver) generalOptions() error {
	options, err := declaredOptions(&r.general)
	if err != nil {
		return err
	}
	values, err := r.declare("", options...)
	if err != nil {
		return err
	}
	return setting.Set(&r.general, values)
}

func (r resolver) ingredients() (err error) {
	if err := r.method(); err != nil {
		return err
	}
	for _, method := range r.methodDescriptions() {
		if r.methods[method.Name], err = r.declare(method.Name+".", method.Options...); err != nil {
			return err
		}
	}
	chosen := r.describeMethod(r.general.Method)
	for _, info := range ingredientKinds {
		info.standard = cmp.Or(chosen.Prefers[info.kind], info.standard)
		if err := r.component(info); err != nil {
			return err
		}
	}
	var attempts []Option
	for _, name := range r.given.Texts.MapKeys(attemptsSection) {
		attempts = append(attempts, Option{Name: name, Type: "string", Default: configs.Default(attemptsSection)[name], Help: "the settings that this name stands for in auto's sequences"})
	}
	if r.attempts, err = r.declare(attemptsSection+".", attempts...); err != nil {
		return err
	}
	if err := r.rejectUnknownKeys(); err != nil {
		return err
	}
	return r.checkNeeds()
}

// declare adds the settings of a section, and returns those that the layers gave.
func (r resolver) declare(prefix string, options ...Option) (map[string]string, error) {
	values := map[string]string{}
	for _, o := range options {
		s := Setting{Key: prefix + o.Name, Source: "default", Option: o}
		key := s.Key
		if key == string(KindMethod) {
			key = methodName
		}
		text, given := r.given.Texts.Get(key).(string)
		if _, err := o.parse(text); err != nil && r.given.Leftover[key] {
			given = false
		}
		if given {
			values[o.Name], s.Source = text, r.given.Places[key]
		} else {
			text = o.Default
		}
		var err error
		if s.Value, err = o.parse(text); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", s.Source, s.Key, err)
		}
		r.settings = append(r.settings, s)
	}
	return values, nil
}

func (r resolver) blame(key string, err error) error {
	if place, given := r.given.Places[key]; given && err != nil {
		return fmt.Errorf("%s: %w", place, err)
	}
	return err
}

// UnknownKeyError is a key that neither the framework nor a chosen component declares.
type UnknownKeyError struct {
	Key  string
	hint string
}

func (e *UnknownKeyError) Error() string { return fmt.Sprintf("unknown key %q%s", e.Key, e.hint) }

// ipoptKeys points those who come from Ipopt to our name for the same thing.
var ipoptKeys = map[string]string{
	"tol": "tolerance", "max_iter": "max_iterations", "max_cpu_time": "time_limit", "max_wall_time": "time_limit",
	"constr_viol_tol": "check_tolerance", "linear_solver": "linsolve.name", "mu_strategy": "barrier.name", "mu_init": "interior.initial_mu",
}

func (r resolver) rejectUnknownKeys() error {
	known := make([]string, len(r.settings))
	for k, s := range r.settings {
		known[k] = s.Key
	}
	for _, key := range r.given.Texts.Keys() {
		if slices.Contains(known, key) || key == methodName || r.given.Leftover[key] {
			continue
		}
		section, _, _ := strings.Cut(key, ".")
		if _, isKnown := r.methods[section]; !isKnown && r.given.Replaced["method "+section] { // a plugin's options go with it
			continue
		}
		nearest, ok := ipoptKeys[key]
		if !ok {
			nearest = suggest.Nearest(key, known)
		}
		hint := `; "mpccfw config show" lists the keys`
		if nearest != "" {
			hint = fmt.Sprintf("; did you mean %q?", nearest)
		}
		if r.chosen[Kind(section)].Name != "" {
			hint = fmt.Sprintf(" for %s %s%s", section, r.chosen[Kind(section)].Name, hint)
		}
		return r.blame(key, &UnknownKeyError{key, hint})
	}
	return nil
}

func (c *Config) checkLimit() float64 { return max(c.general.CheckTolerance, c.general.Tolerance) }
