//go:build !linux

package memory

// Room returns the bytes that may still be allocated. These systems swap before they refuse, so it is only a bound on the absurd.
func Room() float64 { return 256e9 }
