package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/mpccfw/mpccfw/internal/machine/hugepage"
	"github.com/mpccfw/mpccfw/internal/machine/memory"
)

// A small solve should end before the first collection. A large one holds mostly
// numbers, which the collector need not read, so collecting often costs little
// and keeps the peak near what is live.
const (
	tinySolve      = time.Millisecond // ends within the huge page that it started on
	leastHeap      = 3 * chunk
	leastGarbage   = 4 << 20
	garbageDivisor = 10
	oneCorePercent = 20
	leastReserve   = 256 << 20
)

// The runtime maps its heap in chunks, and does not collect below one times the percentage.
const chunk = 4 << 20

// Each spacer makes the runtime map a chunk more than it takes. They are never touched, and
// never freed, since the runtime would then fill their fresh pages before the ones in use.
var spacers [leastHeap / chunk]string

const spacerBytes = uint64(len(spacers)) * leastHeap

func init() {
	runtime.MemProfileRate = 0 // a library links the profiler in, which turns sampling on
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	time.AfterFunc(tinySolve, func() {
		if runtime.GOMAXPROCS(0) == 1 { // pace would get its turn too late
			debug.SetGCPercent(oneCorePercent)
			return
		}
		for k := range spacers {
			spacers[k] = reserve(leastHeap + 1)
		}
		debug.SetGCPercent(int(100 * (spacerBytes + leastHeap) / chunk))
		runtime.AddCleanup(new(*byte), pace, leastHeap)
	})
}

// reserve makes the runtime map more heap, and asks for huge pages there. Until it is collected
// the block counts as allocated, though it is not touched; the rest of its last chunk is free at once.
func reserve(size int) string {
	var block strings.Builder // unlike make, it never clears memory
	block.Grow(size)
	hugepage.Cover(block.String(), size)
	return block.String()
}

// pace keeps huge pages ahead of the heap and sets when the next collection is due. After that one it runs again.
func pace(reserved uint64) {
	if live, _ := heapSizes(); runtime.GOOS == "linux" && 3*live > 2*reserved && memory.Room() > 8*float64(max(leastReserve, live)) {
		more := max(leastReserve, live)
		debug.SetGCPercent(-1) // a collection that the reserve itself set off would keep it
		reserve(int(more))
		runtime.GC()
		reserved += more
	}
	live, scanned := heapSizes()
	goal := max(leastHeap, live+max(leastGarbage, live/garbageDivisor, scanned))
	debug.SetGCPercent(int(100 * (goal - live) / (spacerBytes + live)))
	runtime.AddCleanup(new(*byte), pace, reserved)
}

// heapSizes returns the bytes that the last collection kept, spacers aside, and those that a collection must read.
func heapSizes() (live, scanned uint64) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	return max(samples[0].Value.Uint64(), spacerBytes) - spacerBytes, samples[1].Value.Uint64()
}
