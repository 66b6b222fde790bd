package tape

import "github.com/mpccfw/mpccfw/internal/expr"

// lanes is how many elements go through a program together: enough to hide the
// cost of dispatch, few enough that the registers stay in cache.
const lanes = 64

// A batch is the elements of one shape on one level.
type batch struct {
	*shape
	owner  []int32   // the function that each element is a term of
	weight []float64 // its coefficient there

	// These hold a fixed number of entries for each element in turn.
	input                     []int32
	parameter                 []float64
	gradientSlot, hessianSlot []int32
}

// machine runs programs on several elements at once.
type machine struct {
	registers []float64
	width     int // the lanes in use
}

func (m *machine) register(r expr.ID) []float64 {
	return m.registers[int(r)*m.width:][:m.width]
}

// run executes p on the next elements of b, starting with element first.
func (m *machine) run(b *batch, p *program, first int, point []float64) {
	m.width = min(lanes, len(b.owner)-first)
	if need := m.width * (b.inputs + b.parameters + len(p.literals) + len(p.code)); need > len(m.registers) {
		m.registers = make([]float64, 2*need)
	}
	r := expr.ID(0)
	for k := range b.inputs {
		out, input := m.register(r), b.input[first*b.inputs+k:]
		for lane := range out {
			out[lane] = point[input[lane*b.inputs]]
		}
		r++
	}
	for k := range b.parameters {
		out, parameter := m.register(r), b.parameter[first*b.parameters+k:]
		for lane := range out {
			out[lane] = parameter[lane*b.parameters]
		}
		r++
	}
	for _, v := range p.literals {
		out := m.register(r)
		for lane := range out {
			out[lane] = v
		}
		r++
	}
	for _, n := range p.code {
		n.Op.ApplyAll(m.register(r), m.register(n.A), m.register(n.B))
		r++
	}
}

// accumulate runs p on all of b and adds each output, weighted, into its slot
// of sums. If multiplier is given, it scales each element by that of its owner;
// an element with the multiplier zero may be undefined.
func (m *machine) accumulate(sums []float64, slots []int32, b *batch, p *program, point, multiplier []float64) {
	stride := len(p.outputs)
	if stride == 0 {
		return
	}
	for first := 0; first < len(b.owner); first += lanes {
		m.run(b, p, first, point)
		weight, owner := b.weight[first:][:m.width], b.owner[first:][:m.width]
		for k, r := range p.outputs {
			slot := slots[first*stride+k:]
			if multiplier == nil {
				for lane, v := range m.register(r) {
					sums[slot[lane*stride]] += weight[lane] * v
				}
				continue
			}
			for lane, v := range m.register(r) {
				if y := multiplier[owner[lane]]; y != 0 {
					sums[slot[lane*stride]] += y * weight[lane] * v
				}
			}
		}
	}
}
