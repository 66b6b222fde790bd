package plugins_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/read/ampl"
	"github.com/mpccfw/mpccfw/plugins"
)

// Each of these models states its optimum, and how that was worked out.
func TestAMPLModelsReachTheirOptima(t *testing.T) {
	files, _ := filepath.Glob("testdata/ampl/*.mod")
	if len(files) == 0 {
		t.Fatal("the folder has no models")
	}
	config := configure(t, plugins.NewRegistry(), "", framework.ForModel("any.mod"))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		_, stated, _ := strings.Cut(string(text), "Optimum:")
		var want float64
		if _, err := fmt.Sscan(stated, &want); err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		got, err := framework.SolveModel(t.Context(), file, nil, config)
		if err != nil {
			t.Error(err)
		} else if got.Status != framework.Solved || math.Abs(got.Objective-want) > 1e-6*want {
			t.Errorf("%s: %s at %g, want %g", file, got.Status, got.Objective, want)
		}
	}
}

func amplFolder(t *testing.T, name string) string {
	root := os.Getenv("MPCCFW_PROBLEMS")
	if root == "" {
		t.Skip("MPCCFW_PROBLEMS names no folder")
	}
	return filepath.Join(root, "ampl", name)
}

func TestAMPLModelsOfCUTEAreRead(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(amplFolder(t, "cute"), "*.mod"))
	if len(files) == 0 {
		t.Fatal("the folder has no models")
	}
	for _, file := range files {
		if _, err := ampl.Read(t.Context(), file, nil, ""); err != nil {
			t.Error(err)
		}
	}
}

// The twins were written by AMPL itself. A nonconvex model may still end at another solution.
func TestAMPLModelsOfMacMPECMatchTheirTwins(t *testing.T) {
	folder := amplFolder(t, "macmpec")
	index, err := os.ReadFile(filepath.Join(folder, "index.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	config := configure(t, plugins.NewRegistry(), "", framework.ForModel("any.mod"))
	var differing []string
	lines := strings.Split(strings.TrimSpace(string(index)), "\n")[1:]
	for _, line := range lines {
		fields := strings.Fields(line)
		for k := range fields[1:] {
			fields[k+1] = filepath.Join(folder, fields[k+1])
		}
		got, err := framework.SolveModel(t.Context(), fields[1], fields[2:], config)
		if err != nil {
			t.Fatal(err)
		}
		want := solveNamed(t, filepath.Join(folder, "..", "..", "macmpec", fields[0]+".nl"), "")
		if !got.Status.Success() || !want.Status.Success() || math.Abs(got.Objective-want.Objective) > 1e-4*max(1, math.Abs(want.Objective)) {
			differing = append(differing, fields[0])
		}
	}
	t.Logf("%d of %d match, and not %v", len(lines)-len(differing), len(lines), differing)
	if len(lines)-len(differing) < 112 {
		t.Error("fewer than 112 match")
	}
}
