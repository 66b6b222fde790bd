package memory

import (
	"math"
	"os"
	"path"
	"runtime/metrics"
	"strconv"
	"strings"
	"syscall"
)

// Room returns the bytes that may still be allocated, within the machine, the control group and the limit on addresses.
func Room() float64 {
	const kB = 1024
	heap := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(heap)
	free, released := float64(heap[0].Value.Uint64()), float64(heap[1].Value.Uint64())

	room := kB * (numberAfter("/proc/meminfo", "MemAvailable:") + numberAfter("/proc/meminfo", "SwapFree:"))
	groups, _ := os.ReadFile("/proc/self/cgroup") // without it, only the root's limit is seen
	_, group, _ := strings.Cut(string(groups), "0::")
	for folder := path.Join("/sys/fs/cgroup", strings.TrimSpace(group)); folder != "/sys/fs"; folder = path.Dir(folder) {
		if limit := numberAfter(folder+"/memory.max", ""); limit < math.Inf(1) {
			room = min(room, limit-min(limit, numberAfter(folder+"/memory.stat", "anon ")))
		}
		if !strings.HasPrefix(folder, "/sys/fs/cgroup/") {
			break
		}
	}
	var addresses syscall.Rlimit
	if mapped := kB * numberAfter("/proc/self/status", "VmSize:"); syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil && mapped < math.Inf(1) {
		room = min(room, float64(addresses.Cur)-mapped+released)
	}
	return room + free
}

// numberAfter returns the number that follows a label in a file, or infinity.
func numberAfter(file, label string) float64 {
	text, _ := os.ReadFile(file) // a missing file has no number
	if _, rest, _ := strings.Cut(string(text), label); len(strings.Fields(rest)) > 0 {
		if number, err := strconv.ParseFloat(strings.Fields(rest)[0], 64); err == nil {
			return number
		}
	}
	return math.Inf(1)
}
