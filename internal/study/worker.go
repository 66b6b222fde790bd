package study

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"os"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study/record"
)

// Work reads a run from the first line of in, makes it, and writes its
// measurement to out. The end of in means that the bench has died, and ends the run too.
func Work(registry *framework.Registry, in io.Reader, out io.Writer) error {
	var run Run
	reader := bufio.NewReader(in)
	if err := json.NewDecoder(reader).Decode(&run); err != nil {
		return err
	}
	go func() {
		_, _ = io.Copy(io.Discard, reader) // an error ends it just as well
		run.removeScratch()
		self, _ := os.FindProcess(os.Getpid())
		_ = killGroup(self)
	}()

	ctx := context.Background()
	var m Measurement
	config, err := registry.Configure(ctx, framework.ForModel(run.Model), framework.Assignments("the study", run.Settings...))
	if err == nil && run.Rival != nil {
		m.Outcome, err = run.rival(ctx, config)
	} else if err == nil {
		var result *framework.Result
		if result, err = framework.SolveModel(ctx, run.Model, run.Data, config); err == nil {
			m.Outcome, m.PeakMemory = record.NewOutcome(result), ownPeakMemory()
		}
	}
	if err != nil {
		m.Outcome = record.Unmeasured(framework.Failed, err.Error())
	}
	m.PeakMemory += childrenPeakMemory()
	return json.NewEncoder(out).Encode(m)
}

func (r Run) removeScratch() {
	if r.Scratch != "" {
		_ = os.RemoveAll(r.Scratch) // the row matters more than a stray folder
	}
}
