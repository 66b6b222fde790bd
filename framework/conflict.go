package framework

import (
	"context"
	"fmt"
	"math"
	"strings"
)

// Conflict is rows, and bounds on variables, that cannot all hold.
type Conflict struct {
	Rows, Bounds []Requirement
	Minimal      bool // without any one of them, the others can hold
	Proved       bool // else they cannot hold near the result's point
}

// Requirement is the bounds of a row or a variable. One that is no part of the conflict is infinite.
type Requirement struct {
	Index        int
	Lower, Upper float64
	Partner      int // the variable, if the row is in a pair; else -1
}

// Describe writes the conflict as a model would: the rows, then the bounds.
func (c *Conflict) Describe(s *Structure) (lines []string) {
	add := func(name string, q Requirement) {
		switch {
		case q.Partner >= 0:
			name += " complements " + s.VariableName(q.Partner)
		case q.Lower == q.Upper:
			name += fmt.Sprintf(" = %.9g", q.Lower+0)
		case math.IsInf(q.Upper, 1):
			name += fmt.Sprintf(" >= %.9g", q.Lower+0)
		case math.IsInf(q.Lower, -1):
			name += fmt.Sprintf(" <= %.9g", q.Upper+0)
		default:
			name = fmt.Sprintf("%.9g <= %s <= %.9g", q.Lower+0, name, q.Upper+0)
		}
		lines = append(lines, name)
	}
	for _, q := range c.Rows {
		add(s.RowName(q.Index), q)
	}
	for _, q := range c.Bounds {
		add(s.VariableName(q.Index), q)
	}
	return lines
}

// findConflict leaves the counters as they are, since it is no part of the method.
func (j *Job) findConflict(ctx context.Context, r *Result, a Answer) {
	config, counters := j.assembly.config, j.Counters
	if r.Status != Infeasible || config.registry.FindConflict == nil || config.general.ConflictWork == 0 {
		return
	}
	defer func() { j.Counters = counters }()
	j.Counters = Counters{}       // so that a limit on iterations leaves it some
	_ = recovering(func() error { // the verdict stands without it
		var isFeasible bool
		if r.Conflict, isFeasible = config.registry.FindConflict(ctx, j, a.filledIn(r.Structure), config.general.ConflictWork); isFeasible {
			r.Status, r.Message = Failed, "the method ended where it could not reduce the violation, but the model has a feasible point; another start or method may do better"
		}
		return nil
	})
}

// describeConflict puts a short conflict in the message, in place of the method's own list of rows.
func (r *Result) describeConflict() {
	const short, methodsList = 8, "; the rows in conflict, with each other or with bounds: "
	if r.Conflict == nil {
		return
	}
	lines := r.Conflict.Describe(r.Structure)
	if len(lines) > short && !r.Conflict.Minimal {
		return
	} else if len(lines) > short {
		lines = append(lines[:short], fmt.Sprintf("and %d more", len(lines)-short))
	}
	heading := "; these cannot all hold: "
	if !r.Conflict.Proved {
		heading = "; these cannot all hold there: "
	}
	before, rest, _ := strings.Cut(r.Message, methodsList)
	_, after, more := strings.Cut(rest, "; ")
	if r.Message = before + heading + strings.Join(lines, ", "); more {
		r.Message += "; " + after
	}
}
