package plugins_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/plugins"
)

// A mixed model has linear rows, pairs and integer variables, with small whole coefficients.
type mixed struct {
	lower, upper, cost, bend []float64
	rows                     [][]float64 // the last entry is the constant; the first are paired with the first variables, and the rest at least 0
	pairs, integers          int         // the last variables are the integer ones
	units                    []float64   // of the variables, then the rows, then the objective
}

func drawMixed(random *rand.Rand, decades int) *mixed {
	small := func() float64 { return float64(random.IntN(9) - 4) }
	m := &mixed{pairs: 1 + random.IntN(4), integers: random.IntN(3)}
	n, bends := m.pairs+random.IntN(3)+m.integers*random.IntN(2), float64(random.IntN(2))
	m.integers = min(m.integers, n)
	for j := range n {
		upper := []float64{inf, inf, 3}[random.IntN(3)]
		if j >= n-m.integers {
			upper = 2
		}
		m.lower, m.upper = append(m.lower, -float64(random.IntN(2))), append(m.upper, upper)
		m.cost, m.bend = append(m.cost, small()), append(m.bend, bends*float64(random.IntN(2)))
	}
	for range m.pairs + random.IntN(3) {
		row := make([]float64, n+1)
		for j := range row {
			row[j] = small() * float64(min(1, random.IntN(3)))
		}
		m.rows = append(m.rows, row)
	}
	for k := range n + len(m.rows) + 1 {
		if m.units = append(m.units, math.Pow10(random.IntN(2*decades+1)-decades)); n-m.integers <= k && k < n {
			m.units[k] = 1
		}
	}
	return m
}

// describe gives the whole model for nil sides. Else it gives one branch in plain units, which has no choices left.
func (c *mixed) describe(sides []framework.Side, wholes []float64) func(*model.Model) {
	return func(m *model.Model) {
		n, units := len(c.lower), c.units
		if sides != nil {
			units = slices.Repeat([]float64{1}, len(units))
		}
		var x, own, terms []model.Expr
		for j, lower := range c.lower {
			add := m.Variable
			if j >= n-c.integers && sides == nil {
				add = m.Integer
			}
			own = append(own, add("", lower*units[j], c.upper[j]*units[j], 0))
			x = append(x, own[j].Scale(1/units[j]))
			if terms = append(terms, x[j].Scale(c.cost[j])); c.bend[j] > 0 {
				terms = append(terms, x[j].Minus(x[j/2].Scale(0.5)).Pow(2))
			}
		}
		m.Minimise(model.Sum(terms...).Scale(units[len(units)-1]))
		for i, row := range c.rows {
			sum := x[0].Scale(row[0]).Shift(row[n])
			for j := 1; j < n; j++ {
				sum = sum.Plus(x[j].Scale(row[j]))
			}
			switch sum = sum.Scale(units[n+i]); {
			case i >= c.pairs:
				m.AtLeast("", sum, 0)
			case sides == nil:
				m.Pair("", sum, own[i])
			case sides[i] == framework.RowZero:
				m.Equal("", sum, 0)
			case sides[i] == framework.AtLower:
				m.AtLeast("", sum, 0)
				m.Equal("", x[i], c.lower[i])
			default:
				m.AtMost("", sum, 0)
				m.Equal("", x[i], c.upper[i])
			}
		}
		for k, whole := range wholes {
			m.Equal("", x[n-1-k], whole)
		}
	}
}

// least solves every branch by the active-set method.
func (c *mixed) least(t *testing.T, config *framework.Config, sides []framework.Side, wholes []float64) float64 {
	best := inf
	switch {
	case len(sides) < c.pairs:
		for _, side := range []framework.Side{framework.RowZero, framework.AtLower, framework.AtUpper} {
			if side != framework.AtUpper || c.upper[len(sides)] < inf {
				best = min(best, c.least(t, config, append(sides, side), wholes))
			}
		}
	case len(wholes) < c.integers:
		for whole := -1.0; whole <= 2; whole++ {
			best = min(best, c.least(t, config, sides, append(wholes, whole)))
		}
	default:
		switch r, err := framework.Solve(t.Context(), build(t, c.describe(sides, wholes)), config); {
		case err != nil:
			t.Fatal(err)
		case r.Status.Success():
			best = r.Objective
		case r.Status == framework.Unbounded:
			best = -inf
		case r.Status != framework.Infeasible:
			best = math.NaN()
		}
	}
	return best
}

func TestBranchAndBoundAgreesWithEveryBranchSolved(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(20, 0)), map[framework.Status]int{}
	config := configure(t, plugins.NewRegistry(), "method=qp qp=active-set")
	for k := range 200 {
		c := drawMixed(random, k%2*3)
		least, unit := c.least(t, config, nil, nil), c.units[len(c.units)-1]
		if math.IsNaN(least) {
			continue
		}
		want := map[float64]framework.Status{inf: framework.Infeasible, -inf: framework.Unbounded}[least]
		settings := []string{"", "branch.first=", "branch.first= branch.memory=0 branching=most-violated", "branch.first= qp=active-set"}[k/2%4]
		r := solve(t, build(t, c.describe(nil, nil)), "method=branch "+settings)
		if seen[r.Status]++; want != "" && r.Status != want || want == "" && (!r.Global || math.Abs(r.Objective/unit-least) > 1e-5*(1+math.Abs(least))) {
			t.Errorf("model %d, %s: %s at %g, global %t (%s); want %g\n%+v", k, settings, r.Status, r.Objective/unit, r.Global, r.Message, least, c)
		}
		if r = solve(t, build(t, c.describe(nil, nil)), ""); r.Bound/unit > least+1e-5*(1+math.Abs(r.Bound/unit)) || r.Global && math.Abs(r.Objective/unit-least) > 1e-5*(1+math.Abs(least)) {
			t.Errorf("model %d: the default has the objective %g and the bound %g; the least is %g\n%+v", k, r.Objective/unit, r.Bound/unit, least, c)
		}
	}
	if len(seen) < 3 {
		t.Errorf("the verdicts were %v", seen)
	}
}

const knapsack = `param n := 18; var take{1..n} binary; maximize worth: sum{i in 1..n} (100 + i*i mod 17) * take[i];
	s.t. fits: sum{i in 1..n} (90 + i*i mod 17) * take[i] <= 820.5;`

func TestTheDefaultSaysThatItRelaxedTheIntegers(t *testing.T) {
	file := written(t, knapsack)
	relaxed, whole := solveNamed(t, file, ""), solveNamed(t, file, "method=branch")
	if relaxed.Global || relaxed.Relaxed == 0 || !strings.Contains(relaxed.Message, "method=branch") {
		t.Errorf("global %t, %d relaxed: %s", relaxed.Global, relaxed.Relaxed, relaxed.Message)
	}
	if !whole.Global || whole.Objective != math.Round(whole.Objective) || whole.Objective >= relaxed.Objective {
		t.Errorf("%s at %g, and relaxed %g", whole.Message, whole.Objective, relaxed.Objective)
	}
}

func TestALimitGivesTheIncumbentAndTheGap(t *testing.T) {
	file := written(t, knapsack)
	r, best := solveNamed(t, file, "method=branch branch.nodes=40"), solveNamed(t, file, "method=branch")
	if r.Status != framework.Limit || r.Global || !(r.Objective <= best.Objective && best.Objective <= r.Bound) || !(0 < r.Gap && r.Gap < 0.2) {
		t.Errorf("%s at %g, with the bound %g and the gap %g; the best is %g", r.Status, r.Objective, r.Bound, r.Gap, best.Objective)
	}
}

func TestASearchWithoutConvexityClaimsNoProof(t *testing.T) {
	r := solveNamed(t, written(t, "var k integer >= 0, <= 5; var x; minimize f: (x - 2.4)^2 + (k - x)^4; s.t. c: x^2 <= 9;"), "method=branch")
	if r.Status != framework.Solved || r.X[0] != 2 || r.Global || !math.IsInf(r.Bound, -1) || !strings.Contains(r.Message, "no proof") {
		t.Errorf("%s at %v, global %t: %s", r.Status, r.X, r.Global, r.Message)
	}
}

func TestTheSearchIsTheSameInOtherProcesses(t *testing.T) {
	for _, file := range []string{written(t, knapsack), "../examples/models/first.mod"} {
		linked, apart := solveNamed(t, file, "method=branch"), solveNamed(t, file, "method=branch transport=process")
		if !slices.Equal(linked.X, apart.X) || linked.Counters.Nodes != apart.Counters.Nodes || linked.Bound != apart.Bound {
			t.Errorf("%s: %v after %d nodes, and apart %v after %d", file, linked.X, linked.Counters.Nodes, apart.X, apart.Counters.Nodes)
		}
	}
}

// The follower's reply to each tax is found by itself, as docs/bilevel.md derives it.
func TestTheBilevelExampleMatchesAScanOfTheLeadersChoices(t *testing.T) {
	best := 0.0
	for step := range 8001 {
		tax, revenue, worth := float64(step)/1000, 0.0, -1.0
		for _, plan := range [][2]float64{{0, 0}, {4, 0}, {4, 2}, {0, 6}} { // the corners of the follower's set
			if own := (8-tax)*plan[0] + 3*plan[1]; own > worth+1e-9 || own > worth-1e-9 && tax*plan[0] > revenue {
				worth, revenue = own, tax*plan[0]
			}
		}
		best = max(best, revenue)
	}
	r := solveNamed(t, "../examples/models/tax.mod", "method=branch")
	if requireSolved(t, r, best); !r.Global {
		t.Error(r.Message)
	}
}
