package framework

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"slices"
)

// Registry is the set of components that a config can name. Fill it before
// use; after that it may serve many solves at once. The zero value is empty.
type Registry struct {
	// NewHost makes the transport "process" available. A call on one of the
	// host's components must return soon after ctx is done.
	NewHost func(ctx context.Context, log *slog.Logger) Host
	// FindConflict, unless nil, says why a job's problem is infeasible, given the answer that says so. It may do about so much work.
	// It reports if it comes upon a feasible point instead, which a verdict without a proof allows.
	FindConflict func(ctx context.Context, job *Job, answer Answer, work float64) (_ *Conflict, isFeasible bool)

	entries []registered
}

type registered struct {
	component   Component
	description Description
}

// Host runs components in other processes, for one solve. Package plugin has
// the implementation. The empty path is the program that serves the built-in components.
type Host interface {
	// Describe starts an executable unless it is running, and lists what it serves.
	// It is safe for concurrent use.
	Describe(path string) ([]Description, error)
	// Open returns a new instance of a component that the executable serves.
	Open(path string, kind Kind, name string, options map[string]string) (any, error)
	// Close ends the processes.
	Close()
}

// Register adds components, which can then run linked.
func (r *Registry) Register(components ...Component) error {
	for _, c := range components {
		description, err := c.Describe()
		if err != nil {
			return err
		}
		if _, taken := r.find(c.Kind, c.Name); taken {
			return fmt.Errorf("%s %s is registered twice", c.Kind, c.Name)
		}
		r.entries = append(r.entries, registered{c, description})
	}
	return nil
}

// Components returns what is registered, by kind.
func (r *Registry) Components() []Component {
	var components []Component
	for _, entry := range r.entries {
		components = append(components, entry.component)
	}
	slices.SortStableFunc(components, func(a, b Component) int { return cmp.Compare(a.Kind.rank(), b.Kind.rank()) })
	return components
}

func (r *Registry) find(kind Kind, name string) (registered, bool) {
	for k := range r.entries {
		if c := &r.entries[k].component; c.Kind == kind && c.Name == name {
			return r.entries[k], true
		}
	}
	return registered{}, false
}

func (r *Registry) descriptions(kind Kind) []Description {
	var descriptions []Description
	for _, entry := range r.entries {
		if entry.component.Kind == kind {
			descriptions = append(descriptions, entry.description)
		}
	}
	return descriptions
}
