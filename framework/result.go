package framework

import "time"

// Status is how a solve ended.
type Status string

// The statuses. Solved and Acceptable are given only to a point that has passed
// the check against the original problem.
const (
	Solved      Status = "solved"      // converged to the tolerance
	Acceptable  Status = "acceptable"  // stalled short of the tolerance, at a point that passes the check
	Infeasible  Status = "infeasible"  // at a local minimum of the violation
	Unbounded   Status = "unbounded"   // the objective falls without end on feasible points
	Limit       Status = "limit"       // out of iterations or time
	Interrupted Status = "interrupted" // the context was cancelled
	Failed      Status = "failed"      // the message says why
)

// Success reports whether the point is a checked answer.
func (s Status) Success() bool { return s == Solved || s == Acceptable }

// Stationarity is the strongest optimality condition verified at a point. The
// kinds differ at biactive pairs, where both sides are zero.
type Stationarity string

// From strongest to weakest. Without biactive pairs a KKT point is strongly stationary.
const (
	StronglyStationary Stationarity = "strong" // both multipliers of each biactive pair are nonnegative
	BStationary        Stationarity = "B"      // the linearised problem, with its pairs, has no direction of descent
	MStationary        Stationarity = "M"      // both multipliers are nonnegative, or one is zero
	CStationary        Stationarity = "C"      // they have the same sign
	WeaklyStationary   Stationarity = "weak"   // they have any signs
	NotStationary      Stationarity = "none"
)

// Result is the outcome of a solve, in the terms of the original problem.
// Without success, X is the best point seen.
type Result struct {
	Status       Status
	Message      string // what happened
	Stationarity Stationarity
	// Short of B-stationarity, either a direction Descends, or the work limit left that Undecided.
	Descends, Undecided bool
	Biactive            []int // the pairs with both sides zero, by their place in [Structure.Pairs]
	Objective           float64
	// No feasible point has a better objective than Bound, which is infinite if nothing is known. Gap is how far
	// the objective is from that, relative to its size; and Global says that this is within the check's tolerance.
	Bound, Gap float64
	Global     bool
	Relaxed    int // the integer variables that the method relaxed, and that are not whole in X
	X          []float64
	Rows       []float64 // their values at X
	Conflict   *Conflict // for Infeasible, unless none was looked for
	// Duals holds for each row, and BoundDuals for each variable, the derivative
	// of the optimal objective with respect to the active bound.
	Duals, BoundDuals []float64
	Residuals         Residuals
	NaturalResiduals  Residuals // the same in the model's natural units, which do not depend on the user's
	Counters          Counters
	Elapsed           time.Duration
	Times             map[Kind]time.Duration // Elapsed less Transport, divided among the components
	Transport         time.Duration          // the part of Elapsed that starting plugin processes and carrying their calls took
	Structure         *Structure             // of the problem solved
}

// Residuals measures a point against the original, unscaled problem. They are
// infinite where a function or a derivative is undefined.
type Residuals struct {
	// Feasibility is the largest violation of a bound or a row, over max(1, |bound|).
	Feasibility float64
	// Complementarity is the largest |x − clamp(x − c)| of a pair.
	Complementarity float64
	// Optimality is the largest multiplier, relative to the terms that it
	// balances, times the distance (at most 1) to the bound that it claims.
	Optimality float64
}

// Counters is the work that a solve took.
type Counters struct {
	Iterations       int
	Values           int // evaluations of the functions
	Gradients        int // of their first derivatives
	Hessians         int // of their second derivatives
	Factorisations   int
	LinearIterations int // steps of conjugate gradients
	Restarts         int // directions computed again with a diagonal Hessian
	Unpredicted      int // iterations in which a barrier rule that [Predicts] got no predictor
	Nodes            int // of branch and bound
}

func (c *Counters) add(other Counters) {
	c.Iterations += other.Iterations
	c.Values += other.Values
	c.Gradients += other.Gradients
	c.Hessians += other.Hessians
	c.Factorisations += other.Factorisations
	c.LinearIterations += other.LinearIterations
	c.Restarts += other.Restarts
	c.Unpredicted += other.Unpredicted
	c.Nodes += other.Nodes
}

// Iteration is one line of a solve's log, in the method's own scaling except
// for the objective.
type Iteration struct {
	Number          int
	Phase           string // "" for the main loop, else "restoration", "branch", "elastic" or "tree"
	Objective       float64
	Feasibility     float64 // the largest residual of a row
	Optimality      float64 // the largest entry of the Lagrangian's gradient
	Complementarity float64 // the largest smaller side of a pair
	Mu, Rho         float64 // Rho is the weight of the pairs, or their relaxation

	// These describe the step that led here.
	StepNorm       float64
	StepLength     float64
	Regularisation float64
	Trials         int

	// In the phase "tree" of branch and bound, Objective is the best found or NaN, and these alone go with it.
	Nodes, Open int     // those solved, and those that wait
	Bound, Gap  float64 // as in [Result]
}
