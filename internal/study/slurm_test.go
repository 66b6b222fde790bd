//go:build unix

package study

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// This squeue lists the job only as the real one would list a job in a hidden partition.
func TestAJobInAHiddenPartitionKeepsItsFolder(t *testing.T) {
	folder := t.TempDir()
	batch, squeue := filepath.Join(folder, batchesFolder, "mpccfw-a"), "#!/bin/sh\ncase \"$SQUEUE_STATES $*\" in ' '*--all*) echo 7;; esac\n"
	if err := errors.Join(os.MkdirAll(batch, 0o777), os.WriteFile(filepath.Join(folder, "squeue"), []byte(squeue), 0o777)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	t.Setenv("SQUEUE_STATES", "RUNNING")
	if active, err := (&Store{folder: folder}).gatherBatches(t.Context(), nil); !active || err != nil || !exists(batch) {
		t.Errorf("active %t, %v", active, err)
	}
}
