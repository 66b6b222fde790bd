package order

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework/sparse"
	_ "github.com/mpccfw/mpccfw/internal/seeded"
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
		tree := NewTree(g, MinimumDegree(g))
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

func entries(g Graph) (count int) {
	for _, below := range NewTree(g, MinimumDegree(g)).Below {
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
	if a, b := entries(graphOf(n, &tree)), entries(graphOf(n, &arrow)); a != n-1 || b != n-1 {
		t.Errorf("the factors have %d and %d entries, want %d", a, b, n-1)
	}
}

func TestGridFillIsFarBelowTheBand(t *testing.T) {
	const side = 60
	var grid sparse.Builder
	for v := range side * side {
		if v%side > 0 {
			grid.Add(v, v-1)
		}
		if v >= side {
			grid.Add(v, v-side)
		}
	}
	if got, band := entries(graphOf(side*side, &grid)), side*side*side; got > band/3 {
		t.Errorf("the factor has %d entries, and the band %d", got, band)
	}
}
