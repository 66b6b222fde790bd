package merit

import "github.com/mpccfw/mpccfw/framework"

// None is Lukšan and Vlček's method F.
var None = framework.Component{
	Kind: framework.KindMerit, Name: "none",
	Summary: "takes the first step at which the functions are defined; only the slope of auglag is tested",
	New:     func() any { return &none{augLag{Sigma: 0.01, descent: newDescent()}} },
}

type none struct{ augLag }

func (*none) Judge(framework.Trial) (framework.Verdict, error) {
	return framework.Verdict{Accepted: true}, nil
}
