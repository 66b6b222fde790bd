// Package memory says how much more the process can get, so that work that is too large is refused before it begins.
// The Go runtime cannot recover from a failed allocation.
package memory

import "fmt"

// Trivial is so few bytes that it is not worth asking the system.
const Trivial = 64 << 20

// Require returns an error, which begins with what needs them, unless there is room for so many bytes.
func Require(bytes float64, what string) error {
	if bytes <= Trivial {
		return nil
	}
	if room := Room(); bytes > room {
		return fmt.Errorf("%s would take %.1f GB of memory, and %.1f GB are free", what, bytes/1e9, room/1e9)
	}
	return nil
}
