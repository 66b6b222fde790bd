package record

import "github.com/mpccfw/mpccfw/framework"

// Conflict is [framework.Conflict].
type Conflict struct {
	Minimal bool          `json:"minimal"`
	Proved  bool          `json:"proved"`
	Rows    []Requirement `json:"rows"`
	Bounds  []Requirement `json:"bounds"`
}

// Requirement is [framework.Requirement]. A bound that is no part of the conflict is null.
type Requirement struct {
	Index   int    `json:"index"`
	Name    string `json:"name"`
	Lower   Number `json:"lower"`
	Upper   Number `json:"upper"`
	Partner string `json:"complements,omitempty"`
}

func newConflict(r *framework.Result) *Conflict {
	if r.Conflict == nil {
		return nil
	}
	c, s := &Conflict{Minimal: r.Conflict.Minimal, Proved: r.Conflict.Proved, Rows: []Requirement{}, Bounds: []Requirement{}}, r.Structure
	for _, q := range r.Conflict.Rows {
		row := Requirement{Index: q.Index, Name: s.RowName(q.Index), Lower: Number(q.Lower), Upper: Number(q.Upper)}
		if q.Partner >= 0 {
			row.Partner = s.VariableName(q.Partner)
		}
		c.Rows = append(c.Rows, row)
	}
	for _, q := range r.Conflict.Bounds {
		c.Bounds = append(c.Bounds, Requirement{Index: q.Index, Name: s.VariableName(q.Index), Lower: Number(q.Lower), Upper: Number(q.Upper)})
	}
	return c
}
