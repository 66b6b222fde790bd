package report

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/study"
)

// A metric is a cost on which variants are compared.
type metric int

const (
	seconds metric = iota
	iterations
	evaluations
	metrics
)

var metricNames = [metrics]string{"time", "iterations", "evaluations"}

// sameOptimum is how far, relative to max(1, |objective|), two runs may differ and still count as one optimum.
const sameOptimum = 1e-4

// A cell is the repeats of one variant on one problem.
type cell struct {
	rows      []*study.Row
	solved    bool // in every repeat
	best      bool // and at the best objective that any variant found
	objective float64
	cost      [metrics]float64 // medians; NaN if unknown
}

func (c *cell) failure() *study.Row {
	for _, row := range c.rows {
		if !row.Status.Success() {
			return row
		}
	}
	return nil
}

func (c *cell) sharesOptimumWith(other *cell) bool {
	return c.solved && other.solved && math.Abs(c.objective-other.objective) <= sameOptimum*max(1, min(math.Abs(c.objective), math.Abs(other.objective)))
}

type variant struct {
	name    string
	style   int               // the same in every figure
	factors map[string]string // nil for a rival
	cells   []cell            // by problem

	attempted, solved, best int
	ratios                  [metrics][]float64 // to the cheapest, sorted, on the problems where it is best
}

// typical is the geometric mean of the ratios.
func (v *variant) typical(m metric) float64 {
	sum := 0.0
	for _, ratio := range v.ratios[m] {
		sum += math.Log(ratio)
	}
	return math.Exp(sum / float64(len(v.ratios[m])))
}

// transportShare is the mean part of a solve's time that went on transport.
func (v *variant) transportShare() float64 {
	sum, runs := 0.0, 0.0
	for _, c := range v.cells {
		for _, row := range c.rows {
			if row.Seconds > 0 {
				sum, runs = sum+row.TransportSeconds/row.Seconds, runs+1
			}
		}
	}
	return sum / runs
}

// results is a study's rows, arranged.
type results struct {
	study.Manifest
	runs             int
	problems         []string
	variants, ranked []*variant // in the study's order, and best first
	areChosen        bool       // the user has said which variants to show
	wholeProcess     bool       // times include the start of the process, as a rival's must
	transported      bool       // some run had a component in a process
	builds, hardware []string
}

func arrange(manifest study.Manifest, rows []study.Row, o Options) (*results, error) {
	rows = withoutRepeats(rows)
	r := &results{Manifest: manifest, runs: len(rows), areChosen: len(o.Variants) > 0}
	all, isKnown := slices.Clone(manifest.Variants), map[string]bool{}
	for _, name := range all {
		isKnown[name] = true
	}
	for k := range rows {
		if name := rows[k].Variant; !isKnown[name] {
			all, isKnown[name] = append(all, name), true
		}
	}
	chosen, err := o.choose(all)
	if err != nil {
		return nil, err
	}
	order := map[string]int{}
	for k, c := range chosen {
		order[all[c.place]] = k + 1
	}
	if rows = slices.DeleteFunc(rows, func(row study.Row) bool { return order[row.Variant] == 0 }); len(rows) == 0 {
		return nil, errors.New("those variants have no results yet")
	}
	problems, names, builds, hardware := map[string]int{}, map[string]*variant{}, map[string]bool{}, map[string]bool{}
	for k := range rows {
		row := &rows[k]
		problems[row.Problem], builds[row.Build], hardware[row.Hardware] = 0, true, true
		r.transported = r.transported || row.TransportSeconds > 0
		if names[row.Variant] == nil {
			names[row.Variant] = &variant{name: row.Variant, factors: row.Factors}
			r.variants = append(r.variants, names[row.Variant])
			r.wholeProcess = r.wholeProcess || row.Factors == nil
		}
	}
	r.problems, r.builds, r.hardware = slices.Sorted(maps.Keys(problems)), slices.Sorted(maps.Keys(builds)), slices.Sorted(maps.Keys(hardware))
	for k, name := range r.problems {
		problems[name] = k
	}
	slices.SortFunc(r.variants, func(a, b *variant) int { return order[a.name] - order[b.name] })
	for _, v := range r.variants {
		c := chosen[order[v.name]-1]
		v.name, v.style, v.cells = c.label, c.place, make([]cell, len(r.problems))
	}
	hashes := make([]string, len(r.problems))
	for k := range rows {
		row := &rows[k]
		p := problems[row.Problem]
		if hashes[p] = cmp.Or(hashes[p], row.ProblemHash); hashes[p] != row.ProblemHash {
			return nil, fmt.Errorf("the rows for %s come from two versions of that model; run bench again to sort them out", row.Problem)
		}
		c := &names[row.Variant].cells[p]
		c.rows = append(c.rows, row)
	}
	for p := range r.problems {
		r.compare(p)
	}
	r.rank()
	shortenPaths(r.problems)
	return r, nil
}

// withoutRepeats keeps the first row of each run, as bench does. Joining two files of results leaves more.
func withoutRepeats(rows []study.Row) []study.Row {
	seen := make(map[string]bool, len(rows))
	return slices.DeleteFunc(rows, func(row study.Row) bool {
		repeated := seen[row.ID]
		seen[row.ID] = row.ID != ""
		return repeated
	})
}

// shortenPaths drops the folder that all the absolute paths among sorted names share.
func shortenPaths(names []string) {
	absolute := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !filepath.IsAbs(name) })
	if len(absolute) == 0 {
		return
	}
	shared, _ := filepath.Split(absolute[0])
	for shared != "" && !strings.HasPrefix(absolute[len(absolute)-1], shared) {
		shared, _ = filepath.Split(shared[:len(shared)-1])
	}
	for k, name := range names {
		names[k] = strings.TrimPrefix(name, shared)
	}
}

// summarise takes the worst objective of the repeats, as one to minimise.
func (c *cell) summarise(wholeProcess bool) {
	const shortest = 1e-6
	c.solved, c.objective = len(c.rows) > 0 && c.failure() == nil, math.Inf(-1)
	if !c.solved {
		return
	}
	var costs [metrics][]float64
	for _, row := range c.rows {
		objective, spent := float64(row.Objective), row.Seconds-row.TransportSeconds
		if row.Maximise {
			objective = -objective
		}
		if wholeProcess {
			spent = row.ProcessSeconds
		}
		c.objective = max(c.objective, objective)
		for m, cost := range [metrics]float64{max(spent, shortest), float64(row.Iterations), float64(row.Counters.Values + row.Counters.Gradients)} {
			if cost == 0 && row.Factors == nil { // a rival that does not say
				cost = math.NaN()
			} else if metric(m) != seconds {
				cost = max(cost, 1)
			}
			costs[m] = append(costs[m], cost)
		}
	}
	for m, values := range costs {
		slices.Sort(values)
		c.cost[m] = (values[len(values)/2] + values[(len(values)-1)/2]) / 2
	}
}

// compare finds who reached a problem's best optimum, and what that cost them against each other.
func (r *results) compare(p int) {
	best := &cell{objective: math.Inf(1)}
	for _, v := range r.variants {
		c := &v.cells[p]
		if c.summarise(r.wholeProcess); c.solved && c.objective < best.objective {
			best = c
		}
	}
	cheapest := [metrics]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	for _, v := range r.variants {
		c := &v.cells[p]
		c.best = c.sharesOptimumWith(best)
		v.attempted, v.solved, v.best = v.attempted+min(len(c.rows), 1), v.solved+count(c.solved), v.best+count(c.best)
		for m, cost := range c.cost {
			if c.best && cost < cheapest[m] {
				cheapest[m] = cost
			}
		}
	}
	for _, v := range r.variants {
		for m, cost := range v.cells[p].cost {
			if v.cells[p].best && !math.IsNaN(cost) {
				v.ratios[m] = append(v.ratios[m], cost/cheapest[m])
			}
		}
	}
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func (r *results) rank() {
	for _, v := range r.variants {
		for _, ratios := range v.ratios {
			slices.Sort(ratios)
		}
	}
	r.ranked = slices.SortedStableFunc(slices.Values(r.variants), func(a, b *variant) int {
		// By shares, since a variant may have been skipped on some problems.
		return cmp.Or(b.solved*a.attempted-a.solved*b.attempted, b.best*a.attempted-a.best*b.attempted, cmp.Compare(a.typical(seconds), b.typical(seconds)))
	})
}

// transportNote says how the times treat transport, if there was any.
func (r *results) transportNote() string {
	switch {
	case !r.transported:
		return ""
	case r.wholeProcess:
		return "Transport is the share of a solve that went on starting plugin processes and carrying their calls. Beside a rival, times include it."
	}
	return "Transport is the share of a solve that went on starting plugin processes and carrying their calls. Times leave it out."
}

// warnings are what a reader must know before trusting the comparison.
func (r *results) warnings() (warnings []string) {
	if r.runs < r.Planned {
		warnings = append(warnings, fmt.Sprintf("Only %d of the study's %d runs are done.", r.runs, r.Planned))
	}
	if len(r.builds) > 1 {
		warnings = append(warnings, fmt.Sprintf("The runs come from %d different builds of mpccfw.", len(r.builds)))
	}
	if len(r.hardware) > 1 {
		warnings = append(warnings, fmt.Sprintf("The runs come from %d kinds of machine, so their times do not compare.", len(r.hardware)))
	}
	return warnings
}

func load(folder string, o Options) (*results, error) {
	path := filepath.Join(folder, study.ResultsFile)
	rows, err := study.ReadRows(path)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: there are no results; \"mpccfw bench STUDY --out %s\" makes them", path, folder)
	}
	manifest, err := study.ReadManifest(folder)
	if err != nil {
		return nil, err
	}
	r, err := arrange(manifest, rows, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}
