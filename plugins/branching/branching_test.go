package branching

import (
	"testing"

	"github.com/mpccfw/mpccfw/framework"
)

func TestEachRulePicksByItsOwnProduct(t *testing.T) {
	state := &framework.BranchingState{
		Choices: []int32{0, 1, 2}, Left: []float64{1, 3, 1}, Right: []float64{5, 2, 1}, LeftLoss: []float64{0, 1, 2}, RightLoss: []float64{90, 3, 2},
	}
	for want, c := range map[int]framework.Component{2: PseudoCost, 1: MostViolated} {
		if got, err := c.New().(framework.BranchingRule).Pick(state); got != want || err != nil {
			t.Errorf("%s picks %d (%v), want %d", c.Name, got, err, want)
		}
	}
}
