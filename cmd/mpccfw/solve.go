package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study/record"
)

func solveCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	var asJSON, quiet, profiled bool
	var start string
	var tracer record.Tracer
	cmd := &cobra.Command{
		Use:   "solve MODEL [DATA]...",
		Short: "Solve a model",
		Long: `Solve a model.

The exit code is 0 if it is solved or acceptable, 1 for any other status, and 2
for bad input. Ctrl-C stops the solve and reports the best point so far.`,
		Example: "  mpccfw solve examples/models/toll.mod --set tolerance=1e-10 --json",
		Args:    needs("a model"),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := registry.Configure(cmd.Context(), flags.layers(args...)...)
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			watchers := []framework.Watcher{newWatcher(out, cmd.ErrOrStderr(), !asJSON && !quiet)}
			if tracer.Model = args[0]; tracer.Path != "" {
				if err := tracer.Check(args); err != nil {
					return err
				}
				watchers = append(watchers, tracer.Watcher())
			}
			var times profile
			if profiled {
				watchers = append(watchers, times.watcher())
			}
			result, err := solveFrom(cmd.Context(), start, args, config, watchers)
			if err != nil {
				return err
			}
			if asJSON {
				err = json.NewEncoder(out).Encode(record.NewSolution(result, config))
			} else {
				err = writeSummary(out, result)
			}
			if profiled {
				err = errors.Join(err, times.write(cmd.ErrOrStderr(), result))
			}
			if err = errors.Join(err, tracer.Close()); err == nil && !result.Status.Success() {
				return errReported
			}
			return err
		},
	}
	flags.addTo(cmd, registry)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as one JSON object, and nothing else")
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "leave out the iteration log")
	cmd.Flags().BoolVar(&profiled, "profile", false, "show where the time went, on standard error")
	cmd.Flags().StringVar(&start, "start", "", "start warm from the answer in `FILE`: a .sol, or the output of --json")
	cmd.Flags().StringVar(&tracer.Path, "trace", "", "store the iterations in `FILE`, for mpccfw report")
	return cmd
}

// solveFrom solves the model in files from the answer stored at start, or from its own start point if that is "".
func solveFrom(ctx context.Context, start string, files []string, config *framework.Config, watchers []framework.Watcher) (result *framework.Result, err error) {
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
		from, err := readAnswer(start, problem.Structure())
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
