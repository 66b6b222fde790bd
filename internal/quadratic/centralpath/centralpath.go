// Package centralpath solves a monotone affine complementarity problem F(v) ⟂ lower ≤ v ≤ upper
// by the predictor-corrector of Mehrotra, "On the Implementation of a Primal-Dual
// Interior Point Method". LCPs and QPs differ only in their linear algebra.
package centralpath

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// System is F, whose Jacobian is M.
type System interface {
	// Evaluate writes F(v).
	Evaluate(v, f []float64)
	// Factor prepares to solve with M + diag(d). An infinite entry holds its variable still.
	// It returns why it cannot, or "".
	Factor(d []float64) (flaw string, err error)
	// Solve writes the solution for a right side, and reports whether it is usable.
	Solve(rhs, dv []float64) (bool, error)
	// Error measures a point within the bounds.
	Error(v []float64) float64
	// Refute tries a point and a direction of divergence as a proof that there is no solution. With one, it sets the outcome.
	Refute(v, dv []float64) bool
}

// A side is a finite bound, with the distance s to it and its multiplier z.
type side struct {
	at          int32
	sign        float64
	s, z        float64
	ds, dz, aim float64 // aim is what s·z should become
}

// Follower holds the buffers of a solve. The zero value is ready.
type Follower struct {
	// Watch, unless nil, is shown each iterate within the bounds, its μ, and the length of the step to it.
	Watch func(number int, v []float64, mu, length float64)

	system      System
	box         optimality.Box
	sides, kept []side

	v, dv, f, d, rhs, guess, keptStep []float64
}

// Solve overwrites v with the best point found, which is within the box, and fills in the outcome.
func (p *Follower) Solve(ctx context.Context, system System, box optimality.Box, v []float64, tolerance float64, limit int, o *framework.Outcome) error {
	const purifyBelow, mostIdle, mostRestarts, shortStep, shortRun = 1e-2, 15, 3, 0.3, 5
	p.allocate(len(v))
	p.system, p.box = system, box
	best := system.Error(v)
	offer := func(point []float64) bool {
		copy(p.guess, point)
		box.Project(p.guess)
		e := system.Error(p.guess)
		if e < best {
			best = e
			copy(v, p.guess)
		}
		return e == best
	}
	flaw, err := "", error(nil)
	if best > tolerance {
		flaw, err = p.start()
	}
	short, restarts, before := 0, 0, p.largest()
	for idle, least := 0, math.Inf(1); flaw == "" && err == nil && best > tolerance; o.Iterations++ {
		if o.Iterations >= limit {
			o.Status, o.Reason = framework.Limit, "the limit on iterations was reached"
			return nil
		}
		var length float64
		if length, flaw, err = p.step(); flaw != "" || err != nil {
			break
		}
		if offer(p.v); p.Watch != nil {
			p.Watch(o.Iterations+1, p.guess, p.mean(), length)
		}
		if best > tolerance && p.isSettled() && p.mean() < purifyBelow {
			err = p.purify()
			offer(p.guess)
		}
		if idle++; length > 0.1 && p.mean() < least {
			idle, least = 0, p.mean()
		}
		// Short steps on which the multipliers or the distances keep growing show that the start was too small.
		if short++; length > shortStep {
			short, before = 0, p.largest()
		} else if now := p.largest(); short >= shortRun && restarts < mostRestarts && (now.s > 2*before.s || now.z > 2*before.z) {
			p.inflate(now, before)
			idle, short, least, before, restarts = 0, 0, math.Inf(1), p.largest(), restarts+1
		}
		if (idle > 0 || length < 0.9) && best > tolerance && system.Refute(p.v, p.dv) {
			return nil
		}
		if idle > mostIdle || p.mean() < 1e-30 && best > tolerance && len(p.sides) > 0 {
			flaw = "the steps along the path have stopped making progress"
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if o.Status, o.Reason = framework.Failed, flaw; best <= tolerance {
		o.Status, o.Reason = framework.Solved, ""
	}
	return err
}

func (p *Follower) allocate(n int) {
	if len(p.v) != n {
		for _, v := range []*[]float64{&p.v, &p.dv, &p.f, &p.d, &p.rhs, &p.guess} {
			*v = make([]float64, n)
		}
	}
}

func (p *Follower) bound(b *side) float64 {
	if b.sign > 0 {
		return p.box.Lower[b.at]
	}
	return p.box.Upper[b.at]
}

// start takes one Newton step from unit distances and multipliers, and moves the
// result well inside. See Gertz and Wright, "Object-Oriented Software for Quadratic Programming".
func (p *Follower) start() (flaw string, err error) {
	clear(p.v)
	p.box.Project(p.v)
	p.sides = p.sides[:0]
	for j, lower := range p.box.Lower {
		if upper := p.box.Upper[j]; lower < upper && !math.IsInf(lower, 0) {
			p.sides = append(p.sides, side{at: int32(j), sign: 1})
		}
		if upper := p.box.Upper[j]; lower < upper && !math.IsInf(upper, 0) {
			p.sides = append(p.sides, side{at: int32(j), sign: -1})
		}
	}
	for k := range p.sides {
		b := &p.sides[k]
		b.s = max(1, b.sign*(p.v[b.at]-p.bound(b)))
		b.z = 1 / b.s
	}
	if flaw, err = p.predict(); flaw != "" || err != nil {
		return flaw, err
	}
	floats.AddScaled(p.v, 1, p.dv)
	lowestS, lowestZ := 0.0, 0.0
	for k := range p.sides {
		b := &p.sides[k]
		b.s, b.z = b.s+b.ds, b.z+b.dz
		lowestS, lowestZ = min(lowestS, b.s), min(lowestZ, b.z)
	}
	for k := range p.sides {
		b := &p.sides[k]
		b.s, b.z = b.s+max(-1.5*lowestS, 1), b.z+max(-1.5*lowestZ, 1)
	}
	return "", nil
}

// largest returns the largest distance and the largest multiplier.
func (p *Follower) largest() (most side) {
	for k := range p.sides {
		most.s, most.z = max(most.s, p.sides[k].s), max(most.z, p.sides[k].z)
	}
	return most
}

// inflate moves all distances, or all multipliers, beyond the largest, whichever have grown.
func (p *Follower) inflate(now, before side) {
	const beyond = 100
	var mean side
	for k := range p.sides {
		mean.s, mean.z = mean.s+p.sides[k].s/float64(len(p.sides)), mean.z+p.sides[k].z/float64(len(p.sides))
	}
	if now.s > 2*before.s {
		mean.s = beyond * now.s
	}
	if now.z > 2*before.z {
		mean.z = beyond * now.z
	}
	for k := range p.sides {
		p.sides[k].s, p.sides[k].z = p.sides[k].s+mean.s, p.sides[k].z+mean.z
	}
}

func (p *Follower) mean() float64 { return p.meanAfter(0) }

func (p *Follower) meanAfter(length float64) (sum float64) {
	for k := range p.sides {
		b := &p.sides[k]
		sum += (b.s + length*b.ds) * (b.z + length*b.dz)
	}
	return sum / float64(max(1, len(p.sides)))
}

// holdFixed clears the diagonal, but for the variables that cannot move.
func (p *Follower) holdFixed() {
	for j, lower := range p.box.Lower {
		if p.d[j] = 0; lower == p.box.Upper[j] {
			p.d[j] = math.Inf(1)
		}
	}
}

// predict factorises, and finds the direction for products of zero.
func (p *Follower) predict() (flaw string, err error) {
	p.holdFixed()
	for k := range p.sides {
		b := &p.sides[k]
		p.d[b.at], b.aim = p.d[b.at]+b.z/b.s, 0
	}
	p.system.Evaluate(p.v, p.f)
	if flaw, err = p.system.Factor(p.d); flaw != "" || err != nil {
		return flaw, err
	}
	return p.direction()
}

// direction solves (49) of Acary, "Solvers for the Time-Discretized Problems", from an infeasible point.
func (p *Follower) direction() (flaw string, err error) {
	for j, f := range p.f {
		p.rhs[j] = -f
	}
	for k := range p.sides {
		b := &p.sides[k]
		b.ds = b.sign*(p.v[b.at]-p.bound(b)) - b.s
		p.rhs[b.at] += b.sign * (b.aim - b.z*b.ds) / b.s
	}
	if usable, err := p.system.Solve(p.rhs, p.dv); err != nil || !usable || !(kernel.Dot(p.dv, p.dv) < math.Inf(1)) {
		return "the Newton equations are singular to working precision", err
	}
	for k := range p.sides {
		b := &p.sides[k]
		b.ds += b.sign * p.dv[b.at]
		b.dz = (b.aim-b.z*b.ds)/b.s - b.z
	}
	return "", nil
}

// toBoundary returns the longest step that keeps distances and multipliers at least 0.
func (p *Follower) toBoundary() float64 {
	steepest := 1e-20
	for k := range p.sides {
		b := &p.sides[k]
		steepest = max(steepest, -b.ds/b.s, -b.dz/b.z)
	}
	return 1 / steepest
}

func (p *Follower) step() (length float64, flaw string, err error) {
	const shortPrediction = 0.1
	if flaw, err = p.predict(); flaw != "" || err != nil {
		return 0, flaw, err
	}
	mu, reach := p.mean(), min(1, p.toBoundary())
	ratio := min(1, p.meanAfter(reach)/mu)
	// The second-order term is that of a full step, and misleads where only a short one was possible.
	weight := 1.0
	if reach < shortPrediction {
		weight = reach
	}
	for k := range p.sides {
		b := &p.sides[k]
		b.aim = ratio*ratio*ratio*mu - weight*b.ds*b.dz
	}
	if flaw, err = p.direction(); flaw != "" || err != nil {
		return 0, flaw, err
	}
	if flaw, err = p.recentre(ratio * ratio * ratio * mu); flaw != "" || err != nil {
		return 0, flaw, err
	}
	length = min(1, max(0.99, min(1-ratio, 0.9999))*p.toBoundary())
	if len(p.sides) == 0 {
		length = 1
	}
	floats.AddScaled(p.v, length, p.dv)
	for k := range p.sides {
		b := &p.sides[k]
		b.ds, b.dz = length*b.ds, length*b.dz
		b.s, b.z = b.s+b.ds, b.z+b.dz
	}
	return length, "", nil
}

// recentre lengthens a short step, by aiming the products that stray at a longer one back towards the target.
// See Gondzio, "Multiple Centrality Corrections in a Primal-Dual Method for Linear Programming".
func (p *Follower) recentre(target float64) (flaw string, err error) {
	const corrections, long, spread, gain = 2, 0.7, 10, 1.05
	for range corrections {
		reach := p.toBoundary()
		if reach >= long {
			break
		}
		p.kept, p.keptStep = append(p.kept[:0], p.sides...), append(p.keptStep[:0], p.dv...)
		hoped := min(1, 1.5*reach+0.2)
		for k := range p.sides {
			b := &p.sides[k]
			product := (b.s + hoped*b.ds) * (b.z + hoped*b.dz)
			b.aim += max(min(max(product, target/spread), target*spread)-product, -target*spread)
		}
		if flaw, err = p.direction(); flaw != "" || err != nil || p.toBoundary() < gain*reach {
			copy(p.sides, p.kept)
			copy(p.dv, p.keptStep)
			return "", err
		}
	}
	return "", nil
}

// isSettled reports whether the last step told for every bound which of its distance and multiplier vanishes.
func (p *Follower) isSettled() bool {
	const clearly = 0.5
	for k := range p.sides {
		if b := &p.sides[k]; min(b.s/(b.s-b.ds), b.z/(b.z-b.dz)) > clearly {
			return false
		}
	}
	return true
}

// purify sets guess to the point that has exactly those bounds active whose distance shrinks faster than their multiplier.
func (p *Follower) purify() error {
	copy(p.guess, p.v)
	p.holdFixed()
	for k := range p.sides {
		if b := &p.sides[k]; b.s/(b.s-b.ds) < b.z/(b.z-b.dz) {
			p.guess[b.at], p.d[b.at] = p.bound(b), math.Inf(1)
		}
	}
	if flaw, err := p.system.Factor(p.d); flaw != "" || err != nil {
		return err
	}
	p.system.Evaluate(p.guess, p.rhs)
	usable, err := p.system.Solve(p.rhs, p.f)
	if usable {
		floats.AddScaled(p.guess, -1, p.f)
	}
	return err
}
