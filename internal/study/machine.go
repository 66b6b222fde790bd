package study

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
)

// Version is that of the program, for the rows.
var Version string

var build = sync.OnceValue(func() string {
	text := "mpccfw " + Version
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				text += fmt.Sprintf(" %.12s", s.Value)
			}
		}
	}
	// Two builds from an edited checkout have the same version and revision.
	if self, err := os.Executable(); err == nil {
		if hash, err := hashFile(self); err == nil {
			text += " sha256:" + hash[:12]
		}
	}
	return text + " " + runtime.Version()
})

var hardware = sync.OnceValue(func() string {
	return strings.TrimPrefix(fmt.Sprintf("%s, %d cores, %s/%s", procField("/proc/cpuinfo", "model name"), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH), ", ")
})

// procField returns a field of a file in Linux's /proc, or "" on other systems.
func procField(path, name string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func procBytes(pid, name string) uint64 {
	kilobytes, _ := strconv.ParseUint(strings.TrimSuffix(procField("/proc/"+pid+"/status", name), " kB"), 10, 64) // 0 if unknown
	return kilobytes << 10
}

// treeMemory returns the resident memory of a process and its descendants, on Linux.
func treeMemory(pid int) uint64 {
	total := procBytes(strconv.Itoa(pid), "VmRSS")
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list) // the thread may have ended
		for field := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(field); err == nil {
				total += treeMemory(child)
			}
		}
	}
	return total
}
