package ampl

import (
	"fmt"
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/internal/derive/tape"
)

// readText reads a model from memory, as m.mod. No other file exists.
func readText(text string, l limits) (*tape.Model, error) {
	return newMachine(func(path string) ([]byte, error) {
		if path != "m.mod" {
			return nil, fs.ErrNotExist
		}
		return []byte(text), nil
	}, l).read([]string{"m.mod"})
}

func mustRead(t *testing.T, text string) *tape.Model {
	t.Helper()
	m, err := readText(text, standardLimits)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	if err := must(m.Compile()).Structure().Check(); err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return m
}

// checkValues requires of each "statements | expression" a value, with the variables at their start.
func checkValues(t *testing.T, preamble string, cases map[string]float64) {
	t.Helper()
	for text, want := range cases {
		statements, expression := "", text
		if k := strings.Index(text, " | "); k >= 0 {
			statements, expression = text[:k], text[k+3:]
		}
		m, err := readText(preamble+statements+"\nmodel; var any; minimize value: "+expression+";", standardLimits)
		if err != nil {
			t.Errorf("%s\n%v", text, err)
			continue
		}
		got, _ := must(m.Compile()).Values(m.Structure.Start, make([]float64, len(m.Rows)))
		if !(math.Abs(got-want) <= 1e-12*max(1, math.Abs(want))) {
			t.Errorf("%s = %.15g, want %.15g", text, got, want)
		}
	}
}

// describe lists the variables, and the rows with their values at the start.
func describe(m *tape.Model) string {
	s, rows := &m.Structure, make([]float64, len(m.Rows))
	objective, _ := must(m.Compile()).Values(s.Start, rows)
	var lines []string
	for j, name := range s.VariableNames {
		lines = append(lines, fmt.Sprintf("%s=%g in %g..%g", name, s.Start[j], s.Lower[j], s.Upper[j]))
	}
	for i, name := range s.RowNames {
		lines = append(lines, fmt.Sprintf("%s=%g in %g..%g", name, rows[i], s.RowLower[i], s.RowUpper[i]))
	}
	for _, p := range s.Pairs {
		lines[s.Variables()+p.Row] = fmt.Sprintf("%s=%g with %s", s.RowNames[p.Row], rows[p.Row], s.VariableNames[p.Variable])
	}
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(fmt.Sprintf("%s; goal %g", strings.Join(lines, "; "), objective))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
