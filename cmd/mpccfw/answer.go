package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/study/record"
)

// A stored answer is in the terms of a model.
type stored struct {
	framework.Answer
	lacking []string // the variables that it has no value for, which have their start
}

// readAnswer matches by name where both the answer and the model have names, and else by place.
func readAnswer(path string, s *framework.Structure, warnings io.Writer) (a stored, err error) {
	var variables, rows []string
	if hasExtension(path, "json") {
		a.Answer, variables, rows, err = record.ReadAnswer(path)
	} else if a.Answer, err = nl.ReadSol(path); err == nil {
		a.Answer = nl.PartDuals(a.Answer, s)
		variables, rows = nl.NamesBeside(path, len(a.X), len(a.Duals))
	}
	if err != nil {
		return a, err
	}
	say := func(names []string, what string) {
		if len(names) > 0 {
			fmt.Fprintf(warnings, "warning: %s: %s %s\n", path, what, listed(names))
		}
	}
	x := make([]float64, s.Variables())
	copy(x, s.Start)
	if lacking, spare, byName := match(x, s.VariableNames, a.X, variables); byName {
		if len(lacking) == len(x) {
			return a, fmt.Errorf("%s: none of its variables is in the model: it has %s, and the model %s", path, listed(spare), listed(lacking))
		}
		a.X, a.lacking = x, lacking
		say(lacking, "it has no value for")
		say(spare, "the model has no variable")
		if len(a.Duals) == 0 && s.Rows() > 0 {
			a.Duals = nil
		}
	}
	duals := make([]float64, s.Rows())
	if lacking, spare, byName := match(duals, s.RowNames, a.Duals, rows); byName {
		a.Duals = duals
		say(lacking, "it has no dual for")
		say(spare, "the model has no row")
	}
	return a, nil
}

// match puts each value at the place of its name, if all on both sides have names of their own.
func match(into []float64, wanted []string, values []float64, names []string) (lacking, spare []string, byName bool) {
	places := func(names []string, count int) map[string]int {
		place := make(map[string]int, len(names))
		for k, name := range names {
			place[plain(name)] = k
		}
		if _, hasBlank := place[""]; hasBlank || len(place) != count || len(names) != count {
			return nil
		}
		return place
	}
	from, to := places(names, len(values)), places(wanted, len(into))
	if len(from) == 0 || to == nil {
		return nil, nil, false
	}
	for k, name := range wanted {
		if at, found := from[plain(name)]; found {
			into[k] = values[at]
		} else {
			lacking = append(lacking, name)
		}
	}
	return lacking, slices.DeleteFunc(slices.Clone(names), func(name string) bool { _, found := to[plain(name)]; return found }), true
}

// plain drops the quotes round subscripts, which AMPL writes and Pyomo does not.
func plain(name string) string { return strings.ReplaceAll(name, "'", "") }

func listed(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
