// Package steprule has the built-in rules that keep slacks and multipliers
// positive: the three strategies of Lukšan and Vlček, "Interior Point Methods
// for Large-Scale Nonlinear Programming".
package steprule

import "github.com/mpccfw/mpccfw/framework"

// limits is what the rules have in common.
type limits struct {
	Fraction float64 `option:"fraction" range:"(0,1)" help:"γ, the fraction of the way to a bound that a step may go"`
	Approach bool    `option:"approach" help:"raise γ to 1 − μ as μ falls, which makes convergence superlinear"`
	MaxStep  float64 `option:"max_step" range:"[0,inf)" help:"Δ̄, the longest step in x; 0 for no limit"`
	Tied     bool    `option:"tied" help:"shorten the multipliers' step along with the line search"`
}

func newLimits() limits { return limits{Fraction: 0.99, Approach: true} }

// begin sets what does not depend on the rule, and returns γ.
func (l limits) begin(d *framework.Direction, lengths *framework.StepLengths) (fraction float64) {
	lengths.Longest, lengths.Tied = 1, l.Tied
	if l.MaxStep > 0 && d.Norm > l.MaxStep {
		lengths.Longest = l.MaxStep / d.Norm
	}
	if l.Approach {
		return max(l.Fraction, 1-max(d.Mu, 1e-12))
	}
	return l.Fraction
}

// uniform is what the rules with one length for all slacks have in common.
type uniform struct {
	limits
	LimitX bool `option:"limit_x" help:"stop all of x where the slacks stop; else variables without bounds go on"`
}

func (u uniform) finish(lengths *framework.StepLengths, slacks, multipliers float64) {
	if u.LimitX {
		lengths.Longest = min(lengths.Longest, slacks)
	}
	s, z := lengths.S, lengths.Z[:len(lengths.S)]
	for k := range s {
		s[k], z[k] = slacks, multipliers
	}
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
