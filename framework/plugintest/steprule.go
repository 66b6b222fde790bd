package plugintest

import "github.com/mpccfw/mpccfw/framework"

var stepRuleRules = []rule{
	{statement: "gives lengths in (0, 1] that keep slacks and multipliers positive, and leaves its input alone", check: func(s *subject) {
		rule := instance[framework.StepRule](s)
		for _, d := range []*framework.Direction{
			{Mu: 0.1, Norm: 1}, // a problem without bounds
			{Mu: 0.1, Norm: 1, S: []float64{1}, DS: []float64{-1}, Z: []float64{1}, DZ: []float64{1}},
			{Mu: 0.1, Norm: 1, S: []float64{1, 2}, DS: []float64{5, 0}, Z: []float64{1, 2}, DZ: []float64{0, -8}},
			{Mu: 1e-20, Norm: 1e8, S: []float64{1e-15, 1e9}, DS: []float64{-1e3, -1}, Z: []float64{1e9, 1e-15}, DZ: []float64{-1e10, -1e-15}},
			{Mu: 1e-4, Norm: 3, S: waves(6, 0.01, 1, 0), DS: waves(6, -3, 3, 1), Z: waves(6, 0.01, 1, 2), DZ: waves(6, -3, 3, 3)},
		} {
			lengths := restrict(s, rule, d)
			for k := range d.S {
				slack, multiplier := d.S[k]+min(lengths.Longest, lengths.S[k])*d.DS[k], d.Z[k]+lengths.Z[k]*d.DZ[k]
				s.require(slack > 0 && multiplier > 0, "%+v takes S[%d] to %g and Z[%[2]d] to %[4]g", lengths, k, slack, multiplier)
			}
		}
	}},
	{statement: "does not block a short step that is far from every bound", check: func(s *subject) {
		d := &framework.Direction{Mu: 1e-6, Norm: 1e-3, S: []float64{1, 1}, DS: []float64{1e-3, -1e-3}, Z: []float64{1, 1}, DZ: []float64{-1e-3, 1e-3}}
		l := restrict(s, instance[framework.StepRule](s), d)
		s.require(min(l.Longest, l.S[0], l.S[1], l.Z[0], l.Z[1]) >= 0.5, "it allows only %+v", l)
	}},
}

func restrict(s *subject, rule framework.StepRule, d *framework.Direction) framework.StepLengths {
	s.given("%+v", *d)
	lengths := framework.StepLengths{S: make([]float64, len(d.S)), Z: make([]float64, len(d.Z))}
	untouched := s.unchanged(d.S, d.DS, d.Z, d.DZ)
	s.succeeds(rule.Restrict(d, &lengths))
	untouched()
	s.require(len(lengths.S) == len(d.S) && len(lengths.Z) == len(d.Z), "S and Z have %d and %d entries", len(lengths.S), len(lengths.Z))
	for _, length := range append(append([]float64{lengths.Longest}, lengths.S...), lengths.Z...) {
		s.require(0 < length && length <= 1, "%+v has the length %g", lengths, length)
	}
	return lengths
}
