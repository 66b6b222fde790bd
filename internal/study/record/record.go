// Package record has the JSON that mpccfw stores: solutions, traces, and the parts that a study's rows share with them.
//
// Each has a format number. Fields may be added under one number, but never changed.
package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/knadh/koanf/maps"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Format is the number of everything stored by this version.
const Format = 1

// CheckFormat refuses what this version cannot read.
func CheckFormat(format int) error {
	switch {
	case format < 1:
		return fmt.Errorf("it has no format number, so mpccfw did not write it")
	case format > Format:
		return fmt.Errorf("it has format %d, and this mpccfw reads up to %d; use a newer one", format, Format)
	}
	return nil
}

// Number is null unless it is finite, since JSON has no other way to say so. Null reads as NaN.
type Number float64

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if v := float64(n); !math.IsNaN(v) && !math.IsInf(v, 0) {
		return json.Marshal(v)
	}
	return []byte("null"), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(text []byte) error {
	v, err := strconv.ParseFloat(string(text), 64)
	if string(text) == "null" {
		v, err = math.NaN(), nil
	} else if err != nil {
		err = fmt.Errorf("%.40s is not a number", text)
	}
	*n = Number(v)
	return err
}

// Outcome is a result without its vectors.
type Outcome struct {
	Status           framework.Status           `json:"status"`
	Message          string                     `json:"message"`
	Objective        Number                     `json:"objective"`
	Bound            *Number                    `json:"bound"`
	Gap              *Number                    `json:"gap"`
	Global           bool                       `json:"global"`
	Maximise         bool                       `json:"maximise"`
	Iterations       int                        `json:"iterations"`
	Stationarity     framework.Stationarity     `json:"stationarity"`
	Descends         bool                       `json:"descends"`
	Undecided        bool                       `json:"undecided"`
	Residuals        Residuals                  `json:"residuals"`
	NaturalResiduals *Residuals                 `json:"natural_residuals,omitempty"`
	Counters         Counters                   `json:"counters"`
	Seconds          float64                    `json:"seconds"`
	Times            map[framework.Kind]float64 `json:"times"`
	TransportSeconds float64                    `json:"transport_seconds,omitempty"`
}

// Residuals is [framework.Residuals].
type Residuals struct {
	Feasibility     Number `json:"feasibility"`
	Complementarity Number `json:"complementarity"`
	Optimality      Number `json:"optimality"`
}

// Counters is [framework.Counters], under the papers' names.
type Counters struct {
	Iterations       int `json:"nit"`
	Values           int `json:"nfv"`
	Gradients        int `json:"nfg"`
	Hessians         int `json:"hessians"`
	Factorisations   int `json:"factorisations"`
	LinearIterations int `json:"ncg"`
	Restarts         int `json:"nrs"`
	Unpredicted      int `json:"unpredicted,omitempty"`
	Nodes            int `json:"nodes,omitempty"`
}

// NewOutcome summarises a result.
func NewOutcome(r *framework.Result) Outcome {
	o := Outcome{
		Status: r.Status, Message: r.Message, Objective: Number(r.Objective), Maximise: r.Structure.Maximise,
		Bound: new(Number(r.Bound)), Gap: new(Number(r.Gap)), Global: r.Global,
		Iterations: r.Counters.Iterations, Stationarity: r.Stationarity, Descends: r.Descends, Undecided: r.Undecided, Counters: Counters(r.Counters),
		Residuals:        Residuals{Number(r.Residuals.Feasibility), Number(r.Residuals.Complementarity), Number(r.Residuals.Optimality)},
		NaturalResiduals: &Residuals{Number(r.NaturalResiduals.Feasibility), Number(r.NaturalResiduals.Complementarity), Number(r.NaturalResiduals.Optimality)},
		Seconds:          r.Elapsed.Seconds(), TransportSeconds: r.Transport.Seconds(), Times: map[framework.Kind]float64{},
	}
	for kind, spent := range r.Times {
		o.Times[kind] = spent.Seconds()
	}
	return o
}

// Unmeasured is the outcome of a run that left no point.
func Unmeasured(status framework.Status, message string) Outcome {
	unknown := Number(math.NaN())
	return Outcome{Status: status, Message: message, Objective: unknown, Stationarity: framework.NotStationary, Residuals: Residuals{unknown, unknown, unknown}}
}

// Solution is what "solve --json" prints.
type Solution struct {
	Format int `json:"format"`
	Outcome
	X             []Number       `json:"x"`
	Duals         []Number       `json:"duals"`
	BoundDuals    []Number       `json:"bound_duals"`
	VariableNames []string       `json:"variable_names,omitempty"`
	RowNames      []string       `json:"row_names,omitempty"`
	Conflict      *Conflict      `json:"conflict,omitempty"`
	Config        map[string]any `json:"config"`
}

// NewSolution records a result.
func NewSolution(r *framework.Result, config *framework.Config) Solution {
	return Solution{
		Format: Format, Outcome: NewOutcome(r), X: convert[Number](r.X), Duals: convert[Number](r.Duals), BoundDuals: convert[Number](r.BoundDuals),
		VariableNames: r.Structure.VariableNames, RowNames: r.Structure.RowNames, Conflict: newConflict(r), Config: ConfigTree(config),
	}
}

// ReadAnswer reads what "solve --json" printed, as a claim, with any names.
func ReadAnswer(path string) (_ framework.Answer, variables, rows []string, _ error) {
	data, err := textfile.Read(path)
	if err != nil {
		return framework.Answer{}, nil, nil, err
	}
	var s Solution
	if err = json.Unmarshal(data, &s); err == nil {
		err = CheckFormat(s.Format)
	} else if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		path += ":" + strconv.Itoa(1+bytes.Count(data[:syntax.Offset], []byte("\n")))
	}
	if err != nil {
		return framework.Answer{}, nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	answer := framework.Answer{Status: s.Status, Message: s.Message, X: convert[float64](s.X)}
	if s.Duals != nil {
		answer.Duals = convert[float64](s.Duals)
	}
	if listed := listedKinks(s); listed <= min(len(answer.X), len(answer.Duals)) {
		answer.X, answer.Duals = answer.X[:len(answer.X)-listed], answer.Duals[:len(answer.Duals)-listed]
	}
	return answer, s.VariableNames[:min(len(s.VariableNames), len(answer.X))], s.RowNames[:min(len(s.RowNames), len(answer.Duals))], nil
}

// listedKinks counts the variables and rows kink[1], kink[2], ... that end a solution from
// release d546359, one of each for a breakpoint. They are not the model's own.
func listedKinks(s Solution) int {
	first := slices.Index(s.VariableNames, "kink[1]")
	if count := len(s.VariableNames) - first; first >= 0 && count <= len(s.RowNames) && slices.Equal(s.VariableNames[first:], s.RowNames[len(s.RowNames)-count:]) {
		return count
	}
	return 0
}

func convert[To, From ~float64](values []From) []To {
	out := make([]To, len(values))
	for k, v := range values {
		out[k] = To(v)
	}
	return out
}

// ConfigTree returns the settings as a config file would hold them.
func ConfigTree(config *framework.Config) map[string]any {
	flat, ofMethod := map[string]any{}, map[string]any{}
	for _, s := range config.Settings() {
		if strings.HasPrefix(s.Key, "method.") { // "method" itself is a text, so these stay flat
			ofMethod[s.Key] = s.Value
			continue
		}
		flat[s.Key] = s.Value
		if d, ok := s.Value.(time.Duration); ok {
			flat[s.Key] = d.String()
		}
	}
	tree := maps.Unflatten(flat, ".")
	maps.Merge(ofMethod, tree)
	return tree
}
