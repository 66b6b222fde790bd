package tape

import (
	"fmt"
	"math"

	"github.com/mpccfw/mpccfw/internal/machine/memory"
)

// A gauge counts the entries of a matrix of derivatives as they are found, and refuses too many while that is still cheap.
type gauge struct {
	of            string // "first" or "second"
	entries, most float64
}

func (g *gauge) add(entries int) error {
	const bytesEach = 100 // in the tape, the method and the linear solver together
	if g.entries += float64(entries); g.entries*bytesEach <= memory.Trivial {
		return nil
	}
	if g.most == 0 {
		g.most = min(memory.Room()/bytesEach, math.MaxInt32/2)
	}
	if g.entries > g.most {
		return fmt.Errorf("the %s derivatives have more than the %.0f million entries that fit in memory; "+
			"where many rows or terms share a long expression, give it a variable and an equation of its own", g.of, g.most/1e6)
	}
	return nil
}
