// Package report turns the results of a study into a page, tables and figures.
package report

import (
	"bytes"
	"cmp"
	_ "embed" // for the page
	"errors"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/mpccfw/mpccfw/internal/study"
	"github.com/mpccfw/mpccfw/internal/study/report/drawing"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

const (
	mostStyledOnPage = 5  // curves that can be followed at a glance
	mostInFigure     = 30 // curves in a file's legend
	mostFailures     = 300
)

// Study writes the report into a folder of results, and a summary to a terminal. It returns the path of the page.
func Study(folder string, o Options, summary io.Writer) (string, error) {
	r, err := load(folder, o)
	if err != nil {
		return "", err
	}
	ranking, effects, failures := r.ranking(), effectsTable(r.effects()), r.failures()
	tables := []table{ranking, effects, failures, r.runsTable()}
	for m := range metrics {
		tables = append(tables, r.grid(m, func(_ int, v *variant) string { return v.name }))
	}
	out := cmp.Or(o.Out, folder)
	html, err := r.page(ranking, effects, failures).render()
	path := filepath.Join(out, "report.html")
	files := []textfile.File{{Path: path, Data: html}}
	for _, t := range tables {
		stem := filepath.Join(out, "tables", t.Name)
		files = append(files, textfile.File{Path: stem + ".csv", Data: t.csv()}, textfile.File{Path: stem + ".tex", Data: t.latex()})
	}
	for m := range metrics {
		f := r.profile(m, r.highlighted(mostInFigure))
		f.curves = slices.DeleteFunc(f.curves, func(c curve) bool { return c.style == background })
		files = append(files, drawingFiles(filepath.Join(out, "figures", f.name), forPaper(o.width(), "", f))...)
	}
	if err = errors.Join(err, os.MkdirAll(filepath.Join(out, "tables"), 0o777), os.MkdirAll(filepath.Join(out, "figures"), 0o777)); err == nil {
		err = textfile.Write(files, nil)
	}
	if err != nil {
		return "", err
	}

	fmt.Fprintf(summary, "%s\n%s\n", r.overview(), strings.Join(append(r.warnings(), ""), "\n"))
	if note := r.transportNote(); note != "" {
		fmt.Fprintln(summary, note)
	}
	ranking.writeText(summary)
	if len(effects.Rows) > 0 {
		fmt.Fprintln(summary, "The effect of each change, all else equal (* where the interval excludes no change):")
		effects.writeText(summary)
	}
	for _, skip := range r.Skipped {
		fmt.Fprintf(summary, "skipped %s: %s\n", plain(skip.Variant), plain(skip.Reason))
	}
	return path, nil
}

func (r *results) overview() string {
	return fmt.Sprintf("%s on %s, in %s.", english.Plural(len(r.variants), "variant", ""), english.Plural(len(r.problems), "problem", ""), english.Plural(r.runs, "run", ""))
}

//go:embed page.html
var pageSource string

// A page leaves out the sections for which it has nothing.
type page struct {
	Title, Overview  string
	Warnings         []string
	Ranking, Effects table
	Figures          []shownFigure
	Legend           []legendEntry
	Grids            []table
	Failures         table
	MoreFailures     int
	Skipped          []study.Skip
	WholeProcess     bool
	TransportNote    string
	Builds, Hardware []string
}

type shownFigure struct {
	Label string
	SVG   template.HTML
}

type legendEntry = shownFigure

// show puts no name into the SVG: the page's legend is HTML, which can wrap.
func show(figures ...figure) shownFigure {
	return shownFigure{figures[0].y.label + " against " + figures[len(figures)-1].x.label, template.HTML(stack(pageWidth, figures...).SVG())}
}

func legend(f figure) (entries []legendEntry) {
	for k, c := range f.curves {
		sample := drawing.Drawing{Width: sampleWidth, Height: legendLine}
		c.drawSample(&sample, point{})
		if c.style == background {
			return append(entries, legendEntry{fmt.Sprintf("the other %d; the files in figures/ name them", len(f.curves)-k), template.HTML(sample.SVG())})
		}
		entries = append(entries, legendEntry{c.label, template.HTML(sample.SVG())})
	}
	return entries
}

func (r *results) page(ranking, effects, failures table) page {
	p := page{
		Title: cmp.Or(r.Study, "Study"), Overview: r.overview(), Warnings: r.warnings(), Ranking: ranking, Effects: effects,
		Failures: failures, Skipped: r.Skipped, WholeProcess: r.wholeProcess, TransportNote: r.transportNote(), Builds: r.builds, Hardware: r.hardware,
	}
	if extra := len(failures.Rows) - mostFailures; extra > 0 {
		p.Failures.Rows, p.MoreFailures = failures.Rows[:mostFailures], extra
	}
	highlighted := r.highlighted(mostStyledOnPage)
	p.Legend = legend(r.profile(seconds, highlighted))
	heading := func(_ int, v *variant) string { return v.name }
	if len(r.ranked) > 4 {
		heading = func(rank int, _ *variant) string { return "#" + strconv.Itoa(rank) }
	}
	for m := range metrics {
		p.Figures = append(p.Figures, show(r.profile(m, highlighted)))
	}
	p.Grids = []table{r.grid(seconds, heading), r.grid(iterations, heading)}
	return p
}

// Body writes the rows itself, since a template is too slow for a hundred thousand cells.
func (t table) Body() template.HTML {
	var out strings.Builder
	escape := template.HTMLEscapeString
	for _, row := range t.Rows {
		out.WriteString("<tr>")
		for _, e := range row {
			switch {
			case !e.IsNumber && e.Mark == "":
				out.WriteString(`<td class="text">`)
			case e.Title != "":
				fmt.Fprintf(&out, `<td data-key="%s" class="%s" title="%s">`, e.Key(), e.Mark, escape(e.Title))
			default:
				fmt.Fprintf(&out, `<td data-key="%s" class="%s">`, e.Key(), e.Mark)
			}
			out.WriteString(escape(e.Text))
		}
		out.WriteString("\n")
	}
	return template.HTML(out.String())
}

// Hint returns what to show on hovering over a heading.
func (t table) Hint(column int) string {
	if column < len(t.hints) {
		return t.hints[column]
	}
	return ""
}

// IsText reports whether a column holds names, and not numbers.
func (t table) IsText(column int) bool {
	return len(t.Rows) > 0 && !t.Rows[0][column].IsNumber && t.Rows[0][column].Mark == ""
}

func (p page) render() ([]byte, error) {
	var out bytes.Buffer
	err := template.Must(template.New("page").Parse(pageSource)).Execute(&out, p)
	return out.Bytes(), err
}
