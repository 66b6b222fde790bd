package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
)

// A logStyle is the value of the flag --log.
type logStyle string

var logStyles = []string{"auto", "full", "brief", "none"}

func (s *logStyle) String() string { return string(*s) }
func (s *logStyle) Type() string   { return "string" }

func (s *logStyle) Set(text string) error {
	if *s = logStyle(text); !slices.Contains(logStyles, text) {
		return fmt.Errorf("it is none of %s", strings.Join(logStyles, ", "))
	}
	return nil
}

func (s *logStyle) addTo(cmd *cobra.Command) {
	cmd.Flags().Var(s, "log", "the `STYLE` of the log: full, a line for each iteration; brief, one for each attempt; none; or auto, which is brief on a terminal")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("log", cobra.FixedCompletions(logStyles, cobra.ShellCompDirectiveNoFileComp)))
}

// A logWatcher must be told when the solve has ended.
type logWatcher struct {
	framework.Watcher
	end func()
}

// watcher sends the log to out, and warnings to errOut.
func (s *logStyle) watcher(out, errOut io.Writer) logWatcher {
	switch onTerminal := *s != "none" && isatty.IsTerminal(os.Stdout.Fd()); {
	case *s == "none":
		return logWatcher{framework.Watcher{Log: slog.New(noteHandler{io.Discard, errOut})}, func() {}}
	case *s == "brief" || *s == "auto" && onTerminal:
		log := &briefLog{out: out, errOut: errOut, redraws: onTerminal}
		return logWatcher{framework.Watcher{Start: log.start, Iteration: log.progress, Attempt: log.attempt, Log: slog.New(noteHandler{io.Discard, log})}, log.clear}
	}
	log := &iterationLog{out: out}
	return logWatcher{framework.Watcher{Start: log.start, Iteration: log.print, Log: slog.New(noteHandler{out, errOut})}, func() {}}
}

func describeSize(s *framework.Structure) string {
	return fmt.Sprintf("mpccfw %s: %s, %s, %s", version, counted(s.Variables(), "variable"), counted(s.Rows(), "row"), counted(len(s.Pairs), "pair"))
}

type iterationLog struct {
	out      io.Writer
	hasPairs bool
	lines    int
	inTree   bool
}

func (l *iterationLog) start(s *framework.Structure) {
	l.hasPairs = len(s.Pairs) > 0
	fmt.Fprintln(l.out, describeSize(s))
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func (l *iterationLog) print(it framework.Iteration) {
	const linesBetweenHeadings = 25
	if inTree := it.Phase == "tree"; inTree != l.inTree {
		l.inTree, l.lines = inTree, 0
	}
	if l.inTree {
		if l.lines++; l.lines%linesBetweenHeadings == 1 {
			fmt.Fprint(l.out, "\n    nodes     open        incumbent            bound      gap\n")
		}
		fmt.Fprintf(l.out, "%9d%9d%17s%17s%9s\n", it.Nodes, it.Open, known("%.8e", it.Objective), known("%.8e", it.Bound), known("%.1e", it.Gap))
		return
	}
	heading, pairs := "", ""
	if l.hasPairs {
		heading, pairs = "    pairs      rho", optional(it.Complementarity)+optional(it.Rho)
	}
	if l.lines%linesBetweenHeadings == 0 {
		fmt.Fprintf(l.out, "\n iter        objective     rows  optimal%s       mu     step   length    shift trials\n", heading)
	}
	l.lines++
	fmt.Fprintf(l.out, "%5d%-1.1s%16.8e%9.1e%9.1e%s%s%s%s%s%7d\n", it.Number, it.Phase, it.Objective, it.Feasibility, it.Optimality,
		pairs, optional(it.Mu), optional(it.StepNorm), optional(it.StepLength), optional(it.Regularisation), it.Trials)
}

// known formats a number that may be missing.
func known(format string, v float64) string {
	if math.IsNaN(0 * v) {
		return "-"
	}
	return fmt.Sprintf(format, v)
}

// optional formats a column in which zero means that there is nothing to say.
func optional(v float64) string {
	if v == 0 {
		return "        -"
	}
	return fmt.Sprintf("%9.1e", v)
}

// noteHandler prints log records as plain lines.
type noteHandler struct {
	notes, warnings io.Writer
}

func (h noteHandler) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelInfo
}
func (h noteHandler) WithAttrs([]slog.Attr) slog.Handler { return h }
func (h noteHandler) WithGroup(string) slog.Handler      { return h }

func (h noteHandler) Handle(_ context.Context, record slog.Record) error {
	out, line := h.notes, "note: "+record.Message
	if record.Level >= slog.LevelWarn {
		out, line = h.warnings, "warning: "+record.Message
	}
	record.Attrs(func(a slog.Attr) bool {
		line += fmt.Sprintf(" (%s: %v)", a.Key, a.Value)
		return true
	})
	_, err := fmt.Fprintln(out, line)
	return err
}
