package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A table is made once, and written as HTML, text, CSV and LaTeX.
type table struct {
	Name    string // of its files
	Columns []string
	hints   []string // what abbreviated headings stand for
	Rows    [][]entry
}

// An entry is text, or a number with its display.
type entry struct {
	Text     string
	Value    float64 // sorts a number
	IsNumber bool
	Mark     string // strong, other or failed
	Title    string // more, on hovering
}

func text(s string) entry { return entry{Text: s} }

func number(v float64, format string) entry {
	if math.IsNaN(v) {
		return entry{Text: "–", Value: math.MaxFloat64, IsNumber: true}
	}
	return entry{Text: fmt.Sprintf(format, v), Value: v, IsNumber: true}
}

func whole(n int) entry { return number(float64(n), "%.0f") }

// Key is what the page sorts by.
func (e entry) Key() string { return strconv.FormatFloat(e.Value, 'g', 6, 64) }

func (r *results) ranking() table {
	t := table{Name: "ranking", Columns: []string{"#", "variant", "problems", "solved", "best optimum", "time", "iterations", "evaluations"}}
	if r.transported {
		t.Columns = append(t.Columns, "transport")
	}
	for k, v := range r.ranked {
		row := []entry{whole(k + 1), text(v.name), whole(v.attempted), whole(v.solved), whole(v.best)}
		for m := range metrics {
			row = append(row, number(v.typical(m), "%.2f×"))
		}
		if r.transported {
			row = append(row, number(100*v.transportShare(), "%.0f%%"))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func effectsTable(effects []effect) table {
	t := table{Name: "effects", Columns: []string{"key", "from", "to", "solved, points", "95%", "time", "95%", "iterations", "95%", "compared"}}
	percent := func(v float64) float64 { return 100 * v }
	for _, e := range effects {
		row := []entry{text(e.key), text(e.from), text(e.to)}
		row = append(row, e.solved.entries(percent, "%+.0f", "")...)
		row = append(row, e.time.entries(math.Exp, "%.2f", "×")...)
		row = append(row, e.steps.entries(math.Exp, "%.2f", "×")...)
		t.Rows = append(t.Rows, append(row, whole(e.time.problems)))
	}
	return t
}

func (e estimate) entries(scale func(float64) float64, format, unit string) []entry {
	if e.problems == 0 {
		return []entry{number(math.NaN(), ""), text("")}
	}
	mean := number(scale(e.mean), format+unit)
	if e.isClear() {
		mean.Mark = "strong"
	}
	return []entry{mean, text(fmt.Sprintf("["+format+", "+format+"]", scale(e.low), scale(e.high)))}
}

// grid has a column for each variant, in the order of the ranking.
func (r *results) grid(m metric, heading func(rank int, v *variant) string) table {
	t := table{Name: metricNames[m], Columns: []string{"problem"}, hints: []string{""}}
	for k, v := range r.ranked {
		t.Columns, t.hints = append(t.Columns, heading(k+1, v)), append(t.hints, v.name)
	}
	for p, name := range r.problems {
		row, cheapest := []entry{text(name)}, math.Inf(1)
		for _, v := range r.ranked {
			if c := &v.cells[p]; c.best && c.cost[m] < cheapest {
				cheapest = c.cost[m]
			}
		}
		for _, v := range r.ranked {
			row = append(row, v.cells[p].entry(m, cheapest))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (c *cell) entry(m metric, cheapest float64) entry {
	if len(c.rows) == 0 {
		return number(math.NaN(), "")
	}
	if failure := c.failure(); failure != nil {
		return entry{Text: string(failure.Status), Value: math.MaxFloat64, Mark: "failed"}
	}
	e := number(c.cost[m], [metrics]string{"%.3g", "%.0f", "%.0f"}[m])
	if !c.best {
		e.Text, e.Mark, e.Title = e.Text+"†", "other", fmt.Sprintf("objective %.8g", float64(c.rows[0].Objective))
	} else if c.cost[m] == cheapest {
		e.Mark = "strong"
	}
	return e
}

// runsTable is the table of the papers: a line for each variant and problem.
func (r *results) runsTable() table {
	t := table{Name: "runs", Columns: []string{"variant", "problem", "status", "optimum", "objective", "NIT", "NFV", "NFG", "NCG", "NRS", "seconds"}}
	if r.transported {
		t.Columns = append(t.Columns, "of which transport")
	}
	for _, v := range r.variants {
		for p := range v.cells {
			c := &v.cells[p]
			if len(c.rows) == 0 {
				continue
			}
			row, optimum := cmp.Or(c.failure(), c.rows[0]), [...]string{"", "other", "best"}[count(c.solved)+count(c.best)]
			n := row.Counters
			line := []entry{
				text(v.name), text(r.problems[p]), text(string(row.Status)), text(optimum), number(float64(row.Objective), "%.8g"),
				whole(n.Iterations), whole(n.Values), whole(n.Gradients), whole(n.LinearIterations), whole(n.Restarts), number(row.Seconds, "%.3g"),
			}
			if r.transported {
				line = append(line, number(row.TransportSeconds, "%.3g"))
			}
			t.Rows = append(t.Rows, line)
		}
	}
	return t
}

func (r *results) failures() table {
	t := table{Name: "failures", Columns: []string{"problem", "variant", "status", "message", "command"}}
	for p := range r.problems {
		for _, v := range r.ranked {
			if row := v.cells[p].failure(); row != nil {
				t.Rows = append(t.Rows, []entry{text(r.problems[p]), text(v.name), text(string(row.Status)), text(row.Message), text(row.Command)})
			}
		}
	}
	return t
}
