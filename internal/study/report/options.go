package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

// Options shape a report. The zero value shows everything, beside its input.
type Options struct {
	Variants []string // those to show, in order, each as NAME or NAME=LABEL
	Width    float64  // of a figure's file, in points
	Out      string   // the folder to write in
}

func (o Options) width() float64 { return cmp.Or(o.Width, columnWidth) }

// A choice is a variant to show, by its place among all, which decides its look in every figure.
type choice struct {
	place int
	label string
}

// choose reads the variants to show. A name may itself have an equals sign, so the longest that fits is meant.
func (o Options) choose(names []string) (chosen []choice, _ error) {
	for _, given := range o.Variants {
		c := choice{place: -1}
		for k, name := range names {
			if label, fits := strings.CutPrefix(given+"=", name+"="); fits && (c.place < 0 || len(name) > len(names[c.place])) {
				c = choice{k, cmp.Or(strings.TrimSuffix(label, "="), name)}
			}
		}
		if c.place < 0 {
			return nil, fmt.Errorf("--variant: there is no variant %q%s", given, suggest.Among(given, names))
		} else if slices.ContainsFunc(chosen, func(other choice) bool { return other.place == c.place || other.label == c.label }) {
			return nil, fmt.Errorf("--variant: %q repeats a variant or a label", given)
		}
		chosen = append(chosen, c)
	}
	for k := 0; k < len(names) && len(o.Variants) == 0; k++ {
		chosen = append(chosen, choice{k, names[k]})
	}
	return chosen, nil
}
