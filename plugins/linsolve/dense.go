package linsolve

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/sparse"
)

// Dense is the plainest solver, and the one to copy when writing another.
var Dense = framework.Component{
	Kind: framework.KindLinsolve, Name: "dense",
	Summary: "dense eigenvalue decomposition, for small problems",
	New:     func() any { return &dense{Largest: 2000} },
}

// dense writes S·K·S = Q·Λ·Qᵀ. The scaling S keeps the signs of the eigenvalues,
// and stops the large ones from drowning the small.
type dense struct {
	Largest int `option:"largest" range:"[1,inf)" help:"the largest order accepted; time grows with its cube"`

	pattern framework.KKTPattern
	k       sparse.Matrix
	scale   []float64
	q       mat.Dense
	lambda  []float64
}

func (d *dense) Analyse(pattern framework.KKTPattern) error {
	d.pattern, d.k = pattern, sparse.NewMatrix(pattern.Lower())
	if n := d.k.Rows(); n > d.Largest {
		return fmt.Errorf("the matrix has order %d, above linsolve.largest = %d; ldl is made for such sizes", n, d.Largest)
	}
	return nil
}

func (d *dense) Factor(values framework.KKT) (framework.Factorisation, error) {
	result, n := framework.Factorisation{HasInertia: true}, d.k.Rows()
	if n == 0 {
		return result, nil
	}
	d.pattern.Assemble(d.k.Values, values)
	k := mat.NewSymDense(n, nil)
	for i := range n {
		cols, entries := d.k.Entries(i)
		for at, j := range cols {
			k.SetSym(i, int(j), entries[at])
		}
	}
	d.scale = equilibrate(k)

	var eigen mat.EigenSym
	if sum := mat.Sum(k); math.IsNaN(sum) || math.IsInf(sum, 0) || !eigen.Factorize(k, true) {
		return framework.Factorisation{Singular: true}, nil
	}
	eigen.VectorsTo(&d.q)
	d.lambda = eigen.Values(d.lambda)
	for _, lambda := range d.lambda {
		if math.Abs(lambda) <= 1e-15*math.Sqrt(float64(n)) {
			result.Singular = true
		} else if lambda < 0 {
			result.Negative++
		}
	}
	return result, nil
}

// equilibrate scales k until the largest entry of each row is near 1, and returns S.
func equilibrate(k *mat.SymDense) []float64 {
	const sweeps = 5
	n := k.SymmetricDim()
	scale := make([]float64, n)
	for i := range scale {
		scale[i] = 1
	}
	for step := range sweeps * n {
		i, largest := step%n, 0.0
		for j := range n {
			largest = max(largest, math.Abs(k.At(i, j)))
		}
		if largest > 0 {
			factor := 1 / math.Sqrt(largest)
			scale[i] *= factor
			k.SetSym(i, i, k.At(i, i)*factor)
			for j := range n {
				k.SetSym(i, j, k.At(i, j)*factor)
			}
		}
	}
	return scale
}

// Solve makes two corrections, starting from zero: the second is iterative refinement.
func (d *dense) Solve(rhs, solution []float64, _ float64) (framework.SolveReport, error) {
	n := len(rhs)
	if n == 0 {
		return framework.SolveReport{}, nil
	}
	clear(solution)
	x, scale := mat.NewVecDense(n, solution), mat.NewVecDense(n, d.scale)
	for range 2 {
		v, w := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
		d.k.AddMulSymmetric(v.RawVector().Data, solution)
		v.SubVec(mat.NewVecDense(n, rhs), v)
		v.MulElemVec(scale, v)
		w.MulVec(d.q.T(), v)
		w.DivElemVec(w, mat.NewVecDense(n, d.lambda))
		v.MulVec(&d.q, w)
		v.MulElemVec(scale, v)
		x.AddVec(x, v)
	}
	return framework.SolveReport{Failed: !allFinite(solution)}, nil
}
