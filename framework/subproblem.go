package framework

// Subproblem is the component of kind "subproblem". It finds the step of an
// interior iteration. With slacks s in the rows c(x) + s = 0, the Newton
// equations of the barrier problem are
//
//	[ G   0  A ] [Δx]     [ gₓ ]
//	[ 0   W  I ] [Δs] = − [ gₛ ]
//	[ Aᵀ  I  0 ] [Δy]     [ r  ]
//
// and eliminating Δs leaves the matrix of a [LinearSolver], with M = W⁻¹. An
// equation has no slack: its Δs is 0 and its entries of W and gₛ are ignored.
type Subproblem interface {
	// Setup is called once, before all else. It may keep its arguments. The
	// solver is new, and serves this subproblem alone.
	Setup(pattern KKTPattern, hasSlack []bool, solver LinearSolver) error
	// Step fills in step, which is zero but for slices of the right lengths.
	Step(system *Linearisation, step *Step) error
}

// Linearisation is the Newton equations at an iterate.
type Linearisation struct {
	// G and W include the barrier and penalty terms; W has the pattern of M.
	G, Jacobian, W []float64
	// SameMatrices says that those three are as in the last call, and not given.
	SameMatrices bool

	Gradient []float64 // of the barrier Lagrangian: gₓ, then gₛ
	Residual []float64 // r = c(x) + s

	Mu        float64
	Precision float64 // the relative residual that suffices

	// The rest is given only to a subproblem that [BoundsSteps].
	Barrier      []float64 // the barrier terms on the diagonal of G
	Lower, Upper []float64 // the changes in (x, s) that would reach the bounds
	Judged       bool      // the last step was tried, with this result:
	Agreement    float64   // as in [Verdict]; 0 if it was refused
}

// Step is the solution of a subproblem.
type Step struct {
	Found  bool
	Primal []float64 // Δx, then Δs
	Dual   []float64 // Δy

	Curvature      float64 // ΔxᵀGΔx + ΔsᵀWΔs, regularisation included
	Regularisation float64 // the multiple of I added to G and W

	Factorisations, LinearIterations int // the work of this call
}
