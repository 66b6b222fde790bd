package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Trace is the history of a solve. Its file has this on the first line, then a line for each step.
type Trace struct {
	Format int    `json:"format"`
	Model  string `json:"trace_of"`
	Steps  []Step `json:"-"`
}

// Step is [framework.Iteration].
type Step struct {
	Number          int    `json:"iteration"`
	Phase           string `json:"phase"`
	Objective       Number `json:"objective"`
	Feasibility     Number `json:"feasibility"`
	Optimality      Number `json:"optimality"`
	Complementarity Number `json:"complementarity"`
	Mu              Number `json:"mu"`
	Rho             Number `json:"rho"`
	StepNorm        Number `json:"step"`
	StepLength      Number `json:"length"`
	Regularisation  Number `json:"shift"`
	Trials          int    `json:"trials"`
	Attempt         string `json:"attempt,omitempty"` // on the first step of each
	Nodes           int    `json:"nodes,omitempty"`
	Bound           Number `json:"bound,omitempty"`
	Gap             Number `json:"gap,omitempty"`
}

// Tracer writes a trace as the solve goes. It creates the file at the first
// call, so that a model that cannot be read overwrites nothing.
type Tracer struct {
	Path, Model string

	file    *os.File
	attempt string // one that has begun, and has no step yet
	err     error
}

// Watcher returns the hooks for the solve.
func (t *Tracer) Watcher() framework.Watcher {
	return framework.Watcher{
		Start: func(*framework.Structure) {
			t.file, t.err = os.Create(t.Path)
			t.write(Trace{Format: Format, Model: t.Model})
		},
		Iteration: func(it framework.Iteration) {
			t.write(Step{
				it.Number, it.Phase, Number(it.Objective), Number(it.Feasibility), Number(it.Optimality), Number(it.Complementarity),
				Number(it.Mu), Number(it.Rho), Number(it.StepNorm), Number(it.StepLength), Number(it.Regularisation), it.Trials,
				t.attempt, it.Nodes, Number(it.Bound), Number(it.Gap),
			})
			t.attempt = ""
		},
		Attempt: func(a framework.Attempt) {
			if t.attempt = ""; a.Status == "" {
				t.attempt = a.Name
			}
		},
	}
}

func (t *Tracer) write(line any) {
	if t.err == nil {
		t.err = json.NewEncoder(t.file).Encode(line)
	}
}

// Close returns the first error in writing.
func (t *Tracer) Close() error {
	if t.file == nil {
		return t.err
	}
	return errors.Join(t.err, t.file.Close())
}

// ReadTrace reads a trace, up to a torn last line.
func ReadTrace(path string) (t Trace, _ error) {
	data, err := textfile.Read(path)
	if err != nil {
		return t, err
	}
	err = EachLine(path, data, func(line []byte) error {
		if t.Model != "" {
			var step Step
			err := json.Unmarshal(line, &step)
			if err == nil {
				t.Steps = append(t.Steps, step)
			}
			return err
		}
		if json.Unmarshal(line, &t) != nil || t.Model == "" {
			return errors.New(`not a trace; "mpccfw solve --trace" writes one, and for a study name its folder`)
		}
		return CheckFormat(t.Format)
	})
	if err == nil && len(t.Steps) == 0 {
		err = fmt.Errorf("%s: the trace has no iterations", path)
	}
	return t, err
}

// EachLine visits the lines of a JSON Lines file. It passes over blank ones, and
// over a last one that a writer's sudden end has torn.
func EachLine(path string, data []byte, visit func(line []byte) error) error {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if len(bytes.TrimSpace(line)) == 0 || line[len(line)-1] != '\n' && !json.Valid(line) {
			continue
		}
		if err := visit(line); err != nil {
			return fmt.Errorf("%s:%d: %w", path, number, err)
		}
	}
	return nil
}
