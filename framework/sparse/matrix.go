package sparse

// Matrix is a pattern with one value for each entry.
type Matrix struct {
	Pattern
	Values []float64
}

// NewMatrix returns a matrix of zeros with the pattern p.
func NewMatrix(p Pattern) Matrix { return Matrix{p, make([]float64, p.Len())} }

// Entries returns the columns and values of row i, as views into the matrix.
func (a Matrix) Entries(i int) (cols []int32, values []float64) {
	from, to := a.Start[i], a.Start[i+1]
	return a.Index[from:to], a.Values[from:to]
}

// AddMul adds A·x to y.
func (a Matrix) AddMul(y, x []float64) {
	for i := range a.Rows() {
		sum := y[i]
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			sum += a.Values[k] * x[a.Index[k]]
		}
		y[i] = sum
	}
}

// AddMulTransposed adds Aᵀ·x to y.
func (a Matrix) AddMulTransposed(y, x []float64) {
	for i := range a.Rows() {
		xi := x[i]
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			y[a.Index[k]] += a.Values[k] * xi
		}
	}
}

// AddMulSymmetric adds S·x to y, where A is one triangle of the symmetric S.
func (a Matrix) AddMulSymmetric(y, x []float64) {
	for i := range a.Rows() {
		sum, xi := 0.0, x[i]
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			j, v := int(a.Index[k]), a.Values[k]
			sum += v * x[j]
			if j != i {
				y[j] += v * xi
			}
		}
		y[i] += sum
	}
}

// Quadratic returns xᵀSx, where A is one triangle of the symmetric S.
func (a Matrix) Quadratic(x []float64) float64 {
	total := 0.0
	for i := range a.Rows() {
		sum := 0.0
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			j := int(a.Index[k])
			term := a.Values[k] * x[j]
			if j != i {
				term *= 2
			}
			sum += term
		}
		total += sum * x[i]
	}
	return total
}
