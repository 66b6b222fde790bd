package ampl

import (
	"io"
	"os"
	"strings"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

// output does a display, print, printf or close.
func (m *machine) output(c *syntax.Command) {
	if c.Verb == "close" {
		m.closeFiles(c)
		return
	}
	write := func(text string) {
		if _, err := io.WriteString(m.destination(c), text); err != nil {
			syntax.Fail(c.Pos, "%v", err)
		}
	}
	if c.Verb == "display" {
		write(m.display(c.Shown))
		return
	}
	m.all(c.Over, func() {
		var values []sets.Atom
		m.items(c.Targets, func(item *syntax.Expr) { values = append(values, m.atom(item)) })
		if c.Verb == "printf" && len(values) > 0 {
			write(m.format(values[0].Text(), values[1:], c.Pos))
			return
		}
		texts := make([]string, len(values))
		for k, v := range values {
			texts[k] = v.Text()
		}
		write(strings.Join(texts, m.optionText("print_separator")) + "\n")
	})
}

// destination opens a file at its first use. As in AMPL, > then empties it, and later adds to it until it is closed.
func (m *machine) destination(c *syntax.Command) io.Writer {
	if c.Value == nil {
		return m.script.Out
	} else if m.script.open == nil {
		m.warn("%s: what this writes to a file is passed over; %s", m.files.Place(c.Pos), useRun)
		return io.Discard
	}
	path, mode := m.atom(c.Value).Text(), os.O_TRUNC
	if m.script.open[path] == nil {
		target, _ := os.Stat(path) // a new file is none of those read
		for _, input := range m.files.Paths() {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
				syntax.Fail(c.Value.Pos, "writing %s would overwrite a file that the script has read", path)
			}
		}
		if c.Appends {
			mode = os.O_APPEND
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
		if err != nil {
			syntax.Fail(c.Value.Pos, "%v", err)
		}
		m.script.open[path] = file
	}
	return m.script.open[path]
}

func (m *machine) closeFiles(c *syntax.Command) {
	for path, file := range m.script.open {
		if c.Value == nil || m.atom(c.Value).Text() == path {
			delete(m.script.open, path)
			if err := file.Close(); err != nil {
				syntax.Fail(c.Pos, "%v", err)
			}
		}
	}
}
