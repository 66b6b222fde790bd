package ampl

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// A column is an item of a display, with the text of each of its members.
type column struct {
	heading string
	arity   int
	cells   *store[string]
}

// display follows AMPL's layout for lists. Neighbouring items with as many subscripts share a table.
func (m *machine) display(items []syntax.Shown) string {
	var out strings.Builder
	var table []column
	afterScalar := false
	flush := func() {
		if len(table) > 0 {
			m.writeTable(&out, table)
		}
		table = nil
	}
	for _, item := range items {
		c, isSet := m.column(item), item.Value.IsSet
		if len(table) > 0 && (isSet || c.arity != table[0].arity) {
			flush()
		}
		isScalar := c.arity == 0 && !isSet
		if afterScalar && !isScalar {
			out.WriteByte('\n')
		}
		if afterScalar = isScalar; !isScalar && !isSet {
			table = append(table, c)
			continue
		}
		for subscripts, text := range c.cells.all {
			if isSet {
				fmt.Fprintf(&out, "set %s :=%s;\n\n", sets.Name(c.heading, subscripts), text)
			} else {
				fmt.Fprintf(&out, "%s = %s\n", c.heading, text)
			}
		}
	}
	if flush(); afterScalar {
		out.WriteByte('\n')
	}
	return out.String()
}

func (m *machine) column(item syntax.Shown) column {
	c, e, suffix := column{heading: item.Heading}, item.Value, ""
	if e.Op == syntax.Suffix {
		e, suffix = e.Args[0], e.Name
	}
	if e.Op == syntax.Ref && len(e.Args) < e.Decl.Arity() {
		whole := m.entity(e.Decl)
		c.arity = whole.Arity()
		for subscripts := range m.instances(whole) {
			_, isGiven := whole.given.get(subscripts)
			if suffix != "" {
				c.cells = c.cells.with(subscripts, m.show(fact{atom: m.suffix(whole, subscripts, suffix, e.Pos)}, e.Pos))
			} else if isGiven || whole.Kind >= syntax.Var || whole.fallback != nil || whole.Value != nil || whole.Default != nil {
				c.cells = c.cells.with(subscripts, m.show(m.fact(whole, subscripts, e.Pos), e.Pos))
			}
		}
		return c
	}
	if item.Over == nil {
		if item.Value.Op == syntax.Ref && len(e.Args) > 0 { // so that a loop shows which member it is at
			subscripts := m.tuple(e.Args)
			c.heading = sets.Name(e.Decl.Name, subscripts)
			m.pop(subscripts)
		}
		return column{c.heading, 0, c.cells.with(nil, m.show(m.evaluate(item.Value), e.Pos))}
	}
	c.arity = len(item.Over.Slots)
	m.all(item.Over, func() {
		member := m.current(item.Over)
		c.cells = c.cells.with(member, m.show(m.evaluate(item.Value), e.Pos))
		m.pop(member)
	})
	return c
}

func (m *machine) writeTable(out *strings.Builder, table []column) {
	aligned, arity := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), table[0].arity
	switch {
	case len(table) > 1:
		fmt.Fprint(aligned, ":", strings.Repeat("\t", arity))
		for _, c := range table {
			fmt.Fprint(aligned, c.heading, "\t")
		}
		fmt.Fprintln(aligned, ":=")
	case arity == 1:
		fmt.Fprintf(out, "%s [*] :=\n", table[0].heading)
	default:
		fmt.Fprintf(out, "%s :=\n", table[0].heading)
	}
	var seen *store[bool]
	omitsZeros := m.optionNumber("omit_zero_rows") != 0
	for _, c := range table {
		for subscripts := range c.cells.all {
			if _, isDone := seen.get(subscripts); isDone {
				continue
			}
			row := allBare(subscripts)
			for _, each := range table {
				cell, _ := each.cells.get(subscripts)
				row = append(row, cmp.Or(cell, "."))
			}
			if seen = seen.with(subscripts, true); !omitsZeros || slices.ContainsFunc(row[arity:], func(cell string) bool { return cell != "0" && cell != "." }) {
				fmt.Fprintln(aligned, strings.Join(row, "\t"))
			}
		}
	}
	aligned.Flush()
	out.WriteString(";\n\n")
}

// show writes a value, or each member of a set after a blank.
func (m *machine) show(f fact, at syntax.Pos) string {
	if f.set != nil {
		var members strings.Builder
		m.visit(f.set, at, func(member []sets.Atom) bool {
			if len(member) == 1 {
				members.WriteString(" " + bare(member[0]))
			} else {
				members.WriteString(" (" + strings.Join(allBare(member), ",") + ")")
			}
			return true
		})
		return members.String()
	}
	v, isNumber := f.atom.Number()
	digits := int(min(m.optionNumber("display_precision"), 17))
	switch places, rounds := m.option("display_round").Number(); {
	case !isNumber || math.IsInf(v, 0):
		return bare(f.atom)
	case math.Abs(v) < m.optionNumber("display_eps") || v == 0:
		return "0"
	case rounds:
		return strconv.FormatFloat(v, 'f', int(min(max(places, 0), 30)), 64)
	case digits <= 0:
		return f.atom.String()
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// bare quotes a string only if data would need that.
func bare(a sets.Atom) string {
	text := a.Text()
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.+-", r)
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil || text == "" || strings.ContainsFunc(text, isOdd) {
		return a.String()
	}
	return text
}

func allBare(atoms []sets.Atom) (texts []string) {
	for _, a := range atoms {
		texts = append(texts, bare(a))
	}
	return texts
}
