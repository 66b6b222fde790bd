package ampl

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// An override is a value for a parameter from outside the files. It takes the place of data, of a default and of a formula.
type override struct {
	text, name string
	subscripts []sets.Atom
	value      sets.Atom
	isUsed     bool
}

func (m *machine) parseOverrides(text string) (all []*override, _ error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	partedBy := func(text, mark string) []string {
		return regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^`+mark+`])+`).FindAllString(text, -1)
	}
	for _, part := range partedBy(text, ";") {
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		found := regexp.MustCompile(`^([^\[=\s]+)\s*(?:\[(.*?)\])?\s*=\s*(\S.*)$`).FindStringSubmatch(part)
		if found == nil {
			return nil, fmt.Errorf("the parameter %q is not of the form NAME=VALUE or NAME[SUBSCRIPTS]=VALUE", part)
		}
		o := &override{text: part, name: found[1], value: m.atomOf(found[3])}
		for _, subscript := range partedBy(found[2], ",") {
			o.subscripts = append(o.subscripts, m.atomOf(subscript))
		}
		all = append(all, o)
	}
	return all, nil
}

// atomOf reads a number, or a string with or without quotes.
func (m *machine) atomOf(text string) sets.Atom {
	text = strings.TrimSpace(text)
	if v, isNumber := textfile.ParseReal([]byte(text)); isNumber && !math.IsNaN(v) {
		return sets.Number(v)
	} else if last := len(text) - 1; last > 0 && text[0] == text[last] && strings.ContainsAny(text[:1], `'"`) {
		text = text[1:last]
	}
	return m.scope.Strings.Atom(text)
}

func (m *machine) applyOverrides(e *entity) {
	for _, o := range m.overrides {
		switch {
		case o.name != e.Name:
			continue
		case e.Kind != syntax.Param:
			syntax.Fail(e.Pos, "%s cannot be set, since %s is a %s and no parameter", o.text, e.Name, e.Kind)
		case len(o.subscripts) != e.Arity():
			syntax.Fail(e.Pos, "%s cannot be set, since the number of subscripts of %s is %d", o.text, e.Name, e.Arity())
		}
		e.given, o.isUsed = e.given.with(o.subscripts, fact{atom: o.value, pos: e.Pos}), true
	}
}

func (m *machine) isOverridden(e *entity, subscripts []sets.Atom) bool {
	return slices.ContainsFunc(m.overrides, func(o *override) bool { return o.name == e.Name && slices.Equal(o.subscripts, subscripts) })
}

func (m *machine) unusedOverride() error {
	k := slices.IndexFunc(m.overrides, func(o *override) bool { return !o.isUsed })
	if k < 0 {
		return nil
	}
	o, advice := m.overrides[k], ""
	var names []string
	for e := range m.ofKind(syntax.Param) {
		names = append(names, e.Name)
	}
	if nearest := suggest.Nearest(o.name, names); nearest != "" {
		advice = fmt.Sprintf("; did you mean %q?", nearest)
	}
	return fmt.Errorf("%s cannot be set, since the model has no parameter %s%s", o.text, o.name, advice)
}
