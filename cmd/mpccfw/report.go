package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/internal/study/report"
)

func reportCommand() *cobra.Command {
	var o report.Options
	var width string
	cmd := &cobra.Command{
		Use:   "report {DIR | TRACE}...",
		Short: "Turn a study's results into a report, or traces into a convergence plot",
		Long: `Turn a study's results into a report, or traces into a convergence plot.

For a folder from bench it writes DIR/report.html, DIR/tables and DIR/figures.
For a file from solve --trace it writes the plot beside it, as HTML, SVG and PDF.
Several traces are also overlaid, in convergence.html, .svg and .pdf.`,
		Example: `  mpccfw report out --variant 'barrier=adaptive=Adaptive μ' --variant ipopt=Ipopt --width 8.5cm --out paper`,
		Args:    needs("a study's folder or a trace"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if o.Width, err = points(width); err != nil {
				return err
			}
			var folders, traces []string
			for _, path := range args {
				if info, err := os.Stat(path); err == nil && info.IsDir() {
					folders = append(folders, path)
				} else {
					traces = append(traces, path)
				}
			}
			if o.Out != "" && len(folders) > 1 {
				return errors.New("--out takes the report of one study")
			}
			out := cmd.OutOrStdout()
			for _, folder := range folders {
				page, err := report.Study(folder, o, out)
				if err != nil {
					return err
				}
				fmt.Fprintln(out, "Wrote", page)
			}
			if len(traces) == 0 {
				return nil
			}
			pages, err := report.Convergence(traces, o, out)
			if err == nil {
				fmt.Fprintln(out, "Wrote", strings.Join(pages, ", "))
			}
			return err
		},
	}
	cmd.Flags().StringArrayVar(&o.Variants, "variant", nil, "show only the variants or traces so named, in this order, each as `NAME[=LABEL]`; may be repeated")
	cmd.Flags().StringVar(&width, "width", "240pt", "the `WIDTH` of the figures' files, in cm, mm, in or pt; the default fits a column")
	cmd.Flags().StringVar(&o.Out, "out", "", "write into `DIR`, and not beside the input")
	return cmd
}

func points(length string) (float64, error) {
	const least, most = 140, 2000
	for unit, each := range map[string]float64{"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "pt": 1} {
		if number, hasUnit := strings.CutSuffix(length, unit); hasUnit {
			if v, err := strconv.ParseFloat(strings.TrimSpace(number), 64); err == nil && least <= v*each && v*each <= most {
				return v * each, nil
			}
		}
	}
	return 0, fmt.Errorf("--width: %q is no length from 5cm to 70cm, such as 8.5cm or 3.4in", length)
}
