package ldl

import (
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// A scaler finds the S of S·A·S. Its loops run over all entries at once, since
// rows are so short that a loop over one is mostly a mispredicted branch.
type scaler struct {
	rows, cols []int32    // of each entry
	powers     [2][]int32 // the second is for the later half of a large matrix
	scale      []float64

	values, scaled []float64
	halves         int
	measure, apply *parallel.Loop
}

func (s *scaler) init(lower sparse.Pattern, threads int) {
	*s = scaler{rows: make([]int32, lower.Len()), cols: lower.Index, scale: make([]float64, lower.Rows()), halves: 1 + min(1, lower.Len()/leastHalved)}
	for half := range s.halves {
		s.powers[half] = make([]int32, lower.Rows())
	}
	for i := range s.scale {
		for k := lower.Start[i]; k < lower.Start[i+1]; k++ {
			s.rows[k] = int32(i)
		}
	}
	s.measure, s.apply = parallel.NewLoop(threads, s.measureHalf), parallel.NewLoop(threads, s.applyHalf)
}

func (s *scaler) entries(half int) (from, to int) {
	return half * len(s.cols) / s.halves, (half + 1) * len(s.cols) / s.halves
}

func (s *scaler) measureHalf(_, half int) {
	from, to := s.entries(half)
	powers, values := s.powers[half], s.values[from:to]
	clear(powers)
	for k, j := range s.cols[from:to] {
		powers[j] = max(powers[j], exponent(values[k]))
	}
}

func (s *scaler) applyHalf(_, half int) {
	from, to := s.entries(half)
	rows, values, scaled, scale := s.rows[from:to], s.values[from:to], s.scaled[from:to], s.scale
	for k, j := range s.cols[from:to] {
		scaled[k] = values[k] * scale[j] * scale[rows[k]]
	}
}

const bias, mantissaBits = 1023, 52

// exponent returns that of a number, plus the bias.
func exponent(v float64) int32 { return int32(math.Float64bits(v) << 1 >> (mantissaBits + 1)) }

// equilibrate writes S·A·S, with no entry much above 1 and
// most rows' largest near it. Each row in turn takes the largest scale that the
// earlier rows allow, after Bunch, "Equilibration of Symmetric Matrices in the
// Max-Norm", but leaves the later rows half of what they share with it. S holds
// powers of two, so nothing is rounded. It reports whether all entries are finite.
func (s *scaler) equilibrate(scaled, values []float64) bool {
	const ofZeros, least = bias / 2, -600
	cols, powers, scale := s.cols, s.powers[0], s.scale[:len(s.powers[0])]
	rows, values := s.rows[:len(cols)], values[:len(cols)]
	s.values, s.scaled = values, scaled
	s.measure.Run(s.halves)
	for j, later := range s.powers[1] {
		powers[j] = max(powers[j], later)
	}
	for j, largest := range powers {
		if largest == exponent(math.Inf(1)) {
			return false
		}
		powers[j] = -((largest - bias + 1) >> 1)
	}
	for k, j := range cols {
		i := rows[k]
		powers[i] = min(powers[i], max(least, bias-exponent(values[k])-powers[j]))
	}
	for i, power := range powers {
		if power == ofZeros {
			power = 0
		}
		scale[i] = math.Float64frombits(uint64(bias+power) << mantissaBits)
	}
	s.apply.Run(s.halves)
	return true
}
