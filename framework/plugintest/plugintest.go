// Package plugintest holds each kind of component to its contract. It is what
// "mpccfw plugins check" runs, and a plugin's own test can run it too:
//
//	func TestConformance(t *testing.T) { plugintest.Run(t, component) }
package plugintest

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// T is the part of [testing.T] that Run needs.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// Suite is what the rules may need besides the component.
type Suite struct {
	// Models are opened by a source that is no [framework.Lister].
	Models []string
	// Registry has the components that a method opens, and the methods that it attempts. Nil has none.
	Registry *framework.Registry
}

// Run is [Suite.Run] with only models.
func Run(t T, component framework.Component, models ...string) {
	t.Helper()
	Suite{Models: models}.Run(t, component)
}

// Check is [Suite.Check] with only models.
func Check(description framework.Description, open func() (any, error), models ...string) []Result {
	return Suite{Models: models}.Check(description, open)
}

// Run fails the test for each rule that a component breaks, at its default options.
func (suite Suite) Run(t T, component framework.Component) {
	t.Helper()
	description, err := component.Describe()
	if err != nil {
		t.Errorf("%v", err)
		return
	}
	for _, r := range suite.Check(description, func() (any, error) { return component.Build(nil) }) {
		if r.Breach != nil {
			t.Errorf("%s %s breaks the rule %q: %v", component.Kind, component.Name, r.Rule, r.Breach)
		}
	}
}

// Result is the outcome of one rule.
type Result struct {
	Rule   string
	Breach error // nil if the rule holds; else it names the input
}

// Check runs the rules of a kind on instances from open.
func (suite Suite) Check(description framework.Description, open func() (any, error)) []Result {
	rules, known := rulesOf[description.Kind]
	if !known {
		return []Result{{"is of a known kind", fmt.Errorf("there is no suite for the kind %q", description.Kind)}}
	}
	var results []Result
	for _, r := range rules {
		if s := (&subject{Description: description, suite: suite, open: open}); r.only == "" || s.has(r.only) {
			results = append(results, Result{r.statement, s.test(r)})
		}
	}
	return results
}

var rulesOf = map[framework.Kind][]rule{
	framework.KindProblem: problemRules, framework.KindLinsolve: linsolveRules, framework.KindMerit: meritRules,
	framework.KindBarrier: barrierRules, framework.KindStepRule: stepRuleRules, framework.KindPenalty: penaltyRules,
	framework.KindSubproblem: subproblemRules, framework.KindQP: qpRules, framework.KindLCP: lcpRules,
	framework.KindPairs: pairsRules, framework.KindHessian: hessianRules, framework.KindScaling: scalingRules,
	framework.KindRegularisation: regularisationRules, framework.KindStop: stopRules, framework.KindMethod: methodRules,
	framework.KindBranching: branchingRules,
}

type rule struct {
	statement string
	check     func(s *subject)
	only      framework.Capability // the rule binds only components that have this
}

// A subject is the component under one rule. As in a Go test, a breach ends the rule at once.
type subject struct {
	framework.Description
	open      func() (any, error)
	suite     Suite
	input     string // what it is being given
	instances []any
}

func (s *subject) test(r rule) (breach error) {
	defer func() {
		for _, instance := range s.instances {
			if closer, ok := instance.(io.Closer); ok {
				breach = errors.Join(breach, closer.Close())
			}
		}
		switch cause := recover().(type) {
		case nil:
		case finding:
			breach = fmt.Errorf("on %s: %s", s.input, cause)
		default:
			breach = fmt.Errorf("on %s: panic: %v", s.input, cause)
		}
	}()
	s.input = "opening it"
	r.check(s)
	return nil
}

type finding string

func (s *subject) has(capability framework.Capability) bool {
	return slices.Contains(s.Provides, capability)
}

func (s *subject) given(format string, args ...any) { s.input = fmt.Sprintf(format, args...) }

func (s *subject) require(holds bool, format string, args ...any) {
	if !holds {
		panic(finding(fmt.Sprintf(format, args...)))
	}
}

func (s *subject) succeeds(err error) { s.require(err == nil, "it failed: %v", err) }

// instance opens a new one.
func instance[K any](s *subject) K {
	opened, err := s.open()
	s.succeeds(err)
	s.instances = append(s.instances, opened)
	return opened.(K)
}

// extension returns the optional interface that a capability promises.
func extension[K any](s *subject, instance any, method string) K {
	extended, ok := instance.(K)
	s.require(ok, "it has no method %s", method)
	return extended
}

// unchanged returns a function that requires the inputs to be as they are now.
func (s *subject) unchanged(inputs ...[]float64) func() {
	before := slices.Concat(inputs...)
	return func() { s.require(slices.Equal(before, slices.Concat(inputs...)), "it modified its input") }
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// unwritten returns an output in which an entry that is left alone will show.
func unwritten(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// waves returns n arbitrary but fixed values between low and high.
func waves(n int, low, high, seed float64) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = low + (high-low)*(1+math.Sin(seed+float64(k*k)*1.7))/2
	}
	return values
}
