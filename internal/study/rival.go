package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/reform/unpair"
	"github.com/mpccfw/mpccfw/internal/study/record"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

const convertedName = "model.nl"

func isNL(path string) bool { return nl.Stub(path) != path }

// A bout is a rival's work on one problem, in one call or in several.
type bout struct {
	Run
	config     *framework.Config
	spent      time.Duration
	iterations int
}

// rival runs another solver through the AMPL protocol, and checks its answer as ours are checked.
func (r Run) rival(ctx context.Context, config *framework.Config) (outcome record.Outcome, err error) {
	b := &bout{Run: r, config: config}
	var model *tape.Model
	if r.Pairs != "" || !isNL(r.Model) {
		err = config.WithSource(ctx, func(source framework.Source) (err error) {
			model, err = nl.Expressions(source, r.Model, r.Data)
			return err
		})
	}
	switch {
	case err != nil:
	case r.Pairs != "" && len(model.Structure.Pairs) > 0:
		outcome, err = b.treated(ctx, model)
	case isNL(r.Model):
		outcome, _, err = b.solve(ctx, nil, nil)
	default:
		outcome, _, err = b.solve(ctx, model, nil)
	}
	outcome.Seconds, outcome.Iterations, outcome.Counters = b.spent.Seconds(), b.iterations, record.Counters{Iterations: b.iterations}
	return outcome, err
}

// treated tightens the treatment, from the last answer, until an answer passes the check of the model with its pairs.
func (b *bout) treated(ctx context.Context, model *tape.Model) (outcome record.Outcome, _ error) {
	treatment, err := unpair.Named(b.Pairs)
	var x []float64
	for k := 0; k < len(treatment.Sequence) && err == nil && !outcome.Status.Success() && b.hasTime(); k++ {
		treatment.Parameter = treatment.Sequence[k]
		plain := treatment.Apply(model)
		copy(plain.Structure.Start, x)
		outcome, x, err = b.solve(ctx, plain, &treatment)
	}
	return outcome, err
}

func (b *bout) hasTime() bool { return b.TimeLimit == 0 || b.spent < b.TimeLimit }

var iterationCount = regexp.MustCompile(`(?i)(\d+) (?:\w+ )?iterations|Number of Iterations\.*: *(\d+)`)

// solve gives the rival a model, or for nil the run's own .nl file. It also returns the point of a claim of success.
func (b *bout) solve(ctx context.Context, model *tape.Model, treatment *unpair.Treatment) (_ record.Outcome, x []float64, err error) {
	path, sol := filepath.Join(b.Scratch, convertedName), filepath.Join(b.Scratch, "model.sol")
	files := []textfile.File{{Path: path}}
	if model != nil {
		files = nl.Files(path, model)
	} else {
		files[0].Data, err = os.ReadFile(b.Model)
	}
	if err = errors.Join(err, os.RemoveAll(sol), textfile.Write(files, nil)); err != nil {
		return record.Outcome{}, nil, err
	}
	limited := ctx
	if b.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, b.TimeLimit-b.spent)
		defer cancel()
	}
	solver := exec.CommandContext(limited, b.Rival[0], append([]string{path, "-AMPL"}, b.Rival[1:]...)...)
	solver.Dir, solver.WaitDelay = b.Scratch, 100*time.Millisecond
	began := time.Now()
	printed, exit := solver.CombinedOutput()
	b.spent += time.Since(began)

	answer, unreadable := nl.ReadSol(sol)
	if limited.Err() != nil {
		b.spent = max(b.spent, b.TimeLimit)
		return record.Unmeasured(framework.Limit, "the time limit was reached"), nil, nil
	} else if unreadable != nil {
		return record.Unmeasured(framework.Failed, fmt.Sprintf("the rival left no readable .sol (%v): %s", errors.Join(exit, errors.Unwrap(unreadable)), printed[max(0, len(printed)-200):])), nil, nil
	}
	if count := iterationCount.FindStringSubmatch(answer.Message + "\n" + string(printed)); count != nil {
		iterations, _ := strconv.Atoi(count[1] + count[2]) // digits alone
		b.iterations += iterations
	}
	if treatment != nil {
		if answer = nl.PartDuals(answer, &model.Structure); answer.Status.Success() {
			x = answer.X
		}
	}
	outcome, err := b.verify(ctx, answer, treatment)
	return outcome, x, err
}

func (b *bout) verify(ctx context.Context, answer framework.Answer, treatment *unpair.Treatment) (outcome record.Outcome, _ error) {
	err := b.config.WithSource(ctx, func(source framework.Source) error {
		problem, err := source.Open(b.Model, b.Data)
		if err != nil {
			return err
		}
		if treatment != nil {
			answer = treatment.Back(problem.Structure(), answer)
		}
		result, err := framework.Verify(ctx, problem, nl.PartDuals(answer, problem.Structure()), b.config)
		if err == nil && treatment != nil && answer.Status.Success() && !result.Status.Success() { // the point may be better than the treatment's duals
			answer.Duals = nil
			if again, err := framework.Verify(ctx, problem, answer, b.config); err == nil && again.Status.Success() {
				result = again
			}
		}
		if err == nil {
			outcome = record.NewOutcome(result)
		}
		return err
	})
	return outcome, err
}
