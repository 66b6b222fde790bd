package plugins_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/plugins"
)

// With a variable for the sum, which the modeller writes, the optimum is the same.
func TestWideSumsAreLiftedOutOfSight(t *testing.T) {
	const model = "param n := 1000; var x{1..n} >= -5, := 0.1; %s minimize f: %s + sum{i in 1..n} (x[i] - i/n)^2;"
	for _, c := range []struct{ outer, sum string }{
		{"(S - 1)^2", "sum{i in 1..n} x[i]"},
		{"-log(S)", "sum{i in 1..n} x[i]*(1 + i/n)"},
		{"sqrt(S)", "sum{i in 1..n} x[i]^2"},
		{"log(S)", "sum{i in 1..n} exp(x[i])"},
	} {
		byHand := solveNamed(t, written(t, fmt.Sprintf(model, "var S := 100; s.t. named: S = "+c.sum+";", c.outer)), "")
		r := solveNamed(t, written(t, fmt.Sprintf(model, "", strings.ReplaceAll(c.outer, "S", "("+c.sum+")"))), "")
		requireSolved(t, r, byHand.Objective)
		if s := r.Structure; len(r.X) != 1000 || len(r.Duals) != 0 || s.Hessian.Len() > 0 {
			t.Errorf("%s: %d values, %d duals and %d second derivatives", c.outer, len(r.X), len(r.Duals), s.Hessian.Len())
		}
	}
}

func TestAModelBeyondTheLimitIsRefusedFromItsFirstPasses(t *testing.T) {
	file := written(t, "var x{1..20000}; minimize f: sum{i in 1..20000, j in 1..20000} x[i]*x[j];")
	_, err := framework.SolveModel(t.Context(), file, nil, configure(t, plugins.NewRegistry(), "", framework.ForModel(file)))
	if err == nil || !strings.Contains(err.Error(), "would come to about") {
		t.Error(err)
	}
}

func TestTheTimeLimitHoldsWhileAModelIsRead(t *testing.T) {
	r := solveNamed(t, written(t, "param p := sum{i in 1..30000, j in 1..30000} (i*j mod 3); var x; minimize f: (x - p)^2;"), "time_limit=20ms")
	if r.Status != framework.Limit || !strings.Contains(r.Message, "being read") {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

// The multipliers grow as n⁴, far beyond any start.
func TestPathFollowingSolvesAFitUnderALongChainOfDifferences(t *testing.T) {
	file := written(t, `param n := 2000; var x{1..n}; minimize f: sum{i in 1..n} (x[i] - sqrt(i/n) - 0.1*sin(i))^2;
		s.t. convex{i in 1..n-2}: x[i] - 2*x[i+1] + x[i+2] >= 0;`)
	if r := solveNamed(t, file, "method=qp qp=interior"); r.Status != framework.Solved {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

func TestAttemptsThatAgreeOnInfeasibilityAreEnoughWhereTheyAreCostly(t *testing.T) {
	file := written(t, "var x >= 0, := 3; var y >= 0, := 1; minimize f: x + y; s.t. disc: x^2 + y^2 <= 1; s.t. far: x*y >= 2;")
	all, few := solveNamed(t, file, ""), solveNamed(t, file, "auto.costly=0")
	if few.Status != framework.Infeasible || 2*few.Counters.Iterations > all.Counters.Iterations {
		t.Errorf("%s after %d iterations, and %s after %d", few.Status, few.Counters.Iterations, all.Status, all.Counters.Iterations)
	}
}

func TestACrawlEndsAnAttempt(t *testing.T) {
	file := written(t, "var x >= -1e3, <= 1e3, := 0.01; minimize f: -x^2;")
	if r := solveNamed(t, file, "interior.crawl=2"); r.Status != framework.Failed || !strings.Contains(r.Message, "crawl") {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}
