package penalty

import "github.com/mpccfw/mpccfw/framework"

// Luksan is the rule of Lukšan, Matonoha and Vlček, "Interior-Point Method for
// Nonlinear Programming with Complementarity Constraints".
var Luksan = framework.Component{
	Kind: framework.KindPenalty, Name: "luksan",
	Summary: "raises ρ while the pairs are violated much more than the rows",
	New:     func() any { return &luksan{Initial: 1, Level: 100, Growth: 1.5, Largest: 1e6} },
}

type luksan struct {
	Initial float64 `option:"initial" range:"(0,inf)" help:"the first ρ"`
	Level   float64 `option:"level" range:"(0,inf)" help:"ρ rises while the sum of products exceeds this many times the rows' violation"`
	Growth  float64 `option:"growth" range:"(1,inf)" help:"γ, the factor that raises ρ"`
	Largest float64 `option:"largest" range:"(0,inf)" help:"ρ̄, the limit on ρ"`
}

func (l *luksan) Next(state *framework.PenaltyState) (framework.PenaltyUpdate, error) {
	const leastViolation = 1e-8
	rho := state.Rho
	if rho == 0 {
		rho = l.Initial
	} else if state.Products > l.Level*max(leastViolation, state.Violation) {
		rho *= l.Growth
	}
	return framework.PenaltyUpdate{Rho: min(rho, l.Largest)}, nil
}
