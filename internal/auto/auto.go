// Package auto is the default method, which picks another by the problem's shape.
package auto

import (
	"context"

	"github.com/mpccfw/mpccfw/framework"
)

// Component is the method "auto".
var Component = framework.Component{
	Kind: framework.KindMethod, Name: "auto",
	Summary: "the method that suits the problem; interior suits every shape",
	New:     func() any { return &method{} },
}

type method struct{}

func (*method) Solve(ctx context.Context, job *framework.Job) (framework.Answer, error) {
	return job.Delegate(ctx, "interior")
}
