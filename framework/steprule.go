package framework

// StepRule is the component of kind "steprule". It limits a step so that slacks
// and multipliers stay positive.
type StepRule interface {
	// Restrict fills in lengths, whose slices are as long as the direction's.
	Restrict(direction *Direction, lengths *StepLengths) error
}

// Direction is a step as a step rule sees it.
type Direction struct {
	S, DS []float64 // the distance to each bound, and its change
	Z, DZ []float64 // the multiplier of each bound, and its change
	Norm  float64   // ‖Δx‖₂
	Mu    float64
}

// StepLengths are fractions of a [Direction], each in (0, 1]. The search tries
// lengths α from Longest down. The variable behind S[k] moves by min(α, S[k]),
// and one without bounds by α.
type StepLengths struct {
	Longest float64
	S       []float64
	Z       []float64 // multiplier k moves by Z[k]
	// Tied makes that min(α, Z[k]), and keeps the multiplier of each inequality equal to that of its slack.
	Tied bool
}
