package lu

import (
	"container/heap"
	"math"

	"github.com/mpccfw/mpccfw/framework/sparse"
)

// matching gives each row of a matrix a column of its own, at the least total cost, by shortest augmenting paths.
// See Duff and Koster, "On Algorithms for Permuting Large Entries to the Diagonal of a Sparse Matrix".
type matching struct {
	cost            sparse.Matrix // not negative
	columnOf, rowOf []int32       // or -1
	rowPrice, price []float64

	distance []float64
	from     []int32
	isFinal  []bool
	touched  []int32
	queue    candidates
}

// match returns the row of each column, or nil if some row can have none.
func match(cost sparse.Matrix) []int32 {
	n := cost.Rows()
	m := matching{
		cost: cost, columnOf: make([]int32, n), rowOf: make([]int32, n), rowPrice: make([]float64, n), price: make([]float64, n),
		distance: make([]float64, n), from: make([]int32, n), isFinal: make([]bool, n),
	}
	for i := range n {
		m.columnOf[i], m.rowOf[i], m.distance[i] = -1, -1, math.Inf(1)
	}
	for i := range int32(n) {
		free := m.search(i)
		if free < 0 {
			return nil
		}
		m.augment(i, free)
	}
	return m.rowOf
}

// search returns the free column that is nearest to a row, by Dijkstra's method on the costs less the prices.
func (m *matching) search(i int32) int32 {
	m.queue, m.touched = m.queue[:0], m.touched[:0]
	for base := 0.0; ; {
		for k := m.cost.Start[i]; k < m.cost.Start[i+1]; k++ {
			j := m.cost.Index[k]
			if d := base + m.cost.Values[k] - m.rowPrice[i] - m.price[j]; !m.isFinal[j] && d < m.distance[j] {
				if math.IsInf(m.distance[j], 1) {
					m.touched = append(m.touched, j)
				}
				m.distance[j], m.from[j] = d, i
				heap.Push(&m.queue, candidate{d, j, m.rowOf[j] < 0})
			}
		}
		j := int32(-1)
		for j < 0 || m.isFinal[j] {
			if len(m.queue) == 0 {
				return -1
			}
			j = heap.Pop(&m.queue).(candidate).column
		}
		if m.rowOf[j] < 0 {
			return j
		}
		m.isFinal[j], i, base = true, m.rowOf[j], m.distance[j]
	}
}

func (m *matching) augment(first, free int32) {
	length := m.distance[free]
	m.rowPrice[first] += length
	for _, j := range m.touched {
		if m.isFinal[j] {
			m.price[j] -= length - m.distance[j]
			m.rowPrice[m.rowOf[j]] += length - m.distance[j]
		}
		m.distance[j], m.isFinal[j] = math.Inf(1), false
	}
	for j := free; j >= 0; {
		i := m.from[j]
		m.rowOf[j], m.columnOf[i], j = i, j, m.columnOf[i]
	}
}

type candidate struct {
	distance float64
	column   int32
	isFree   bool
}

type candidates []candidate

func (c candidates) Len() int { return len(c) }
func (c candidates) Less(a, b int) bool {
	return c[a].distance < c[b].distance || c[a].distance == c[b].distance && c[a].isFree && !c[b].isFree
}
func (c candidates) Swap(a, b int) { c[a], c[b] = c[b], c[a] }
func (c *candidates) Push(v any)   { *c = append(*c, v.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
