package order

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework/sparse"
	_ "github.com/mpccfw/mpccfw/internal/machine/seeded"
)

func graphOf(n int, edges *sparse.Builder) Graph {
	pattern, _ := edges.Build(n, n)
	own := make([]int32, n)
	for i := range own {
		own[i] = int32(i)
	}
	return NewGraph(pattern, own, n)
}

func TestTreeMatchesTheEliminationGame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 40).Draw(t, "n")
		node := rapid.IntRange(0, n-1)
		var edges sparse.Builder
		for range rapid.IntRange(0, 4*n).Draw(t, "edges") {
			edges.AddLower(node.Draw(t, "u"), node.Draw(t, "v"))
		}
		g := graphOf(n, &edges)
		g.Weight = rapid.SliceOfN(rapid.Int32Range(1, 2), n, n).Draw(t, "weights")
		held := slices.DeleteFunc(rapid.SliceOfDistinct(rapid.Int32Range(0, int32(n-1)), rapid.ID).Draw(t, "held"), func(v int32) bool { return len(g.Neighbours(v)) > int(denseDegree(g)) })
		tree := NewTree(g, MinimumDegreeBefore(g, held))
		if sorted := slices.Compact(slices.Sorted(slices.Values(tree.Ordering))); len(sorted) != n {
			t.Fatalf("%v is no permutation", tree.Ordering)
		}

		position, joined := Inverse(tree.Ordering), map[[2]int32]bool{}
		for v := range int32(n) {
			for _, u := range g.Neighbours(v) {
				joined[[2]int32{position[u], position[v]}] = true
			}
		}
		for k := range int32(n) {
			parent, below := int32(none), int32(0)
			for i := int32(n - 1); i > k; i-- {
				if joined[[2]int32{i, k}] {
					parent, below = i, below+g.Weight[tree.Ordering[i]]
					for j := k + 1; j < i; j++ {
						joined[[2]int32{i, j}] = joined[[2]int32{i, j}] || joined[[2]int32{j, k}]
					}
				}
			}
			if tree.Parent[k] != parent || tree.Below[k] != below {
				t.Fatalf("column %d has parent %d and weight %d, want %d and %d", k, tree.Parent[k], tree.Below[k], parent, below)
			}
		}
	})
}

func entries(g Graph, order func(Graph) []int32) (count int) {
	for _, below := range NewTree(g, order(g)).Below {
		count += int(below)
	}
	return count
}

func TestTreesAndArrowsGetNoFill(t *testing.T) {
	const n = 2000
	var tree, arrow sparse.Builder
	for v := 1; v < n; v++ {
		tree.Add(v, v*7919%v/2+v/3)
		arrow.Add(v, 0)
	}
	if a, b := entries(graphOf(n, &tree), MinimumDegree), entries(graphOf(n, &arrow), MinimumDegree); a != n-1 || b != n-1 {
		t.Errorf("the factors have %d and %d entries, want %d", a, b, n-1)
	}
}

func grid(side, dimensions int) Graph {
	var edges sparse.Builder
	n := int(math.Pow(float64(side), float64(dimensions)))
	for v := range n {
		for stride := 1; stride < n; stride *= side {
			if v/stride%side > 0 {
				edges.Add(v, v-stride)
			}
		}
	}
	return graphOf(n, &edges)
}

func TestGridFillIsFarBelowTheBand(t *testing.T) {
	const side = 60
	if got, band := entries(grid(side, 2), MinimumDegree), side*side*side; got > band/3 {
		t.Errorf("the factor has %d entries, and the band %d", got, band)
	}
}

func TestDissectionBeatsMinimumDegreeOnMeshes(t *testing.T) {
	for _, g := range []Graph{grid(150, 2), grid(20, 3)} {
		if got, other := entries(g, NestedDissection), entries(g, MinimumDegree); 10*got > 9*other {
			t.Errorf("the factor has %d entries, and by minimum degree %d", got, other)
		}
	}
}

func TestDissectionOrdersAnyGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n, reach := 1+rng.IntN(1000), rapid.SampledFrom([]int{2, 20, 1000}).Draw(t, "reach")
		var edges sparse.Builder
		for range rng.IntN(4 * n) {
			v := rng.IntN(n)
			edges.Add(v, max(0, v-rng.IntN(reach)))
		}
		if ordering := NestedDissection(graphOf(n, &edges)); len(ordering) != n || len(slices.Compact(slices.Sorted(slices.Values(ordering)))) != n {
			t.Fatalf("%v is no permutation", ordering)
		}
	})
}
