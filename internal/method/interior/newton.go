package interior

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
)

// A move is a step in all the variables, and how much of it may be taken.
type move struct {
	framework.Step
	dGap, dz []float64
	lengths  framework.StepLengths
}

func newMove(p *program) move {
	sides := len(p.sides)
	return move{
		Step: framework.Step{Primal: make([]float64, p.n+p.m), Dual: make([]float64, p.m)},
		dGap: make([]float64, sides), dz: make([]float64, sides),
		lengths: framework.StepLengths{S: make([]float64, sides), Z: make([]float64, sides)},
	}
}

// newton is the Newton equations of the barrier problem at an iterate, and their solution.
type newton struct {
	it *iterate
	layout
	curvature   *curvature
	regulariser framework.Regulariser // nil unless the subproblem takes one
	subproblem  framework.Subproblem
	linsolve    renewable
	steprule    framework.StepRule
	bounded     bool // the subproblem has a trust region
	counters    *framework.Counters

	matrixValues []float64 // of G, then of W
	system       framework.Linearisation
	factored     bool      // the subproblem holds the matrices of the iterate already
	secondOrder  []float64 // for each side, the product Δgap·Δz that the step makes up for; empty for none
	step         move
	direction    framework.Direction
}

func newNewton(it *iterate, counters *framework.Counters, curvature *curvature) *newton {
	n := &newton{it: it, layout: it.layOut(curvature.form.Pattern), counters: counters, step: newMove(it.program), curvature: curvature}
	n.matrixValues = make([]float64, n.G.Len()+n.M.Len())
	n.system.Gradient, n.system.Residual = make([]float64, it.n+it.m), make([]float64, it.m)
	return n
}

func (n *newton) setUp(inactiveThreshold float64) error {
	hasSlack := make([]bool, n.it.m)
	for i := range hasSlack {
		hasSlack[i] = n.it.hasSlack(i)
	}
	var solver framework.LinearSolver = &n.linsolve
	if inactiveThreshold > 0 {
		solver = &eliminator{solver: &n.linsolve, threshold: inactiveThreshold, hasSlack: hasSlack}
	} else if err := n.linsolve.renew(); err != nil {
		return err
	}
	if n.regulariser != nil {
		if err := n.subproblem.(framework.Regularised).Regularise(n.regulariser); err != nil {
			return err
		}
	}
	return n.subproblem.Setup(n.KKTPattern, hasSlack, solver)
}

// release frees the factors, so that those of another program are not held beside them.
func (n *newton) release() {
	n.linsolve.release()
	n.factored = false
}

// findDirection solves the Newton equations of the barrier problem.
func (n *newton) findDirection() error {
	factored := n.factored
	if n.factored = false; !factored {
		n.secondOrder = n.secondOrder[:0]
		if err := n.assembleMatrices(); err != nil {
			return err
		}
	}
	return n.solveNewton(factored)
}

func (n *newton) solveNewton(sameMatrices bool) error {
	gradient, mu, damping, gap := n.system.Gradient, n.it.mu, n.it.damping, n.it.now.gap
	copy(gradient, n.it.stationarity)
	for k, s := range n.it.sides {
		gradient[s.at] += s.sign * mu * (damping[k] - 1/gap[k])
	}
	for k, term := range n.secondOrder {
		n.system.Gradient[n.it.sides[k].at] += n.it.sides[k].sign * term / n.it.now.gap[k]
	}
	copy(n.system.Residual, n.it.now.residual)
	return n.solveAndRestrict(&n.step, sameMatrices)
}

// restart solves them again with G replaced by a positive diagonal matrix,
// which gives a direction of descent: Theorem 9 of Lukšan and Vlček.
func (n *newton) restart() error {
	const leastDiagonal = 1e-3
	for j, diagonal := range n.diagonalSlot[:n.it.n] {
		clear(n.matrixValues[n.G.Start[j]:diagonal])
		n.matrixValues[diagonal] = max(math.Abs(n.matrixValues[diagonal]), leastDiagonal)
	}
	n.curvature.forget()
	n.counters.Restarts++
	return n.solveAndRestrict(&n.step, false)
}

func (n *newton) solveAndRestrict(m *move, sameMatrices bool) error {
	if err := n.solve(m, sameMatrices); err != nil {
		return err
	}
	n.it.line.StepNorm, n.it.line.Regularisation = kernel.MaxAbs(m.Primal), m.Regularisation
	return n.restrict(m)
}

// assembleMatrices writes G and W: the Lagrangian's Hessian, plus z/gap on the diagonal.
func (n *newton) assembleMatrices() error {
	it, values := n.it, n.matrixValues
	clear(values)
	if err := n.curvature.write(values, it, &n.layout); err != nil {
		return err
	}
	slots, ratios := n.diagonalSlot, floats.DivTo(it.sideScratch, it.z, it.now.gap)
	for k, s := range it.sides {
		values[slots[s.at]] += ratios[k]
	}
	for _, r := range it.reformulations {
		r.addCurvature(values, it, &n.layout)
	}
	return nil
}

// solve hands the system to the subproblem.
func (n *newton) solve(into *move, sameMatrices bool) error {
	s := &n.system
	s.G, s.Jacobian, s.W, s.SameMatrices = nil, nil, nil, sameMatrices
	if !sameMatrices {
		s.G, s.Jacobian, s.W = n.matrixValues[:n.G.Len()], n.it.jacobian.Values, n.matrixValues[n.G.Len():]
	}
	s.Mu, s.Precision = n.it.mu, min(n.it.dualError, 1/float64(n.it.number+1))
	if n.bounded {
		n.describeBounds()
	}
	if err := n.curvature.step(&n.curvature.Curvature, n.subproblem, s, &into.Step); err != nil {
		return err
	}
	s.Judged = false
	n.counters.Factorisations += into.Factorisations
	n.counters.LinearIterations += into.LinearIterations
	if !into.Found {
		return errNoProgress
	}
	return nil
}

// restrict completes a move with the changes of the gaps and their multipliers, and its lengths.
func (n *newton) restrict(m *move) error {
	sides, mu, primal := n.it.sides, n.it.mu, m.Primal
	dGap, dz, z, gap := m.dGap[:len(sides)], m.dz[:len(sides)], n.it.z[:len(sides)], n.it.now.gap[:len(sides)]
	for k, s := range sides {
		dGap[k] = s.sign * primal[s.at]
		dz[k] = (mu-z[k]*dGap[k])/gap[k] - z[k]
	}
	for k, term := range n.secondOrder {
		dz[k] -= term / gap[k]
	}
	n.direction = framework.Direction{S: n.it.now.gap, DS: m.dGap, Z: n.it.z, DZ: m.dz, Norm: math.Sqrt(kernel.Dot(primal[:n.it.n], primal)), Mu: n.it.mu}
	return n.steprule.Restrict(&n.direction, &m.lengths)
}

// estimateMultipliers sets y by least squares, or to zero if that gives large values.
func (n *newton) estimateMultipliers() error {
	const largest = 1e3
	clear(n.it.y)
	if n.it.m == 0 {
		return nil
	}
	clear(n.matrixValues)
	n.curvature.forget()
	for _, slot := range n.diagonalSlot {
		n.matrixValues[slot] = 1
	}
	n.it.measure()
	copy(n.system.Gradient, n.it.dualResidual(n.it.stationarity, n.it.z))
	clear(n.system.Residual)
	err := n.solve(&n.step, false)
	if err == nil && kernel.MaxAbs(n.step.Dual) <= largest {
		copy(n.it.y, n.step.Dual)
	}
	if errors.Is(err, errNoProgress) {
		return nil
	}
	return err
}

// describeBounds tells such a subproblem how near the bounds are.
func (n *newton) describeBounds() {
	s := &n.system
	if s.Barrier == nil {
		s.Barrier, s.Lower, s.Upper = make([]float64, n.it.n), make([]float64, n.it.n+n.it.m), make([]float64, n.it.n+n.it.m)
	}
	clear(s.Barrier)
	for i := range s.Lower {
		s.Lower[i], s.Upper[i] = math.Inf(-1), math.Inf(1)
	}
	for k, side := range n.it.sides {
		if int(side.at) < n.it.n {
			s.Barrier[side.at] += n.it.z[k] / n.it.now.gap[k]
		}
		if side.sign > 0 {
			s.Lower[side.at] = -n.it.now.gap[k]
		} else {
			s.Upper[side.at] = n.it.now.gap[k]
		}
	}
}
