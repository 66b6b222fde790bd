// Package ampl reads models in the AMPL language.
//
// It runs a model's statements in order, and evaluates sets and parameters when
// they are first needed. At the end it expands the variables, the constraints
// and the objective into an expression graph.
package ampl

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Read reads a model and then further files, which hold data unless they end in .mod, .run or .ampl.
func Read(ctx context.Context, model string, more []string) (*tape.Model, error) {
	m := newMachine(textfile.Read, standardLimits)
	m.done = ctx.Done()
	return m.read(append([]string{model}, more...))
}

// Included lists the further files that a model reads by itself, up to any mistake. There are none if it is not in AMPL.
func Included(model string, more []string) (included []string) {
	if !isModel(model) {
		return nil
	}
	named := append([]string{model}, more...)
	_ = newMachine(func(path string) ([]byte, error) { // Read reports the mistake
		text, err := textfile.Read(path)
		if err == nil && !slices.Contains(named, path) {
			included = append(included, path)
		}
		return text, err
	}, standardLimits).runAll(named)
	return included
}

// A machine runs a model.
type machine struct {
	files    syntax.Files
	scope    syntax.Scope
	entities []*entity // by the number of the declaration; nil for one that reset has removed
	running  []*syntax.File

	activation
	stack []sets.Atom // frames, and tuples under way

	limits    limits
	steps     int
	nextLook  int // the step at which the limits are next looked at
	done      <-chan struct{}
	shortcuts map[*syntax.Indexing]*shortcut
	random    *rand.Rand

	passedOver, warnings []string
	problem              *problem // once the statements have all run
}

func newMachine(read func(path string) ([]byte, error), l limits) *machine {
	return &machine{files: syntax.Files{Read: read}, limits: l, shortcuts: map[*syntax.Indexing]*shortcut{}}
}

func (m *machine) read(paths []string) (model *tape.Model, _ error) {
	if err := m.runAll(paths); err != nil {
		return nil, err
	}
	if mistake := m.attempt(func() { model = m.expand() }); mistake != nil {
		return nil, m.files.Describe(mistake)
	}
	if model.Structure.Variables() == 0 {
		return nil, fmt.Errorf("%s: the model has no variables", paths[0])
	}
	if m.passedOver != nil {
		m.warn("these commands are passed over: %s", strings.Join(m.passedOver, ", "))
	}
	model.Structure.Warnings = m.warnings
	return model, nil
}

func (m *machine) runAll(paths []string) error {
	for k, path := range paths {
		file, err := m.files.Open(path)
		if err != nil {
			return err
		}
		if k == 0 && hasExtension(path, ".dat") {
			return fmt.Errorf("%s: this is a data file; name the model first", path)
		}
		if mistake := m.attempt(func() { m.runToSolve(file, k > 0 && !isModel(path)) }); mistake != nil {
			return m.files.Describe(mistake)
		}
	}
	return nil
}

func isModel(path string) bool { return hasExtension(path, ".mod", ".run", ".ampl") }

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// attempt returns the mistake that ended some work, with the name of what was being evaluated.
func (m *machine) attempt(work func()) (mistake *syntax.Error) {
	defer func(before activation) {
		switch cause := recover().(type) {
		case nil:
		case *syntax.Error:
			mistake = cause
			if len(m.subscripts) > 0 {
				mistake = &syntax.Error{Pos: cause.Pos, Cause: cause.Cause + ", in " + m.subjectName()}
			}
			m.activation = before
		default:
			panic(cause)
		}
	}(m.activation)
	work()
	return nil
}

func (m *machine) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(m.warnings, warning) {
		m.warnings = append(m.warnings, warning)
	}
}
