// Package problems has the built-in sources of models.
package problems

import (
	"context"
	"fmt"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/derive/tape"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
	"github.com/mpccfw/mpccfw/internal/read/ampl"
	"github.com/mpccfw/mpccfw/internal/read/mtx"
	"github.com/mpccfw/mpccfw/internal/read/nl"
	"github.com/mpccfw/mpccfw/internal/reform/lift"
)

// NL reads the files that AMPL, Pyomo and JuMP write.
var NL = framework.Component{
	Kind: framework.KindProblem, Name: "nl",
	Summary: "AMPL .nl files, text or binary, with the names in .row and .col",
	New:     func() any { return &fileSource{readNL, context.Background()} },
}

// AMPL reads models and data in the AMPL language.
var AMPL = framework.Component{
	Kind: framework.KindProblem, Name: "ampl",
	Summary: "AMPL .mod files, with their .dat files",
	New: func() any {
		s := new(amplSource)
		s.fileSource = fileSource{s.readAMPL, context.Background()}
		return s
	},
}

type amplSource struct {
	fileSource
	Params string `option:"params" help:"values for parameters, in place of what the files give, as in n=20; cost[a,2]=1.5"`
}

func (s *amplSource) readAMPL(ctx context.Context, path string, data []string) (*tape.Model, error) {
	return ampl.Read(ctx, path, data, s.Params)
}

// MTX reads a linear complementarity problem from Matrix Market files.
var MTX = framework.Component{
	Kind: framework.KindProblem, Name: "mtx",
	Summary: "the LCP 0 ≤ z ⟂ Mz + q ≥ 0, from the Matrix Market files of M and q; or the horizontal LCP Qx + Rs = q, from those of Q, R and q",
	New:     func() any { return &fileSource{readMTX, context.Background()} },
}

// A fileSource compiles the expressions that its reader finds.
type fileSource struct {
	read func(ctx context.Context, path string, data []string) (*tape.Model, error)
	ctx  context.Context
}

// Heed implements [framework.Heeder].
func (s *fileSource) Heed(ctx context.Context) { s.ctx = ctx }

func (s *fileSource) Open(path string, data []string) (framework.Problem, error) {
	return parallel.Await(s.ctx, func() (framework.Problem, error) {
		model, err := s.read(s.ctx, path, data)
		if err != nil {
			return nil, err
		}
		problem, err := lift.Compile(model)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return problem, nil
	})
}

// Expressions serves convert.
func (s *fileSource) Expressions(path string, data []string) (*tape.Model, error) {
	return parallel.Await(s.ctx, func() (*tape.Model, error) { return s.read(s.ctx, path, data) })
}

func readNL(_ context.Context, path string, data []string) (*tape.Model, error) {
	if len(data) > 0 {
		return nil, fmt.Errorf("%s: an .nl model holds its own data, and takes no data file", data[0])
	}
	return nl.Read(path)
}

func readMTX(_ context.Context, path string, data []string) (*tape.Model, error) {
	switch len(data) {
	case 1:
		return mtx.Read(path, data[0])
	case 2:
		return mtx.ReadHorizontal(path, data[0], data[1])
	}
	return nil, fmt.Errorf("%s: an LCP takes two files, M and then q; a horizontal one takes Q, R and q", path)
}
