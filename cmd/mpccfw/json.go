package main

import (
	"encoding/json"
	"io"
	"math"
	"time"

	"github.com/knadh/koanf/maps"

	"github.com/mpccfw/mpccfw/framework"
)

// jsonFormat is the version of the object below. Fields may be added to it, but never changed.
const jsonFormat = 1

type jsonResult struct {
	Format        int                    `json:"format"`
	Status        framework.Status       `json:"status"`
	Message       string                 `json:"message"`
	Objective     number                 `json:"objective"`
	Iterations    int                    `json:"iterations"`
	Stationarity  framework.Stationarity `json:"stationarity"`
	Residuals     map[string]number      `json:"residuals"`
	Counters      map[string]int         `json:"counters"`
	Seconds       float64                `json:"seconds"`
	X             []number               `json:"x"`
	Duals         []number               `json:"duals"`
	BoundDuals    []number               `json:"bound_duals"`
	VariableNames []string               `json:"variable_names,omitempty"`
	RowNames      []string               `json:"row_names,omitempty"`
	Config        map[string]any         `json:"config"`
}

// A number is null unless it is finite, since JSON has no other way to say so.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if v := float64(n); !math.IsNaN(v) && !math.IsInf(v, 0) {
		return json.Marshal(v)
	}
	return []byte("null"), nil
}

func numbers(values []float64) []number {
	out := make([]number, len(values))
	for k, v := range values {
		out[k] = number(v)
	}
	return out
}

func writeJSON(out io.Writer, r *framework.Result, config *framework.Config) error {
	c := r.Counters
	return json.NewEncoder(out).Encode(jsonResult{
		Format: jsonFormat, Status: r.Status, Message: r.Message, Objective: number(r.Objective),
		Iterations: c.Iterations, Stationarity: r.Stationarity, Seconds: r.Elapsed.Seconds(),
		Residuals: map[string]number{
			"feasibility": number(r.Residuals.Feasibility), "complementarity": number(r.Residuals.Complementarity),
			"optimality": number(r.Residuals.Optimality),
		},
		Counters: map[string]int{
			"nit": c.Iterations, "nfv": c.Values, "nfg": c.Gradients, "ncg": c.LinearIterations, "nrs": c.Restarts,
			"hessians": c.Hessians, "factorisations": c.Factorisations,
		},
		X: numbers(r.X), Duals: numbers(r.Duals), BoundDuals: numbers(r.BoundDuals),
		VariableNames: r.Structure.VariableNames, RowNames: r.Structure.RowNames, Config: configTree(config),
	})
}

// configTree returns the settings as a config file would hold them.
func configTree(config *framework.Config) map[string]any {
	flat := map[string]any{}
	for _, s := range config.Settings() {
		flat[s.Key] = s.Value
		if d, ok := s.Value.(time.Duration); ok {
			flat[s.Key] = d.String()
		}
	}
	return maps.Unflatten(flat, ".")
}
