package main

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"
	"time"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study/inspect"
)

// mostListed is how many variables, and how many rows, a summary shows.
const mostListed = 20

func writeSummary(out io.Writer, r *framework.Result) error {
	table, c := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0), r.Counters
	fmt.Fprintf(table, "\nstatus\t%s: %s\n", r.Status, r.Message)
	fmt.Fprintf(table, "objective\t%.12g\n", r.Objective)
	if reach := describeOptimum(r); reach != "" {
		fmt.Fprintf(table, "optimum\t%s\n", reach)
	}
	fmt.Fprintf(table, "stationarity\t%s\n", inspect.Stationarity(r))
	inspect.Residuals(table, r)
	fmt.Fprintf(table, "work\t%s and %s in %v\n", counted(c.Iterations, "iteration"), counted(c.Factorisations, "factorisation"), r.Elapsed.Round(10*time.Microsecond))
	fmt.Fprintf(table, "counters\tNIT %d, NFV %d, NFG %d, NCG %d, NRS %d\n", c.Iterations, c.Values, c.Gradients, c.LinearIterations, c.Restarts)
	if c.Unpredicted > 0 {
		fmt.Fprintf(table, "predictor\tthe barrier rule went without one in %s\n", counted(c.Unpredicted, "iteration"))
	}

	list := func(heading string, count int, line func(k int)) {
		if count > 0 {
			fmt.Fprintf(table, "\n%s\n", heading)
		}
		for k := range min(count, mostListed) {
			line(k)
		}
		if count > mostListed {
			fmt.Fprintf(table, "and %d more; --json gives them all\n", count-mostListed)
		}
	}
	if c := r.Conflict; c != nil {
		lines, heading := c.Describe(r.Structure), "these cannot all hold"
		if !c.Proved {
			heading += " near this point"
		}
		if c.Minimal {
			heading += ", and without any one of them the rest can:"
		} else {
			heading += "; the list may not be minimal, and a larger conflict_work may shorten it:"
		}
		list(heading, len(lines), func(k int) {
			fmt.Fprintf(table, "  %s  %s\n", map[bool]string{true: "row  ", false: "bound"}[k < len(c.Rows)], lines[k])
		})
	}
	list("variable\tvalue\tbound dual", len(r.X), func(j int) {
		fmt.Fprintf(table, "%s\t% .9g\t% .6g\n", r.Structure.VariableName(j), r.X[j], r.BoundDuals[j])
	})
	list("row\tdual", len(r.Duals), func(i int) { fmt.Fprintf(table, "%s\t% .6g\n", r.Structure.RowName(i), r.Duals[i]) })
	return table.Flush()
}

// describeOptimum says whether a better point may exist, and how to look for one.
func describeOptimum(r *framework.Result) string {
	switch {
	case r.Structure.Degree == framework.Constant || r.Relaxed > 0:
		return ""
	case r.Global:
		return "global: no feasible point is better"
	case !math.IsInf(r.Gap, 0):
		return fmt.Sprintf("not proved: no feasible point is better than %.9g, a gap of %.3g%%; --set method=branch searches to the end, given time", r.Bound, 100*r.Gap)
	case !r.Status.Success():
		return ""
	case len(r.Structure.Pairs) > 0:
		return "local: --set method=branch searches further for a better one"
	}
	return "local: if the model is not convex, --set starts=20 may find a better one"
}
