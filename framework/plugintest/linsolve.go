package plugintest

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
)

var linsolveRules = []rule{
	{statement: "solves convex systems, again for new right sides and new values, and leaves its input alone", check: func(s *subject) {
		for _, shape := range convexShapes {
			solver := analysed(s, shape.system())
			for shape.seed = range slices.Values([]float64{0, 5}) {
				system := shape.system()
				f, trusted := factor(s, solver, system)
				s.require(!f.Singular, "it calls the matrix singular")
				for _, b := range [][]float64{waves(system.order(), -1, 1, 2), waves(system.order(), 0, 1e3, 3), make([]float64, system.order())} {
					got, report := solve(s, solver, b)
					want, _ := solve(s, trusted, b)
					s.require(!report.Failed && !report.Indefinite, "it reports %+v", report)
					s.require(floats.Distance(got, want, 2) <= 1e-5*floats.Norm(want, 2), "for the right side %.4g it gives %.6g, not %.6g", b, got, want)
				}
			}
		}
	}},
	{statement: "counts the negative eigenvalues rightly, if it claims to", check: func(s *subject) {
		for _, shape := range convexShapes {
			for shape.convexity = range slices.Values([]float64{3, 0.1, -3}) {
				system := shape.system()
				got, trusted := factor(s, analysed(s, system), system)
				want, _ := trusted.Factor(system.values)
				s.require(!got.HasInertia || got == want, "it reports %+v, not %+v", got, want)
			}
		}
	}},
	{statement: "reports a singular matrix, or else gives a finite solution", check: func(s *subject) {
		system := shape{variables: 2, equations: 2, convexity: 3}.system()
		system.values.Jacobian = []float64{1, 1, 1, 1}
		solver := analysed(s, system)
		if f, _ := factor(s, solver, system); !f.Singular {
			x, report := solve(s, solver, []float64{1, 1, 1, 2})
			s.require(report.Failed || finite(x...), "it gives %g", x)
		}
	}},
}

func analysed(s *subject, system system) framework.LinearSolver {
	solver := instance[framework.LinearSolver](s)
	s.given("%v", system)
	s.succeeds(solver.Analyse(system.pattern))
	return solver
}

// factor also returns a trusted solver for the same matrix.
func factor(s *subject, solver framework.LinearSolver, system system) (framework.Factorisation, *reference) {
	s.given("%v", system)
	k := system.values
	untouched := s.unchanged(k.G, k.Jacobian, k.M)
	f, err := solver.Factor(k)
	s.succeeds(err)
	untouched()
	return f, &reference{system.pattern, denseOf(system.pattern, k)}
}

func solve(s *subject, solver framework.LinearSolver, b []float64) ([]float64, framework.SolveReport) {
	x, untouched := slices.Repeat([]float64{7}, len(b)), s.unchanged(b) // the solution does not come in zeroed
	report, err := solver.Solve(b, x, 1e-9)
	s.succeeds(err)
	untouched()
	return x, report
}
