package tape

import (
	"runtime"

	"github.com/mpccfw/mpccfw/internal/linalg/kernel"
	"github.com/mpccfw/mpccfw/internal/machine/parallel"
)

const (
	mostShares = 4
	// A share must cost so many additions to repay a thread, and so many for each of the sums that it keeps apart.
	leastShared, leastForEachSum = 1 << 16, 4
)

// A sweeper runs passes that add to the same sums. Threads take shares of each, and sum them apart. The
// shares depend only on the model, so the results are the same with any number of threads.
type sweeper struct {
	passes   []pass
	at       []float64
	shares   int
	machines [mostShares]machine
	apart    [mostShares][]float64
	loop     *parallel.Loop
}

func (s *sweeper) queue(p pass) { s.passes = append(s.passes, p) }

// sweep runs the queued passes at a point.
func (s *sweeper) sweep(point, sums []float64) {
	cost := 0
	for _, p := range s.passes {
		cost += len(p.owner) * (p.program.cost + 4*len(p.program.outputs))
	}
	s.at, s.apart[0], s.shares = point, sums, 1
	for each := max(leastShared, leastForEachSum*len(sums)); s.shares < mostShares && cost >= 2*s.shares*s.shares*each; {
		s.shares *= 2
	}
	if s.loop == nil {
		s.loop = parallel.NewLoop(runtime.GOMAXPROCS(0), s.runShare)
	}
	s.loop.Run(s.shares)
	for _, own := range s.apart[1:s.shares] {
		kernel.Add(sums, sums, own)
	}
	s.passes = s.passes[:0]
}

func (s *sweeper) runShare(_, share int) {
	if share > 0 {
		s.apart[share] = append(s.apart[share][:0], make([]float64, len(s.apart[0]))...)
	}
	for _, p := range s.passes {
		p.sums = s.apart[share]
		s.machines[share].accumulate(p, s.at, share, s.shares)
	}
}
