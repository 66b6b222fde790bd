package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/mpccfw/mpccfw/internal/study/record"
)

// Names come from files and studies, so each format keeps them from being anything but text.

func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func (t table) writeText(out io.Writer) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, strings.Join(t.Columns, "\t"))
	for _, row := range t.Rows {
		for _, e := range row {
			if e.Mark == "strong" {
				e.Text += "*"
			}
			fmt.Fprint(w, plain(e.Text), "\t")
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
	w.Flush()
}

func inert(s string) string { return record.Inert(plain(s)) }

// csv gives numbers with all their digits, except those that carry a mark of another optimum.
func (t table) csv() []byte {
	var out bytes.Buffer
	w, fields := csv.NewWriter(&out), make([]string, len(t.Columns))
	for k, column := range t.Columns {
		fields[k] = inert(column)
	}
	_ = w.Write(fields) // a buffer takes everything
	for _, row := range t.Rows {
		for k, e := range row {
			switch {
			case !e.IsNumber || e.Mark == "other":
				fields[k] = inert(e.Text)
			case e.Value == math.MaxFloat64:
				fields[k] = ""
			default:
				fields[k] = strconv.FormatFloat(e.Value, 'g', -1, 64)
			}
		}
		_ = w.Write(fields)
	}
	w.Flush()
	return out.Bytes()
}

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", // after \\, these would be its arguments
	"×", `$\times$`, "†", `$^\dagger$`, "–", "--",
)

func (t table) latex() []byte {
	var out bytes.Buffer
	align, fields := bytes.Repeat([]byte("l"), len(t.Columns)), make([]string, len(t.Columns))
	for _, row := range t.Rows {
		for k, e := range row {
			if e.IsNumber {
				align[k] = 'r'
			}
		}
	}
	for k, column := range t.Columns {
		fields[k] = latexEscapes.Replace(plain(column))
	}
	fmt.Fprintf(&out, "%% Needs \\usepackage{booktabs}.\n\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n\\midrule\n", align, strings.Join(fields, " & "))
	for _, row := range t.Rows {
		for k, e := range row {
			if fields[k] = latexEscapes.Replace(plain(e.Text)); e.Mark == "strong" {
				fields[k] = `\textbf{` + fields[k] + "}"
			}
		}
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(fields, " & "))
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n")
	return out.Bytes()
}
