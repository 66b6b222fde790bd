// Package plugins gathers the built-in methods and components.
package plugins

import (
	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin"
	"github.com/mpccfw/mpccfw/internal/method/auto"
	"github.com/mpccfw/mpccfw/internal/method/branch"
	"github.com/mpccfw/mpccfw/internal/method/conflict"
	"github.com/mpccfw/mpccfw/internal/method/delegate"
	"github.com/mpccfw/mpccfw/internal/method/equations"
	"github.com/mpccfw/mpccfw/internal/method/interior"
	"github.com/mpccfw/mpccfw/internal/method/mcp"
	"github.com/mpccfw/mpccfw/internal/method/slpcc"
	"github.com/mpccfw/mpccfw/internal/method/sqp"
	"github.com/mpccfw/mpccfw/internal/method/vi"
	"github.com/mpccfw/mpccfw/plugins/barrier"
	"github.com/mpccfw/mpccfw/plugins/branching"
	"github.com/mpccfw/mpccfw/plugins/hessian"
	"github.com/mpccfw/mpccfw/plugins/linsolve"
	"github.com/mpccfw/mpccfw/plugins/merit"
	"github.com/mpccfw/mpccfw/plugins/pairs"
	"github.com/mpccfw/mpccfw/plugins/penalty"
	"github.com/mpccfw/mpccfw/plugins/problems"
	"github.com/mpccfw/mpccfw/plugins/regularisation"
	"github.com/mpccfw/mpccfw/plugins/scaling"
	"github.com/mpccfw/mpccfw/plugins/steprule"
	"github.com/mpccfw/mpccfw/plugins/stop"
	"github.com/mpccfw/mpccfw/plugins/subproblem"
)

// NewRegistry returns a registry with everything built in, and both transports.
func NewRegistry() *framework.Registry {
	r := &framework.Registry{NewHost: plugin.NewHost, FindConflict: conflict.Find}
	err := r.Register(
		problems.NL, problems.AMPL, problems.MTX, problems.Luksan, problems.Kirches,
		auto.Component, interior.Component, slpcc.Component, slpcc.AugLag, sqp.Component, equations.Newton, delegate.QP, branch.Component,
		mcp.LCP, mcp.Enumerate, mcp.Josephy, mcp.Path, mcp.Semismooth, mcp.Smoothing, mcp.NESQP,
		vi.Projection, vi.Extragradient, vi.Hyperplane, vi.Newton,
		linsolve.LDL, linsolve.Dense, linsolve.PCG1, linsolve.PCG2, linsolve.QMR, linsolve.LSQR,
		merit.Filter, merit.AugLag, merit.L1, merit.None,
		barrier.Monotone, barrier.Adaptive, barrier.VanderbeiShanno, barrier.ArgaezTapia,
		steprule.Separate, steprule.Individual, steprule.Common,
		penalty.Dynamic, penalty.Individual, penalty.Luksan,
		pairs.Penalty, pairs.Scholtes, pairs.TwoSided, pairs.Pairwise, pairs.Summation,
		pairs.FischerBurmeister, pairs.ChenMangasarian, pairs.LinFukushima, pairs.SteffensenUlbrich, pairs.KanzowSchwartz,
		hessian.Auto, hessian.Exact, hessian.Differences, hessian.BFGS, hessian.SR1,
		scaling.Auto, scaling.Other, scaling.Natural, scaling.Gradient, scaling.User, scaling.None,
		regularisation.Inertia, regularisation.Curvature,
		stop.KKT, stop.Gap, stop.LOQO,
		branching.PseudoCost, branching.MostViolated,
		subproblem.Newton, subproblem.TrustRegion,
		subproblem.ActiveSet, subproblem.GradientProjection, subproblem.InteriorQP, subproblem.Simplex,
		subproblem.Lemke, subproblem.Murty, subproblem.CottleDantzig, subproblem.VanDePanne, subproblem.Jacobi, subproblem.PSOR, subproblem.InteriorLCP,
	)
	if err != nil {
		panic(err) // a mistake in a declaration above, which every test would show
	}
	return r
}
