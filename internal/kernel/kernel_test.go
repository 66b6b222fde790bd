package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var setNames = [...]string{portable: "portable", avx2: "avx2", avx512: "avx512"}

func use(tb testing.TB, set instructionSet) {
	active = set
	tb.Cleanup(func() { active = widest() })
}

// forEachSet holds every set that this processor has to the same textbook
// loops, and so to each other.
func forEachSet(t *testing.T, test func(*testing.T, *rand.Rand)) {
	for set := range widest() + 1 {
		t.Run(setNames[set], func(t *testing.T) {
			use(t, set)
			test(t, rand.New(rand.NewPCG(1, 2)))
		})
	}
}

func random(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func randomPivots(rng *rand.Rand, n int) Pivots {
	d := Pivots{random(rng, n), make([]float64, n)}
	for p := 0; p+1 < n; p++ {
		if rng.IntN(2) == 0 {
			d.Below[p] = rng.NormFloat64()
			p++
		}
	}
	return d
}

func TestVectorKernels(t *testing.T) {
	forEachSet(t, func(t *testing.T, rng *rand.Rand) {
		for rows := range 100 {
			cols, lda := rng.IntN(9), rows+rng.IntN(3)
			a, x, y := random(rng, lda*cols+rows), random(rng, cols), random(rng, rows+1)
			want, dot, largest := slices.Clone(y), 0.0, 0.0
			for i := range rows {
				dot, largest = dot+y[i]*a[i], max(largest, math.Abs(y[i]))
				for j := range cols {
					want[i] -= a[j*lda+i] * x[j]
				}
			}
			if got := Dot(y[:rows], a); math.Abs(got-dot) > 1e-12 {
				t.Errorf("Dot of %d = %g, want %g", rows, got, dot)
			}
			if got := MaxAbs(y[:rows]); got != largest {
				t.Errorf("MaxAbs of %d = %g, want %g", rows, got, largest)
			}
			SubMul(y[:rows], a, lda, x)
			if !slices.EqualFunc(y, want, func(u, v float64) bool { return math.Abs(u-v) < 1e-12 }) {
				t.Errorf("SubMul of %d×%d = %v, want %v", rows, cols, y, want)
			}
		}
	})
}

func TestUpdate(t *testing.T) {
	forEachSet(t, func(t *testing.T, rng *rand.Rand) {
		var u Updater
		for trial := range 120 {
			rows, depth := 1+trial/2, 1+rng.IntN(12)
			if trial%30 == 0 {
				rows, depth = blockRows+rng.IntN(40), blockDepth+rng.IntN(9)
			}
			cols, ld := 1+rng.IntN(rows), rows+rng.IntN(3)
			l, d, c := random(rng, ld*depth), randomPivots(rng, depth), random(rng, ld*(cols+1))
			before := slices.Clone(c)
			u.Update(c, l, ld, rows, cols, d)
			for at, want := range before {
				i, j := at%ld, at/ld
				inside := i < rows && j < cols
				for p := 0; inside && p < depth; p++ {
					want -= l[p*ld+i] * d.Diagonal[p] * l[p*ld+j]
					if b := d.Below[p]; b != 0 {
						want -= b * (l[p*ld+i]*l[(p+1)*ld+j] + l[(p+1)*ld+i]*l[p*ld+j])
					}
				}
				if (i >= j || !inside) && math.Abs(c[at]-want) > 1e-10 {
					t.Fatalf("%d×%d×%d: C[%d,%d] = %g, want %g", rows, cols, depth, i, j, c[at], want)
				}
			}
		}
	})
}

func BenchmarkUpdate(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for set := range widest() + 1 {
		for _, size := range [][2]int{{48, 16}, {200, 64}, {1000, 256}} {
			n, depth := size[0], size[1]
			b.Run(fmt.Sprintf("%s/%dx%d", setNames[set], n, depth), func(b *testing.B) {
				use(b, set)
				var u Updater
				l, d, c := random(rng, n*depth), randomPivots(rng, depth), random(rng, n*n)
				for b.Loop() {
					u.Update(c, l, n, n, n, d)
				}
				b.ReportMetric(float64(b.N)*float64(n*(n+1)*depth)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
			})
		}
	}
}
