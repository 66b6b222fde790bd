package main

import (
	"context"
	"fmt"
	"io"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/read/ampl"
	"github.com/mpccfw/mpccfw/internal/reform/lift"
)

func runCommand(registry *framework.Registry) *cobra.Command {
	var flags configFlags
	log := logStyle("none")
	cmd := &cobra.Command{
		Use: "run FILE...", Short: "Run an AMPL script, with its solves, loops and output",
		Long: `Run an AMPL script, with its solves, loops and output.

Each solve starts from the last answer. Settings and limits hold for each solve;
the script adds to them by: option mpccfw_options 'key=value ...';

The exit code is 0 if the script ends, whatever its solves found, or what it gives
to exit; 1 after Ctrl-C; and 2 for a mistake.`,
		Example: "  mpccfw run examples/models/sweep.run",
		Args:    needs("a script"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, asAMPL := cmd.Context(), []string{"script.run"}
			if hasExtension(args[0], "nl", "mtx", "mm") {
				return fmt.Errorf(`%s: this is no AMPL script; use "mpccfw solve"`, args[0])
			}
			config, err := flags.configure(ctx, registry, asAMPL)
			if err != nil {
				return err
			}
			host, configs := scriptHost(cmd.OutOrStdout(), cmd.ErrOrStderr()), map[string]*framework.Config{"": config}
			host.Solve = func(model *tape.Model, settings string) (*framework.Result, error) {
				if configs[settings] == nil {
					words, err := shellquote.Split(settings)
					if err == nil {
						configs[settings], err = flags.configure(ctx, registry, asAMPL, framework.Assignments("mpccfw_options", words...))
					}
					if err != nil {
						return nil, err
					}
				}
				return solveExpressions(ctx, model, configs[settings], log.watcher(cmd.OutOrStdout(), cmd.ErrOrStderr()))
			}
			code, err := ampl.Run(ctx, args, valueOf[string](config, paramsKey), host)
			if err == nil && code != 0 {
				return exitCode(code)
			}
			return err
		},
	}
	flags.addTo(cmd, registry)
	log.addTo(cmd)
	return cmd
}

func scriptHost(out, errOut io.Writer) ampl.Host {
	return ampl.Host{Out: out, Warn: func(text string) { fmt.Fprintln(errOut, "warning:", text) }}
}

func solveExpressions(ctx context.Context, model *tape.Model, config *framework.Config, log logWatcher) (*framework.Result, error) {
	problem, err := lift.Compile(model)
	if err != nil {
		return nil, err
	}
	defer log.end()
	result, err := framework.Solve(ctx, problem, config, log.Watcher)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return result, err
}
