package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study/inspect"
)

func checkModelCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	cmd := &cobra.Command{
		Use: "check MODEL [DATA]... [SOLUTION]", Short: "Describe a model, and check any solver's answer to it",
		Long: `Describe a model and test its derivatives. Given a .sol file from any solver, or
the output of solve --json, also check that answer and say what kind of point it is.

The exit code is 1 if the derivatives or the answer fail.`,
		Args: needs("a model"),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := flags.configure(cmd.Context(), registry, args)
			if err != nil {
				return err
			}
			data, answer := splitAnswer(args)
			out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 3, ' ', 0)
			defer out.Flush()
			ctx, cancel := limited(cmd.Context(), config)
			defer cancel()
			return config.WithSource(ctx, func(source framework.Source) error {
				problem, err := source.Open(args[0], data)
				if err != nil {
					return err
				}
				sound, err := inspect.Model(out, problem)
				if err == nil && answer != "" {
					err = checkAnswer(ctx, out, cmd.ErrOrStderr(), problem, answer, config)
				}
				if err == nil && !sound {
					return errReported
				}
				return err
			})
		},
	}
	flags.addTo(cmd, registry)
	return cmd
}

// splitAnswer tells a last argument that is an answer from one that is data. An .nl model has no data.
func splitAnswer(args []string) (data []string, answer string) {
	if last := len(args) - 1; last > 0 && (hasExtension(args[last], "sol", "json") || hasExtension(args[0], "nl")) {
		return args[1:last], args[last]
	}
	return args[1:], ""
}

func checkAnswer(ctx context.Context, out, warnings io.Writer, problem framework.Problem, path string, config *framework.Config) error {
	given, err := readAnswer(path, problem.Structure(), warnings)
	if err != nil {
		return err
	} else if len(given.lacking) > 0 {
		return fmt.Errorf("%s: it cannot be checked without a value for each variable", path)
	}
	answer := given.Answer
	if answer.X == nil {
		answer.X = []float64{}
	}
	result, err := framework.Verify(ctx, problem, answer, config)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	fmt.Fprintf(out, "\nclaim\t%s: %s\n", answer.Status, answer.Message)
	if answer.Duals != nil && result.Stationarity == framework.NotStationary {
		answer.Duals = nil // the point may be better than its duals
		if again, err := framework.Verify(ctx, problem, answer, config); err == nil && again.Stationarity != framework.NotStationary {
			fmt.Fprintln(out, "duals\tthose given do not show optimality, but estimated ones do")
			result = again
		}
	} else if answer.Duals == nil && len(result.Duals) > 0 {
		fmt.Fprintln(out, "duals\testimated, since none are given")
	}
	if err = inspect.Answer(out, problem, result); result.Stationarity == framework.NotStationary {
		return errors.Join(err, errReported)
	}
	return err
}
