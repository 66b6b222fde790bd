package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/reform/unpair"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

func convertCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	var out, pairs string
	var parameter float64
	cmd := &cobra.Command{
		Use: "convert MODEL [DATA]... --out FILE.nl", Short: "Write a model as an .nl file, for other solvers",
		Long: `Write a model as an .nl file, with its names in .row and .col files beside it.

Variables and rows keep their order, so check can judge another solver's .sol
against the model itself.

For a solver without pairs, --pairs writes each product of a pair's sides as a row
that is at most 0 (direct) or at most 1e-8 (scholtes), or adds 1000 times their sum
to the objective (penalty). What that adds comes last.`,
		Example: "  mpccfw convert examples/models/toll.mod --out toll.nl\n  mpccfw convert luksan:pairs-05 --set problem.size=1000 --out lv05.nl",
		Args:    needs("a model"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if nl.Stub(out) == out {
				return errors.New("name the file to write, with its extension: --out FILE.nl")
			}
			treatment, err := unpair.Named(cmp.Or(pairs, "direct"))
			switch isGiven := cmd.Flags().Changed("pairs-parameter"); {
			case err != nil:
				return fmt.Errorf("--pairs: %w", err)
			case isGiven && (treatment.Parameter == 0 || !(parameter > 0) || math.IsInf(parameter, 0)):
				return errors.New("--pairs-parameter takes a positive number, and goes with --pairs scholtes or penalty")
			case isGiven:
				treatment.Parameter = parameter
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
				} else if pairs != "" {
					model = treatment.Apply(model)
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
	cmd.Flags().StringVar(&pairs, "pairs", "", "write the pairs by a `TREATMENT`: "+strings.Join(unpair.Names(), ", "))
	cmd.Flags().Float64Var(&parameter, "pairs-parameter", 0, "the bound on each product, or the weight of the penalty, as a `NUMBER`")
	cobra.CheckErr(errors.Join(cmd.MarkFlagFilename("out", "nl"),
		cmd.RegisterFlagCompletionFunc("pairs", cobra.FixedCompletions(unpair.Names(), cobra.ShellCompDirectiveNoFileComp))))
	return cmd
}
