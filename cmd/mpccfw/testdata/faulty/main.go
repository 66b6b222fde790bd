// Command faulty is a plugin whose components go wrong in their third call, as $FAULT says.
package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"time"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/framework/plugin"
	"github.com/mpccfw/mpccfw/plugins/barrier"
	"github.com/mpccfw/mpccfw/plugins/linsolve"
	"github.com/mpccfw/mpccfw/plugins/steprule"
)

var fault = os.Getenv("FAULT")

type counter int

// strikes reports whether the caller should return something wrong.
func (c *counter) strikes() bool {
	if *c++; *c != 3 {
		return false
	}
	switch fault {
	case "panic":
		panic("the gears have jammed")
	case "kill":
		fmt.Fprintln(os.Stderr, "last words")
		time.Sleep(100 * time.Millisecond)
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
	case "hang":
		helper := exec.Command("sleep", "600")
		_ = helper.Start()
		_ = os.WriteFile("pids.tmp", fmt.Appendf(nil, "%d %d", os.Getpid(), helper.Process.Pid), 0o666)
		_ = os.Rename("pids.tmp", "pids")
		time.Sleep(time.Hour)
	case "chatter":
		fmt.Println("chatter in mid-solve")
	}
	return fault == "nan" || fault == "length" || fault == "outside"
}

type faultyBarrier struct {
	framework.Barrier
	counter
}

func (b *faultyBarrier) Next(state *framework.BarrierState) (float64, error) {
	if b.strikes() {
		return math.NaN(), nil
	}
	return b.Barrier.Next(state)
}

type faultySolver struct {
	framework.LinearSolver
	counter
}

func (s *faultySolver) Solve(rhs, solution []float64, precision float64) (framework.SolveReport, error) {
	report, err := s.LinearSolver.Solve(rhs, solution, precision)
	if s.strikes() {
		solution[1] = math.NaN()
	}
	return report, err
}

type faultyStepRule struct{ framework.StepRule }

func (r faultyStepRule) Restrict(d *framework.Direction, lengths *framework.StepLengths) error {
	err := r.StepRule.Restrict(d, lengths)
	if fault == "length" {
		lengths.Z = lengths.Z[1:]
	}
	for k := range lengths.S {
		if fault == "outside" {
			lengths.Longest, lengths.S[k] = 1, 1
		}
	}
	return err
}

func main() {
	if fault == "chatter" {
		fmt.Print("chatter before the handshake\nand without a newline")
	}
	plugin.Serve(
		framework.Component{Kind: framework.KindBarrier, Name: "faulty", New: func() any {
			return &faultyBarrier{Barrier: barrier.Monotone.New().(framework.Barrier)}
		}},
		framework.Component{Kind: framework.KindLinsolve, Name: "faulty", New: func() any {
			return &faultySolver{LinearSolver: linsolve.LDL.New().(framework.LinearSolver)}
		}},
		framework.Component{Kind: framework.KindStepRule, Name: "faulty", New: func() any {
			return faultyStepRule{steprule.Separate.New().(framework.StepRule)}
		}},
	)
}
