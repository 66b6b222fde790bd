package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
)

type benchFlags struct {
	out, executor string
	study.Slurm
}

var executors = []string{"local", "slurm"}

func benchCommand(registry *framework.Registry) *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use: "bench STUDY [MODEL...] --out DIR", Short: "Run every variant of a study on every problem",
		Long: "Run every variant of a study on every problem, or on the models given in their place.\n\nThe same command resumes a study that was stopped, and runs only what is new in one that has grown.",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.executor != "local" && f.executor != "slurm":
				return fmt.Errorf("--executor: unknown executor %q%s", f.executor, suggest.Among(f.executor, executors))
			case f.executor == "local" && (f.Detach || len(f.Options) > 0):
				return errors.New("--detach and --sbatch need --executor slurm")
			case f.out == "":
				return errors.New("--out names no folder")
			case f.Jobs < 0:
				return errors.New("--jobs must not be negative")
			}
			plan, err := study.NewPlan(cmd.Context(), registry, args[0], args[1:]...)
			if err != nil {
				return err
			}
			for _, warning := range plan.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			store, err := study.Open(f.out, plan)
			if err != nil {
				return err
			}
			return errors.Join(f.run(cmd.Context(), cmd.OutOrStdout(), plan, store), store.Close())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the `DIR` for the results")
	flags.IntVarP(&f.Jobs, "jobs", "j", 0, "`N` runs at a time; by default one for each core, or as many as the cluster allows")
	flags.StringVar(&f.executor, "executor", "local", "where to run: local or slurm")
	flags.BoolVar(&f.Detach, "detach", false, "submit to Slurm and return; the same command gathers the results")
	flags.StringArrayVar(&f.Options, "sbatch", nil, "an `OPTION` for sbatch, as in --sbatch=--partition=short; may be repeated")
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("out"), cmd.MarkFlagDirname("out"),
		cmd.RegisterFlagCompletionFunc("executor", cobra.FixedCompletions(executors, cobra.ShellCompDirectiveNoFileComp))))
	return cmd
}

func (f benchFlags) run(ctx context.Context, out io.Writer, plan *study.Plan, store *study.Store) (err error) {
	for _, skip := range plan.Skipped {
		fmt.Fprintf(out, "skipped %s: %s\n", skip.Variant, skip.Reason)
	}
	describeDrift(out, store.Drift)
	missing := len(store.Missing())
	fmt.Fprintf(out, "%s of %s; %d done, %d to do\n", counted(plan.Planned, "run"), counted(len(plan.Variants), "variant"), plan.Planned-missing, missing)

	bar, active := newProgress(missing), false
	if f.executor == "slurm" {
		active, err = store.RunOnSlurm(ctx, f.Slurm, bar.advance)
	} else {
		err = store.RunLocally(ctx, cmp.Or(f.Jobs, runtime.NumCPU()), bar.advance)
	}
	bar.clear()

	if old := store.Superseded; len(old) > store.Drift.SetAside {
		fmt.Fprintf(out, "moved %s to superseded.jsonl, since the model or the config has changed or left the study; the first is %s on %s\n",
			counted(len(old), "earlier result"), old[0].Variant, old[0].Problem)
	}
	switch left := counted(len(store.Missing()), "run"); {
	case active && (err == nil || ctx.Err() != nil):
		fmt.Fprintf(out, "Slurm is working on %s; the same command gathers the results\n", left)
	case ctx.Err() != nil:
		fmt.Fprintf(out, "interrupted with %s to do; the same command resumes\n", left)
	case err == nil:
		fmt.Fprintf(out, "made %s, %d without an answer; next: mpccfw report %s\n", counted(bar.done, "run"), bar.unsolved, f.out)
	}
	if ctx.Err() != nil {
		return errReported
	}
	return err
}

func describeDrift(out io.Writer, d study.Drift) {
	if len(d.Changes) > 0 {
		fmt.Fprintf(out, "this release of mpccfw has other defaults than the one that began the study: %s\n", listed(d.Changes))
	}
	if d.Kept > 0 {
		fmt.Fprintf(out, "kept %s from the older defaults; to make all runs with the new ones, use another folder\n", counted(d.Kept, "result"))
	}
	if d.SetAside > 0 {
		fmt.Fprintf(out, "moved %s to superseded.jsonl, and will make those runs again; to have them back, set the older values in the study\n", counted(d.SetAside, "result"))
	}
}

// progress is a bar on standard error, if that is a terminal.
type progress struct {
	total, done, unsolved int
	began                 time.Time
	visible               bool
}

func newProgress(total int) *progress {
	p := &progress{total: total, began: time.Now(), visible: total > 0 && isatty.IsTerminal(os.Stderr.Fd())}
	p.draw()
	return p
}

func (p *progress) advance(row study.Row) {
	if p.done++; !row.Status.Success() {
		p.unsolved++
	}
	p.draw()
}

func (p *progress) draw() {
	const width = 24
	if !p.visible {
		return
	}
	filled, left := min(width*p.done/p.total, width), ""
	if p.done > 0 {
		left = fmt.Sprintf(", %v left", (time.Since(p.began) / time.Duration(p.done) * time.Duration(p.total-p.done)).Round(time.Second))
	}
	fmt.Fprintf(os.Stderr, "\r\x1b[K[%s%s] %d/%d, %d unsolved%s", strings.Repeat("#", filled), strings.Repeat(".", width-filled), p.done, p.total, p.unsolved, left)
}

func (p *progress) clear() {
	if p.visible {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}

// benchHelpers are the commands that bench starts.
func benchHelpers(registry *framework.Registry) []*cobra.Command {
	return []*cobra.Command{{
		Use: study.WorkerCommand, Hidden: true, Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			signal.Reset() // a run that is told to end has no result
			return study.Work(registry, os.Stdin, os.Stdout)
		},
	}, {
		Use: study.TaskCommand + " BATCH TASKS", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, errTask := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
			tasks, errTasks := strconv.Atoi(args[1])
			if errTask != nil || errTasks != nil || tasks < 1 {
				return errors.New("this command is for the tasks of a Slurm job array")
			}
			return study.Task(cmd.Context(), args[0], task, tasks)
		},
	}}
}
