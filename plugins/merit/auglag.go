package merit

import "github.com/mpccfw/mpccfw/framework"

// AugLag is the function P(α) of Lukšan and Vlček.
var AugLag = framework.Component{
	Kind: framework.KindMerit, Name: "auglag", Provides: []framework.Capability{framework.MeasuresAgreement},
	Summary: "an augmented Lagrangian, with the multipliers of the full step",
	New:     func() any { return &augLag{Sigma: 0.01, descent: newDescent()} },
}

// augLag is
//
//	P(α) = f − μ Σ log s + ρ Σ [(sₖ + Δsₖ) sₗ(α) + (sₗ + Δsₗ) sₖ(α)] + (y + Δy)ᵀr(α) + σ/2 ‖r(α)‖².
type augLag struct {
	Sigma float64 `option:"sigma" range:"[0,inf)" help:"σ, the weight of the squared violation"`
	descent

	bounded bool
}

// parts keeps the penalty as it is for a trust-region step, whose model has it so.
func (a *augLag) parts(p framework.Progress) (rest, violation float64) {
	if a.bounded {
		p.LinearPenalty = p.Penalty
	}
	return p.Objective + p.LinearPenalty + p.Weighted, p.SquaredViolation / 2
}

func (a *augLag) Begin(search framework.Search) (framework.Outlook, error) {
	a.bounded = search.Bounded
	rest, violation := a.parts(search.Slope)
	outlook := a.begin(search, &a.Sigma, quadratic{rest, search.Curvature}, quadratic{violation, search.SquaredChange})
	a.from, a.size = weigh(a.Sigma)(a.parts(search.At))
	return outlook, nil
}

func (a *augLag) Judge(trial framework.Trial) (framework.Verdict, error) {
	value, _ := weigh(a.Sigma)(a.parts(trial.At))
	return a.judge(trial, value), nil
}
