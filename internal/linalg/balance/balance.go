// Package balance finds the magnitudes that bring a set of numbers nearest to 1. It is the scaling of
// Curtis and Reid, "On the Automatic Scaling of Matrices for Gaussian Elimination": least squares on
// logarithms, here with outliers weighed down.
package balance

import (
	"math"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

// One is the magnitude that is always 1. It fills the places of an [Entry] that are not needed.
const One = 0

// Entry asks that 2^Log · m[Times] · m[Again]^Power / m[Over] be 1, for the magnitudes m.
type Entry struct {
	Times, Again, Over int32
	Log, Power         float32
	// The weights where that comes out above 1, and below. An outlier on the heavier
	// side keeps a steady pull; on the other, or if they are equal, it loses it.
	Above, Below float32
}

// Miss returns the logarithm of what should be 1.
func (e *Entry) Miss(logs []float64) float64 {
	return float64(e.Log) + logs[e.Times] + float64(e.Power)*logs[e.Again] - logs[e.Over]
}

// Log returns log₂|v| to within 0.09, and whether v is finite and not zero.
func Log(v float64) (float32, bool) {
	const bias = 1023 - 0.043
	v = math.Abs(v)
	return float32(float64(int64(math.Float64bits(v)))/(1<<52) - bias), 0 < v && v <= math.MaxFloat64
}

const (
	outlier = 4    // an entry that is off by a factor of 2 to this power has half its weight
	inertia = 1e-4 // settles the magnitudes that the entries leave open
	settled = 0.1
)

// Refit is like Fit, from a good fit to much the same entries.
func Refit(entries []Entry, logs []float64) { fit(entries, logs, 1) }

// Fit moves logs, the magnitudes' logarithms to base 2, to the best fit. The first of its rounds
// weighs no outlier down, so that where it starts decides only what the entries leave open.
func Fit(entries []Entry, logs []float64) { fit(entries, logs, 0) }

func fit(entries []Entry, logs []float64, first int) {
	const rounds = 5
	s := newSystem(entries, logs)
	for round := first; round < rounds; round++ {
		s.weigh(round > 0)
		moved := s.descend(logs)
		if moved += s.shift(logs); round > 0 && moved < 10*settled {
			break
		}
	}
}

// A system is the normal equations for a change of the logarithms.
type system struct {
	sums
	parts           []part // many entries are halved, for two threads
	logs, direction []float64
	isRobust        bool

	weighing, multiplying *parallel.Loop
}

// sums are what entries add to. The pull is the product with a direction of ones.
type sums struct {
	diagonal, residual, pull, product []float64
}

type part struct {
	sums
	entries []Entry
	weights []float32
}

func newSystem(entries []Entry, logs []float64) *system {
	const leastHalved = 20_000
	n, parts := len(logs), 1+min(1, len(entries)/leastHalved)
	s := &system{logs: logs, direction: make([]float64, n)}
	for k := range parts {
		own := entries[k*len(entries)/parts : (k+1)*len(entries)/parts]
		s.parts = append(s.parts, part{sums{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}, own, make([]float32, len(own))})
	}
	s.sums = s.parts[0].sums
	s.weighing = parallel.NewLoop(runtime.GOMAXPROCS(0), func(_, k int) { s.parts[k].weigh(s.logs, s.isRobust) })
	s.multiplying = parallel.NewLoop(runtime.GOMAXPROCS(0), func(_, k int) { s.parts[k].multiply(s.direction) })
	return s
}

func (s *system) weigh(robust bool) {
	s.isRobust = robust
	s.weighing.Run(len(s.parts))
	for _, p := range s.parts[1:] {
		kernel.Add(s.diagonal, s.diagonal, p.diagonal)
		kernel.Add(s.residual, s.residual, p.residual)
		kernel.Add(s.pull, s.pull, p.pull)
	}
	floats.AddConst(inertia, s.diagonal)
	s.diagonal[One] = math.Inf(1)
}

func (p *part) weigh(logs []float64, robust bool) {
	residual, diagonal, pull, weights := p.residual, p.diagonal, p.pull, p.weights[:len(p.entries)]
	clear(residual)
	clear(diagonal)
	clear(pull)
	for k := range p.entries {
		e := &p.entries[k]
		miss, weight, power := e.Miss(logs), float64(min(e.Above, e.Below)), float64(e.Power)
		if robust {
			own, other, excess := e.Below, e.Above, 1+miss*miss/(outlier*outlier)
			if miss > 0 {
				own, other = other, own
			}
			if own > other {
				excess = math.Sqrt(excess)
			}
			weight = float64(own) / excess
		}
		weights[k] = float32(weight)
		residual[e.Times] -= weight * miss
		residual[e.Over] += weight * miss
		diagonal[e.Times] += weight
		if diagonal[e.Over] += weight; power != 0 {
			residual[e.Again] -= weight * miss * power
			diagonal[e.Again] += weight * power * power
		}
		if ofOnes := weight * (float64(min(e.Times, 1)-min(e.Over, 1)) + power*float64(min(e.Again, 1))); ofOnes != 0 {
			pull[e.Times] += ofOnes
			pull[e.Over] -= ofOnes
			pull[e.Again] += ofOnes * power
		}
	}
}

// shift moves all magnitudes but One by the same factor, which few entries resist, so that conjugate gradients would be slow to find it.
func (s *system) shift(logs []float64) (moved float64) {
	length := floats.Sum(s.residual[One+1:]) / (floats.Sum(s.pull[One+1:]) + inertia)
	floats.AddConst(length, logs[One+1:])
	return math.Abs(length)
}

// descend is the method of conjugate gradients, with the diagonal as preconditioner. It returns the longest move.
func (s *system) descend(logs []float64) (moved float64) {
	// A few steps even out neighbours. Many would let a long chain drift, and cost as much as a solve.
	const work, leastSteps, mostSteps = 20_000, 4, 30
	steps := min(max(work/max(1, len(s.parts)*len(s.parts[0].entries)), leastSteps), mostSteps)
	clear(s.direction)
	last := 1.0
	for range steps {
		scaled := floats.DivTo(s.product, s.residual, s.diagonal)
		size := kernel.Dot(scaled, s.residual)
		if !(size > 1e-18) {
			break
		}
		floats.AddScaledTo(s.direction, scaled, size/last, s.direction)
		s.multiply()
		length := size / kernel.Dot(s.direction, s.product)
		floats.AddScaled(logs, length, s.direction)
		floats.AddScaled(s.residual, -length, s.product)
		step := length * kernel.MaxAbs(s.direction)
		if last, moved = size, moved+step; step < settled {
			break
		}
	}
	return moved
}

func (s *system) multiply() {
	s.multiplying.Run(len(s.parts))
	for _, p := range s.parts[1:] {
		kernel.Add(s.product, s.product, p.product)
	}
	floats.AddScaled(s.product, inertia, s.direction)
}

// multiply keeps the sum for Over in a register, since the entries of a row come together.
func (p *part) multiply(d []float64) {
	out, weights := p.product, p.weights[:len(p.entries)]
	clear(out)
	over, sum := int32(One), 0.0
	for k := range p.entries {
		e := &p.entries[k]
		if e.Over != over {
			out[over] -= sum
			over, sum = e.Over, 0
		}
		change := d[e.Times] - d[over]
		if e.Power != 0 {
			change += float64(e.Power) * d[e.Again]
			out[e.Again] += float64(weights[k]) * change * float64(e.Power)
		}
		change *= float64(weights[k])
		out[e.Times] += change
		sum += change
	}
	out[over] -= sum
}
