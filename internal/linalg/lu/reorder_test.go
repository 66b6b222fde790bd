package lu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// A grid with a weak diagonal has its pivots elsewhere.
func TestStrayPivotsLeadToAnOrderingWithLessFill(t *testing.T) {
	const side, n = 36, 36 * 36
	random := rand.New(rand.NewPCG(1, 0))
	var entries sparse.Builder
	for i := range n {
		for _, j := range []int{i - side, i - 1, i + 1, i + side} {
			if 0 <= j && j < n {
				entries.Add(i, j)
			}
		}
	}
	pattern, _ := entries.Build(n, n)
	m, ones, weak := sparse.NewMatrix(pattern), slices.Repeat([]float64{1}, n), slices.Repeat([]float64{1e-3}, n)
	for k := range m.Values {
		m.Values[k] = random.NormFloat64()
	}
	b, x := slices.Clone(weak), make([]float64, n)
	m.AddMul(b, ones)
	var fill [2]int
	for k, first := range []plan{onDiagonal, anywhere} {
		s := NewSquare(pattern)
		if s.plan = first; !s.Factor(m.Values, ones, weak) {
			t.Fatal("the matrix is called singular")
		}
		if s.Solve(x, b); !floats.EqualApprox(x, ones, 1e-6) {
			t.Errorf("the solution is off by %g", floats.Distance(x, ones, 2))
		}
		fill[k] = len(s.factors.l.rows) + len(s.factors.u.rows)
	}
	if 2*fill[0] > fill[1] {
		t.Errorf("the factors have %d entries, and %d in the first order", fill[0], fill[1])
	}
}

func TestShuffledEquationsFillNoMoreThanOrderedOnes(t *testing.T) {
	const side, n = 30, 30 * 30
	ones, zeros := slices.Repeat([]float64{1}, n), make([]float64, n)
	fill := func(rowOf func(int) int) int {
		var entries sparse.Builder
		var values []float64
		for i := range n {
			for k, j := range []int{i, i - side, i - 1, i + 1, i + side} {
				if 0 <= j && j < n {
					entries.Add(rowOf(i), j)
					values = append(values, []float64{5, -1, -1.2, -0.8, -1}[k])
				}
			}
		}
		pattern, places := entries.Build(n, n)
		m, s, b, x := sparse.NewMatrix(pattern), NewSquare(pattern), make([]float64, n), make([]float64, n)
		for k, at := range places {
			m.Values[at] = values[k]
		}
		m.AddMul(b, ones)
		s.Factor(m.Values, ones, zeros)
		if s.Solve(x, b); !floats.EqualApprox(x, ones, 1e-10) {
			t.Errorf("the solution is off by %g", floats.Distance(x, ones, 2))
		}
		return len(s.factors.l.rows) + len(s.factors.u.rows)
	}
	shuffle := rand.New(rand.NewPCG(2, 0)).Perm(n)
	if ordered, shuffled := fill(func(i int) int { return i }), fill(func(i int) int { return shuffle[i] }); shuffled > ordered {
		t.Errorf("the factors have %d entries, and %d in order", shuffled, ordered)
	}
}
