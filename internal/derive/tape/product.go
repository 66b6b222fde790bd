package tape

import (
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// A product keeps some rows of result equal to those of left·right, as the values of these change.
// A zero on the left gives zero whatever it meets, since a branch not taken may be undefined.
type product struct {
	left, right, result sparse.Matrix
	rows                []int32 // in an order in which result may be a part of right
	lower               bool    // only the lower triangle is wanted

	// Either each multiplication is listed,
	steps []step
	spans [][2]int32 // of result's values, which the steps add to
	// or a row is summed by columns here. It is zero between uses.
	work []float64
}

// A step has the positions of a multiplication's values.
type step struct{ left, right, result int32 }

// If a left entry meets more right ones than this on average, a loop over them is as fast as a list, and smaller.
const mostListed = 6

// newProduct finds the pattern of all rows of left·right. It leaves result's values to the caller.
func newProduct(left, right sparse.Matrix, lower bool) (*product, error) {
	p := &product{left: left, right: right, lower: lower, rows: make([]int32, left.Rows())}
	pattern, found := sparse.Pattern{Cols: right.Cols, Start: make([]int32, left.Rows()+1)}, newIndexSet(right.Cols)
	size := gauge{of: "second"}
	for i := range int32(left.Rows()) {
		for _, middle := range left.Row(int(i)) {
			from, to := p.reach(i, middle)
			found.addAll(right.Index[from:to])
		}
		if err := size.add(len(found.members)); err != nil {
			return nil, err
		}
		pattern.Index = found.drainSorted(pattern.Index)
		p.rows[i], pattern.Start[i+1] = i, int32(len(pattern.Index))
	}
	p.result.Pattern = pattern
	p.plan()
	return p, nil
}

// reach returns the entries of a row of right that count for row i of the result.
func (p *product) reach(i, middle int32) (from, to int32) {
	from, to = p.right.Start[middle], p.right.Start[middle+1]
	if p.lower {
		count, _ := slices.BinarySearch(p.right.Index[from:to], i+1)
		to = from + int32(count)
	}
	return from, to
}

func (p *product) plan() {
	entries, steps := 0, 0
	for _, i := range p.rows {
		for _, middle := range p.left.Row(int(i)) {
			from, to := p.reach(i, middle)
			entries, steps = entries+1, steps+int(to-from)
		}
	}
	if steps > mostListed*entries {
		p.work = make([]float64, p.right.Cols)
		return
	}
	p.steps = make([]step, 0, steps)
	place, wanted := make([]int32, p.right.Cols), make([]bool, p.result.Rows())
	for _, i := range p.rows {
		for k := p.result.Start[i]; k < p.result.Start[i+1]; k++ {
			place[p.result.Index[k]] = k
		}
		for k := p.left.Start[i]; k < p.left.Start[i+1]; k++ {
			for e, to := p.reach(i, p.left.Index[k]); e < to; e++ {
				p.steps = append(p.steps, step{k, e, place[p.right.Index[e]]})
			}
		}
		wanted[i] = true
	}
	for i, isWanted := range wanted {
		if isWanted && i > 0 && wanted[i-1] {
			p.spans[len(p.spans)-1][1] = p.result.Start[i+1]
		} else if isWanted {
			p.spans = append(p.spans, [2]int32{p.result.Start[i], p.result.Start[i+1]})
		}
	}
}

func (p *product) multiply() {
	if p.work != nil {
		p.multiplyByRows()
		return
	}
	left, right, result := p.left.Values, p.right.Values, p.result.Values
	for _, span := range p.spans {
		clear(result[span[0]:span[1]])
	}
	for _, s := range p.steps {
		if term := left[s.left] * right[s.right]; !math.IsNaN(term) || left[s.left] != 0 {
			result[s.result] += term
		}
	}
}

func (p *product) multiplyByRows() {
	work := p.work
	for _, i := range p.rows {
		last := int32(math.MaxInt32)
		if p.lower {
			last = i
		}
		middles, factors := p.left.Entries(int(i))
		for k, factor := range factors {
			if factor == 0 {
				continue
			}
			cols, values := p.right.Entries(int(middles[k]))
			for e, j := range cols {
				if j > last {
					break
				}
				work[j] += factor * values[e]
			}
		}
		cols, values := p.result.Entries(int(i))
		for k, j := range cols {
			values[k], work[j] = work[j], 0
		}
	}
}

// indexSet is a set of small integers that is cheap to empty.
type indexSet struct {
	has     []bool
	members []int32
}

func newIndexSet(size int) *indexSet { return &indexSet{has: make([]bool, size)} }

func (s *indexSet) addAll(list []int32) {
	for _, i := range list {
		if !s.has[i] {
			s.has[i], s.members = true, append(s.members, i)
		}
	}
}

// drainSorted empties the set and appends its members to list in order.
func (s *indexSet) drainSorted(list []int32) []int32 {
	slices.Sort(s.members)
	for _, i := range s.members {
		s.has[i] = false
	}
	list, s.members = append(list, s.members...), s.members[:0]
	return list
}
