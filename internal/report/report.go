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
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/mpccfw/mpccfw/internal/study"
)

const (
	mostStyledOnPage = 5  // curves that can be followed at a glance
	mostInFigure     = 30 // curves in a file's legend
	mostFailures     = 300
)

// Study writes the report into a folder of results, and a summary to a terminal. It returns the path of the page.
func Study(folder string, summary io.Writer) (string, error) {
	r, err := load(folder)
	if err != nil {
		return "", err
	}
	ranking, effects, failures := r.ranking(), effectsTable(r.effects()), r.failures()
	tables := []table{ranking, effects, failures, r.runsTable()}
	for m := range metrics {
		tables = append(tables, r.grid(m, func(_ int, v *variant) string { return v.name }))
	}
	err = errors.Join(os.MkdirAll(filepath.Join(folder, "tables"), 0o777), os.MkdirAll(filepath.Join(folder, "figures"), 0o777))
	for _, t := range tables {
		stem := filepath.Join(folder, "tables", t.Name)
		err = cmp.Or(err, os.WriteFile(stem+".csv", t.csv(), 0o666), os.WriteFile(stem+".tex", t.latex(), 0o666))
	}
	for m := range metrics {
		f := r.profile(m, mostInFigure)
		f.curves = f.curves[:min(len(f.curves), mostInFigure)]
		err = cmp.Or(err, f.save(filepath.Join(folder, "figures", f.name)))
	}
	html, unrendered := r.page(ranking, effects, failures).render()
	path := filepath.Join(folder, "report.html")
	if err = cmp.Or(err, unrendered, os.WriteFile(path, html, 0o666)); err != nil {
		return "", err
	}

	fmt.Fprintf(summary, "%s\n%s\n", r.overview(), strings.Join(append(r.warnings(), ""), "\n"))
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

func (f figure) save(stem string) error {
	svg, pdf, err := f.files()
	if err != nil {
		return err
	}
	return cmp.Or(os.WriteFile(stem+".svg", svg, 0o666), os.WriteFile(stem+".pdf", pdf, 0o666))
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
	Builds, Hardware []string
}

type shownFigure struct {
	Label string
	SVG   template.HTML
}

type legendEntry = shownFigure

func show(f figure) shownFigure {
	return shownFigure{f.yLabel + " against " + f.xLabel, inline(figureWidth, figureHeight, f.draw)}
}

func legend(f figure) (entries []legendEntry) {
	for k, c := range f.curves {
		if c.style < 0 {
			return append(entries, legendEntry{fmt.Sprintf("the other %d; the files in figures/ name them", len(f.curves)-k), inline(sampleWidth, legendLine, c.drawSample)})
		}
		entries = append(entries, legendEntry{c.label, inline(sampleWidth, legendLine, c.drawSample)})
	}
	return entries
}

func (r *results) page(ranking, effects, failures table) page {
	p := page{
		Title: cmp.Or(r.Study, "Study"), Overview: r.overview(), Warnings: r.warnings(), Ranking: ranking, Effects: effects,
		Failures: failures, Skipped: r.Skipped, WholeProcess: r.wholeProcess, Builds: r.builds, Hardware: r.hardware,
	}
	if extra := len(failures.Rows) - mostFailures; extra > 0 {
		p.Failures.Rows, p.MoreFailures = failures.Rows[:mostFailures], extra
	}
	styled := mostStyledOnPage
	if len(r.ranked) == styled+1 {
		styled++
	}
	p.Legend = legend(r.profile(seconds, styled))
	heading := func(_ int, v *variant) string { return v.name }
	if len(r.ranked) > 4 {
		heading = func(rank int, _ *variant) string { return "#" + strconv.Itoa(rank) }
	}
	for m := range metrics {
		p.Figures = append(p.Figures, show(r.profile(m, styled)))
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
