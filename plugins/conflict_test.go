package plugins_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/reform/unpair"
	"github.com/mpccfw/mpccfw/plugins"
)

// Another solver must find no point for a conflict, and one for the conflict less any of its rows.
func TestAConflictCannotHoldAndEachPartOfItCan(t *testing.T) {
	random, found := rand.New(rand.NewPCG(21, 0)), 0
	for range 40 {
		const n, m = 4, 9
		var rows [m][n + 1]float64
		for i := range m {
			for j := range n + 1 {
				rows[i][j] = float64(random.IntN(9) - 4)
			}
		}
		with := func(kept func(i int) bool) framework.Problem {
			return build(t, func(d *model.Model) {
				var x [n]model.Expr
				for j := range x {
					x[j] = d.Free("", 0)
				}
				d.Minimise(x[0].Pow(2))
				for i, row := range rows {
					if kept(i) {
						d.AtLeast("", model.Sum(x[0].Scale(row[0]), x[1].Scale(row[1]), x[2].Scale(row[2]), x[3].Scale(row[3])), row[n]+2)
					}
				}
			})
		}
		c := solve(t, with(func(int) bool { return true }), "").Conflict
		if c == nil {
			continue
		}
		if found++; !c.Minimal || !c.Proved {
			t.Errorf("%v: %+v", rows, c)
		}
		for _, without := range append(slices.Clone(c.Rows), framework.Requirement{Index: -1}) {
			r := solve(t, with(func(i int) bool {
				return i != without.Index && slices.ContainsFunc(c.Rows, func(q framework.Requirement) bool { return q.Index == i })
			}), "method=qp qp=active-set")
			if r.Status.Success() != (without.Index >= 0) {
				t.Errorf("%v: the conflict %+v without row %d is %s", rows, c, without.Index, r.Status)
			}
		}
	}
	if found < 10 {
		t.Errorf("only %d models were infeasible", found)
	}
}

func TestConflictsOfCurvedRowsAndOfPairs(t *testing.T) {
	for text, want := range map[string][]string{
		"var x; var y; var z >= 0; minimize f: log(z + 1) + x; s.t. disc: x^2 + y^2 <= 1; s.t. line: x + y >= 3; s.t. other: z + x = 4;": {"disc <= 1", "line >= 3"},
		"var x >= 1; var y >= 0; var u; minimize f: x; s.t. c: x >= 0 complements y >= 0; s.t. d: y >= 2; s.t. e: u + x <= 4;":           {"c complements y", "d >= 2", "x >= 1"},
		"var x; var y; minimize f: x^2 + y^2; s.t. a: abs(x) + abs(y) <= 1; s.t. b: x >= 2; s.t. c: y >= -5;":                            {"a <= 1", "b >= 2"},
	} {
		if r := solveNamed(t, written(t, text), ""); r.Conflict == nil || !r.Conflict.Minimal || !slices.Equal(r.Conflict.Describe(r.Structure), want) {
			t.Errorf("%s: %s", text, r.Message)
		}
		if r := solveNamed(t, written(t, text), "conflict_work=1"); r.Conflict == nil || r.Conflict.Minimal {
			t.Errorf("%s: without the work for it, %+v", text, r.Conflict)
		}
	}
}

func TestAStartThatIsNotWholeIsNoAnswerToASearchThatFoundNone(t *testing.T) {
	r := solveNamed(t, written(t, "var x integer := 1.5; var y integer; s.t. c: 2*x + 2*y = 3;"), "method=branch branch.first= branch.proof_work=1e5")
	if r.Status.Success() {
		t.Errorf("%s at %v", r.Status, r.X)
	}
}

func TestEachTreatmentLeadsBackToTheAnswerWithPairs(t *testing.T) {
	problem := build(t, func(m *model.Model) {
		low, high, boxed, y := m.Variable("", 1, inf, 2), m.Variable("", -inf, 4, 0), m.Variable("", 0, 2, 1), m.Free("", 0)
		m.Maximise(model.Sum(low.Shift(-3).Pow(2), high.Shift(-1).Pow(2), boxed.Shift(-5).Pow(2), y.Shift(-2).Pow(2)).Scale(-1))
		m.Pair("", low.Minus(y), low)
		m.Pair("", high.Minus(y), high)
		m.Pair("", boxed.Minus(y).Shift(-1), boxed)
	})
	want := solve(t, problem, "method=branch")
	for _, name := range unpair.Names() {
		treatment, _ := unpair.Named(name)
		plain, err := treatment.Apply(problem.(interface{ Expressions() *tape.Model }).Expressions()).Compile()
		if err != nil || len(plain.Structure().Pairs) > 0 {
			t.Fatal(name, err)
		}
		r := solve(t, framework.WarmStart(plain, append(slices.Clone(want.X), 0, 1), nil), "")
		back := treatment.Back(problem.Structure(), framework.Answer{Status: r.Status, X: r.X, Duals: r.Duals})
		if r, err = framework.Verify(t.Context(), problem, back, configure(t, plugins.NewRegistry(), "")); err != nil {
			t.Fatal(name, err)
		}
		requireSolved(t, r, want.Objective)
	}
}
