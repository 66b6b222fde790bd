package framework

// BranchingRule is the component of kind "branching". It picks the choice that a node of branch and bound is split on.
type BranchingRule interface {
	// Pick returns a place in the state's slices.
	Pick(state *BranchingState) (int, error)
}

// BranchingState lists the choices that a node's relaxed point leaves open, of which there is at least one. A choice has two sides:
// for a pair, its variable at a bound or its row at zero; for an integer variable, below or above.
type BranchingState struct {
	Depth   int
	Choices []int32 // each has the same number at every node
	// How far the point is from each side, in natural units. They are positive.
	Left, Right []float64
	// How much worse the objective is expected to be on each side, in its natural unit: as it was at like
	// splits, or as a trial has found for a rule that [WeighsLosses]. They are finite, and not negative.
	LeftLoss, RightLoss []float64
}
