package ampl

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Host is what a script works with.
type Host struct {
	Out  io.Writer
	Warn func(string)
	// Solve gets the problem as it stands, and the value of the option mpccfw_options.
	Solve func(model *tape.Model, settings string) (*framework.Result, error)
}

type script struct {
	Host
	open     map[string]*os.File // nil if it may write none
	exit     int
	hasEnded bool
}

// Run runs the files as a script, and returns the code that it gives to exit. They and the parameters are as for [Read].
func Run(ctx context.Context, paths []string, parameters string, host Host) (exit int, _ error) {
	m, err := start(ctx, parameters)
	if err != nil {
		return 0, err
	}
	m.script, m.scope.Prints = &script{Host: host, open: map[string]*os.File{}}, true
	if err = m.runAll(paths); err == nil {
		m.warnOfCommas()
		err = m.unusedOverride()
	}
	if err == nil && m.solves == 0 && !m.script.hasEnded && slices.ContainsFunc(m.entities, func(e *entity) bool { return e != nil && e.Kind == syntax.Objective }) {
		m.warn(`the script made no solve; add "solve;", or use "mpccfw solve"`)
	}
	for _, file := range m.script.open {
		err = errors.Join(err, file.Close())
	}
	return m.script.exit, err
}

// Conclude runs what follows the first solve, up to any second one, with the answer to what [Read] gave. It writes no file.
func Conclude(ctx context.Context, paths []string, parameters string, answer *framework.Result, host Host) error {
	if !slices.ContainsFunc(paths, mayPrint) || slices.ContainsFunc(paths, isPipe) {
		return nil
	}
	m, err := start(ctx, parameters)
	if err == nil {
		err = m.runAll(paths)
	}
	if err != nil || m.afterSolve == nil {
		return err
	}
	host.Solve = nil
	m.script, m.scope.Prints = &script{Host: host}, true
	return m.guard(func() {
		m.take(answer)
		for _, parser := range m.afterSolve {
			if jump := m.runFile(nil, parser); jump != nil && jump.Verb != "end" {
				return
			}
		}
	})
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err != nil || !info.Mode().IsRegular()
}

// mayPrint saves reading most models twice.
func mayPrint(path string) bool {
	if isPipe(path) {
		return false
	}
	text, _ := textfile.Read(path) // what cannot be read prints nothing
	return slices.ContainsFunc([]string{"display", "print", "include", "commands"}, func(word string) bool { return bytes.Contains(text, []byte(word)) }) ||
		hasExtension(path, ".run", ".ampl")
}

func (m *machine) solve(at syntax.Pos) {
	if err := m.unusedOverride(); err != nil {
		syntax.Fail(at, "%v", err)
	}
	if m.warnOfCommas(); m.optionNumber("reset_initial_guesses") != 0 {
		m.forgetAnswers()
	}
	model := m.expand()
	for _, e := range m.entities {
		if e != nil {
			e.terms, e.entries, e.flaw = nil, nil, nil
		}
	}
	if m.problem, m.steps, m.nextLook = nil, 0, 0; model.Structure.Variables() == 0 {
		syntax.Fail(at, "the model has no variables")
	} else if m.optionNumber("relax_integrality") != 0 {
		model.Structure.Integers = nil
	}
	r, err := m.script.Solve(model, m.optionText("mpccfw_options"))
	if err != nil {
		syntax.Fail(at, "%v", err)
	}
	if m.take(r); m.optionNumber("solver_msg") != 0 {
		fmt.Fprintln(m.script.Out, m.reported["solve_message"].Text())
	}
}

// forgetAnswers goes back to the starts that are declared, but for what is fixed.
func (m *machine) forgetAnswers() {
	for _, e := range m.entities {
		if e == nil || e.Kind < syntax.Var {
			continue
		}
		given := e.given
		e.given = nil
		for subscripts, f := range given.all {
			if f.pos != fromSolve || e.isOff(subscripts) {
				e.given = e.given.with(subscripts, f)
			}
		}
		m.changed(e)
	}
}

// take makes an answer the current values. It comes in the order declared, and lacks the rows that were dropped or had no variables.
// The values change only at the end, since a set may depend on them.
func (m *machine) take(r *framework.Result) {
	j, i := 0, 0
	dual := func() (v float64) {
		if i < len(r.Duals) && r.Structure.RowNames[i] == m.subjectName() {
			v, i = r.Duals[i], i+1
		}
		return v
	}
	var given []*entity
	give := func(e *entity, subscripts []sets.Atom, v float64) {
		if math.IsNaN(0 * v) { // a failed solve may leave what no start can be
			v = 0
		}
		e.given = e.given.with(subscripts, fact{atom: sets.Number(v + 0), pos: fromSolve})
	}
	for e := range m.ofKind(syntax.Var) {
		if given = append(given, e); e.Value != nil && e.Rules == nil {
			continue
		}
		for subscripts := range m.instances(e) {
			if e.Value != nil {
				e.reduced = e.reduced.with(subscripts, dual())
			} else if j < len(r.X) {
				give(e, subscripts, r.X[j])
				e.reduced, j = e.reduced.with(subscripts, r.BoundDuals[j]), j+1
			}
		}
	}
	for e := range m.ofKind(syntax.Constraint) {
		given = append(given, e)
		for subscripts := range m.instances(e) {
			give(e, subscripts, dual())
		}
	}
	for _, e := range given {
		m.changed(e)
	}
	word := map[framework.Status]string{framework.Acceptable: "solved?", framework.Interrupted: "limit", framework.Failed: "failure"}[r.Status]
	total, _ := m.report("_total_solve_time").Number()
	text, seconds := m.scope.Strings.Atom, r.Elapsed.Seconds()
	m.reported = map[string]sets.Atom{
		"solve_result": text(cmp.Or(word, string(r.Status))), "solve_result_num": sets.Number(float64(nl.Code(r.Status))), "solve_exitcode": sets.Number(0),
		"solve_message": text(fmt.Sprintf("mpccfw: %s; %s\n%d iterations, objective %.10g", r.Status, r.Message, r.Counters.Iterations, r.Objective)),
		"_solve_time":   sets.Number(seconds), "_solve_elapsed_time": sets.Number(seconds), "_total_solve_time": sets.Number(total + seconds),
	}
}
