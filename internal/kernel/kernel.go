// Package kernel has the dense loops of the factorisation. Matrices are stored
// by columns, with a leading dimension. On amd64 the widest instruction set
// that the processor has is chosen at run time; the build tag purego forces the
// portable loops.
package kernel

//go:generate go run ./generate -out kernel_amd64.s -stubs stubs_amd64.go -pkg kernel

import "math"

// An instructionSet is one implementation of the kernels.
type instructionSet uint8

const (
	portable instructionSet = iota
	avx2
	avx512
)

// active is the set in use; only tests change it.
var active = widest()

// SubMul subtracts A·x from y, where A is len(y) by len(x).
func SubMul(y, a []float64, lda int, x []float64) {
	if len(y) == 0 || len(x) == 0 {
		return
	}
	_ = a[(len(x)-1)*lda+len(y)-1]
	if active != portable {
		subMulAVX2(&y[0], len(y), &a[0], lda, &x[0], len(x))
		return
	}
	for j, factor := range x {
		for i, v := range a[j*lda:][:len(y)] {
			y[i] -= v * factor
		}
	}
}

// Dot returns xᵀy; y may be longer than x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	if active != portable && len(x) >= 4 {
		return dotAVX2(&x[0], &y[0], len(x))
	}
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// MaxAbs returns the largest |xᵢ|, passing over NaN.
func MaxAbs(x []float64) float64 {
	if active != portable && len(x) > 0 {
		return maxAbsAVX2(&x[0], len(x))
	}
	largest := 0.0
	for _, v := range x {
		if v = math.Abs(v); v > largest {
			largest = v
		}
	}
	return largest
}
