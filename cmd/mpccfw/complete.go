package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/framework"
)

// completeSetting offers the keys of the config that the line has built so far, and after "key=" its values.
func (f *configFlags) completeSetting(registry *framework.Registry) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		config, err := registry.Configure(cmd.Context(), f.layers(args...)...)
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		key, _, hasKey := strings.Cut(typed, "=")
		for _, s := range config.Settings() {
			if !hasKey && strings.HasPrefix(s.Key, key) {
				offers = append(offers, s.Key+"=\t"+s.Option.Help)
			} else if s.Key == key {
				for _, value := range valuesOf(s, registry, config) {
					offers = append(offers, key+"="+value)
				}
				return offers, cobra.ShellCompDirectiveNoFileComp
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

func valuesOf(s framework.Setting, registry *framework.Registry, config *framework.Config) (values []string) {
	kind := framework.Kind(strings.TrimSuffix(s.Key, ".name"))
	for _, c := range registry.Components() {
		if c.Kind == kind {
			values = append(values, c.Name+"\t"+c.Summary)
		}
	}
	for _, p := range config.InstalledPlugins() {
		if p.Kind == kind {
			values = append(values, p.Name+"\t"+p.Path)
		}
	}
	switch {
	case len(values) > 0:
		return values
	case s.Key == "preset":
		return configs.Names()
	case s.Option.Type == "bool":
		return []string{"true", "false"}
	case len(s.Option.Choices) > 0:
		return s.Option.Choices
	}
	return []string{fmt.Sprint(s.Value)}
}
