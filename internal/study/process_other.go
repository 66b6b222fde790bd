//go:build !unix

package study

import (
	"os"
	"os/exec"
	"runtime"
)

func ownGroup(*exec.Cmd)                 {}
func killGroup(worker *os.Process) error { return worker.Kill() }
func childrenPeakMemory() uint64         { return 0 }

func ownPeakMemory() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Sys
}
