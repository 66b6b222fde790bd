package plugintest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

var problemRules = []rule{
	{statement: "refuses a model that does not exist", check: func(s *subject) {
		source := instance[framework.Source](s)
		s.given("the model %q", s.Name+":no-such-model")
		_, err := source.Open(s.Name+":no-such-model", nil)
		s.require(err != nil, "it opens it")
	}},
	{statement: "has first derivatives that match differences of its values", check: func(s *subject) {
		forEachModel(s, func(m *probe) {
			change := make([]float64, m.Rows()+1)
			gradient, jacobian := m.derivatives(m.x)
			jacobian.AddMul(change, m.direction)
			change[m.Rows()] = floats.Dot(gradient, m.direction)
			m.compare(change, m.values, func(i int) string {
				if i == m.Rows() {
					return "the objective"
				}
				return "row " + m.RowName(i)
			})
		})
	}},
	{statement: "has a Hessian that matches differences of its gradients", check: func(s *subject) {
		forEachModel(s, func(m *probe) {
			if m.FirstOrder {
				return
			}
			const sigma = 0.7
			y, hessian, change := waves(m.Rows(), -1, 1, 3), sparse.NewMatrix(m.Hessian), make([]float64, m.Variables())
			floats.AddConst(7, hessian.Values)
			s.succeeds(m.problem.Hessian(m.x, sigma, y, hessian.Values))
			hessian.AddMulSymmetric(change, m.direction)
			m.compare(change, func(x []float64) []float64 {
				gradient, jacobian := m.derivatives(x)
				floats.Scale(sigma, gradient)
				jacobian.AddMulTransposed(gradient, y)
				return gradient
			}, func(j int) string { return "the Lagrangian's derivative for " + m.VariableName(j) })
		})
	}},
}

// A probe is a model, a point near its start and inside its bounds, and a direction.
type probe struct {
	*framework.Structure
	subject      *subject
	problem      framework.Problem
	x, direction []float64
}

func forEachModel(s *subject, check func(*probe)) {
	var models []string
	if lister, ok := instance[framework.Source](s).(framework.Lister); ok {
		var err error
		models, err = lister.Models()
		s.succeeds(err)
	}
	if len(models) == 0 {
		models = s.models
	}
	s.require(len(models) > 0, "it lists no models, and none was named to check it on")
	for _, name := range models {
		source := instance[framework.Source](s)
		s.given("the model %s", name)
		problem, err := source.Open(name, nil)
		s.succeeds(err)
		m := &probe{Structure: problem.Structure(), subject: s, problem: problem}
		s.succeeds(m.Check())
		m.x, m.direction = waves(m.Variables(), 0.01, 0.05, 1), waves(m.Variables(), -1, 1, 2)
		for j, offset := range m.x {
			if len(m.Start) > 0 {
				m.x[j] += m.Start[j]
			}
			margin := min(offset, (m.Upper[j]-m.Lower[j])/4)
			m.x[j] = min(max(m.x[j], m.Lower[j]+margin), m.Upper[j]-margin)
			m.direction[j] *= margin
		}
		check(m)
	}
}

// values returns the rows, then the objective.
func (m *probe) values(x []float64) []float64 {
	rows, untouched := slices.Repeat([]float64{7}, m.Rows()), m.subject.unchanged(x)
	objective, err := m.problem.Values(x, rows)
	m.subject.succeeds(err)
	untouched()
	return append(rows, objective)
}

func (m *probe) derivatives(x []float64) ([]float64, sparse.Matrix) {
	gradient, jacobian := slices.Repeat([]float64{7}, m.Variables()), sparse.NewMatrix(m.Jacobian)
	floats.AddConst(7, jacobian.Values) // outputs do not come in zeroed
	m.subject.succeeds(m.problem.Derivatives(x, gradient, jacobian.Values))
	return gradient, jacobian
}

// compare holds the claimed change of a function along the direction to central differences.
func (m *probe) compare(claimed []float64, function func(x []float64) []float64, name func(int) string) {
	const h = 1e-4
	at := func(t float64) []float64 {
		return function(floats.AddScaledTo(make([]float64, len(m.x)), m.x, t, m.direction))
	}
	ahead, behind := at(h), at(-h)
	for i, want := range claimed {
		got := (ahead[i] - behind[i]) / (2 * h)
		tolerance := 1e-5*math.Abs(got) + 1e-9*(1+math.Abs(ahead[i]))
		m.subject.require(math.Abs(got-want) <= tolerance, "near the start, %s changes at the rate %.8g along a direction, and its derivatives say %.8g", name(i), got, want)
	}
}
