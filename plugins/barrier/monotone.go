// Package barrier has the built-in rules for the barrier parameter.
package barrier

import (
	"math"

	"github.com/mpccfw/mpccfw/framework"
)

// Monotone is the rule of Fiacco and McCormick.
var Monotone = framework.Component{
	Kind: framework.KindBarrier, Name: "monotone",
	Summary: "lowers μ each time its barrier problem is solved well enough",
	New:     func() any { return &monotone{Solved: 10, Decrease: 0.2, Power: 1.5} },
}

type monotone struct {
	Solved   float64 `option:"solved" range:"(0,inf)" help:"a barrier problem is solved at an error of this many times μ"`
	Decrease float64 `option:"decrease" range:"(0,1)" help:"the next μ is at most this fraction of the last"`
	Power    float64 `option:"power" range:"[1,2)" help:"and at most the last to this power"`
}

func (m *monotone) Next(state *framework.BarrierState) (float64, error) {
	mu, stalled := state.Mu, state.Stalled
	for mu > state.Floor && (stalled || state.Error(mu) <= m.Solved*mu) {
		mu, stalled = max(state.Floor, min(m.Decrease*mu, math.Pow(mu, m.Power))), false
	}
	return mu, nil
}
