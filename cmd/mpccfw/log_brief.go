package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/mpccfw/mpccfw/framework"
)

// A briefLog has a line for each attempt. On a terminal, one more shows how far the attempt under way has come.
type briefLog struct {
	out, errOut    io.Writer
	redraws, shown bool
	name           string
	began, drawn   time.Time
	first          int // the attempt's first iteration
}

func (l *briefLog) start(s *framework.Structure) {
	fmt.Fprintln(l.out, describeSize(s))
	l.began, l.drawn = time.Now(), time.Now()
}

func (l *briefLog) clear() {
	if l.shown {
		fmt.Fprint(l.out, "\r\x1b[K")
	}
	l.shown = false
}

// Write takes a warning.
func (l *briefLog) Write(text []byte) (int, error) {
	l.clear()
	return l.errOut.Write(text)
}

func (l *briefLog) attempt(a framework.Attempt) {
	if a.Status == "" {
		l.name, l.began, l.first = a.Name, time.Now(), a.Iterations
		return
	}
	l.clear()
	end := string(a.Status)
	if a.Status == framework.Limit || a.Status == framework.Failed {
		end = "no answer"
	} else if a.Status.Success() {
		end += fmt.Sprintf(", objective %.9g", a.Objective)
	}
	fmt.Fprintf(l.out, "%-22s %6d iterations %7.2f s   %s\n", a.Name, a.Iterations-l.first, time.Since(l.began).Seconds(), end)
	l.name, l.first = "", 0
}

func (l *briefLog) progress(it framework.Iteration) {
	const between, width = 100 * time.Millisecond, 79
	if !l.redraws || time.Since(l.drawn) < between {
		return
	}
	line := fmt.Sprintf("iteration %d, objective %s, violation %.1e", it.Number-l.first, known("%.6g", it.Objective), max(it.Feasibility, it.Complementarity))
	if it.Phase == "tree" {
		line = fmt.Sprintf("%d nodes, best %s, bound %s, gap %s", it.Nodes, known("%.7g", it.Objective), known("%.7g", it.Bound), known("%.1e", it.Gap))
	}
	name, _, _ := strings.Cut(cmp.Or(l.name, "solving"), " ")
	fmt.Fprintf(l.out, "\r\x1b[K%.*s", width, name+": "+line)
	l.shown, l.drawn = true, time.Now()
}
