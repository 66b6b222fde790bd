// Package branching has the rules that pick the choice to split a node of branch and bound on.
package branching

import "github.com/mpccfw/mpccfw/framework"

// PseudoCost is the product rule of Achterberg, "Constraint Integer Programming".
var PseudoCost = framework.Component{
	Kind: framework.KindBranching, Name: "pseudo-cost", Provides: []framework.Capability{framework.WeighsLosses},
	Summary: "picks the choice whose sides have the largest product of expected losses",
	New:     func() any { return &pseudoCost{Least: 1e-6} },
}

type pseudoCost struct {
	Least float64 `option:"least" range:"(0,inf)" help:"a smaller loss counts as this, times the distance"`
}

func (r *pseudoCost) Pick(s *framework.BranchingState) (int, error) {
	return best(s, func(k int) float64 {
		return max(s.LeftLoss[k], r.Least*min(1, s.Left[k])) * max(s.RightLoss[k], r.Least*min(1, s.Right[k]))
	}), nil
}

// MostViolated needs no history.
var MostViolated = framework.Component{
	Kind: framework.KindBranching, Name: "most-violated",
	Summary: "picks the choice whose sides have the largest product of distances",
	New:     func() any { return &mostViolated{} },
}

type mostViolated struct{}

func (*mostViolated) Pick(s *framework.BranchingState) (int, error) {
	return best(s, func(k int) float64 { return s.Left[k] * s.Right[k] }), nil
}

func best(s *framework.BranchingState, score func(place int) float64) (place int) {
	for k := range s.Choices {
		if score(k) > score(place) {
			place = k
		}
	}
	return place
}
