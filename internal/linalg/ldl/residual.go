package ldl

import (
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// leastHalved is the number of entries from which a pass over a matrix is shared by two threads.
const leastHalved = 20_000

// A residual finds A·x − b, from the first rows of the triangle and from the last ones apart.
type residual struct {
	matrix sparse.Matrix
	ends   []int // of the rows of each half
	sums   [2][]float64
	x, b   []float64
	halves *parallel.Loop
}

func (r *residual) init(matrix sparse.Matrix, threads int) {
	if r.matrix, r.ends = matrix, []int{0, matrix.Rows()}; matrix.Len() >= leastHalved {
		middle, _ := slices.BinarySearch(matrix.Start, int32(matrix.Len()/2))
		r.ends, r.sums[1] = []int{0, middle, matrix.Rows()}, make([]float64, matrix.Rows())
	}
	r.halves = parallel.NewLoop(threads, r.sum)
}

func (r *residual) write(out, x, b []float64) {
	r.sums[0], r.x, r.b = out, x, b
	if r.halves.Run(len(r.ends) - 1); r.sums[1] != nil {
		middle := r.ends[1]
		kernel.Add(out[:middle], out[:middle], r.sums[1])
		copy(out[middle:], r.sums[1][middle:])
	}
}

func (r *residual) sum(_, half int) {
	start, index, values, x, b, out := r.matrix.Start, r.matrix.Index, r.matrix.Values, r.x, r.b, r.sums[half]
	clear(out[:r.ends[half]])
	for i, last := r.ends[half], r.ends[half+1]; i < last; i++ {
		own, sum, k, end := x[i], -b[i], start[i], start[i+1]
		if end > k && int(index[end-1]) == i {
			end--
			sum += values[end] * own
		}
		for ; k < end; k++ {
			j, v := index[k], values[k]
			sum, out[j] = sum+v*x[j], out[j]+v*own
		}
		out[i] = sum
	}
}
