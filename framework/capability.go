package framework

import (
	"cmp"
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
	// Predicts is a barrier rule that wants [BarrierState.DS] and DZ, at the cost of a linear solve.
	Predicts Capability = "predicts"
	// SolvesExactly is a subproblem whose step is linear in the gradient and the residual.
	SolvesExactly Capability = "solves-exactly"
	// Relaxes is a penalty rule that heeds [PenaltyState.Relaxed].
	Relaxes Capability = "relaxes"
	// TakesAnyUnits is a method that may be given the problem in other units than the user's.
	TakesAnyUnits Capability = "takes-any-units"
	// SeesCurvature is a QP solver that ends at no saddle once it has taken a step.
	SeesCurvature Capability = "sees-curvature"
	// TakesRows is a QP solver for more than bounds.
	TakesRows Capability = "takes-rows"
	// WeighsPairs is a penalty rule that sets [PenaltyState.Weights].
	WeighsPairs Capability = "weighs-pairs"
	// TakesRegularisation is a subproblem that is [Regularised].
	TakesRegularisation Capability = "takes-regularisation"
	// Retries is a scaling that has another choice for [ScalingState.Again] and FarOut.
	Retries Capability = "retries"
	// WeighsLosses is a branching rule for which it is worth solving both sides of a choice that little is known of.
	WeighsLosses Capability = "weighs-losses"

	// Penalises is a treatment of pairs whose φ is a term of the objective.
	Penalises Capability = "penalises"
	// Constrains is one whose φ is a row.
	Constrains Capability = "constrains"
	// Shrinks is one that constrains, and whose θ a penalty rule that [Relaxes] takes to zero.
	Shrinks Capability = "shrinks"
	// Widens is one that shrinks, and is a [PairWidener].
	Widens Capability = "widens"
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

// checkNeeds covers the chosen method and components, and any method that the config tunes.
func (r resolver) checkNeeds() error {
	if pairs, found := r.chosen[KindPairs]; found && r.has(KindPairs, Penalises) == r.has(KindPairs, Constrains) {
		return r.blame("pairs.name", fmt.Errorf("pairs %s must provide one of the capabilities %s and %s", pairs.Name, Penalises, Constrains))
	}
	for _, method := range r.methodDescriptions() {
		if method.Name != r.general.Method && r.tuned(method.Name) == "" {
			continue
		}
		if _, err := r.linkedMethod(method.Name); err != nil && method.Name != r.apart.Name {
			return &CombinationError{err.Error()}
		}
		if key, err := r.unmetNeed(method, r.methods[method.Name]); err != nil {
			return r.blame(key, err)
		}
	}
	return r.blame(r.unmetNeedOfComponents())
}

func (c *Config) unmetNeedOfComponents() (key string, _ error) {
	for _, info := range ingredientKinds {
		if key, err := c.unmetNeed(c.chosen[info.kind].Description, c.chosen[info.kind].options); err != nil {
			return key, err
		}
	}
	return "", nil
}

// unmetNeed returns the first need of a component with these options that the config does not meet, and the key that brings it about.
func (c *Config) unmetNeed(d Description, options map[string]string) (key string, _ error) {
	section := string(d.Kind)
	if d.Kind == KindMethod {
		section = d.Name
	}
	for _, need := range slices.Concat(d.Needs, c.impliedNeeds(d)) {
		option, value, conditional := strings.Cut(need.When, "=")
		if c.has(need.Kind, need.Capability) || conditional && d.valueOf(option, options) != value {
			continue
		}
		subject, key := fmt.Sprintf("%s %s", d.Kind, d.Name), string(d.Kind)+".name"
		if conditional {
			subject, key = section+"."+need.When, section+"."+option
		}
		return key, &CombinationError{fmt.Sprintf("%s cannot work with %s %s, because %s%s",
			subject, need.Kind, c.chosen[need.Kind].Name, need.Reason, c.adviceFor(need.Kind, need.Capability))}
	}
	return "", nil
}

// valueOf returns an option's value in its plainest spelling.
func (d Description) valueOf(name string, given map[string]string) string {
	for _, o := range d.Options {
		if o.Name == name {
			value, _ := o.parse(cmp.Or(given[name], o.Default))
			return fmt.Sprint(value)
		}
	}
	return ""
}

func (c *Config) has(kind Kind, capability Capability) bool {
	return slices.Contains(c.chosen[kind].Provides, capability)
}

func (c *Config) adviceFor(kind Kind, capability Capability) string {
	var able []string
	for _, candidate := range c.registry.descriptions(kind) {
		if slices.Contains(candidate.Provides, capability) {
			able = append(able, candidate.Name)
		}
	}
	if len(able) == 0 {
		return ""
	}
	return fmt.Sprintf("; set %s.name to %s", kind, strings.Join(able, " or "))
}

// checkCapabilities refuses a capability that lacks its interface.
func (c Component) checkCapabilities(instance any) error {
	_, isWidener := instance.(PairWidener)
	_, isRegularised := instance.(Regularised)
	switch has := func(capability Capability) bool { return slices.Contains(c.Provides, capability) }; {
	case has(Widens) && !isWidener:
		return fmt.Errorf("it %s, and has no method Widen", Widens)
	case has(Widens) && !has(Shrinks) || has(Shrinks) && !has(Constrains):
		return fmt.Errorf("one that %s also %s, and one that %[2]s also %s", Widens, Shrinks, Constrains)
	case has(TakesRegularisation) && !isRegularised:
		return fmt.Errorf("it %s, and has no method Regularise", TakesRegularisation)
	}
	return nil
}

// impliedNeeds are those that a component has without saying so.
func (c *Config) impliedNeeds(d Description) []Need {
	switch {
	case d.Kind == KindPairs && slices.Contains(d.Provides, Shrinks):
		return []Need{{Kind: KindPenalty, Capability: Relaxes, Reason: "that rule gives a weight that grows, and a relaxation must shrink"}}
	case d.Kind == KindRegularisation && c.tuned("regularisation.name", "regularisation.path") != "":
		return []Need{{Kind: KindSubproblem, Capability: TakesRegularisation, Reason: "that would not ask it"}}
	}
	return nil
}
