package ampl

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

var standardOptions = map[string]string{
	"solver": "mpccfw", "solver_msg": "1", "display_precision": "6", "display_eps": "0", "omit_zero_rows": "0",
	"print_separator": " ", "reset_initial_guesses": "0", "relax_integrality": "0",
}

func (m *machine) optionText(name string) string {
	if value, isSet := m.options[name]; isSet {
		return value
	}
	return standardOptions[name]
}

// option returns a number if the text is one.
func (m *machine) option(name string) sets.Atom {
	if v, isNumber := m.atomOf(m.optionText(name)).Number(); isNumber {
		return sets.Number(v)
	}
	return m.scope.Strings.Atom(m.optionText(name))
}

// optionNumber returns 0 for a text that is no number.
func (m *machine) optionNumber(name string) float64 {
	v, _ := m.option(name).Number()
	return v
}

func (m *machine) setOptions(c *syntax.Command) {
	show := func(name string) {
		if m.script != nil {
			fmt.Fprintf(m.script.Out, "option %s %s;\n", name, bare(m.option(name)))
		}
	}
	if len(c.Targets) == 0 {
		for _, name := range slices.Sorted(maps.Keys(m.options)) {
			show(name)
		}
	}
	for _, item := range c.Targets {
		var value strings.Builder
		for _, piece := range item.Args {
			value.WriteString(m.atom(piece).Text())
		}
		switch m.checkLength(value.Len(), item.Pos); {
		case item.Args == nil:
			show(item.Name)
			continue
		case m.script == nil && item.Name == "mpccfw_options":
			m.passOver("option " + item.Name)
		case m.script != nil && item.Name == "solver" && !strings.Contains(value.String(), "mpccfw"):
			m.warn("%s: the solver is mpccfw, and not %.60s", m.files.Place(item.Pos), &value)
		}
		m.options[item.Name] = value.String()
	}
}

// report returns what is known of the last solve, or of the model's size.
func (m *machine) report(name string) sets.Atom {
	switch value, isKnown := m.reported[name]; {
	case isKnown:
		return value
	case name == "_nvars":
		return sets.Number(float64(m.count(syntax.Var, func(*entity) bool { return true })))
	case name == "_ncons":
		return sets.Number(float64(m.count(syntax.Constraint, func(*entity) bool { return true })))
	case name == "solve_result" || name == "solve_message":
		return m.scope.Strings.Atom(map[string]string{"solve_result": "?"}[name])
	case strings.HasPrefix(name, "solve_"):
		return sets.Number(-1)
	}
	return sets.Number(0)
}
