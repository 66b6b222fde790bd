// Package penalty has the built-in rules for the weight of the pairs.
package penalty

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// Dynamic moves ρ together with μ.
var Dynamic = framework.Component{
	Kind: framework.KindPenalty, Name: "dynamic", Provides: []framework.Capability{framework.Relaxes},
	Summary: "raises ρ whenever the pairs lag behind μ and are not closing",
	New: func() any {
		return &dynamic{Initial: 10, Growth: 10, Largest: 1e10, Power: 0.4, Progress: 0.9, Memory: 3, Relaxation: 1}
	},
}

// dynamic is Algorithm II of Leyffer, López-Calva and Nocedal, "Interior Methods
// for Mathematical Programs with Complementarity Constraints".
type dynamic struct {
	Initial  float64 `option:"initial" range:"(0,inf)" help:"the first ρ"`
	Growth   float64 `option:"growth" range:"(1,inf)" help:"the factor that raises ρ"`
	Largest  float64 `option:"largest" range:"(0,inf)" help:"the limit on ρ"`
	Power    float64 `option:"power" range:"(0,0.5]" help:"a pair lags if its smaller side exceeds μ to this power"`
	Progress float64 `option:"progress" range:"(0,1)" help:"the pairs are closing if the sum of their products is below this fraction of its recent maximum"`
	Memory   int     `option:"memory" range:"[1,1000]" help:"how many iterations count as recent"`

	Relaxation float64 `option:"relaxation" range:"(0,inf)" help:"where pairs are relaxed, θ as a multiple of μ"`

	recent []float64 // the sums of products since ρ last changed
}

// A barrier problem counts as solved at an error of this many times μ.
const solved = 10

func (d *dynamic) Next(state *framework.PenaltyState) (framework.PenaltyUpdate, error) {
	if state.Relaxed {
		return framework.PenaltyUpdate{Rho: d.Relaxation * state.Mu}, nil
	}
	if state.Rho == 0 {
		return framework.PenaltyUpdate{Rho: min(d.Initial, d.Largest)}, nil
	}
	products, widest := 0.0, 0.0
	for k, a := range state.First {
		products, widest = products+a*state.Second[k], max(widest, min(a, state.Second[k]))
	}
	threshold := math.Pow(state.Mu, d.Power)
	lagging := widest > threshold
	settled := state.BarrierError <= solved*state.Mu
	// While the rows are far from holding, it is they that keep the pairs from closing.
	rowsHold := state.Feasibility < max(threshold, 1e-3*widest)
	stuck := rowsHold && len(d.recent) == d.Memory && products > d.Progress*slices.Max(d.recent)
	if len(d.recent) == d.Memory {
		d.recent = slices.Delete(d.recent, 0, 1)
	}
	d.recent = append(d.recent, products)

	update := framework.PenaltyUpdate{Rho: state.Rho, HoldMu: lagging}
	if lagging && (settled || stuck) {
		update.Rho, update.Exhausted = min(d.Growth*state.Rho, d.Largest), state.Rho >= d.Largest
		d.recent = d.recent[:0]
	}
	return update, nil
}
