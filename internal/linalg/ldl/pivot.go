package ldl

import "math"

// Inertia counts eigenvalues by sign.
type Inertia struct {
	Positive, Negative, Zero int
}

func (n *Inertia) count(pivot float64) {
	switch {
	case pivot > 0:
		n.Positive++
	case pivot < 0:
		n.Negative++
	default:
		n.Zero++
	}
}

func (n *Inertia) countBlock(pivot block) {
	if pivot.determinant() < 0 {
		n.Positive, n.Negative = n.Positive+1, n.Negative+1
		return
	}
	n.count(pivot.a)
	n.count(pivot.a)
}

func (n *Inertia) add(other Inertia) {
	*n = Inertia{n.Positive + other.Positive, n.Negative + other.Negative, n.Zero + other.Zero}
}

// limits say which pivots are stable, and when to stop.
type limits struct {
	maxGrowth  float64 // the largest entry of L
	negligible float64
	stop       <-chan struct{}
}

// A block is the pivot [a b; b c].
type block struct{ a, b, c float64 }

func (p block) determinant() float64 { return p.a*p.c - p.b*p.b }

func (p block) inverse() block {
	reciprocal := 1 / p.determinant()
	return block{p.c * reciprocal, -p.b * reciprocal, p.a * reciprocal}
}

func (p block) times(u, v float64) (float64, float64) { return p.a*u + p.b*v, p.b*u + p.c*v }

// growth bounds the entries of L, given the largest other entry in each of the block's columns.
// It is infinite where the determinant cancels: one column alone is then as good, and exposes what is left of the other.
func (p block) growth(first, second, negligible float64) float64 {
	a, b, c, det := math.Abs(p.a), math.Abs(p.b), math.Abs(p.c), math.Abs(p.determinant())
	if !(det >= b*b/2 && det > negligible*(a+b+c) && det > 0x1p-1022) {
		return math.Inf(1)
	}
	return max(c*first+b*second, b*first+a*second) / det
}
