package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mpccfw/mpccfw/framework"
)

// A candidate is a choice that a relaxed point leaves open.
type candidate struct {
	choice
	number    int32
	distances [2]float64
	losses    [2]float64
	bounds    [2]float64 // as far as trials have found them
}

// A mean is the loss of objective for each unit of distance, over the splits seen.
// See Achterberg, Koch and Martin, "Branching Rules Revisited".
type mean struct {
	sum   float64
	count int
}

// costs has the means for each side of each choice, and last those over all choices.
type costs [][2]mean

func (c costs) add(number int32, side int, loss, distance float64) {
	if rate := max(loss, 0) / distance; !math.IsNaN(0 * rate) {
		for _, m := range [...]*mean{&c[number][side], &c[len(c)-1][side]} {
			m.sum, m.count = m.sum+rate, m.count+1
		}
	}
}

func (c costs) expect(number int32, side int) float64 {
	for _, m := range [...]mean{c[number][side], c[len(c)-1][side]} {
		if m.count > 0 {
			return m.sum / float64(m.count)
		}
	}
	return 1
}

// distances returns how far values are from each side of a choice, in natural units.
func (t *tree) distances(d *domain, c choice, values []float64) (left, right float64) {
	of := func(c cut) float64 {
		if d.has(c) {
			return 0
		}
		return c.excess(values[c.k]) / t.units[c.k]
	}
	return of(c[0]), of(c[1])
}

// listOpen finds the choices that a point misses both sides of by more than the tolerance. On a ray it looks far out.
func (t *tree) listOpen(d *domain, p *point, tolerance float64) {
	t.open = t.open[:0]
	add := func(number int, c choice, left, right float64) {
		if min(left, right) > tolerance {
			losses := [2]float64{left * t.costs.expect(int32(number), 0), right * t.costs.expect(int32(number), 1)}
			t.open = append(t.open, candidate{c, int32(number), [2]float64{left, right}, losses, [2]float64{p.bound, p.bound}})
		}
	}
	values := p.farOut()
	for number, c := range t.pairs {
		left, right := t.distances(d, c, values)
		add(number, c, left, right)
	}
	for k, j := range t.integers {
		v := d.imposed.Clamp(j, p.values[j])
		add(len(t.pairs)+k, choice{{int32(j), true, math.Floor(v)}, {int32(j), false, math.Ceil(v)}}, v-math.Floor(v), math.Ceil(v)-v)
	}
}

// tryOut solves both sides of the most promising choices that little is known of, until some in a row have been no better.
func (t *tree) tryOut(ctx context.Context, d *domain, p *point, from *warmth) error {
	const patience, least, hopeless = 6, 1e-6, 1e30
	score := func(c *candidate) float64 { return max(c.losses[0], least) * max(c.losses[1], least) }
	slices.SortStableFunc(t.open, func(a, b candidate) int { return cmp.Compare(score(&b), score(&a)) })
	best, idle := 0.0, 0
	for k := range t.open {
		c := &t.open[k]
		if min(t.costs[c.number][0].count, t.costs[c.number][1].count) < t.Trials && !t.isSpent() {
			for side, cut := range c.choice {
				t.trial.set(d)
				if c.bounds[side] = math.Inf(1); t.narrow(&t.trial, cut) {
					if err := t.relax(ctx, &t.trial, from, &t.trialPoint); err != nil {
						return err
					}
					c.bounds[side] = max(p.bound, t.trialPoint.bound)
				}
				if c.losses[side] = (c.bounds[side] - p.bound) / t.objectiveUnit; c.bounds[side] >= t.cutoff() {
					t.costs.add(c.number, side, (min(c.bounds[side], t.best.objective)-p.bound)/t.objectiveUnit, c.distances[side])
					c.losses[side], idle = hopeless, patience
				} else {
					t.costs.add(c.number, side, c.losses[side], c.distances[side])
				}
			}
		}
		if idle++; score(c) > best && idle <= patience {
			best, idle = score(c), 0
		} else if idle > patience {
			break
		}
	}
	return nil
}

// pick asks the rule.
func (t *tree) pick(depth int) (*candidate, error) {
	s := &t.state
	*s = framework.BranchingState{Depth: depth, Choices: s.Choices[:0], Left: s.Left[:0], Right: s.Right[:0], LeftLoss: s.LeftLoss[:0], RightLoss: s.RightLoss[:0]}
	for _, c := range t.open {
		s.Choices, s.Left, s.Right = append(s.Choices, c.number), append(s.Left, c.distances[0]), append(s.Right, c.distances[1])
		s.LeftLoss, s.RightLoss = append(s.LeftLoss, c.losses[0]), append(s.RightLoss, c.losses[1])
	}
	place, err := t.rule.Pick(s)
	return &t.open[place], err
}
