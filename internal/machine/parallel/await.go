package parallel

import "context"

// Await returns what work does, unless ctx is done first. The work is then left to end by itself, so it must share
// nothing with the caller. A panic in it becomes the caller's.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value   T
		err     error
		failure any
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() { o.failure = recover(); done <- o }()
		o.value, o.err = work()
	}()
	select {
	case <-ctx.Done():
		return *new(T), ctx.Err()
	case o := <-done:
		if o.failure != nil {
			panic(o.failure)
		}
		return o.value, o.err
	}
}

// IsClosed reports whether a channel is, without waiting. A nil one never is.
func IsClosed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}
