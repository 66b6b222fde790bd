//go:build unix

package study

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// ownGroup keeps the terminal's Ctrl-C from a worker, which would report it as a result.
func ownGroup(worker *exec.Cmd) { worker.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(worker *os.Process) error { return syscall.Kill(-worker.Pid, syscall.SIGKILL) }

// ownPeakMemory prefers /proc, since Linux's rusage starts from the parent's peak.
func ownPeakMemory() uint64 {
	if peak := procBytes("self", "VmHWM"); peak > 0 {
		return peak
	}
	return peakMemory(syscall.RUSAGE_SELF)
}

func childrenPeakMemory() uint64 { return peakMemory(syscall.RUSAGE_CHILDREN) }

func peakMemory(who int) uint64 {
	var usage syscall.Rusage
	if syscall.Getrusage(who, &usage) != nil {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return uint64(usage.Maxrss)
	}
	return uint64(usage.Maxrss) << 10
}
