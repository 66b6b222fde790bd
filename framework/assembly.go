package framework

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
)

// An assembly opens the components of a config, by either transport, for one solve.
type assembly struct {
	config *Config
	host   Host // nil if the registry has none
}

func newAssembly(ctx context.Context, c *Config) *assembly {
	a := &assembly{config: c}
	if c.registry.NewHost != nil {
		a.host = c.registry.NewHost(ctx)
	}
	return a
}

var errNoHost = errors.New("the registry has no NewHost, so it cannot run a component as a process")

// start launches all the plugin processes at once.
func (a *assembly) start() error {
	var group sync.WaitGroup
	errs := make([]error, len(pluggableKinds))
	for k, info := range pluggableKinds {
		if c := a.config.chosen[info.kind]; c.inProcess {
			group.Go(func() { _, errs[k] = a.served(c.path, info.kind) })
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
func (a *assembly) served(path string, kind Kind) ([]Description, error) {
	if a.host == nil {
		return nil, errNoHost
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

func (a *assembly) open(kind Kind) (any, error) {
	c, found := a.config.chosen[kind]
	switch {
	case !found:
		return nil, fmt.Errorf("no component of kind %q can be opened", kind)
	case c.inProcess:
		return a.host.Open(c.path, kind, c.name, c.options)
	}
	entry, _ := a.config.registry.find(kind, c.name)
	return entry.component.Build(c.options)
}

func (a *assembly) close() {
	if a.host != nil {
		a.host.Close()
	}
}
