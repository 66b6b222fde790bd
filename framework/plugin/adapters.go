package plugin

import "github.com/mpccfw/mpccfw/framework"

// An adapter is the two ends of a kind. They only convert.
type adapter struct {
	proxy   func(*remote) any
	handler func(served) handler
}

var adapters = map[framework.Kind]adapter{
	framework.KindProblem: {
		func(r *remote) any { return &sourceProxy{caller: r} },
		func(s served) handler { return &sourceHandler{source: s.instance.(framework.Source), outbox: s.outbox} },
	},
	framework.KindLinsolve: {
		func(r *remote) any { return linsolveProxy{r} },
		func(s served) handler { return &linsolveHandler{solver: s.instance.(framework.LinearSolver)} },
	},
	framework.KindMerit: {
		func(r *remote) any { return meritProxy{r} },
		func(s served) handler { return meritHandler{s.instance.(framework.Merit)} },
	},
	framework.KindBarrier: {
		func(r *remote) any { return barrierProxy{r} },
		func(s served) handler { return barrierHandler{s.instance.(framework.Barrier)} },
	},
	framework.KindStepRule: {
		func(r *remote) any { return stepRuleProxy{r} },
		func(s served) handler {
			return &stepRuleHandler{rule: s.instance.(framework.StepRule), outbox: s.outbox}
		},
	},
	framework.KindPenalty: {
		func(r *remote) any { return penaltyProxy{r} },
		func(s served) handler { return penaltyHandler{s.instance.(framework.Penalty)} },
	},
	framework.KindSubproblem: {
		func(r *remote) any { return subproblemProxy{r} },
		func(s served) handler { return &subproblemHandler{served: s} },
	},
	framework.KindQP: {
		func(r *remote) any { return qpProxy{r} },
		func(s served) handler { return &qpHandler{served: s} },
	},
	framework.KindLCP: {
		func(r *remote) any { return lcpProxy{r} },
		func(s served) handler { return &lcpHandler{served: s} },
	},
	framework.KindPairs: {
		func(r *remote) any { return pairsProxy{r} },
		func(s served) handler { return &pairsHandler{treatment: s.instance.(framework.PairTreatment)} },
	},
	framework.KindHessian: {
		func(r *remote) any { return hessianProxy{r} },
		func(s served) handler { return &hessianHandler{served: s} },
	},
	framework.KindScaling: {
		func(r *remote) any { return scalingProxy{r} },
		func(s served) handler { return scalingHandler{s} },
	},
	framework.KindRegularisation: {
		func(r *remote) any { return regularisationProxy{r} },
		func(s served) handler { return regularisationHandler{s.instance.(framework.Regulariser)} },
	},
	framework.KindStop: {
		func(r *remote) any { return stopProxy{r} },
		func(s served) handler { return stopHandler{s.instance.(framework.StopRule)} },
	},
	framework.KindBranching: {
		func(r *remote) any { return branchingProxy{r} },
		func(s served) handler { return branchingHandler{s.instance.(framework.BranchingRule)} },
	},
}

// A method lends and borrows every other kind, so the table cannot name it without a cycle.
func init() {
	adapters[framework.KindMethod] = adapter{
		func(r *remote) any { return methodProxy{r} },
		func(s served) handler { return methodHandler{s} },
	}
}
