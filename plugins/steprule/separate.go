// Package steprule has the built-in rules that keep slacks and multipliers positive.
package steprule

import "github.com/mpccfw/mpccfw/framework"

// Separate gives the slacks one step length and the multipliers another.
var Separate = framework.Component{
	Kind: framework.KindStepRule, Name: "separate",
	Summary: "one step length for the slacks, another for the multipliers",
	New:     func() any { return &separate{Fraction: 0.99} },
}

type separate struct {
	Fraction float64 `option:"fraction" range:"(0,1)" help:"the least fraction of the way to a bound that a step may go; it tends to 1 as 1 − μ"`
}

func (s *separate) Restrict(d *framework.Direction, lengths *framework.StepLengths) error {
	fraction := min(max(s.Fraction, 1-d.Mu), 1-1e-12)
	lengths.Longest = longest(d.S, d.DS, fraction)
	fill(lengths.S, lengths.Longest)
	fill(lengths.Z, longest(d.Z, d.DZ, fraction))
	return nil
}

// longest returns the step length, at most 1, that takes no value more than a fraction of the way to zero.
func longest(values, changes []float64, fraction float64) float64 {
	length := 1.0
	for k, change := range changes {
		if room := fraction * values[k]; -change*length > room {
			length = room / -change
		}
	}
	return length
}

func fill(lengths []float64, length float64) {
	for k := range lengths {
		lengths[k] = length
	}
}
