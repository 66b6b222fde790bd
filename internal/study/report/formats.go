package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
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

var latexEscapes = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': "{[}", ']': "{]}", '*': "{*}", // after \\, these would be its arguments
	'†': `$^\dagger$`, '–': "--", '—': "---", '‘': "`", '’': "'", '“': "``", '”': "''", '…': `\ldots{}`,
}

// latexSymbols has for each character of a text what it is in mathematics.
var latexSymbols = [...][2]string{
	{"αβγδεζηθικλμνξοπρςστυφχψω", `\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`},
	{"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ", `A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma T \Upsilon \Phi X \Psi \Omega`},
	{"µϵϑϕϱℓ×±−≤≥≠≈∞→⟂⊥‖∇·", `\mu \epsilon \vartheta \phi \varrho \ell \times \pm - \leq \geq \neq \approx \infty \to \perp \perp \| \nabla \cdot`},
	{"⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉", `^0 ^1 ^2 ^3 ^4 ^5 ^6 ^7 ^8 ^9 ^- _0 _1 _2 _3 _4 _5 _6 _7 _8 _9`},
}

// toLaTeX gives a character that plain pdfLaTeX cannot set by its number, so that a table always compiles.
func toLaTeX(text string) string {
	const accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĎďĚěĞğıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž"
	var out strings.Builder
	for _, r := range plain(text) {
		escaped, isSpecial := latexEscapes[r]
		if !isSpecial && (r <= unicode.MaxASCII || strings.ContainsRune(accented, r)) {
			out.WriteRune(r)
			continue
		}
		for _, symbols := range latexSymbols {
			if k := slices.Index([]rune(symbols[0]), r); k >= 0 {
				escaped = "$" + strings.Fields(symbols[1])[k] + "$"
			}
		}
		out.WriteString(cmp.Or(escaped, fmt.Sprintf("{[}%U{]}", r)))
	}
	return out.String()
}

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
		fields[k] = toLaTeX(column)
	}
	fmt.Fprintf(&out, "%% Needs \\usepackage{booktabs}.\n\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n\\midrule\n", align, strings.Join(fields, " & "))
	for _, row := range t.Rows {
		for k, e := range row {
			if fields[k] = toLaTeX(e.Text); e.Mark == "strong" {
				fields[k] = `\textbf{` + fields[k] + "}"
			}
		}
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(fields, " & "))
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n")
	return out.Bytes()
}
