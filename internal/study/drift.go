package study

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	keys "github.com/knadh/koanf/maps"
)

// Drift is the rows of runs whose settings the study still has, and whose config is now another, because a default has changed.
type Drift struct {
	Kept, SetAside int      // a run is another one only if a component has changed
	Changes        []string // as "key from a to b"
}

func driftOf(plan *Plan, kept, aside []Row) (d Drift) {
	type place struct {
		problem, hash, variant string
		repeat                 int
	}
	planned, changes, compared := map[place]*Label{}, map[string]bool{}, map[[2]string]bool{}
	for k, run := range plan.Runs {
		planned[place{run.Problem, run.ProblemHash, run.Variant, run.Repeat}] = &plan.Runs[k].Label
	}
	count := func(rows []Row) (drifted int) {
		for _, row := range rows {
			now := planned[place{row.Problem, row.ProblemHash, row.Variant, row.Repeat}]
			if now == nil || row.Factors == nil || settingsOf(now.Command) != settingsOf(row.Command) {
				continue
			}
			configs := [2]string{string(row.Config), string(now.Config)}
			if _, isKnown := compared[configs]; !isKnown {
				compared[configs] = noteChanges(changes, row.Config, now.Config)
			}
			if compared[configs] {
				drifted++
			}
		}
		return drifted
	}
	d.Kept, d.SetAside = count(kept), count(aside)
	d.Changes = slices.Sorted(maps.Keys(changes))
	return d
}

// settingsOf leaves out of a command the paths of the model, since the study may have moved.
func settingsOf(command string) string {
	_, settings, _ := strings.Cut(command, " --")
	return settings
}

// noteChanges compares the keys that both configs have, and reports whether any differs.
func noteChanges(changes map[string]bool, before, now json.RawMessage) (differs bool) {
	const longest = 30
	flat := func(config json.RawMessage) map[string]any {
		var tree map[string]any
		_ = json.Unmarshal(config, &tree) // one that cannot be read has no keys
		values, _ := keys.Flatten(tree, nil, ".")
		return values
	}
	old := flat(before)
	for key, value := range flat(now) {
		earlier, had := old[key]
		from, to := fmt.Sprint(earlier), fmt.Sprint(value)
		if !had || from == to || strings.HasSuffix(key, "path") {
			continue
		} else if len(from)+len(to) <= 2*longest {
			key += fmt.Sprintf(" from %s to %s", from, to)
		}
		changes[key], differs = true, true
	}
	return differs
}
