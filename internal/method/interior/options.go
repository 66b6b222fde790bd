package interior

import (
	"github.com/mpccfw/mpccfw/framework"
)

// Component is the method "interior".
var Component = framework.Component{
	Kind: framework.KindMethod, Name: "interior", Provides: []framework.Capability{framework.TakesAnyUnits},
	Summary: "primal-dual interior method, with pairs penalised or relaxed",
	Needs: []framework.Need{
		{Kind: framework.KindPairs, Capability: framework.Penalises, When: "pair_slacks=both", Reason: "only a penalty couples two slacks"},
		{Kind: framework.KindPairs, Capability: framework.Constrains, When: "fix_nonstrict=true", Reason: "it watches the multiplier of a pair's row, and there is none"},
	},
	New: func() any {
		return &method{
			InitialMu: 0.1, SoftLag: 1, InitialMultiplier: 1, EstimateMultipliers: true, BoundPush: 0.01, SlackPush: 0.01,
			SteepestGradient: 100, RowRelaxation: 1e-8, Pairs: "penalty", PairSlacks: "one", Hessian: "auto", Memory: 10, Stop: "kkt", Restoration: true, Improve: true, Presolve: true, Warm: true,
		}
	},
}

type method struct {
	PairSlacks   string `option:"pair_slacks" oneof:"one both" help:"with both, a paired variable's bound is a row with a slack, and M gets 2×2 blocks"`
	FixNonstrict bool   `option:"fix_nonstrict" help:"fix both sides of a pair at 0 once they are at most 1e-3 and its multiplier is at least 1e4"`
	Improve      bool   `option:"improve" help:"where a direction descends from the solution, solve on along its branch"`

	Presolve bool `option:"presolve" help:"turn rows in one variable into bounds, and fix what rows and pairs force"`
	Warm     bool `option:"warm" help:"where the start has duals, try first to go on from it"`

	InitialMu           float64 `option:"initial_mu" range:"(0,inf)" help:"the first barrier parameter"`
	InitialMultiplier   float64 `option:"initial_multiplier" range:"(0,inf)" help:"the first multiplier of each bound"`
	EstimateMultipliers bool    `option:"estimate_multipliers" help:"start the rows' multipliers by least squares"`
	Jitter              float64 `option:"jitter" range:"[0,inf)" help:"move each variable's start at random, by up to this times its size; the same on every run"`
	BoundPush           float64 `option:"bound_push" range:"(0,inf)" help:"how far inside its bounds the start point is moved, relative to their size"`
	SlackPush           float64 `option:"bndpush" range:"(0,inf)" help:"the same for slacks, and for a paired variable that starts on its bound"`

	SteepestGradient  float64 `option:"steepest_gradient" range:"(0,inf)" help:"a function that is steeper at the start point is scaled down to this"`
	Softness          float64 `option:"softness" range:"[0,inf)" help:"κ: equations may be violated at a cost r²/(2δ), with δ at most κμ; 0 for exact equations"`
	SoftLag           float64 `option:"soft_lag" range:"(0,inf)" help:"μ waits while the violation of such an equation exceeds this many times μ"`
	RowRelaxation     float64 `option:"row_relaxation" range:"[0,1)" help:"how far an inequality's bounds are widened, relative to their size"`
	InactiveThreshold float64 `option:"inactive_threshold" range:"[0,inf)" help:"ε_I: a row whose slack exceeds this times its multiplier is eliminated from the linear system; 0 for none"`
	Crawl             int     `option:"crawl" range:"[0,inf)" help:"give up after so many shifted steps for one μ, which another attempt may not need; 0 for never"`
	Restoration       bool    `option:"restoration" help:"when no step is accepted, minimise the violation and go on"`

	// The config passes these on, so the method never reads them.
	Pairs   string `option:"pairs" oneof:"penalty scholtes two-sided pairwise summation" help:"another name for pairs.name"`
	Hessian string `option:"hessian" oneof:"auto differences bfgs" help:"another name for hessian.name"`
	Memory  int    `option:"memory" range:"[1,100]" help:"another name for hessian.memory"`
	Stop    string `option:"stop" oneof:"kkt loqo" help:"another name for stop.name"`
}
