package main

import (
	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
)

func solveCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	var asJSON, quiet bool
	cmd := &cobra.Command{
		Use:   "solve MODEL [DATA]...",
		Short: "Solve a model",
		Long: `Solve a model.

The exit code is 0 if it is solved or acceptable, 1 for any other status, and 2
for bad input. Ctrl-C stops the solve and reports the best point so far.`,
		Example: "  mpccfw solve examples/models/toll.nl --set tolerance=1e-10 --json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := registry.Configure(cmd.Context(), flags.layers(args...)...)
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			watcher := newWatcher(out, cmd.ErrOrStderr(), !asJSON && !quiet)
			result, err := framework.SolveModel(cmd.Context(), args[0], args[1:], config, watcher)
			if err != nil {
				return err
			}
			if asJSON {
				err = writeJSON(out, result, config)
			} else {
				err = writeSummary(out, result)
			}
			if err == nil && !result.Status.Success() {
				return errReported
			}
			return err
		},
	}
	flags.addTo(cmd, registry)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as one JSON object, and nothing else")
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "leave out the iteration log")
	return cmd
}
