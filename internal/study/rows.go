package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mpccfw/mpccfw/internal/study/record"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// The files of a results folder.
const (
	ResultsFile    = "results.jsonl"
	supersededFile = "superseded.jsonl"
	manifestFile   = "study.json"
)

// Label says which run a row is.
type Label struct {
	ID          string            `json:"id"` // of the problem, its contents, the config and the repeat
	Problem     string            `json:"problem"`
	ProblemHash string            `json:"problem_hash"`
	Variant     string            `json:"variant"`
	Factors     map[string]string `json:"factors"` // the value of each varied key; null for a rival
	Repeat      int               `json:"repeat"`
	Command     string            `json:"command"`
	Config      json.RawMessage   `json:"config"`
}

// Row is a line of the results.
type Row struct {
	Format int `json:"format"`
	Label
	Measurement
	ProcessSeconds float64 `json:"process_seconds"`
	Build          string  `json:"build"`
	Hardware       string  `json:"hardware"`
}

// Measurement is what a run's own process reports.
type Measurement struct {
	record.Outcome
	PeakMemory uint64 `json:"peak_memory_bytes"`
}

// ReadRows reads a file of results. One that does not exist has none.
func ReadRows(path string) (rows []Row, _ error) {
	data, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	rows = make([]Row, 0, bytes.Count(data, []byte("\n")))
	err = record.EachLine(path, data, func(line []byte) error {
		var row Row
		err := json.Unmarshal(line, &row)
		if err != nil && row.Format <= record.Format {
			return fmt.Errorf("not a row of results (%w); delete the line to have its run made again", err)
		}
		rows = append(rows, row)
		return record.CheckFormat(row.Format)
	})
	return rows, err
}

// ReadManifest reads that of a folder, if it has one.
func ReadManifest(folder string) (m Manifest, _ error) {
	path := filepath.Join(folder, manifestFile)
	data, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	} else if err != nil {
		return m, err
	}
	if err = json.Unmarshal(data, &m); err == nil {
		err = record.CheckFormat(m.Format)
	}
	if err != nil {
		return m, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

// A journal is a file of rows, open for appending.
type journal struct {
	file *os.File
	has  map[string]bool
}

// openJournal starts the file afresh with the given rows, which drops a torn line.
func openJournal(path string, rows []Row) (*journal, error) {
	if err := replaceFile(path, rows); err != nil {
		return nil, err
	}
	j := &journal{has: map[string]bool{}}
	for _, row := range rows {
		j.has[row.ID] = true
	}
	var err error
	j.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return j, err
}

// add writes a row in one call, unless it is there already.
func (j *journal) add(row Row) error {
	if j.has[row.ID] {
		return nil
	}
	j.has[row.ID] = true
	return json.NewEncoder(j.file).Encode(row)
}

func (j *journal) missing(runs []Run) []Run {
	return slices.DeleteFunc(slices.Clone(runs), func(r Run) bool { return j.has[r.ID] })
}

func (j *journal) close() error { return errors.Join(j.file.Sync(), j.file.Close()) }

func appendRow(path string, row Row) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(row), file.Close())
}

// replaceFile writes JSON lines so that a crash leaves the old file or the new.
func replaceFile[T any](path string, lines []T) error {
	var text bytes.Buffer
	for _, line := range lines {
		if err := json.NewEncoder(&text).Encode(line); err != nil {
			return err
		}
	}
	file, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	_, err = text.WriteTo(file)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return os.Rename(file.Name(), path)
}
