package branch

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/method/delegate"
)

// A budget counts work, and not time, so that a search ends at the same node on any machine.
// Work is iterations times the model's size, which is its variables, rows and derivatives.
type budget struct {
	job                       *framework.Job
	size, work, allowed       float64
	extensions                int
	halfwayGap                float64 // or 0 before then
	mostIterations, mostNodes int
	limit                     string // the user's, once it is reached
}

func newBudget(job *framework.Job, m *method, isConvex bool) budget {
	const leastSize, standard, extensions = 100, 8e8, 2
	s := job.Problem.Structure()
	b := budget{
		job: job, size: float64(leastSize + s.Variables() + s.Rows() + s.Jacobian.Len() + s.Hessian.Len()),
		allowed: m.SearchWork, mostIterations: math.MaxInt, mostNodes: cmp.Or(m.Nodes, math.MaxInt),
	}
	if job.Tuned("max_iterations") != "" {
		b.mostIterations = job.MaxIterations
	}
	if isConvex {
		b.allowed, b.extensions = cmp.Or(m.ProofWork, standard), extensions
		if m.ProofWork == 0 && job.Tuned("time_limit", "max_iterations", "branch.nodes") != "" {
			b.allowed = math.Inf(1)
		}
	}
	return b
}

// isSpent doubles the allowance, a few times, if its second half has closed much of the gap.
func (b *budget) isSpent(nodes int, gap func() float64) bool {
	const much = 0.6
	switch {
	case b.job.Counters.Iterations >= b.mostIterations:
		b.limit = fmt.Sprintf("the limit of %d iterations was reached", b.mostIterations)
	case nodes >= b.mostNodes:
		b.limit = fmt.Sprintf("the limit of %d nodes was reached", b.mostNodes)
	case b.halfwayGap == 0 && 2*b.work >= b.allowed:
		b.halfwayGap = gap()
	case b.work >= b.allowed && b.extensions > 0 && gap() < much*b.halfwayGap:
		b.allowed, b.extensions, b.halfwayGap = 2*b.allowed, b.extensions-1, gap()
	}
	return b.limit != "" || b.work >= b.allowed
}

// iterations returns the most that the next solve may take, or 0 for as many as it likes.
func (b *budget) iterations() int {
	const few, many = 50, 1e5
	allowed := delegate.Allowance(b.job)
	if left := (b.allowed - b.work) / b.size; left < many {
		return min(cmp.Or(allowed, math.MaxInt), max(int(left), few))
	}
	return allowed
}

func (b *budget) charge(iterations int) {
	const overhead = 5
	b.work += float64(overhead+iterations) * b.size
}
