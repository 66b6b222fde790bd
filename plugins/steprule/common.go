package steprule

import "github.com/mpccfw/mpccfw/framework"

// Common is strategy 3.
var Common = framework.Component{
	Kind: framework.KindStepRule, Name: "common",
	Summary: "one step length for slacks and multipliers alike",
	New:     func() any { return &common{uniform{newLimits(), true}} },
}

type common struct{ uniform }

func (c *common) Restrict(d *framework.Direction, lengths *framework.StepLengths) error {
	fraction := c.begin(d, lengths)
	length := min(longest(d.S, d.DS, fraction), longest(d.Z, d.DZ, fraction))
	c.finish(lengths, length, length)
	return nil
}
