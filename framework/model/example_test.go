package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/model"
	"github.com/mpccfw/mpccfw/plugins"
)

func solve(problem framework.Problem, err error) *framework.Result {
	if err != nil {
		log.Fatal(err)
	}
	config, err := plugins.NewRegistry().Configure(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	result, err := framework.Solve(context.Background(), problem, config)
	if err != nil {
		log.Fatal(err)
	}
	return result
}

// The point of the two axes that is nearest to (1, 2).
func ExampleModel() {
	var m model.Model
	x, y := m.Variable("x", 0, math.Inf(1), 0), m.Free("y", 1)
	m.Minimise(x.Shift(-1).Pow(2).Plus(y.Shift(-2).Pow(2)))
	m.Pair("axes", y, x)

	result := solve(m.Build())
	fmt.Printf("%s at %.4f, objective %.4f\n", result.Status, result.X, result.Objective)
	// Output: solved at [0.0000 2.0000], objective 1.0000
}

// The point of the unit circle that is furthest along (3, 4), without second derivatives.
func ExampleCallbacks() {
	inf := math.Inf(1)
	result := solve(model.Callbacks{
		Structure: framework.Structure{
			Maximise: true, Lower: []float64{-inf, -inf}, Upper: []float64{inf, inf}, Start: []float64{1, 0},
			RowLower: []float64{1}, RowUpper: []float64{1},
		},
		Objective: func(x []float64) float64 { return 3*x[0] + 4*x[1] },
		Gradient:  func(_, g []float64) { g[0], g[1] = 3, 4 },
		Rows:      func(x, c []float64) { c[0] = x[0]*x[0] + x[1]*x[1] },
		Jacobian:  func(x, a []float64) { a[0], a[1] = 2*x[0], 2*x[1] },
	}.Build())
	fmt.Printf("%s at %.4f, dual %.4f\n", result.Status, result.X, result.Duals)
	// Output: solved at [0.6000 0.8000], dual [2.5000]
}

func ExampleModel_Build() {
	var first, second model.Model
	first.Minimise(second.Free("x", 0))
	_, err := first.Build()
	fmt.Println(err)
	// Output: an expression uses a variable of another model
}
