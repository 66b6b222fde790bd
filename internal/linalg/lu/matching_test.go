package lu

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

func TestNoPermutationCostsLessThanTheMatching(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "n")
		var entries sparse.Builder
		for k := range n * n {
			entries.Add(k/n, k%n)
		}
		pattern, _ := entries.Build(n, n)
		cost := sparse.Matrix{Pattern: pattern, Values: rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 2, 7, math.Inf(1)}), n*n, n*n).Draw(t, "costs")}
		least, got := math.Inf(1), math.Inf(1)
		for _, rows := range combin.Permutations(n, n) {
			sum := 0.0
			for j, i := range rows {
				sum += cost.Values[i*n+j]
			}
			least = min(least, sum)
		}
		if rows := match(cost); rows != nil {
			got = 0
			for j, i := range rows {
				got += cost.Values[int(i)*n+j]
			}
		}
		if got != least {
			t.Fatalf("the matching costs %g, want %g", got, least)
		}
	})
}
