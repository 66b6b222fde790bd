package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/read/ipopt"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/reform/lift"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// The parts of the option wantsol.
const (
	wantsFile = 1 << iota
	wantsVariables
	wantsDuals
	wantsSilence
)

// solveForAMPL speaks the AMPL solver protocol. Once a .sol is written it
// succeeds, whatever the status: clients read the file only after exit code 0.
func solveForAMPL(ctx context.Context, registry *framework.Registry, args []string, asIpopt bool) error {
	call, err := parseAMPLCall(args, asIpopt)
	if call == nil {
		return err
	}
	err = call.solve(ctx, registry)
	if invalid, ok := errors.AsType[*ipopt.OptionError](err); ok && asIpopt { // its clients look for these words
		if invalid.Unknown != "" {
			fmt.Printf("OPTION_INVALID: Read Option: %q. It is not a valid option.\n", invalid.Unknown)
		} else {
			fmt.Println("OPTION_INVALID")
		}
	}
	return err
}

func (c *amplCall) solve(ctx context.Context, registry *framework.Registry) (err error) {
	run := &ipopt.Run{Name: "mpccfw " + version, AsIpopt: c.asIpopt, Out: stdout, Warnings: os.Stderr}
	if run.Options, err = c.options(); err != nil {
		return err
	}
	var base []framework.Layer
	if c.asIpopt { // its clients expect the interior method's log
		base = append(base, framework.Set("conflict_work", 0), framework.Set("auto.qp", "interior max_iterations=500; "+configs.Default("auto")["qp"]))
	}
	if run.Config, err = run.Options.Configure(ctx, registry, base...); err != nil {
		return err
	}
	ctx, cancel := limited(ctx, run.Config)
	defer cancel()
	return run.Config.WithSource(ctx, func(source framework.Source) error {
		problem, err := openScaled(source, c.model, run.Options.Number("obj_scaling_factor"))
		if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return c.answer(ipopt.Unread(), int(run.Options.Number("wantsol")))
		} else if err != nil {
			return err
		}
		outcome, err := run.Solve(ctx, problem)
		if err != nil {
			outcome = ipopt.Unsolved(problem.Structure(), err)
		}
		return c.answer(outcome, int(run.Options.Number("wantsol")))
	})
}

// openScaled opens a model whose objective is to be multiplied by a factor.
func openScaled(source framework.Source, path string, factor float64) (framework.Problem, error) {
	if factor == 1 {
		return source.Open(path, nil)
	}
	model, err := nl.Expressions(source, path, nil)
	if err != nil {
		return nil, err
	}
	ipopt.ScaleObjective(&model.Structure, factor)
	return lift.Compile(model)
}

func (c *amplCall) answer(outcome ipopt.Outcome, wanted int) error {
	verdict := fmt.Sprintf("mpccfw %s: %s; %s", version, outcome.Status, strings.ReplaceAll(outcome.Message, "\n", " "))
	work := fmt.Sprintf("%d iterations, objective %.12g", outcome.Counters.Iterations, outcome.Objective)
	sol := nl.Sol{Message: verdict + "\n" + work, Options: nl.ReadOptions(c.model), Code: nl.Code(outcome.Status), Result: outcome.Result}
	last := verdict + "; " + work
	if c.asIpopt { // a client reads the second line, and counts on there being two
		theirs := fmt.Sprintf("Ipopt %s: %s", ipopt.Version, outcome.Exit.Sol)
		sol.Message, sol.Code, last = last+"\n"+theirs, outcome.Exit.Code, theirs
	}
	if c.isAMPL {
		wanted = wantsFile
	}
	if wanted&wantsSilence == 0 {
		fmt.Fprintf(stdout, "\n%s\n", last)
	}
	if wanted&wantsVariables != 0 {
		printValues(stdout, "variable", "value", outcome.Structure.VariableName, outcome.X)
	}
	if wanted&wantsDuals != 0 {
		printValues(stdout, "constraint", "dual value", outcome.Structure.RowName, outcome.Duals)
	}
	if wanted&wantsFile == 0 && !c.writesSol {
		return nil
	}
	var text bytes.Buffer
	err := cmp.Or(sol.Write(&text), textfile.Write([]textfile.File{{Path: c.sol, Data: text.Bytes()}}, nil))
	if err == nil && stdout.err != nil { // the answer is whole, and a client would not read it after another exit code
		fmt.Fprintln(os.Stderr, "warning: the log is incomplete:", stdout.err)
		stdout.err = nil
	}
	return err
}

func printValues(out io.Writer, noun, heading string, name func(int) string, values []float64) {
	width := len(noun)
	for k := range values {
		width = max(width, len(name(k)))
	}
	fmt.Fprintf(out, "\n%-*s  %s\n", width, noun, heading)
	for k, v := range values {
		fmt.Fprintf(out, "%-*s  %v\n", width, name(k), v)
	}
}
