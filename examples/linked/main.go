// Command linked builds a model in Go, and solves it with a barrier rule of its own in the same process.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/plugins"
)

// everyStep lowers μ in every iteration, solved or not.
type everyStep struct {
	Factor float64 `option:"factor" range:"(0,1)" help:"the factor that lowers μ"`
}

func (r *everyStep) Next(state *framework.BarrierState) (float64, error) {
	return max(r.Factor*state.Mu, state.Floor), nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	// A leader sets its output first, and a follower then produces as long as that pays.
	var m model.Model
	leader, follower := m.Variable("leader", 0, math.Inf(1), 1), m.Variable("follower", 0, math.Inf(1), 1)
	price := model.Const(10).Minus(leader).Minus(follower)
	m.Maximise(price.Shift(-2).Times(leader))
	m.Pair("best reply", follower.Shift(2).Minus(price), follower)
	problem, err := m.Build()
	if err != nil {
		return err
	}

	registry := plugins.NewRegistry()
	err = registry.Register(framework.Component{Kind: framework.KindBarrier, Name: "every-step", New: func() any { return &everyStep{Factor: 0.5} }})
	if err != nil {
		return err
	}
	config, err := registry.Configure(ctx, framework.Set("barrier.name", "every-step"), framework.Set("barrier.factor", 0.2))
	if err != nil {
		return err
	}
	result, err := framework.Solve(ctx, problem, config)
	if err != nil {
		return err
	}
	fmt.Printf("%s: the leader makes %.3f and the follower %.3f\n", result.Status, result.X[0], result.X[1])
	return nil
}
