package memory

import "testing"

func TestRequireRefusesOnlyWhatCannotFit(t *testing.T) {
	if fits, cannot := Require(2*Trivial, "this"), Require(1e18, "this"); fits != nil || cannot == nil {
		t.Errorf("128 MB: %v; an exabyte: %v", fits, cannot)
	}
}
