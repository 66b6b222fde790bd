package ldl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/mpccfw/mpccfw/framework/sparse"
	_ "github.com/mpccfw/mpccfw/internal/machine/seeded"
)

func lowerOf(a *mat.SymDense) sparse.Matrix {
	var b sparse.Builder
	var values []float64
	n := a.SymmetricDim()
	for i := range n {
		for j := range i + 1 {
			if a.At(i, j) != 0 {
				b.Add(i, j)
				values = append(values, a.At(i, j))
			}
		}
	}
	pattern, _ := b.Build(n, n)
	return sparse.Matrix{Pattern: pattern, Values: values}
}

// randomSaddle has small whole entries, so that its zero eigenvalues are exact,
// a zero trailing block, and sometimes repeated rows.
func randomSaddle(t *rapid.T) *mat.SymDense {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	n := 1 + rng.IntN(rapid.SampledFrom([]int{4, 20, 150}).Draw(t, "size"))
	head, perRow := 1+rng.IntN(n), rapid.SampledFrom([]float64{1, 3, 8, 100}).Draw(t, "entries")
	a := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range min(i+1, head) {
			if rng.Float64() < perRow/float64(n) || i == j && rng.IntN(3) > 0 {
				a.SetSym(i, j, float64(rng.IntN(9)-4))
			}
		}
	}
	for range rapid.IntRange(0, 2).Draw(t, "repeats") {
		from, to := rng.IntN(n), rng.IntN(n)
		for j := range n {
			a.SetSym(to, j, a.At(from, j))
		}
		a.SetSym(to, to, a.At(from, from))
		a.SetSym(to, from, a.At(from, from))
	}
	return a
}

func TestAgreesWithDenseAlgebra(t *testing.T) {
	var singular, regular int
	rapid.Check(t, func(t *rapid.T) {
		a := randomSaddle(t)
		n, lower := a.SymmetricDim(), lowerOf(a)
		var eigen mat.EigenSym
		if !eigen.Factorize(a, false) {
			t.Fatal("no eigenvalues")
		}
		var want Inertia
		for _, v := range eigen.Values(nil) {
			switch {
			case v > 1e-5:
				want.Positive++
			case v < -1e-5:
				want.Negative++
			case math.Abs(v) < 1e-12:
				want.Zero++
			default:
				t.Skip("the rank is a matter of opinion")
			}
		}
		s := New(lower.Pattern, rapid.SampledFrom([]float64{0.5, 0.1, 0.01}).Draw(t, "threshold"), 1e-10)
		if got := s.Factor(lower.Values); got != want {
			t.Fatalf("inertia %+v, want %+v", got, want)
		}

		truth, b, x := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range truth {
			truth[i] = math.Sin(float64(i + 1))
		}
		lower.AddMulSymmetric(b, truth)
		s.Solve(x, b, 1e-15, 3)
		var dense mat.VecDense
		if dense.MulVec(a, mat.NewVecDense(n, x)); !floats.EqualApprox(dense.RawVector().Data, b, 1e-8) {
			t.Fatalf("A·x = %v, want %v", dense.RawVector().Data, b)
		}
		if want.Zero > 0 {
			singular++
			return
		}
		regular++
		if err := dense.SolveVec(a, mat.NewVecDense(n, b)); err != nil || !floats.EqualApprox(dense.RawVector().Data, x, 1e-7) {
			t.Fatalf("x = %v, dense solve %v (%v)", x, dense.RawVector().Data, err)
		}
	})
	if singular < 10 || regular < 10 {
		t.Errorf("only %d singular and %d regular matrices were tried", singular, regular)
	}
}

// gridKKT is the optimality system of a control problem on a grid. It has as
// many negative eigenvalues as the grid has nodes.
func gridKKT(side, dimensions int) sparse.Matrix {
	n := int(math.Pow(float64(side), float64(dimensions)))
	var b sparse.Builder
	var values []float64
	add := func(i, j int, v float64) { b.Add(i, j); values = append(values, v) }
	for k := range n {
		add(k, k, 1)
		add(n+k, n+k, 1e-4)
		add(2*n+k, n+k, -1e-3)
		add(2*n+k, k, float64(2*dimensions))
		for stride := 1; stride < n; stride *= side {
			if k/stride%side > 0 {
				add(2*n+k, k-stride, -1)
				add(2*n+k-stride, k, -1)
			}
		}
	}
	pattern, slots := b.Build(3*n, 3*n)
	a := sparse.NewMatrix(pattern)
	for k, slot := range slots {
		a.Values[slot] = values[k]
	}
	return a
}

// By Sylvester's law, scaling rows and columns alike keeps the inertia.
func TestBadScalingChangesNothing(t *testing.T) {
	a, rng := gridKKT(9, 3), rand.New(rand.NewPCG(3, 4))
	n := a.Rows()
	scale, b, x := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range scale {
		scale[i] = math.Pow(10, 12*rng.Float64()-6)
		x[i] = 1 / scale[i]
		cols, values := a.Entries(i)
		for k, j := range cols {
			values[k] *= scale[i] * scale[j]
		}
	}
	a.AddMulSymmetric(b, x)
	s := New(a.Pattern, 0.01, 1e-20)
	if got, want := s.Factor(a.Values), (Inertia{2 * n / 3, n / 3, 0}); got != want {
		t.Fatalf("inertia %+v, want %+v", got, want)
	}
	s.Solve(x, b, 0, 5)
	for i := range x {
		if math.Abs(x[i]*scale[i]-1) > 1e-6 {
			t.Fatalf("x[%d] = %g, want %g", i, x[i], 1/scale[i])
		}
	}
}

// roughen spreads the states' diagonal as an interior method does, and zeroes some of it, so that pivots are delayed.
func roughen(a sparse.Matrix, rng *rand.Rand) {
	for i := range a.Rows() / 3 {
		a.Values[a.Start[i+1]-1] = float64(min(1, rng.IntN(4))) * math.Pow(10, 8*rng.Float64()-6)
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, a := range []sparse.Matrix{gridKKT(3000, 1), gridKKT(100, 2), gridKKT(15, 3)} {
		n := a.Rows()
		var solvers []*Solver
		for _, threads := range []int{1, 2, 4} {
			before := runtime.GOMAXPROCS(threads)
			solvers = append(solvers, New(a.Pattern, 0.1, 1e-20))
			runtime.GOMAXPROCS(before)
		}
		for range 4 {
			b, want, x := make([]float64, n), make([]float64, n), make([]float64, n)
			for i := range b {
				b[i] = rng.NormFloat64()
			}
			inertia := solvers[0].Factor(a.Values)
			if residual := solvers[0].Solve(want, b, 0, 0); residual > 1e-10 || inertia != (Inertia{2 * n / 3, n / 3, 0}) {
				t.Errorf("%d rows: residual %g, inertia %+v", n, residual, inertia)
			}
			for _, s := range solvers[1:] {
				got := s.Factor(a.Values)
				if s.Solve(x, b, 0, 0); got != inertia || !slices.Equal(x, want) || len(s.factors.lanes) < 2 {
					t.Errorf("%d rows, %d threads in %d lanes: inertia %+v, and x is off by %g", n, s.threads, len(s.factors.lanes), got, floats.Distance(x, want, 2))
				}
			}
			roughen(a, rng)
		}
	}
}

// The ordering is made for one matrix, and is then wrong for the next in every way it can be.
func TestPivotsThatTheOrderingDidNotExpect(t *testing.T) {
	detours := 0
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n, band := 2+rng.IntN(200), rapid.SampledFrom([]int{1, 3, 10, 200}).Draw(t, "band")
		dense := mat.NewSymDense(n, nil)
		for i := range n {
			for j := max(0, i-band); j <= i; j++ {
				dense.SetSym(i, j, rng.NormFloat64())
			}
		}
		a := lowerOf(dense)
		s := New(a.Pattern, rapid.SampledFrom([]float64{0.5, 0.01}).Draw(t, "threshold"), 1e-20)
		s.Factor(a.Values)
		for i := range n {
			a.Values[a.Start[i+1]-1] *= math.Pow(10, -3*float64(rng.IntN(3)))
			dense.SetSym(i, i, a.Values[a.Start[i+1]-1])
		}
		var eigen mat.EigenSym
		eigen.Factorize(dense, false)
		negative, _ := slices.BinarySearch(eigen.Values(nil), 0)
		if got, want := s.Factor(a.Values), (Inertia{n - negative, negative, 0}); got != want {
			t.Fatalf("inertia %+v, want %+v", got, want)
		}
		b, x := make([]float64, n), make([]float64, n)
		a.AddMulSymmetric(b, slices.Repeat([]float64{1}, n))
		s.Solve(x, b, 0, 0)
		var product mat.VecDense
		if product.MulVec(dense, mat.NewVecDense(n, x)); !floats.EqualApprox(product.RawVector().Data, b, 1e-8) {
			t.Fatalf("A·x = %v, want %v", product.RawVector().Data, b)
		}
		detours += len(s.factors.trunk.fronts) - len(s.factors.trunk.stackOf)
	})
	if detours < 100 {
		t.Errorf("only %d thin nodes needed a front", detours)
	}
}

func TestASlackStaysOutOfTheDenseFront(t *testing.T) {
	const n = 40 // variables, slacks and rows
	dense := mat.NewSymDense(3*n, nil)
	for i := range n {
		for j := range n {
			dense.SetSym(i, j, 1)
			dense.SetSym(2*n+i, j, 0.1)
		}
		dense.SetSym(n+i, n+i, 1)
		dense.SetSym(2*n+i, n+i, -1)
	}
	a, _ := analyse(lowerOf(dense), nil, nil)
	if thin := a.sections[0].thick; thin < n {
		t.Errorf("%d thin nodes for %d slacks", thin, n)
	}
}

func TestEntriesThatAreNotFiniteMakeItSingular(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		a := gridKKT(3, 2)
		a.Values[5] = bad
		if got := New(a.Pattern, 0.01, 0).Factor(a.Values); got.Zero == 0 {
			t.Errorf("with %g the inertia is %+v", bad, got)
		}
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	a := gridKKT(40, 2)
	s, x := New(a.Pattern, 0.01, 0), make([]float64, a.Rows())
	x[0] = 1
	s.Factor(a.Values)
	roughen(a, rand.New(rand.NewPCG(1, 2)))
	s.patience = math.Inf(1)
	if n := testing.AllocsPerRun(3, func() { s.Factor(a.Values); s.Solve(x, x, 0, 2) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkGrid(b *testing.B) {
	for _, size := range [][2]int{{50000, 1}, {200, 2}, {20, 3}} {
		a := gridKKT(size[0], size[1])
		s, x, rhs := New(a.Pattern, 1e-8, 0), make([]float64, a.Rows()), make([]float64, a.Rows())
		s.Factor(a.Values)
		floats.AddConst(1, rhs)
		for name, run := range map[string]func(){
			"analyse": func() { _, _ = analyse(a, nil, nil) },
			"factor":  func() { s.Factor(a.Values) },
			"solve":   func() { s.Solve(x, rhs, 0, 0) },
		} {
			b.Run(fmt.Sprintf("%d^%d/%s", size[0], size[1], name), func(b *testing.B) {
				for b.Loop() {
					run()
				}
			})
		}
	}
}

// Each balance row has only neighbours that are paired with other rows, as in a power flow, so the first plan cannot hold.
func TestThePivotsTakenBecomeThePlan(t *testing.T) {
	const n = 2000 // potentials, flows, their definitions, and balances
	var b sparse.Builder
	var values []float64
	add := func(i, j int, v float64) { b.Add(i, j); values = append(values, v) }
	for k := range n {
		add(k, k, 1)
		add(n+k, n+k, 1)
		add(2*n+k, k, 0.1)
		add(2*n+k, n+k, -1)
		add(3*n+k, n+k, 1)
	}
	pattern, slots := b.Build(4*n, 4*n)
	a := sparse.NewMatrix(pattern)
	for k, slot := range slots {
		a.Values[slot] = values[k]
	}
	s, x, rhs := New(pattern, 0.01, 1e-20), make([]float64, 4*n), slices.Repeat([]float64{1}, 4*n)
	var waste []float64
	for range 3 {
		if inertia := s.Factor(a.Values); inertia != (Inertia{2 * n, 2 * n, 0}) || s.Solve(x, rhs, 0, 0) > 1e-12 {
			t.Fatalf("inertia %+v, or a poor solve", inertia)
		}
		waste = append(waste, s.factors.waste())
	}
	if waste[0] == 0 || waste[2] > 0 {
		t.Errorf("the waste was %v", waste)
	}
}

func TestColumnsThatWouldAllBeDelayedCountAsSingular(t *testing.T) {
	const n = 50_000
	var b sparse.Builder
	for j := range n {
		b.Add(j, j)
		b.Add(n, j)
	}
	pattern, _ := b.Build(n+1, n+1)
	s, values := New(pattern, 1e-8, 1e-20), slices.Concat(make([]float64, n), slices.Repeat([]float64{1}, n))
	if got := s.Factor(values); got.Zero == 0 || s.Err != nil {
		t.Errorf("inertia %+v, error %v", got, s.Err)
	}
	floats.AddConst(1e-4, values[:n])
	if got := s.Factor(values); got != (Inertia{n, 1, 0}) {
		t.Errorf("with a shift the inertia is %+v", got)
	}
}

func TestAFactorisationCanBeStopped(t *testing.T) {
	for _, analysed := range []bool{false, true} {
		a, done := gridKKT(12, 3), make(chan struct{})
		s := New(a.Pattern, 0.01, 0)
		if s.Done = done; analysed {
			s.Factor(a.Values)
		}
		close(done)
		if x := make([]float64, a.Rows()); s.Factor(a.Values).Zero == 0 || s.Err == nil || s.Solve(x, x, 0, 0) < 1 {
			t.Errorf("it went on, with the error %v", s.Err)
		}
	}
}
