package steprule

import "github.com/mpccfw/mpccfw/framework"

// Individual is strategy 1.
var Individual = framework.Component{
	Kind: framework.KindStepRule, Name: "individual",
	Summary: "a step length of its own for each slack and each multiplier",
	New:     func() any { return &individual{newLimits()} },
}

type individual struct{ limits }

func (i *individual) Restrict(d *framework.Direction, lengths *framework.StepLengths) error {
	fraction := i.begin(d, lengths)
	for k := range d.S {
		lengths.S[k], lengths.Z[k] = longest(d.S[k:], d.DS[k:k+1], fraction), longest(d.Z[k:], d.DZ[k:k+1], fraction)
	}
	return nil
}
