package tape

import (
	"slices"

	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// lanes is how many elements go through a program together: enough to hide the
// cost of dispatch, few enough that the registers stay in cache.
const lanes = 64

// A batch is the elements of one shape on one level.
type batch struct {
	*shape
	owner  []int32   // the function that each element is a term of
	weight []float64 // its coefficient there

	// These hold an entry for each element in each list.
	input   [][]int32
	columns [][]float64 // the parameters, then the costly results that later programs need

	gradientSlot, hessianSlot []int32 // the lists of the outputs, end to end
}

// machine runs programs on several elements at once.
type machine struct {
	registers [][]float64
	scratch   []float64
}

// load prepares for a program, and writes its literals.
func (m *machine) load(b *batch, p *program) {
	width := min(lanes, len(b.owner))
	if len(m.registers) < len(p.code) {
		m.registers = make([][]float64, 2*len(p.code))
	}
	if len(m.scratch) < width*len(p.code) {
		m.scratch = make([]float64, 2*width*len(p.code))
	}
	for r, in := range p.code {
		if m.registers[r] = m.scratch[r*width:][:width]; in.Op == expr.Constant {
			for lane := range width {
				m.registers[r][lane] = in.Value()
			}
		}
	}
}

// run executes the loaded program on the next elements of b, starting with element first.
func (m *machine) run(b *batch, p *program, first int, point []float64) {
	width, registers := min(lanes, len(b.owner)-first), m.registers
	for r, in := range p.code {
		if in.column != none {
			registers[r] = b.columns[in.column][first:]
		}
		switch out := registers[r][:width]; in.Op {
		case expr.Constant:
		case expr.Variable:
			if in.column == none {
				for lane, j := range b.input[in.A][first:][:width] {
					out[lane] = point[j]
				}
			}
		case expr.Add:
			kernel.Add(out, registers[in.A], registers[in.B])
		case expr.Sub:
			kernel.Sub(out, registers[in.A], registers[in.B])
		case expr.Mul:
			kernel.Mul(out, registers[in.A], registers[in.B])
		default:
			in.Op.ApplyAll(out, registers[in.A], registers[in.B])
		}
	}
}

// A pass adds each output of a program, weighted, into its slot of sums. If
// multiplier is given, it scales each element by that of its owner; an element
// with the multiplier zero may be undefined.
type pass struct {
	*batch
	program          *program
	slots            []int32
	sums, multiplier []float64
}

// accumulate runs the part of the elements that goes with one of so many shares.
func (m *machine) accumulate(p pass, point []float64, share, shares int) {
	runs := (len(p.owner) + lanes - 1) / lanes
	first, end := runs*share/shares*lanes, runs*(share+1)/shares*lanes
	if len(p.program.outputs) == 0 || first == end {
		return
	}
	for m.load(p.batch, p.program); first < end; first += lanes {
		m.run(p.batch, p.program, first, point)
		p.add(first, m.registers)
	}
}

func (p *pass) add(first int, registers [][]float64) {
	weight, sums := p.weight[first:min(first+lanes, len(p.owner))], p.sums
	var scaled [lanes]float64
	vanishes := false
	if p.multiplier != nil {
		for lane, owner := range p.owner[first:][:len(weight)] {
			scaled[lane] = weight[lane] * p.multiplier[owner]
			vanishes = vanishes || scaled[lane] == 0
		}
		weight = scaled[:len(weight)]
	}
	for k, output := range p.program.outputs {
		slots, values := p.slots[k*len(p.owner)+first:][:len(weight)], registers[output][:len(weight)]
		switch {
		case vanishes:
			for lane, w := range weight {
				if w != 0 {
					sums[slots[lane]] += w * values[lane]
				}
			}
		case allSame(slots): // each addition would wait for the last
			sums[slots[0]] += kernel.Dot(weight, values)
		default:
			for lane, w := range weight {
				sums[slots[lane]] += w * values[lane]
			}
		}
	}
}

func allSame(slots []int32) bool {
	return slots[0] == slots[len(slots)-1] && slices.Equal(slots[1:], slots[:len(slots)-1])
}
