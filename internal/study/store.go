package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
)

// Store is a folder of results, held by one bench at a time.
type Store struct {
	*journal
	folder string
	plan   *Plan
	labels map[string]*Label // by ID
	lock   *flock.Flock

	// Superseded lists the rows that this opening set aside, because their model
	// or config has changed or left the study.
	Superseded []Row
	// Drift is how the defaults have changed since the rows were made, if they have.
	Drift Drift
}

// Open takes a folder for a plan. It keeps the rows that the plan still asks
// for, under the plan's names, and moves the others to a file of their own.
func Open(folder string, plan *Plan) (_ *Store, err error) {
	if folder, err = filepath.Abs(folder); err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	if err != nil {
		return nil, err
	}
	if m, err := ReadManifest(folder); err != nil || m.Planned == 0 && exists(filepath.Join(folder, manifestFile)) {
		return nil, errors.Join(fmt.Errorf("%s has a %s that this bench cannot replace; choose another folder", folder, manifestFile), err)
	}
	s := &Store{folder: folder, plan: plan, labels: map[string]*Label{}, lock: flock.New(filepath.Join(folder, ".lock"))}
	for k, run := range plan.Runs {
		s.labels[run.ID] = &plan.Runs[k].Label
	}
	if locked, err := s.lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("%s: another bench is running on this folder", folder)
	}
	if err := s.sortRows(); err != nil {
		return nil, errors.Join(err, s.lock.Unlock())
	}
	return s, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (s *Store) sortRows() error {
	results, superseded := filepath.Join(s.folder, ResultsFile), filepath.Join(s.folder, supersededFile)
	current, err := ReadRows(results)
	if err != nil {
		return err
	}
	earlier, err := ReadRows(superseded)
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	var kept, aside []Row
	for k, row := range slices.Concat(current, earlier) {
		switch {
		case seen[row.ID]:
		case s.relabel(&row):
			kept = append(kept, row)
		default:
			if aside = append(aside, row); k < len(current) {
				s.Superseded = append(s.Superseded, row)
			}
		}
		seen[row.ID] = true
	}
	s.Drift = driftOf(s.plan, kept, s.Superseded)
	// A row is written to its new file before it leaves the old one.
	if len(s.Superseded) > 0 {
		if err := replaceFile(superseded, slices.Concat(s.Superseded, earlier)); err != nil {
			return err
		}
	}
	if s.journal, err = openJournal(results, kept); err == nil && len(aside)+len(earlier) > 0 {
		err = replaceFile(superseded, aside)
	}
	return errors.Join(err, replaceFile(filepath.Join(s.folder, manifestFile), []Manifest{s.plan.Manifest}))
}

// relabel gives a row the plan's names, and reports whether the plan asks for it.
func (s *Store) relabel(row *Row) bool {
	label, wanted := s.labels[row.ID]
	if wanted {
		row.Problem, row.Variant, row.Factors, row.Command = label.Problem, label.Variant, label.Factors, label.Command
	}
	return wanted
}

// Missing returns the runs that have no row yet.
func (s *Store) Missing() []Run { return s.missing(s.plan.Runs) }

// Close frees the folder.
func (s *Store) Close() error { return errors.Join(s.close(), s.lock.Unlock()) }
