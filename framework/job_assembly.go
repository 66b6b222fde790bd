package framework

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
)

// An assembly opens the components of a config, by either transport, for one solve.
type assembly struct {
	ctx    context.Context
	config *Config
	log    *slog.Logger
	host   Host // nil if the registry has none
	clock  *clock
}

func newAssembly(ctx context.Context, c *Config, log *slog.Logger) *assembly {
	a := &assembly{ctx: ctx, config: c, log: log, clock: newClock()}
	if c.registry.NewHost != nil {
		a.host = c.registry.NewHost(ctx, log)
	}
	return a
}

var errNoHost = errors.New("the registry has no NewHost, so it cannot run a component as a process")

// start launches all the plugin processes at once.
func (a *assembly) start() error {
	var group sync.WaitGroup
	errs := make([]error, len(kinds))
	for k, info := range kinds {
		if c := a.config.choice(info.kind); c.inProcess {
			group.Go(func() { _, errs[k] = a.served(c, info.kind) })
		}
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// served lists the components of one kind in an executable; there is at least one.
func (a *assembly) served(c choice, kind Kind) ([]Description, error) {
	if a.host == nil {
		return nil, errNoHost
	}
	path := c.path
	if err := checkDigest(path, c.sha256); err != nil {
		return nil, err
	}
	all, err := a.host.Describe(path)
	if err != nil {
		return nil, err
	}
	matching := slices.DeleteFunc(slices.Clone(all), func(d Description) bool { return d.Kind != kind })
	switch {
	case len(all) == 0:
		return nil, fmt.Errorf("plugin %s serves nothing", path)
	case len(matching) == 0:
		return nil, fmt.Errorf("plugin %s serves no %s; it serves the %s %s", path, kind, all[0].Kind, all[0].Name)
	}
	return matching, nil
}

func (a *assembly) open(kind Kind) (_ any, err error) {
	c, found := a.config.chosen[kind]
	if !found {
		return nil, fmt.Errorf("no component of kind %q can be opened", kind)
	}
	g := guard{label: string(kind) + " " + c.Name, kind: kind, clock: a.clock}
	defer guard{label: g.label, kind: KindMethod, clock: a.clock}.leave(a.clock.enter(), &err) // starting it is not its work
	if c.inProcess {
		g.instance, err = a.host.Open(c.path, kind, c.Name, c.options)
	} else {
		entry, _ := a.config.registry.find(kind, c.Name)
		g.instance, err = entry.component.Build(c.options)
	}
	if err != nil {
		return nil, err
	}
	if heeder, ok := g.instance.(Heeder); ok {
		heeder.Heed(a.ctx)
	}
	return g.wrap(a.config, a.log), nil
}

func (a *assembly) openModel(model string, data []string) (Problem, error) {
	source, err := a.open(KindProblem)
	if err != nil {
		return nil, err
	}
	defer a.clock.leave(a.clock.enter(), KindProblem)
	return source.(Source).Open(model, data)
}

func (a *assembly) close() {
	if a.host != nil {
		a.host.Close()
	}
}
