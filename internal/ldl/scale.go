package ldl

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

const scalingPasses = 4

// equilibrate scales a symmetric matrix, given by one triangle, to S·A·S with
// the largest entry of each row near 1, after Ruiz, "A Scaling Algorithm to
// Equilibrate Both Rows and Columns Norms in Matrices". S holds powers of two,
// so nothing is rounded. It reports whether all entries are finite.
func equilibrate(a sparse.Matrix, scale, work []float64) bool {
	for i := range scale {
		scale[i], work[i] = 1, 1
	}
	factor, largest := work[:len(scale)], work[len(scale):]
	for pass := 0; ; pass++ {
		sum := rescale(a, factor, largest)
		if math.IsNaN(sum) || math.IsInf(sum, 0) {
			return false
		}
		balanced := true
		for i, v := range largest {
			scale[i] *= factor[i]
			factor[i] = inverseRoot(v)
			balanced = balanced && 0.5 <= factor[i] && factor[i] <= 2
		}
		if balanced || pass == scalingPasses {
			return true
		}
	}
}

// rescale applies the factors and finds the largest entry of each row. It
// returns the sum of the entries' sizes.
func rescale(a sparse.Matrix, factor, largest []float64) (sum float64) {
	clear(largest)
	for i, own := range factor {
		cols, values := a.Entries(i)
		// Nonnegative floats order like their bits, and integers have a branch-free maximum.
		inRow := uint64(0)
		for k, j := range cols {
			values[k] *= own * factor[j]
			size := math.Abs(values[k])
			bits := math.Float64bits(size)
			inRow, sum = max(inRow, bits), sum+size
			largest[j] = math.Float64frombits(max(math.Float64bits(largest[j]), bits))
		}
		largest[i] = math.Float64frombits(max(math.Float64bits(largest[i]), inRow))
	}
	return sum
}

// inverseRoot returns a power of two near 1/√v, and 1 for v = 0.
func inverseRoot(v float64) float64 {
	const bias, mantissaBits = 1023, 52
	exponent := int(math.Float64bits(v)>>mantissaBits) - bias
	if exponent == -bias {
		return 1
	}
	return math.Float64frombits(uint64(bias-(exponent+1)>>1) << mantissaBits)
}
