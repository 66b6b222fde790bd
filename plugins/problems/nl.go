// Package problems has the built-in sources of models.
package problems

import (
	"fmt"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/nl"
)

// NL reads the files that AMPL, Pyomo and JuMP write.
var NL = framework.Component{
	Kind: framework.KindProblem, Name: "nl",
	Summary: "AMPL .nl files, text or binary, with the names in .row and .col",
	New:     func() any { return &nlSource{} },
}

type nlSource struct{}

func (*nlSource) Open(path string, data []string) (framework.Problem, error) {
	if len(data) > 0 {
		return nil, fmt.Errorf("%s: an .nl model holds its own data, and takes no data file", data[0])
	}
	model, err := nl.Read(path)
	if err != nil {
		return nil, err
	}
	return model.Problem(), nil
}
