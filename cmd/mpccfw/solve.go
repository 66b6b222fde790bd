package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/read/ampl"
	"github.com/mpccfw/mpccfw/internal/study/record"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

type solveFlags struct {
	configFlags
	asJSON, quiet, profiled bool
	start, csv              string
	log                     logStyle
	tracer                  record.Tracer
}

func solveCommand(registry *framework.Registry) *cobra.Command {
	f := &solveFlags{log: "auto"}
	cmd := &cobra.Command{
		Use:   "solve MODEL [DATA]...",
		Short: "Solve a model",
		Long: `Solve a model.

The exit code is 0 if it is solved or acceptable, 1 for any other status, and 2
for bad input or lost output. Ctrl-C stops the solve and reports the best point so far.`,
		Example: "  mpccfw solve examples/models/toll.mod --set tolerance=1e-10 --json",
		Args:    needs("a model"),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := f.configure(cmd.Context(), registry, args)
			for _, output := range []string{f.csv, f.tracer.Path} {
				if err == nil && output != "" {
					err = textfile.MayWrite(output, args)
				}
			}
			if err != nil {
				return err
			}
			return f.run(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), args, config)
		},
	}
	f.addTo(cmd, registry)
	f.log.addTo(cmd)
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print the result as one JSON object, and nothing else")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "short for --log none")
	cmd.Flags().BoolVar(&f.profiled, "profile", false, "show where the time went, on standard error")
	cmd.Flags().StringVar(&f.start, "start", "", "start warm from the answer in `FILE`: a .sol, or the output of --json")
	cmd.Flags().StringVar(&f.csv, "csv", "", "write every variable and row to `FILE`, with its value, bounds and dual")
	cmd.Flags().StringVar(&f.tracer.Path, "trace", "", "store the iterations in `FILE`, for mpccfw report")
	return cmd
}

func (f *solveFlags) run(ctx context.Context, out, errOut io.Writer, files []string, config *framework.Config) error {
	if f.asJSON || f.quiet {
		f.log = "none"
	}
	log := f.log.watcher(out, errOut)
	watchers := []framework.Watcher{log.Watcher}
	if f.tracer.Model = files[0]; f.tracer.Path != "" {
		watchers = append(watchers, f.tracer.Watcher())
	}
	var times profile
	if f.profiled {
		watchers = append(watchers, times.watcher())
	}
	result, err := solveFrom(ctx, f.start, files, config, errOut, watchers)
	if log.end(); err != nil {
		return err
	}
	if f.asJSON {
		err = json.NewEncoder(out).Encode(record.NewSolution(result, config))
	} else if err = writeSummary(out, result); len(result.X) > 0 && valueOf[string](config, "problem.name") == "ampl" && ctx.Err() == nil {
		host := scriptHost(&afterBlankLine{out: out}, errOut)
		if err := ampl.Conclude(ctx, files, valueOf[string](config, paramsKey), result, host); err != nil {
			host.Warn("what follows the solve was not all printed: " + err.Error())
		}
	}
	if f.csv != "" && len(result.X) > 0 {
		err = errors.Join(err, textfile.Write([]textfile.File{{Path: f.csv, Data: record.CSV(result)}}, files))
	}
	if f.profiled {
		err = errors.Join(err, times.write(errOut, result))
	}
	if err = errors.Join(err, f.tracer.Close()); err == nil && !result.Status.Success() {
		return errReported
	}
	return err
}

// afterBlankLine sets whatever is written apart from what came before.
type afterBlankLine struct {
	out      io.Writer
	hasBegun bool
}

func (w *afterBlankLine) Write(text []byte) (int, error) {
	if !w.hasBegun {
		fmt.Fprintln(w.out)
	}
	w.hasBegun = true
	return w.out.Write(text)
}

// solveFrom solves the model in files from the answer stored at start, or from its own start point if that is "".
func solveFrom(ctx context.Context, start string, files []string, config *framework.Config, warnings io.Writer, watchers []framework.Watcher) (result *framework.Result, err error) {
	if start == "" {
		return framework.SolveModel(ctx, files[0], files[1:], config, watchers...)
	}
	ctx, cancel := limited(ctx, config)
	defer cancel()
	err = config.WithSource(ctx, func(source framework.Source) error {
		problem, err := source.Open(files[0], files[1:])
		if err != nil {
			return err
		}
		from, err := readAnswer(start, problem.Structure(), warnings)
		if err != nil {
			return err
		}
		if s := problem.Structure(); len(from.X) != s.Variables() || from.Duals != nil && len(from.Duals) != s.Rows() {
			return fmt.Errorf("%s: the answer has %d values and %d duals, and %s has %d variables and %d rows",
				start, len(from.X), len(from.Duals), files[0], s.Variables(), s.Rows())
		} else if s.Rows() == 0 {
			from.Duals = []float64{}
		}
		result, err = framework.Solve(ctx, framework.WarmStart(problem, from.X, from.Duals), config, watchers...)
		return err
	})
	return result, err
}
