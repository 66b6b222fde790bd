package barrier

import "github.com/mpccfw/mpccfw/framework"

// ArgaezTapia is the rule that Sandia's OPT++ credits to Argáez and Tapia. It
// has not been checked against their own paper.
var ArgaezTapia = framework.Component{
	Kind: framework.KindBarrier, Name: "argaez-tapia",
	Summary: "lowers μ once the iterate is near the quasi-central path",
	New:     func() any { return &argaezTapia{Near: 0.5, Decrease: 0.01} },
}

type argaezTapia struct {
	Near     float64 `option:"near" range:"(0,inf)" help:"near means ‖r‖² + Σ (sᵢzᵢ − μ)²/(sᵢzᵢ) at most this many times μ"`
	Decrease float64 `option:"decrease" range:"(0,1)" help:"the factor that lowers μ"`
}

func (a *argaezTapia) Next(state *framework.BarrierState) (float64, error) {
	distance := state.SquaredViolation
	for k, s := range state.S {
		product := s * state.Z[k]
		distance += (product - state.Mu) * (product - state.Mu) / product
	}
	if distance <= a.Near*state.Mu || state.Stalled {
		return max(min(state.Floor, state.Mu), a.Decrease*state.Mu), nil
	}
	return state.Mu, nil
}
