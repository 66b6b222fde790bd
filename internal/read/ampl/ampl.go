// Package ampl reads models in the AMPL language.
//
// It runs a model's statements in order, and evaluates sets and parameters when
// they are first needed. At the end it expands the variables, the constraints
// and the objective into an expression graph.
package ampl

import (
	"cmp"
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
// The parameters are NAME=VALUE, parted by semicolons, and take the place of what the files give.
func Read(ctx context.Context, model string, more []string, parameters string) (*tape.Model, error) {
	m, err := start(ctx, parameters)
	if err != nil {
		return nil, err
	}
	return m.read(append([]string{model}, more...))
}

func start(ctx context.Context, parameters string) (m *machine, err error) {
	m = newMachine(textfile.Read, standardLimits)
	m.done = ctx.Done()
	m.overrides, err = m.parseOverrides(parameters)
	return m, err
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

	overrides  []*override
	options    map[string]string
	reported   map[string]sets.Atom
	script     *script          // nil if the first solve ends the reading
	afterSolve []*syntax.Parser // the rest of each file that was then being run
	solves     int
	changes    int // counts the times that a value may have changed

	passedOver, warnings []string
	problem              *problem // while the model is being expanded
}

func newMachine(read func(path string) ([]byte, error), l limits) *machine {
	return &machine{files: syntax.Files{Read: read}, limits: l, shortcuts: map[*syntax.Indexing]*shortcut{}, options: map[string]string{}}
}

func (m *machine) read(paths []string) (model *tape.Model, _ error) {
	if err := m.runAll(paths); err != nil {
		return nil, err
	}
	if err := cmp.Or(m.unusedOverride(), m.guard(func() { model = m.expand() })); err != nil {
		return nil, err
	}
	if model.Structure.Variables() == 0 {
		return nil, fmt.Errorf("%s: the model has no variables", paths[0])
	}
	if m.passedOver != nil {
		m.warn("these commands are passed over: %s; %s", strings.Join(m.passedOver, ", "), useRun)
	}
	m.warnOfCommas()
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
		if err := m.guard(func() { m.runToSolve(file, k > 0 && !isModel(path)) }); err != nil || m.script != nil && m.script.hasEnded {
			return err
		}
	}
	return nil
}

const (
	useRun       = `"mpccfw run" runs a whole script`
	strangeComma = "a comma stands between digits here, and is read as parting two entries; write a decimal point, and no marks for thousands"
)

func (m *machine) warnOfCommas() {
	for _, at := range m.scope.Commas {
		m.warn("%s: %s", m.files.Place(at), strangeComma)
	}
	m.scope.Commas = nil
}

// guard is attempt with the mistake described.
func (m *machine) guard(work func()) error {
	mistake := m.attempt(work)
	if mistake == nil {
		return nil
	} else if last := len(m.scope.Commas) - 1; last >= 0 {
		return fmt.Errorf("%w\n%s: %s", m.files.Describe(mistake), m.files.Place(m.scope.Commas[last]), strangeComma)
	}
	return m.files.Describe(mistake)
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
		if m.warnings = append(m.warnings, warning); m.script != nil {
			m.script.Warn(warning)
		}
	}
}
