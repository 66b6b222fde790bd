package framework

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/text/setting"
)

// Kind is the role of a component, and its section in a config.
type Kind string

// The kinds. A component of each implements the interface in the comment.
const (
	KindMethod     Kind = "method"     // [Method]
	KindProblem    Kind = "problem"    // [Source]
	KindLinsolve   Kind = "linsolve"   // [LinearSolver]
	KindMerit      Kind = "merit"      // [Merit]
	KindBarrier    Kind = "barrier"    // [Barrier]
	KindStepRule   Kind = "steprule"   // [StepRule]
	KindPenalty    Kind = "penalty"    // [Penalty]
	KindSubproblem Kind = "subproblem" // [Subproblem]
	KindQP         Kind = "qp"         // [QPSolver]
	KindLCP        Kind = "lcp"        // [LCPSolver]

	KindPairs          Kind = "pairs"          // [PairTreatment]
	KindHessian        Kind = "hessian"        // [HessianModel]
	KindScaling        Kind = "scaling"        // [Scaler]
	KindRegularisation Kind = "regularisation" // [Regulariser]
	KindStop           Kind = "stop"           // [StopRule]
	KindBranching      Kind = "branching"      // [BranchingRule]
)

type kindInfo struct {
	kind     Kind
	contract reflect.Type
	standard string // the component that a config gets unless it names another
}

var kinds = []kindInfo{
	{KindMethod, reflect.TypeFor[Method](), "auto"},
	{KindProblem, reflect.TypeFor[Source](), "nl"},
	{KindLinsolve, reflect.TypeFor[LinearSolver](), "ldl"},
	{KindMerit, reflect.TypeFor[Merit](), "filter"},
	{KindBarrier, reflect.TypeFor[Barrier](), "monotone"},
	{KindStepRule, reflect.TypeFor[StepRule](), "separate"},
	{KindPenalty, reflect.TypeFor[Penalty](), "dynamic"},
	{KindSubproblem, reflect.TypeFor[Subproblem](), "newton"},
	{KindQP, reflect.TypeFor[QPSolver](), "active-set"},
	{KindLCP, reflect.TypeFor[LCPSolver](), "lemke"},
	{KindPairs, reflect.TypeFor[PairTreatment](), "penalty"},
	{KindHessian, reflect.TypeFor[HessianModel](), "auto"},
	{KindScaling, reflect.TypeFor[Scaler](), "auto"},
	{KindRegularisation, reflect.TypeFor[Regulariser](), "inertia"},
	{KindStop, reflect.TypeFor[StopRule](), "kkt"},
	{KindBranching, reflect.TypeFor[BranchingRule](), "pseudo-cost"},
}

// ingredientKinds are those that a method is assembled from.
var ingredientKinds = kinds[1:]

// Kinds returns them all, in the order that they are listed in.
func Kinds() (all []Kind) {
	for _, info := range kinds {
		all = append(all, info.kind)
	}
	return all
}

func (k Kind) rank() int {
	return slices.IndexFunc(kinds, func(info kindInfo) bool { return info.kind == k })
}

// Component is a name and a constructor.
//
// New returns a pointer to a struct. Its fields with an "option" tag are the
// component's options, and the values that New gives them are the defaults:
//
//	Decrease float64 `option:"decrease" range:"(0,1)" help:"the factor that lowers μ"`
//	Factor   string  `option:"factor" oneof:"complete incomplete" help:"..."`
//
// An option is a float64, int, bool, string or [time.Duration]. New must be
// cheap: it is also called just to list them. If the struct has a method
// Validate() error, that is called once the options are set.
type Component struct {
	Kind    Kind
	Name    string // lower-case words joined by hyphens
	Summary string // one line
	New     func() any

	Provides []Capability
	Needs    []Need
	// Prefers names, for a method, the components that it gets unless the config names others.
	Prefers map[Kind]string
}

// Description is what is known of a component without running it.
type Description struct {
	Kind     Kind
	Name     string
	Summary  string
	Options  []Option
	Provides []Capability
	Needs    []Need
	Prefers  map[Kind]string
}

func isComponentName(name string) bool {
	isLetter := func(r rune) bool { return 'a' <= r && r <= 'z' }
	for word := range strings.SplitSeq(name, "-") {
		if word == "" || strings.ContainsFunc(word, func(r rune) bool { return !isLetter(r) && (r < '0' || r > '9') }) {
			return false
		}
	}
	return isLetter(rune(name[0]))
}

// Describe checks the component and lists its options.
func (c Component) Describe() (Description, error) {
	rank := c.Kind.rank()
	switch {
	case rank < 0:
		return Description{}, fmt.Errorf("component %s has the unknown kind %q", c.Name, c.Kind)
	case !isComponentName(c.Name):
		return Description{}, fmt.Errorf("%s %q: a name is lower-case words joined by hyphens", c.Kind, c.Name)
	case c.New == nil:
		return Description{}, fmt.Errorf("%s %s has no constructor", c.Kind, c.Name)
	}
	instance, contract := c.New(), kinds[rank].contract
	if instance == nil || !reflect.TypeOf(instance).Implements(contract) {
		return Description{}, fmt.Errorf("%s %s: %T does not implement %v", c.Kind, c.Name, instance, contract)
	}
	options, err := declaredOptions(instance)
	if err = cmp.Or(err, c.checkCapabilities(instance)); err != nil {
		return Description{}, fmt.Errorf("%s %s: %w", c.Kind, c.Name, err)
	}
	return Description{Kind: c.Kind, Name: c.Name, Summary: c.Summary, Options: options, Provides: c.Provides, Needs: c.Needs, Prefers: c.Prefers}, nil
}

// Build returns a new instance with the given options set.
func (c Component) Build(options map[string]string) (any, error) {
	instance := c.New()
	err := setting.Set(instance, options)
	if validator, ok := instance.(interface{ Validate() error }); ok && err == nil {
		err = validator.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", c.Kind, c.Name, err)
	}
	return instance, nil
}

// Heeder is a component with long calls that take no context, such as a factorisation.
type Heeder interface {
	// Heed is called once, before all else. Once ctx is done, calls should soon return its error.
	Heed(ctx context.Context)
}
