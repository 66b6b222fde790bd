package ampl

import (
	"github.com/mpccfw/mpccfw/internal/derive/expr"
	"github.com/mpccfw/mpccfw/internal/machine/memory"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
)

type limits struct {
	members int // of a set that is listed; also the variables, the rows, and the passes of a repeat
	steps   int // members visited, by all loops together
	nodes   int // of the expression graph; less where memory is short
	depth   int // of expressions, through all the definitions that they call on
	text    int // bytes in a string
}

var standardLimits = limits{members: 10_000_000, steps: 1_000_000_000, nodes: 200_000_000, depth: 500_000, text: 1_000_000}

// size returns that of a set whose members are about to be visited.
func (m *machine) size(s sets.Set, at syntax.Pos) int {
	size := s.Size()
	if size == sets.Countless {
		syntax.Fail(at, "this set has too many members to count, and the limit is %d", m.limits.members)
	} else if size > m.limits.members {
		syntax.Fail(at, "this set has %d members, and the limit is %d", size, m.limits.members)
	}
	return size
}

// add puts a member into a set under construction.
func (m *machine) add(t *sets.Table, tuple []sets.Atom, at syntax.Pos) {
	if t.Add(tuple); t.Size() > m.limits.members {
		syntax.Fail(at, "this set has more members than the limit of %d", m.limits.members)
	}
}

func (m *machine) spend(steps int, at syntax.Pos) {
	if m.steps += steps; m.steps > m.nextLook {
		m.look(at)
	}
}

func (m *machine) look(at syntax.Pos) {
	const between = 1 << 16
	if m.nextLook = min(m.steps+between, m.limits.steps); m.steps > m.limits.steps {
		m.tooLong(at)
	}
	if parallel.IsClosed(m.done) {
		syntax.Fail(at, "the reading was stopped")
	}
}

// An effort is what has been spent, or what a loop has.
type effort struct{ steps, nodes int }

func (m *machine) effort() effort {
	if m.problem == nil || m.problem.graph == nil {
		return effort{steps: m.steps}
	}
	return effort{m.steps, len(m.problem.graph.Nodes)}
}

// foresee refuses a loop that, at the pace of the passes done, would go far beyond a limit. The passes need not be alike.
func (m *machine) foresee(began effort, done, passes int, at syntax.Pos) {
	const stepMargin, nodeMargin, telling = 100, 3, 20
	now := m.effort()
	if spent := now.steps - began.steps; spent > m.limits.steps/stepMargin && sets.Times(spent/done, passes)/stepMargin > m.limits.steps {
		m.tooLong(at)
	}
	if spent := now.nodes - began.nodes; spent > m.limits.nodes/telling && sets.Times(spent/done, passes)/nodeMargin > m.limits.nodes {
		syntax.Fail(at, "this would come to about %.0e operations, and the limit is %d", float64(spent/done)*float64(passes), m.limits.nodes)
	}
}

// makeRoom lets the graph grow, within the limit and within the memory that the rest of a solve will need.
func (m *machine) makeRoom(g *expr.Graph, spare int, at syntax.Pos) {
	const bytesEach = 100
	if size := float64(bytesEach * len(g.Nodes)); size > memory.Trivial {
		m.limits.nodes = min(m.limits.nodes, int(memory.Room()/bytesEach))
	}
	if len(g.Nodes) > m.limits.nodes {
		syntax.Fail(at, "the model's expressions have more than the limit of %d operations", m.limits.nodes)
	}
	g.Nodes = sets.Room(g.Nodes, spare)
}

func (m *machine) tooLong(at syntax.Pos) {
	syntax.Fail(at, "the model's loops would take more than the limit of %d steps", m.limits.steps)
}
