package study

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/mpccfw/mpccfw/internal/study/record"
)

// TaskCommand is the argument with which this program is a task of a job array; see [Task].
const TaskCommand = "bench-task"

// A batch is one job array. Its folder, named like the job, holds the runs and
// a file of rows for each task, since appending to one file is not safe over a
// network. The name finds the job again even if we die just after submitting it.
const (
	batchesFolder = "slurm"
	batchRuns     = "runs.jsonl"
)

// Slurm is how to submit.
type Slurm struct {
	Jobs    int      // the most tasks at a time; 0 leaves it to the cluster
	Options []string // for sbatch
	Detach  bool     // return without waiting
}

// RunOnSlurm gathers what earlier jobs have left, submits the runs that are then
// missing, and unless detached waits for them. A job outlives ctx. It reports whether one is still at work.
func (s *Store) RunOnSlurm(ctx context.Context, slurm Slurm, done func(Row)) (active bool, err error) {
	// Its manual asks that squeue not be called in a tight loop, since each call loads the controller.
	const firstPause, longestPause = time.Second, time.Minute
	for submitted, pause := "", firstPause; ; pause = min(pause*3/2, longestPause) {
		if active, err = s.gatherBatches(ctx, done); err != nil {
			return active, err
		}
		switch missing := s.Missing(); {
		case active:
		case len(missing) == 0:
			return false, nil
		case submitted != "":
			return false, fmt.Errorf("the Slurm job ended with %d runs not made; its logs are %s.*.log, and the same command submits the rest", len(missing), submitted)
		default:
			pause = firstPause
			if submitted, err = s.submit(ctx, missing, slurm); err != nil {
				return false, err
			}
		}
		if slurm.Detach {
			return true, nil
		}
		select {
		case <-ctx.Done():
			return true, ctx.Err()
		case <-time.After(pause):
		}
	}
}

func slurmCommand(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Stderr = &stderr
	// These narrow what squeue lists, and a job that is not listed counts as ended.
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	output, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s failed: %w: %s", name, err, strings.Join(strings.Fields(stderr.String()), " "))
	}
	return string(output), nil
}

// arrayLimit returns the most tasks that the cluster allows in one array.
func arrayLimit(ctx context.Context) (int, error) {
	config, err := slurmCommand(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	limit := 1000 // beyond this, more tasks only load the scheduler
	for _, match := range regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`).FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			limit = min(limit, n)
		}
	}
	if limit == 0 {
		return 0, errors.New("the cluster has job arrays turned off (MaxArraySize = 0)")
	}
	return limit, nil
}

func (s *Store) submit(ctx context.Context, runs []Run, slurm Slurm) (batch string, _ error) {
	limit, err := arrayLimit(ctx)
	if err != nil {
		return "", err
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	name, tasks := "mpccfw-"+strings.ToLower(rand.Text()[:12]), min(limit, len(runs))
	batch = filepath.Join(s.folder, batchesFolder, name)
	if err := errors.Join(os.MkdirAll(batch, 0o777), replaceFile(filepath.Join(batch, batchRuns), runs)); err != nil {
		return "", err
	}
	array := fmt.Sprintf("--array=0-%d", tasks-1)
	if slurm.Jobs > 0 {
		array += "%" + strconv.Itoa(slurm.Jobs)
	}
	args := append(append([]string{}, slurm.Options...), array, "--job-name="+name, "--output="+strings.ReplaceAll(batch, "%", "%%")+".%a.log",
		"--wrap="+shellquote.Join("exec", self, TaskCommand, batch, strconv.Itoa(tasks)))
	_, err = slurmCommand(ctx, "sbatch", args...)
	return batch, err
}

// gatherBatches takes in the rows of all batches, and removes those whose job has ended.
func (s *Store) gatherBatches(ctx context.Context, done func(Row)) (active bool, _ error) {
	root := filepath.Join(s.folder, batchesFolder)
	entries, _ := os.ReadDir(root) // absent unless Slurm was used
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		// Asked first, so that a job that ends meanwhile loses no row.
		queued, err := slurmCommand(ctx, "squeue", "--all", "--noheader", "--format=%i", "--name="+entry.Name())
		if err != nil && !errors.Is(err, exec.ErrNotFound) {
			return true, err
		}
		batch := filepath.Join(root, entry.Name())
		if err := s.gather(batch, done); err != nil {
			return true, err
		}
		if strings.TrimSpace(queued) != "" {
			active = true
		} else if err := errors.Join(s.file.Sync(), os.RemoveAll(batch), removeEmptyLogs(root, entry.Name())); err != nil {
			return active, err
		}
	}
	return active, nil
}

func removeEmptyLogs(root, name string) error {
	entries, err := os.ReadDir(root)
	for _, entry := range entries {
		if info, unknown := entry.Info(); unknown == nil && strings.HasPrefix(entry.Name(), name+".") && info.Size() == 0 {
			err = errors.Join(err, os.Remove(filepath.Join(root, entry.Name())))
		}
	}
	return err
}

func (s *Store) gather(batch string, done func(Row)) error {
	parts, err := os.ReadDir(batch)
	for _, part := range parts {
		if !strings.HasPrefix(part.Name(), "task-") || filepath.Ext(part.Name()) != ".jsonl" {
			continue
		}
		rows, err := ReadRows(filepath.Join(batch, part.Name()))
		if err != nil {
			return err
		}
		for _, row := range rows {
			if s.has[row.ID] {
				continue
			}
			if !s.relabel(&row) { // the study has changed since the job was submitted
				s.has[row.ID], s.Superseded = true, append(s.Superseded, row)
				err = appendRow(filepath.Join(s.folder, supersededFile), row)
			} else if err = s.add(row); err == nil {
				done(row)
			}
			if err != nil {
				return err
			}
		}
	}
	return err
}

// Task makes the share of a batch that falls to one of its tasks. If Slurm requeues it, it goes on where it was.
func Task(ctx context.Context, batch string, task, tasks int) error {
	path := filepath.Join(batch, batchRuns)
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var runs []Run
	number := -1
	err = record.EachLine(path, text, func(line []byte) error {
		if number++; number%tasks != task {
			return nil
		}
		runs = append(runs, Run{})
		return json.Unmarshal(line, &runs[len(runs)-1])
	})
	if err != nil {
		return err
	}
	path = filepath.Join(batch, fmt.Sprintf("task-%d.jsonl", task))
	rows, err := ReadRows(path)
	if err != nil {
		return err
	}
	part, err := openJournal(path, rows)
	if err != nil {
		return err
	}
	return errors.Join(runAll(ctx, part.missing(runs), 1, part.add), part.close())
}
