package plugintest

import "github.com/mpccfw/mpccfw/framework"

var branchingRules = []rule{
	{statement: "picks one of the choices, and leaves its input alone", check: func(s *subject) {
		rule := instance[framework.BranchingRule](s)
		for _, state := range []framework.BranchingState{
			{Choices: []int32{7}, Left: []float64{1}, Right: []float64{2}, LeftLoss: []float64{1}, RightLoss: []float64{3}},
			{Depth: 1, Choices: []int32{4, 90, 2}, Left: []float64{1, 1, 1}, Right: []float64{1, 1, 1}, LeftLoss: make([]float64, 3), RightLoss: make([]float64, 3)},
			{Depth: 500, Choices: []int32{2, 7}, Left: []float64{1e-12, 1e9}, Right: []float64{0.5, 1e-9}, LeftLoss: []float64{1e30, 0}, RightLoss: []float64{1e30, 1}},
		} {
			s.given("%+v", state)
			untouched, choices := s.unchanged(state.Left, state.Right, state.LeftLoss, state.RightLoss), len(state.Choices)
			place, err := rule.Pick(&state)
			s.succeeds(err)
			untouched()
			s.require(0 <= place && place < choices, "it picks place %d", place)
		}
	}},
}
