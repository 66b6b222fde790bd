// Package parallel shares a loop among goroutines.
package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// For runs a [Loop] once.
func For(n, threads int, body func(thread, k int)) { NewLoop(threads, body).Run(n) }

// A Loop can be run again and again without allocating. It pays from some tens of microseconds of work.
type Loop struct {
	body    func(thread, k int)
	threads int

	n                     int
	unclaimed, unfinished atomic.Int64
	failure               atomic.Pointer[any]
	finished              chan struct{}
}

// NewLoop returns a loop for at most the given number of threads, of which the caller is number 0.
func NewLoop(threads int, body func(thread, k int)) *Loop {
	return &Loop{body: body, threads: min(threads, len(awake)), finished: make(chan struct{}, 1)}
}

// Waking a thread can take as long as a short loop. So a helper that has run out of work looks for more
// for a while, and the caller looks for the end of the loop before it sleeps.
const linger, patience = 2 * time.Millisecond, 300 * time.Microsecond

var (
	posted atomic.Pointer[Loop] // the latest that is under way
	awake  [64]atomic.Bool      // for each helper
)

// Run calls the body for each k below n, handing them out in order. A panic in any call becomes the caller's.
func (l *Loop) Run(n int) {
	if n < 2 || l.threads < 2 {
		for k := range n {
			l.body(0, k)
		}
		return
	}
	l.n = n
	l.unfinished.Store(int64(n))
	l.unclaimed.Store(int64(n))
	posted.Store(l)
	for thread := 1; thread < min(l.threads, n); thread++ {
		if awake[thread].CompareAndSwap(false, true) {
			go help(thread)
		}
	}
	l.work(0)
	for began := time.Now(); l.unfinished.Load() > 0; {
		if time.Since(began) > patience {
			<-l.finished
		}
	}
	posted.CompareAndSwap(l, nil)
	if failure := l.failure.Swap(nil); failure != nil {
		panic(*failure)
	}
}

func (l *Loop) work(thread int) {
	for left := l.unclaimed.Load(); left > 0; left = l.unclaimed.Load() {
		if l.unclaimed.CompareAndSwap(left, left-1) {
			l.call(thread, l.n-int(left))
		}
	}
}

func (l *Loop) call(thread, k int) {
	defer func() {
		if failure := recover(); failure != nil {
			l.failure.Store(new(failure))
		}
		if l.unfinished.Add(-1) == 0 && thread > 0 {
			select {
			case l.finished <- struct{}{}:
			default: // a signal that nobody waited for is still there
			}
		}
	}()
	l.body(thread, k)
}

// offered returns a loop that has work for a helper, or nil.
func offered(thread int) *Loop {
	if l := posted.Load(); l != nil && thread < l.threads && l.unclaimed.Load() > 0 {
		return l
	}
	return nil
}

func help(thread int) {
	const looksBetweenYields = 64
	for idleSince, looks := time.Now(), 0; ; looks++ {
		if l := offered(thread); l != nil {
			l.work(thread)
			idleSince = time.Now()
		} else if time.Since(idleSince) > linger {
			if awake[thread].Store(false); offered(thread) == nil || !awake[thread].CompareAndSwap(false, true) {
				return
			}
		} else if looks%looksBetweenYields == 0 {
			runtime.Gosched()
			yieldCore()
		}
	}
}
