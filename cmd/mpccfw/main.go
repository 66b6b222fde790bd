// Command mpccfw solves nonlinear programs with complementarity constraints.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin"
	"github.com/mpccfw/mpccfw/internal/study"
	"github.com/mpccfw/mpccfw/plugins"
)

const version = "0.1.0"

const (
	exitNoSuccess = 1
	exitBadInput  = 2
)

// An exitCode ends a command that has already said what there is to say.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

var errReported error = exitCode(exitNoSuccess)

// A watchedWriter keeps the first error, since most writers of text drop it.
type watchedWriter struct {
	file *os.File
	err  error
}

func (w *watchedWriter) Write(text []byte) (int, error) {
	n, err := w.file.Write(text)
	w.err = cmp.Or(w.err, err)
	return n, err
}

var stdout = &watchedWriter{file: os.Stdout}

func main() {
	study.Version = version
	registry := plugins.NewRegistry()
	plugin.ServeIfAsked(registry)
	ctx, interrupt := context.WithCancel(context.Background())
	go awaitSignal(interrupt)

	err := run(ctx, registry, os.Args[1:])
	switch code, isReported := errors.AsType[exitCode](err); {
	case stdout.err != nil:
		fmt.Fprintln(os.Stderr, "mpccfw: the output is incomplete:", stdout.err)
		os.Exit(exitBadInput)
	case isReported:
		os.Exit(int(code))
	case err != nil && ctx.Err() != nil: // whatever broke off is not to blame
		fmt.Fprintln(os.Stderr, "mpccfw: interrupted")
		os.Exit(exitNoSuccess)
	case errors.Is(err, context.DeadlineExceeded):
		fmt.Fprintln(os.Stderr, "mpccfw: the time limit was reached")
		os.Exit(exitNoSuccess)
	case err != nil:
		fmt.Fprintln(os.Stderr, "mpccfw:", err)
		os.Exit(exitBadInput)
	}
}

// awaitSignal runs beside the command, because subscribing starts two threads, which a small solve need not wait for.
func awaitSignal(interrupt func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	<-signals
	signal.Stop(signals) // a second Ctrl-C ends the program at once
	interrupt()
}

func run(ctx context.Context, registry *framework.Registry, args []string) error {
	if asIpopt := isCalledIpopt(os.Args[0]); asIpopt || isAMPLCall(args) {
		return solveForAMPL(ctx, registry, args, asIpopt)
	}
	if len(args) > 0 && hasExtension(args[0], "nl") {
		return fmt.Errorf("to solve it, run \"mpccfw solve %s\"; a modelling tool adds -AMPL", args[0])
	} else if len(args) > 0 && hasExtension(args[0], modelExtensions...) {
		return fmt.Errorf("to solve it, run \"mpccfw solve %s\"", strings.Join(args, " "))
	}
	root := rootCommand(registry)
	root.SetArgs(args)
	root.SetOut(stdout)
	return root.ExecuteContext(ctx)
}

func rootCommand(registry *framework.Registry) *cobra.Command {
	root := &cobra.Command{
		Use:   "mpccfw",
		Short: "Solve nonlinear programs with complementarity constraints",
		Long: `Solve nonlinear programs with complementarity constraints.

Pyomo, JuMP and AMPL call it as:  mpccfw MODEL.nl -AMPL [key=value]...`,
		Version: version, SilenceUsage: true, SilenceErrors: true,
	}
	root.SetVersionTemplate("mpccfw {{.Version}}\n")
	for _, cmd := range []*cobra.Command{solveCommand(registry), runCommand(registry), checkModelCommand(registry), convertCommand(registry)} {
		cmd.ValidArgsFunction = completeModel(registry)
		root.AddCommand(cmd)
	}
	root.AddCommand(configCommand(registry), pluginsCommand(registry), benchCommand(registry), reportCommand(), installAsIpoptCommand())
	root.AddCommand(benchHelpers(registry)...)
	return root
}

var modelExtensions = []string{"nl", "mod", "dat", "run", "ampl", "mtx", "mm"}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

// group returns a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	parent := &cobra.Command{Use: name, Short: short, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() }}
	parent.AddCommand(commands...)
	return parent
}

// needs requires an argument, and says what it is.
func needs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("name %s: %s", what, cmd.UseLine())
		}
		return nil
	}
}
