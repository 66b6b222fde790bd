package parametric

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

func dense(rows, cols int, lowerOnly bool, entry func(i, j int) float64) sparse.Matrix {
	var entries sparse.Builder
	var values []float64
	for k := range rows * cols {
		if i, j := k/cols, k%cols; !lowerOnly || j <= i {
			entries.Add(i, j)
			values = append(values, entry(i, j))
		}
	}
	pattern, _ := entries.Build(rows, cols)
	return sparse.Matrix{Pattern: pattern, Values: values}
}

// Small whole numbers make many of these degenerate. Each verdict is held to its certificate, from the last basis and from any.
func TestEveryVerdictHasItsCertificate(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[framework.Status]int{}
	small := func() float64 { return float64(random.IntN(2) * (random.IntN(7) - 3)) }
	box := func(n int) (b optimality.Box) {
		for range n {
			lower := small() - 1
			ends := [][2]float64{{lower, lower}, {lower, lower + 3}, {lower, math.Inf(1)}, {lower, math.Inf(1)}, {math.Inf(-1), lower + 2}, {math.Inf(-1), math.Inf(1)}}[random.IntN(6)]
			b.Lower, b.Upper = append(b.Lower, ends[0]), append(b.Upper, ends[1])
		}
		return b
	}
	for range 1500 {
		n, m := 1+random.IntN(9), random.IntN(8)
		root := dense(n, random.IntN(2)*random.IntN(n+1), false, func(int, int) float64 { return small() })
		qp := optimality.QP{A: dense(m, n, false, func(int, int) float64 { return small() }), H: dense(n, n, true, func(i, j int) float64 {
			_, row := root.Entries(j)
			sum, _ := optimality.Row(root, i, row)
			return sum
		})}
		s := New(qp.H.Pattern, qp.A.Pattern)
		for round := range 4 {
			qp.Box, qp.Rows, qp.G = box(n), box(m), dense(1, n, false, func(int, int) float64 { return small() }).Values
			x, y, held := make([]float64, n), make([]float64, m), make([]framework.Held, round%2*(n+m))
			for k := range held {
				held[k] = framework.Held(random.IntN(3) - 1)
			}
			o, err := s.Solve(t.Context(), qp, held, x, y, 1e-9, 1000)
			var judge optimality.Judge
			bound, objective := judge.LowerBound(qp, x, y, 1e-8)
			if seen[o.Status]++; err != nil || !(o.Status == framework.Solved && judge.Error(qp, x, y) < 1e-8 && math.Abs(objective-bound) < 1e-7 ||
				o.Status == framework.Infeasible && judge.Separates(qp.A, qp.Box, qp.Rows, o.Proof) ||
				o.Status == framework.Unbounded && judge.FallsWithoutEnd(qp, x, o.Proof, 1e-8)) {
				t.Fatalf("%+v (%v) at %v and %v on %+v", o, err, x, y, qp)
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the verdicts were %v", seen)
	}
}
