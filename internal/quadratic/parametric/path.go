package parametric

import (
	"context"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/verdict/optimality"
)

// An entry of a column that is below this share of its largest is no pivot.
const noise = 1e-9

// A block is an unknown in the basis that has reached a bound.
type block struct {
	place int
	side  framework.Held
}

// follow lowers t to 0. It ends without a status there, and where the factors can no longer be trusted.
func (s *Method) follow(ctx context.Context, limit int) error {
	const mostReplacements, betweenLooks = 60, 16
	for {
		b, found := s.lowerT()
		if !found {
			return nil
		} else if s.outcome.Iterations >= limit {
			s.end(framework.Limit, "the limit on steps was reached")
			return nil
		}
		if s.outcome.Iterations++; s.outcome.Iterations%betweenLooks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if !s.step(b) {
			s.basis.forget()
			return nil
		} else if s.outcome.Status != "" {
			return nil
		}
		if s.Log.Wants(s.outcome.Iterations) {
			s.report()
		}
		if s.basis.factors.Replacements() > mostReplacements {
			if s.outcome.Factorisations++; !s.basis.factorise(s.listWanted()) {
				return nil
			}
		}
	}
}

// lowerT goes to the first block.
func (s *Method) lowerT() (b block, found bool) {
	first, tolerance := 0.0, s.tolerance/2
	for p, c := range s.basis.column {
		u := &s.unknowns[c]
		lack, gain, side := u.lower.at0-u.value.at0, u.value.slope-u.lower.slope, framework.HeldLow
		if lack <= tolerance {
			if lack, gain, side = u.value.at0-u.upper.at0, u.upper.slope-u.value.slope, framework.HeldHigh; lack <= tolerance {
				continue
			}
		}
		if t := lack / max(gain, lack/s.t); t > first {
			first, b = t, block{p, side}
		}
	}
	s.t = first
	return b, first > 0
}

func (s *Method) partner(c int32) int32 { return (c + int32(s.size)) % int32(2*s.size) }

// step takes a blocked unknown out of the basis, and its partner in. Without curvature between them a second constraint must change too.
// It reports false if rounding is in the way.
func (s *Method) step(b block) bool {
	leaving := s.basis.column[b.place]
	entering, sign := s.partner(leaving), float64(b.side)
	largest := s.express(entering)
	switch pivot := -s.expressed[b.place]; {
	case pivot > noise*largest:
		s.exchange(b, entering)
		return true
	case pivot < -1e3*noise*largest && s.basis.factors.Replacements() == 0:
		s.end(framework.Failed, "the QP is not convex")
		return false
	case pivot < -1e3*noise*largest:
		return false
	}
	other, length := s.ratioTest(b.place, sign, largest)
	u := &s.unknowns[entering]
	if far := s.bound(entering, -b.side); int(entering) < s.size && !math.IsInf(far.at0, 0) && sign*(far.at(s.t)-u.value.at(s.t)) <= length {
		s.move(entering, line{far.at0 - u.value.at0, far.slope - u.value.slope})
		s.hold(int(entering), -b.side)
		return true
	} else if math.IsInf(length, 0) {
		return s.ray(entering, sign)
	}
	second := s.partner(s.basis.column[other.place])
	s.exchange(other, entering)
	if largest = s.express(second); !(math.Abs(s.expressed[b.place]) > noise*noise*largest) {
		s.held[int(leaving)%s.size], s.held[int(second)%s.size] = s.heldBefore(leaving, b.side), s.heldBefore(s.partner(second), other.side)
		return false
	}
	s.exchange(b, second)
	return true
}

// heldBefore returns how a constraint was held when this unknown of it was in the basis.
func (s *Method) heldBefore(c int32, side framework.Held) framework.Held {
	if int(c) < s.size {
		return framework.NotHeld
	}
	return side
}

// express finds how the basis moves against an unknown, and returns the largest rate.
func (s *Method) express(c int32) (largest float64) {
	s.basis.express(s.expressed, c)
	s.moved = s.moved[:0]
	for p, v := range s.expressed {
		if v != 0 {
			s.moved, largest = append(s.moved, int32(p)), max(largest, math.Abs(v))
		}
	}
	return largest
}

func (s *Method) bound(c int32, side framework.Held) line {
	if side == framework.HeldLow {
		return s.unknowns[c].lower
	}
	return s.unknowns[c].upper
}

// ratioTest finds what blocks the entering unknown at this t. Of those that nearly tie it takes the largest pivot.
// See Harris, "Pivot Selection Methods of the Devex LP Code".
func (s *Method) ratioTest(except int, sign, largest float64) (b block, length float64) {
	reach, best, slack := math.Inf(1), 0.0, s.tolerance/100
	length = reach
	for pass := range 2 {
		for _, p := range s.moved {
			rate, u := sign*s.expressed[p], &s.unknowns[s.basis.column[p]]
			room, side := u.value.at(s.t)-u.lower.at(s.t), framework.HeldLow
			if rate < 0 {
				rate, room, side = -rate, u.upper.at(s.t)-u.value.at(s.t), framework.HeldHigh
			}
			switch room = max(room, 0); {
			case int(p) == except || rate <= noise*largest || math.IsInf(room, 0):
			case pass == 0:
				reach = min(reach, (room+slack)/rate)
			case room <= reach*rate && rate > best:
				b, length, best = block{int(p), side}, room/rate, rate
			}
		}
	}
	return b, length
}

// move changes the unknown that was last expressed, and the basis with it.
func (s *Method) move(c int32, by line) {
	for _, p := range s.moved {
		v := &s.unknowns[s.basis.column[p]].value
		v.at0, v.slope = v.at0-by.at0*s.expressed[p], v.slope-by.slope*s.expressed[p]
	}
	v := &s.unknowns[c].value
	v.at0, v.slope = v.at0+by.at0, v.slope+by.slope
}

// exchange moves the unknown that was last expressed so that a blocked one stays at its bound for every t.
func (s *Method) exchange(b block, entering int32) {
	leaving := s.basis.column[b.place]
	u, bound, pivot := &s.unknowns[leaving], s.bound(leaving, b.side), s.expressed[b.place]
	s.move(entering, line{(u.value.at0 - bound.at0) / pivot, (u.value.slope - bound.slope) / pivot})
	if u.value = bound; int(leaving) < s.size {
		s.hold(int(leaving), b.side)
	} else {
		s.held[int(leaving)-s.size] = framework.NotHeld
	}
	s.basis.exchange(b.place, entering, s.expressed)
}

// ray ends the solve: a multiplier that grows without end proves that there is no feasible point, and a value that there is no least.
func (s *Method) ray(entering int32, sign float64) bool {
	first, count, status, reason := 0, s.n, framework.Unbounded, "the objective falls without end along a feasible ray"
	if int(entering) >= s.size {
		first, count, status, reason = s.size+s.n, s.size-s.n, framework.Infeasible, "a combination of the rows contradicts the bounds"
	}
	proof := s.proof[:count]
	for k := range proof {
		switch p := s.basis.place[first+k]; {
		case first+k == int(entering):
			proof[k] = sign
		case p >= 0:
			proof[k] = -sign * s.expressed[p]
		default:
			proof[k] = 0
		}
	}
	s.end(status, reason)
	s.outcome.Proof = optimality.Tidy(proof)
	return true
}
