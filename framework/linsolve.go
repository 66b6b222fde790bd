package framework

import "github.com/mpccfw/mpccfw/framework/sparse"

// LinearSolver is the component of kind "linsolve". It solves symmetric systems
// with the matrix
//
//	K = [ G   A ]
//	    [ Aᵀ −M ]
//
// for n variables and m rows. Vectors hold the n entries first.
type LinearSolver interface {
	// Analyse is called once, before all else. It may keep the pattern.
	Analyse(pattern KKTPattern) error
	// Factor prepares to solve with new values.
	Factor(values KKT) (Factorisation, error)
	// Solve writes K⁻¹·rhs into solution. An iterative solver may stop at the
	// relative residual precision; a direct one does its best.
	Solve(rhs, solution []float64, precision float64) (SolveReport, error)
}

// KKTPattern is the structure of K. G and M are lower triangles with every
// diagonal entry, which therefore ends its row.
type KKTPattern struct {
	G        sparse.Pattern
	Jacobian sparse.Pattern // Aᵀ, m by n
	M        sparse.Pattern // diagonal, or with 2×2 blocks, which may be indefinite
}

// KKT is the values of K, in the order of a [KKTPattern].
type KKT struct {
	G, Jacobian, M []float64
}

// Lower returns the pattern of the lower triangle of K.
func (p KKTPattern) Lower() sparse.Pattern {
	n, m := p.G.Rows(), p.M.Rows()
	k := sparse.Pattern{Cols: n + m, Start: make([]int32, 1, n+m+1), Index: make([]int32, 0, p.G.Len()+p.Jacobian.Len()+p.M.Len())}
	for j := range n {
		k.Start = append(k.Start, p.G.Start[j+1])
	}
	k.Index = append(k.Index, p.G.Index...)
	for i := range m {
		k.Index = append(k.Index, p.Jacobian.Row(i)...)
		for _, j := range p.M.Row(i) {
			k.Index = append(k.Index, int32(n)+j)
		}
		k.Start = append(k.Start, int32(k.Len()))
	}
	return k
}

// Assemble writes values into lower, in the order of [KKTPattern.Lower].
func (p KKTPattern) Assemble(lower []float64, values KKT) {
	at := copy(lower, values.G)
	ofJacobian, ofM, jacobian, m := p.Jacobian.Start, p.M.Start, values.Jacobian, values.M
	for i := range p.M.Rows() {
		for _, v := range jacobian[ofJacobian[i]:ofJacobian[i+1]] { // rows are too short for copy
			lower[at] = v
			at++
		}
		for _, v := range m[ofM[i]:ofM[i+1]] {
			lower[at] = -v
			at++
		}
	}
}

// Factorisation is what a solver learnt about K.
type Factorisation struct {
	Singular   bool
	HasInertia bool // without it, the caller tests the curvature of the solution
	Negative   int  // the number of negative eigenvalues
}

// SolveReport is how a linear solve went.
type SolveReport struct {
	Failed     bool // the solution is not to be used; the caller regularises K
	Indefinite bool // an iterative solver met negative curvature; the solution is still given
	Iterations int  // of such a solver
}
