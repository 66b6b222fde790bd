package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/study/record"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// A series is something that each step of a trace has.
type series struct {
	label string
	of    func(record.Step) record.Number
}

var (
	barrierParameter = series{"μ", func(s record.Step) record.Number { return s.Mu }}
	pairParameter    = series{"ρ", func(s record.Step) record.Number { return s.Rho }}
)

// Convergence plots each trace in files beside it, and several also in one figure. It returns the paths of the pages.
func Convergence(paths []string, o Options, summary io.Writer) (pages []string, _ error) {
	var stems, names []string
	for _, path := range paths {
		stems = append(stems, strings.TrimSuffix(path, filepath.Ext(path)))
		names = append(names, filepath.Base(stems[len(stems)-1]))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) { // only their folders tell them apart
		names = slices.Clone(stems)
	}
	chosen, err := o.choose(names)
	if err != nil {
		return nil, err
	}
	var files []textfile.File
	add := func(stem, title string, traces []record.Trace, figures ...figure) {
		note := ""
		if slices.ContainsFunc(traces, func(t record.Trace) bool { return len(attemptStarts(t)) > 0 }) {
			note = "A vertical line marks the start of another attempt."
		}
		html, _ := page{Title: title, Overview: note, Figures: []shownFigure{show(figures...)}, Legend: legend(figures[0])}.render() // a buffer takes everything
		files, pages = append(append(files, textfile.File{Path: stem + ".html", Data: html}), drawingFiles(stem, forPaper(o.width(), note, figures...))...), append(pages, stem+".html")
	}
	var traces []record.Trace
	for _, c := range chosen {
		trace, err := record.ReadTrace(paths[c.place])
		if err != nil {
			return nil, err
		}
		last, stem := trace.Steps[len(trace.Steps)-1], stems[c.place]
		fmt.Fprintf(summary, "%s: %d iterations, to the objective %.9g\n", plain(trace.Model), last.Number, float64(last.Objective))
		if traces = append(traces, trace); o.Out != "" {
			stem = filepath.Join(o.Out, strings.ReplaceAll(filepath.ToSlash(names[c.place]), "/", "-"))
		}
		add(stem+"-convergence", "Convergence on "+trace.Model, []record.Trace{trace}, convergence(trace))
	}
	if len(traces) > 1 {
		add(filepath.Join(cmp.Or(o.Out, filepath.Dir(paths[0])), "convergence"), "Convergence", traces, overlay(traces, chosen)...)
	}
	if o.Out != "" {
		if err := os.MkdirAll(o.Out, 0o777); err != nil {
			return nil, err
		}
	}
	return pages, textfile.Write(files, paths)
}

// convergence shows all the series of one trace.
func convergence(trace record.Trace) figure {
	var curves []curve
	for style, s := range []series{
		{"feasibility of the rows", func(s record.Step) record.Number { return s.Feasibility }},
		{"optimality", func(s record.Step) record.Number { return s.Optimality }},
		{"complementarity of the pairs", func(s record.Step) record.Number { return s.Complementarity }},
		{"μ, the barrier parameter", barrierParameter.of},
		{"ρ, the weight or the relaxation of the pairs", pairParameter.of},
	} {
		if c := s.curve(trace, style); len(c.line) > 0 {
			curves = append(curves, c)
		}
	}
	if len(curves) > 0 {
		curves[0].starts = attemptStarts(trace)
	}
	return logarithmic("scaled value", curves, trace)
}

// overlay has a panel for the error, for μ and for ρ, with a curve for each trace.
func overlay(traces []record.Trace, chosen []choice) (panels []figure) {
	const height = 110
	largest := series{"largest error", func(s record.Step) record.Number { return max(s.Feasibility, s.Optimality, s.Complementarity) }}
	for k, s := range []series{largest, barrierParameter, pairParameter} {
		var curves []curve
		for at, trace := range traces {
			c := s.curve(trace, chosen[at].place)
			c.label, c.starts = chosen[at].label, attemptStarts(trace)
			curves = append(curves, c)
		}
		if k == 0 || slices.ContainsFunc(curves, func(c curve) bool { return len(c.line) > 0 }) {
			f := logarithmic(s.label, curves, traces...)
			f.height, f.x.label, f.y.most = height, "", 5
			panels = append(panels, f)
		}
	}
	panels[0].height, panels[len(panels)-1].x.label = 1.4*height, "iteration"
	return panels
}

// attemptStarts leaves out the first, and the search of a tree, which has no curve.
func attemptStarts(trace record.Trace) (starts []float64) {
	for _, step := range trace.Steps[1:] {
		if step.Attempt != "" && step.Phase != "tree" {
			starts = append(starts, float64(step.Number))
		}
	}
	return starts
}

// curve has decimal logarithms. What has no finite one leaves a gap.
func (s series) curve(trace record.Trace, style int) curve {
	const markers, least, most = 5, -17, 30
	c := curve{label: s.label, style: style}
	for _, step := range trace.Steps {
		if v := float64(s.of(step)); v > 0 && !math.IsInf(v, 0) {
			c.line = append(c.line, point{X: float64(step.Number), Y: min(max(math.Log10(v), least), most)})
		} else if last := len(c.line) - 1; last >= 0 && !math.IsNaN(c.line[last].Y) {
			c.line = append(c.line, point{Y: math.NaN()})
		}
	}
	apart := max(1, len(c.line)/markers)
	for k := apart * (1 + 2*style%5) / 6; k < len(c.line); k += apart { // staggered, so that curves that coincide still show
		if !math.IsNaN(c.line[k].Y) {
			c.markers = append(c.markers, c.line[k])
		}
	}
	return c
}

func logarithmic(label string, curves []curve, traces ...record.Trace) figure {
	low, high, last := -1.0, 0.0, 1.0
	for _, c := range curves {
		for _, p := range c.line {
			if !math.IsNaN(p.Y) {
				low, high = min(low, p.Y), max(high, p.Y)
			}
		}
	}
	for _, trace := range traces {
		for _, step := range trace.Steps {
			if step.Phase != "tree" {
				last = max(last, float64(step.Number))
			}
		}
	}
	return figure{
		x:      axis{"iteration", 0, last, func(k float64) string { return fmt.Sprint(k) }, 6},
		y:      axis{label, math.Floor(low), math.Ceil(high), func(k float64) string { return fmt.Sprintf("1e%d", int(k)) }, 8},
		curves: curves,
	}
}
