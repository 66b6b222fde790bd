package verdict

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/linalg/ldl"
)

// IsConvex reports whether the rows are known to be linear, and the objective to be linear or a convex quadratic.
// It does not factorise a Hessian of more than so many entries.
func (v *Judge) IsConvex(mostEntries int) bool {
	if v.Degree > 2 || v.Degree == 2 && v.FirstOrder || !v.hasLinearRows() {
		return false
	} else if v.Degree < 2 || v.Hessian.Len() == 0 {
		return true
	}
	h := sparse.NewMatrix(v.Hessian)
	return v.Functions.Hessian(v.within(nil), v.Sense, make([]float64, len(v.rows)), h.Values) == nil && IsSemidefinite(h, mostEntries)
}

// IsSemidefinite takes a lower triangle. With its diagonal scaled to ones, it allows what rounding explains.
func IsSemidefinite(h sparse.Matrix, mostEntries int) bool {
	const allowed = 1e-12
	n, scale := h.Rows(), make([]float64, h.Rows())
	var entries sparse.Builder
	var values []float64
	for i := range n {
		cols, row := h.Entries(i)
		if last := len(cols) - 1; last >= 0 && int(cols[last]) == i {
			scale[i] = math.Sqrt(row[last])
		}
		for k, j := range cols {
			if row[k] == 0 {
				continue
			} else if v := row[k] / scale[i] / scale[j]; !(math.Abs(v) <= 1+allowed) {
				return false
			} else if int(j) != i {
				entries.Add(i, int(j))
				values = append(values, v)
			}
		}
		entries.Add(i, i)
		values = append(values, 1+allowed)
	}
	pattern, _ := entries.Build(n, n) // they were in order
	if n == 0 || leastEigenvalueBound(sparse.Matrix{Pattern: pattern, Values: values}) >= 0 {
		return true
	}
	return len(values) <= mostEntries && ldl.New(pattern, 0.1, allowed/1e3).Factor(values).Positive == n
}

// Fractions counts those of the given variables that are not whole.
func (v *Judge) Fractions(x []float64, integers []int) (count int) {
	for _, j := range integers {
		if !(math.Abs(x[j]-math.Round(x[j])) <= v.limit) {
			count++
		}
	}
	return count
}
