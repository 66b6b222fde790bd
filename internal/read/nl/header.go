package nl

import "strconv"

// header is what the ten text lines that open every file say.
type header struct {
	variables, rows, objectives, defined int
	integers                             []int
	jacobianEntries, gradientEntries     int
}

func readHeader(s *scanner) header {
	form := s.letter("the header")
	if form != 'g' && form != 'b' || s.remaining() > 0 && s.data[s.at] > '9' {
		s.fail("not an .nl file: it should begin with g or b; the name of an AMPL model ends in .mod, and that of a matrix in .mtx")
	}
	s.endLine()

	var h header
	sizes := headerLine(s, 3)
	h.variables, h.rows, h.objectives = sizes[0], sizes[1], sizes[2]
	if sizes[5] > 0 {
		s.fail("logical constraints are not supported")
	}
	if max(h.variables, h.rows, h.objectives) > s.remaining() {
		s.fail("the header claims %d variables, %d rows and %d objectives, which the file cannot hold: it is truncated or malformed", h.variables, h.rows, h.objectives)
	}
	headerLine(s, 2) // nonlinear rows and pairs: writers disagree, so they are counted instead
	headerLine(s, 2) // network rows
	nonlinear := headerLine(s, 2)
	arithmetic := headerLine(s, 2)[2]
	h.placeIntegers(s, nonlinear, headerLine(s, 2))
	entries := headerLine(s, 2)
	h.jacobianEntries, h.gradientEntries = entries[0], entries[1]
	headerLine(s, 2) // the lengths of names
	for _, count := range headerLine(s, 3) {
		h.defined += count
	}
	if h.defined > s.remaining() {
		s.fail("the header claims %d defined variables, which the file cannot hold: it is truncated or malformed", h.defined)
	}

	s.isBinary, s.isBigEndian = form == 'b', arithmetic == 2
	return h
}

// placeIntegers finds them at the ends of the groups of variables: those that are nonlinear in both rows and objectives,
// in rows alone, in objectives alone, and the linear. See Gay, "Writing .nl Files".
func (h *header) placeIntegers(s *scanner, nonlinear, discrete [6]int) {
	first := 0
	for _, group := range [...]struct{ end, count int }{
		{nonlinear[2], discrete[2]}, {nonlinear[0], discrete[3]}, {max(nonlinear[0], nonlinear[1]), discrete[4]}, {h.variables, discrete[0] + discrete[1]},
	} {
		if group.count == 0 {
			continue
		} else if group.end-group.count < first || group.end > h.variables || s.err != nil {
			s.fail("the header claims more integer variables than it has room for")
			return
		}
		for j := group.end - group.count; j < group.end; j++ {
			h.integers = append(h.integers, j)
		}
		first = group.end
	}
}

// headerLine reads a line of counts, of which the later ones are optional.
func headerLine(s *scanner, required int) (counts [6]int) {
	s.more()
	for k := range counts {
		word := s.word()
		if len(word) == 0 && k >= required {
			break
		}
		count, err := strconv.ParseUint(string(word), 10, 60)
		if err != nil {
			s.failOnWord(word, "a count of the header")
			break
		}
		counts[k] = int(count)
	}
	s.endLine()
	return counts
}
