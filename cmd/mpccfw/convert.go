package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

func convertCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	var out string
	cmd := &cobra.Command{
		Use: "convert MODEL [DATA]... --out FILE.nl", Short: "Write a model as an .nl file, for other solvers",
		Long: `Write a model as an .nl file, with its names in .row and .col files beside it.

Variables and rows keep their order, so check can judge another solver's .sol
against the model itself.`,
		Example: "  mpccfw convert examples/models/toll.mod --out toll.nl\n  mpccfw convert luksan:pairs-05 --set problem.size=1000 --out lv05.nl",
		Args:    needs("a model"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if nl.Stub(out) == out {
				return errors.New("name the file to write, with its extension: --out FILE.nl")
			}
			// Expressions do not cross between processes.
			config, err := flags.configure(cmd.Context(), registry, args, framework.Set("transport", "linked"))
			if err != nil {
				return err
			}
			ctx, cancel := limited(cmd.Context(), config)
			defer cancel()
			return config.WithSource(ctx, func(source framework.Source) error {
				model, err := nl.Expressions(source, args[0], args[1:])
				if err != nil {
					return err
				}
				files, err := parallel.Await(ctx, func() ([]textfile.File, error) { return nl.Files(out, model), nil })
				if err != nil {
					return err
				}
				if err := textfile.Write(files, args); err != nil {
					return err
				}
				s := &model.Structure
				if len(s.Integers) > 0 { // the format would have them in another order
					s.Warnings = append(s.Warnings, fmt.Sprintf("%d integer variables are written as continuous", len(s.Integers)))
				}
				for _, warning := range s.Warnings {
					fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
				}
				fmt.Fprintf(cmd.OutOrStdout(), "wrote %s: %d variables, %d rows, %d pairs\n", out, s.Variables(), s.Rows(), len(s.Pairs))
				return nil
			})
		},
	}
	flags.addTo(cmd, registry)
	cmd.Flags().StringVarP(&out, "out", "o", "", "write the model to `FILE`.nl")
	cobra.CheckErr(cmd.MarkFlagFilename("out", "nl"))
	return cmd
}
