// Package machine holds what depends on the computer and not on the mathematics: threads, memory, huge pages, and the seed of
// the tests.
package machine
