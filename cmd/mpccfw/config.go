package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/configs"
	"github.com/mpccfw/mpccfw/framework"
)

// configFlags are the flags that make a config.
type configFlags struct {
	preset, file, timeLimit, maxIterations string
	settings, params                       []string
}

func (f *configFlags) addTo(cmd *cobra.Command, registry *framework.Registry) {
	flags := cmd.Flags()
	flags.StringVar(&f.preset, "preset", "", "start from the preset `NAME`: "+strings.Join(configs.Names(), ", "))
	flags.StringVar(&f.file, "config", "", "read settings from a YAML, TOML or JSON `FILE`")
	flags.StringArrayVar(&f.settings, "set", nil, "set one `key=value`; may be repeated")
	flags.StringArrayVar(&f.params, "param", nil, "give a parameter of an AMPL model a value, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&f.timeLimit, "time-limit", "", "short for --set time_limit=`DURATION`")
	flags.StringVar(&f.maxIterations, "max-iterations", "", "short for --set max_iterations=`N`")
	cobra.CheckErr(errors.Join(
		cmd.RegisterFlagCompletionFunc("preset", cobra.FixedCompletions(configs.Names(), cobra.ShellCompDirectiveNoFileComp)),
		cmd.RegisterFlagCompletionFunc("set", f.completeSetting(registry)),
		cmd.MarkFlagFilename("config", "yaml", "yml", "toml", "json")))
}

// layers takes the command's arguments, of which the first, if any, is a model.
func (f *configFlags) layers(args ...string) (layers []framework.Layer) {
	if len(args) > 0 {
		layers = append(layers, framework.ForModel(args[0]))
	}
	layers = append(layers, baseLayers(f.file)...)
	for key, value := range map[string]string{"preset": f.preset, "time_limit": f.timeLimit, "max_iterations": f.maxIterations} {
		if value != "" {
			layers = append(layers, framework.Assignments("--"+strings.ReplaceAll(key, "_", "-"), key+"="+value))
		}
	}
	if len(f.params) > 0 {
		layers = append(layers, framework.Assignments("--param", paramsKey+"="+strings.Join(f.params, "; ")))
	}
	return append(layers, framework.Assignments("--set", f.settings...))
}

const paramsKey = "problem.params"

// configure makes the config for the command's arguments.
func (f *configFlags) configure(ctx context.Context, registry *framework.Registry, args []string, more ...framework.Layer) (*framework.Config, error) {
	config, err := registry.Configure(ctx, append(f.layers(args...), more...)...)
	if unknown, ok := errors.AsType[*framework.UnknownKeyError](err); ok && unknown.Key == paramsKey && len(f.params) > 0 {
		return nil, errors.New("--param: only a model in the AMPL language has parameters")
	}
	return config, err
}

// valueOf returns a setting, or the zero value if the config has no such key.
func valueOf[T any](config *framework.Config, key string) (value T) {
	for _, s := range config.Settings() {
		if s.Key == key {
			value, _ = s.Value.(T)
		}
	}
	return value
}

// baseLayers returns what lies under the command line: a file, if named, then the environment.
func baseLayers(file string) (layers []framework.Layer) {
	if file != "" {
		layers = append(layers, framework.File(file))
	}
	return append(layers, framework.Environment(os.Environ()))
}

func configCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	show := &cobra.Command{
		Use: "show [MODEL]", Short: "Show each setting, and where its value came from", Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := flags.configure(cmd.Context(), registry, args)
			if err != nil {
				return err
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "KEY\tVALUE\tFROM")
			for _, s := range config.Settings() {
				fmt.Fprintf(table, "%s\t%s\t%s\n", s.Key, cmp.Or(fmt.Sprint(s.Value), `""`), s.Source)
			}
			return table.Flush()
		},
	}
	flags.addTo(show, registry)
	return group("config", "Inspect the configuration", show)
}

// limited starts the clock of time_limit, for a command that reads a model by itself.
func limited(ctx context.Context, config *framework.Config) (context.Context, context.CancelFunc) {
	if limit := valueOf[time.Duration](config, "time_limit"); limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return context.WithCancel(ctx)
}
