package merit

import "github.com/mpccfw/mpccfw/framework"

// L1 is the exact penalty function.
var L1 = framework.Component{
	Kind: framework.KindMerit, Name: "l1", Provides: []framework.Capability{framework.MeasuresAgreement},
	Summary: "the exact penalty: the barrier objective plus σ times the violation",
	New: func() any {
		l := &l1{Sigma: 1e-6, Margin: 0.1, descent: newDescent()}
		l.Remedy, l.Armijo = "sigma", 1e-8
		return l
	},
}

type l1 struct {
	Sigma  float64 `option:"sigma" range:"(0,inf)" help:"the least σ, the weight of the violation"`
	Margin float64 `option:"margin" range:"(0,1)" help:"the share of the violation's decrease that σ keeps as descent"`
	descent

	weight float64
}

func (*l1) parts(p framework.Progress) (rest, violation float64) {
	return p.Objective + p.Penalty, p.Violation
}

// Begin keeps σ above the bound (18.36) of Nocedal and Wright, "Numerical
// Optimization", and lets it fall back slowly.
func (l *l1) Begin(search framework.Search) (framework.Outlook, error) {
	const memory = 0.5
	rest, violation := l.parts(search.Slope)
	l.weight = max(l.Sigma, memory*l.weight)
	if violation < 0 {
		l.weight = max(l.weight, (rest+max(search.Curvature, 0)/2)/((l.Margin-1)*violation))
	}
	outlook := l.begin(search, &l.weight, quadratic{rest, search.Curvature}, quadratic{slope: violation})
	outlook.Correct = !search.Bounded
	l.from, l.size = weigh(l.weight)(l.parts(search.At))
	return outlook, nil
}

func (l *l1) Judge(trial framework.Trial) (framework.Verdict, error) {
	value, _ := weigh(l.weight)(l.parts(trial.At))
	return l.judge(trial, value), nil
}
