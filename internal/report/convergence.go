package report

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/mpccfw/mpccfw/internal/record"
)

// Convergence plots a trace, in files beside it. It returns the path of the page.
func Convergence(path string, summary io.Writer) (string, error) {
	trace, err := record.ReadTrace(path)
	if err != nil {
		return "", err
	}
	f, last := convergence(trace), trace.Steps[len(trace.Steps)-1]
	fmt.Fprintf(summary, "%s: %d iterations, to the objective %.9g\n", plain(trace.Model), last.Number, float64(last.Objective))

	stem := strings.TrimSuffix(path, filepath.Ext(path)) + "-convergence"
	html, err := page{Title: "Convergence on " + trace.Model, Figures: []shownFigure{show(f)}, Legend: legend(f)}.render()
	return stem + ".html", errors.Join(err, os.WriteFile(stem+".html", html, 0o666), f.save(stem))
}

// convergence plots decimal logarithms. A zero, which has none, is left out.
func convergence(trace record.Trace) figure {
	const markers = 6
	f := figure{xLabel: "iteration", yLabel: "scaled error"}
	low, high := -1.0, 0.0
	for style, series := range []struct {
		label string
		of    func(record.Step) record.Number
	}{
		{"feasibility of the rows", func(s record.Step) record.Number { return s.Feasibility }},
		{"optimality", func(s record.Step) record.Number { return s.Optimality }},
		{"complementarity of the pairs", func(s record.Step) record.Number { return s.Complementarity }},
		{"barrier parameter", func(s record.Step) record.Number { return s.Mu }},
	} {
		c := curve{label: series.label, style: style}
		for _, step := range trace.Steps {
			if v := float64(series.of(step)); v > 0 {
				y := max(math.Log10(v), -17)
				c.line, low, high = append(c.line, plotter.XY{X: float64(step.Number), Y: y}), min(low, y), max(high, y)
			}
		}
		for k := 0; k < len(c.line); k += max(1, len(c.line)/markers) {
			c.markers = append(c.markers, c.line[k])
		}
		if len(c.line) > 0 {
			f.curves = append(f.curves, c)
		}
	}
	f.setAxes = func(p *plot.Plot) {
		p.X.Min, p.X.Max = 0, max(1, float64(trace.Steps[len(trace.Steps)-1].Number))
		p.Y.Min, p.Y.Max = math.Floor(low), math.Ceil(high)
		p.X.Tick.Marker = ticks(0, p.X.Max, func(k float64) plot.Tick { return plot.Tick{Value: k, Label: fmt.Sprint(k)} })
		p.Y.Tick.Marker = ticks(p.Y.Min, p.Y.Max, func(k float64) plot.Tick { return plot.Tick{Value: k, Label: fmt.Sprintf("1e%.0f", k+0)} })
	}
	return f
}
