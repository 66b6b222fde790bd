// Package nl reads and writes AMPL's .nl models and .sol answers.
// The formats are those of Gay, "Writing .nl Files" and "Hooking Your Solver to AMPL".
package nl

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// absent marks an expression whose segment has not been read.
const absent expr.ID = -1

type reader struct {
	*scanner
	header
	structure framework.Structure
	graph     *expr.Graph
	zero      expr.ID

	rowFunctions, objectiveFunctions []expr.Function
	definitions                      []expr.ID
	terms                            []expr.Term // backs the functions' linear parts
	jacobianRead, gradientRead       int

	calls    []call
	operands []expr.ID
}

// Read reads a model, with the names in the .row and .col files beside it.
func Read(path string) (*tape.Model, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	model, err := Parse(path, data)
	if err != nil {
		return nil, err
	}
	readNames(path, &model.Structure)
	return model, nil
}

// Parse reads a model from memory. The path is for errors.
func Parse(path string, data []byte) (*tape.Model, error) {
	r := &reader{scanner: &scanner{path: path, data: data}}
	if r.header = readHeader(r.scanner); r.err != nil {
		return nil, r.err
	}
	r.allocate()
	for r.more() {
		r.segment(r.letter("a segment"))
	}
	if r.checkComplete(); r.err != nil {
		return nil, r.err
	}

	objective := expr.Function{Root: r.zero}
	if r.objectives > 0 {
		objective = r.objectiveFunctions[0]
	}
	if r.objectives > 1 {
		r.warn("the model has %d objectives; only the first counts", r.objectives)
	}
	r.structure.Integers = r.integers
	return &tape.Model{Structure: r.structure, Graph: r.graph, Objective: objective, Rows: r.rowFunctions}, nil
}

func (r *reader) allocate() {
	r.graph = expr.NewGraph(r.variables, r.likelyNodes())
	r.zero = r.graph.Constant(0)
	r.rowFunctions = slices.Repeat([]expr.Function{{Root: absent}}, r.rows)
	r.objectiveFunctions = slices.Repeat([]expr.Function{{Root: absent}}, r.objectives)
	r.definitions = slices.Repeat([]expr.ID{absent}, r.defined)
	r.terms = make([]expr.Term, 0, min(r.jacobianEntries+r.gradientEntries, r.remaining()/4))
}

// likelyNodes counts the records that may be parts of expressions, so that the graph seldom has to grow.
func (r *reader) likelyNodes() int {
	const bytesPerEntry, bytesPerNode = 12, 7 // in the binary form
	entries := min(r.jacobianEntries+r.gradientEntries, r.remaining())
	if r.isBinary {
		return 1 + max(r.remaining()-bytesPerEntry*entries, 0)/bytesPerNode
	}
	return 1 + max(bytes.Count(r.data, []byte("\n"))-entries-r.variables-2*r.rows, 0)
}

func (r *reader) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(r.structure.Warnings, warning) {
		r.structure.Warnings = append(r.structure.Warnings, warning)
	}
}

func (r *reader) segment(letter byte) {
	s := &r.structure
	switch letter {
	case 'C':
		i := r.index("a row's number", r.rows)
		r.body(r.rowFunctions, i)
	case 'O':
		k := r.index("an objective's number", r.objectives)
		if maximise := r.integer("the objective's sense") != 0; k == 0 {
			s.Maximise = maximise
		}
		r.body(r.objectiveFunctions, k)
	case 'V':
		r.definition()
	case 'J':
		r.jacobianRead += r.linearPart(r.rowFunctions, "a row's number")
	case 'G':
		r.gradientRead += r.linearPart(r.objectiveFunctions, "an objective's number")
	case 'r':
		s.Pairs = nil
		s.RowLower, s.RowUpper = r.bounds(r.rows, true)
	case 'b':
		s.Lower, s.Upper = r.bounds(r.variables, false)
	case 'x':
		s.Start = r.startValues(r.variables)
	case 'd':
		s.StartDuals = r.startValues(r.rows)
	case 'k':
		r.list(r.count("the number of column counts"), func() { r.integer("a column count") })
	case 'S':
		r.suffix()
	case 'F':
		r.importedFunction()
	case 'L':
		r.fail("logical constraints are not supported")
	default:
		r.fail("expected a segment (one of C O V J G r b x d k S), found %q", letter)
	}
}

// list ends the current line and reads count further ones.
func (r *reader) list(count int, entry func()) {
	r.endLine()
	for k := 0; k < count && r.err == nil; k++ {
		r.more()
		entry()
		r.endLine()
	}
}

func (r *reader) body(functions []expr.Function, k int) {
	if r.err == nil && functions[k].Root != absent {
		r.fail("a second expression for row or objective %d", k)
	}
	r.endLine()
	if root := r.expression(); r.err == nil {
		functions[k].Root = root
	}
}

func (r *reader) definition() {
	j := r.index("a defined variable's number", r.variables+r.defined)
	if j < r.variables {
		r.fail("V%d redefines a variable", j)
	}
	count := r.count("the number of linear terms")
	r.integer("where the defined variable is used")
	linear := r.zero
	r.list(count, func() {
		variable := r.variable(r.index("a variable's number", r.variables+r.defined))
		term := r.graph.Binary(expr.Mul, r.graph.Constant(r.finite("a coefficient")), variable)
		linear = r.graph.Binary(expr.Add, linear, term)
	})
	root := r.expression()
	if count > 0 {
		root = r.graph.Binary(expr.Add, linear, root)
	}
	if r.err == nil {
		r.definitions[j-r.variables] = root
	}
}

// linearPart returns the number of terms read.
func (r *reader) linearPart(functions []expr.Function, what string) int {
	k, first := r.index(what, len(functions)), len(r.terms)
	if r.err == nil && len(functions[k].Linear) > 0 {
		r.fail("a second linear part for row or objective %d", k)
	}
	r.list(r.count("the number of linear terms"), func() {
		j := r.index("a variable's number", r.variables)
		r.terms = append(r.terms, expr.Term{Variable: int32(j), Coefficient: r.finite("a coefficient")})
	})
	if r.err == nil {
		functions[k].Linear = r.terms[first:]
	}
	return len(r.terms) - first
}

func (r *reader) bounds(count int, ofRows bool) (lower, upper []float64) {
	lower, upper = make([]float64, 0, count), make([]float64, 0, count)
	r.list(count, func() {
		low, high := math.Inf(-1), math.Inf(1)
		switch kind := r.letter("a kind of bound"); {
		case kind == '0':
			low, high = r.real("a lower bound"), r.real("an upper bound")
		case kind == '1':
			high = r.real("an upper bound")
		case kind == '2':
			low = r.real("a lower bound")
		case kind == '3':
		case kind == '4':
			low = r.finite("a fixed value")
			high = low
		case kind == '5' && ofRows:
			r.pair(len(lower))
		default:
			r.fail("expected a kind of bound, found %q: the segment is malformed or has too few lines", kind)
		}
		low, high = expr.Bounds(low, high)
		lower, upper = append(lower, low), append(upper, high)
	})
	return lower, upper
}

func (r *reader) pair(row int) {
	r.integer("the pair's kind") // writers disagree about it; the variable's bounds decide
	j := r.integer("the paired variable's number")
	if j < 1 || j > r.variables {
		r.fail("the paired variable's number is %d, outside the range 1 to %d", j, r.variables)
	}
	r.structure.Pairs = append(r.structure.Pairs, framework.Pair{Row: row, Variable: j - 1})
}

func (r *reader) startValues(size int) []float64 {
	count := r.count("the number of start values")
	var values []float64
	if count > 0 {
		values = make([]float64, size)
	}
	r.list(count, func() {
		if k, v := r.index("a start value's number", size), r.finite("a start value"); r.err == nil {
			values[k] = v
		}
	})
	return values
}

func (r *reader) suffix() {
	const realValued = 4
	kind, count, name := r.integer("the suffix's kind"), r.count("the number of suffix values"), r.name("the suffix's name")
	size := [...]int{r.variables, r.rows, r.objectives, 1}[kind&3]
	isBoundDual := kind&3 == 0 && (name == "ipopt_zL_in" || name == "ipopt_zU_in")
	if isBoundDual && r.structure.StartBoundDuals == nil {
		r.structure.StartBoundDuals = make([]float64, size)
	}
	if name == "sosno" || name == "sos" {
		r.warn("special ordered sets are ignored")
	}
	r.list(count, func() {
		k := r.index("a suffix value's number", size)
		var v float64
		if kind&realValued != 0 {
			v = r.real("a suffix value")
		} else {
			v = float64(r.integer("a suffix value"))
		}
		if isBoundDual && r.err == nil && !math.IsInf(v, 0) {
			r.structure.StartBoundDuals[k] += v
		}
		if name == "scaling_factor" && r.err == nil {
			r.scale(kind&3, k, size, v)
		}
	})
}

// scale keeps the modeller's factor for one of size variables, rows or objectives.
func (r *reader) scale(of, k, size int, factor float64) {
	scales := &r.structure.Scales
	switch {
	case of < 2:
		factors := [...]*[]float64{&scales.Variables, &scales.Rows}[of]
		if *factors == nil {
			*factors = make([]float64, size)
		}
		(*factors)[k] = factor
	case of == 2 && k == 0:
		scales.Objective = factor
	}
}

func (r *reader) importedFunction() {
	for range 3 {
		r.integer("a field of the F segment")
	}
	r.fail("the imported function %s is not supported", r.name("a function's name"))
}

// checkComplete catches a file that was cut off between two segments.
func (r *reader) checkComplete() {
	r.token = len(r.data)
	missing := func(format string, args ...any) {
		r.fail("the file ends without %s: it is truncated", fmt.Sprintf(format, args...))
	}
	isAbsent := func(f expr.Function) bool { return f.Root == absent }
	if i := slices.IndexFunc(r.rowFunctions, isAbsent); i >= 0 {
		missing("the segment C%d", i)
	}
	if k := slices.IndexFunc(r.objectiveFunctions, isAbsent); k >= 0 {
		missing("the segment O%d", k)
	}
	switch {
	case len(r.structure.RowLower) < r.rows:
		missing("the rows' bounds (segment r)")
	case len(r.structure.Lower) < r.variables:
		missing("the variables' bounds (segment b)")
	case r.jacobianRead < r.jacobianEntries:
		missing("%d of the header's %d Jacobian entries (segments J)", r.jacobianEntries-r.jacobianRead, r.jacobianEntries)
	case r.gradientRead < r.gradientEntries:
		missing("%d of the header's %d gradient entries (segments G)", r.gradientEntries-r.gradientRead, r.gradientEntries)
	}
}
