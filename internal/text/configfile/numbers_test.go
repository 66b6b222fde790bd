package configfile

import (
	"fmt"
	"slices"
	"testing"
)

func TestLeadingZerosDoNotMakeOctals(t *testing.T) {
	entries, err := Parse("c.yaml", []byte("a: 0100\nμ: [-010, 09, 0, 0.5, '007', x01]\nc:\n- 00\n"))
	if got := fmt.Sprint(entries); err != nil || got != "[{a [a] 100 1} {μ [μ] [-10 9 0 0.5 007 x01] 2} {c [c] [0] 3}]" {
		t.Error(got, err)
	}
}

func TestStrangeCommas(t *testing.T) {
	text := "a: [1,2,3]\nb: [0,5, 1,5]\nc: [1, 2] # [0,5, 1]\nd: ['1,5', '2,5']\ne: [10,\n  1,000]\n"
	if got := StrangeCommas([]byte(text)); !slices.Equal(got, []int{2, 6}) {
		t.Error(got)
	}
}
