package framework

import (
	"fmt"
	"slices"
	"strings"
)

// Capability is something that a component of some kind can do, and others of its kind cannot.
type Capability string

// The capabilities that the built-in methods know.
const (
	// BoundsSteps is a subproblem whose steps lie in a trust region. A refused
	// one is not shortened, but asked for again.
	BoundsSteps Capability = "bounds-steps"
	// MeasuresAgreement is a merit function that fills in [Verdict.Agreement].
	MeasuresAgreement Capability = "measures-agreement"
	// Relaxes is a penalty rule that heeds [PenaltyState.Relaxed].
	Relaxes Capability = "relaxes"
)

// Need is what a component requires of the one that it is combined with.
// [Registry.Configure] refuses a config in which a need is not met.
type Need struct {
	Kind       Kind
	Capability Capability
	When       string // "option=value" if only that setting has the need, else ""
	Reason     string // completes the sentence "... because"
}

// CombinationError is a config whose settings are each valid, but cannot work together.
type CombinationError struct {
	Reason string
}

func (e *CombinationError) Error() string { return e.Reason }

// checkNeeds covers the chosen method and components, and any method that the config gives options.
func (r resolver) checkNeeds() error {
	for _, method := range r.registry.descriptions(KindMethod) {
		if options := r.methods[method.Name]; method.Name == r.Method || len(options) > 0 {
			if _, err := r.method(method.Name); err != nil {
				return &CombinationError{err.Error()}
			}
			if err := r.checkNeedsOf(method, method.Name+"."); err != nil {
				return err
			}
		}
	}
	for _, info := range pluggableKinds {
		if err := r.checkNeedsOf(r.chosen[info.kind].Description, string(info.kind)+"."); err != nil {
			return err
		}
	}
	return nil
}

func (r resolver) checkNeedsOf(d Description, prefix string) error {
	for _, need := range d.Needs {
		subject, key := fmt.Sprintf("%s %s", d.Kind, d.Name), prefix+"name"
		if option, value, conditional := strings.Cut(need.When, "="); conditional {
			subject, key = prefix+need.When, prefix+option
			if !slices.ContainsFunc(r.settings, func(s Setting) bool { return s.Key == key && fmt.Sprint(s.Value) == value }) {
				continue
			}
		}
		other := r.chosen[need.Kind]
		if slices.Contains(other.Provides, need.Capability) {
			continue
		}
		var able []string
		for _, candidate := range r.registry.descriptions(need.Kind) {
			if slices.Contains(candidate.Provides, need.Capability) {
				able = append(able, candidate.Name)
			}
		}
		advice := ""
		if len(able) > 0 {
			advice = fmt.Sprintf("; set %s.name to %s", need.Kind, strings.Join(able, " or "))
		}
		return r.blame(key, &CombinationError{fmt.Sprintf("%s cannot work with %s %s, because %s%s", subject, need.Kind, other.Name, need.Reason, advice)})
	}
	return nil
}
