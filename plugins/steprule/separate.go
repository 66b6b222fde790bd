package steprule

import "github.com/mpccfw/mpccfw/framework"

// Separate is strategy 2.
var Separate = framework.Component{
	Kind: framework.KindStepRule, Name: "separate",
	Summary: "one step length for the slacks, another for the multipliers",
	New:     func() any { return &separate{uniform{newLimits(), true}} },
}

type separate struct{ uniform }

func (s *separate) Restrict(d *framework.Direction, lengths *framework.StepLengths) error {
	fraction := s.begin(d, lengths)
	s.finish(lengths, longest(d.S, d.DS, fraction), longest(d.Z, d.DZ, fraction))
	return nil
}
