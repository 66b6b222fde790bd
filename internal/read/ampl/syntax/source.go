// Package syntax parses AMPL models, data and commands, as the reference manual in
// Fourer, Gay and Kernighan, "AMPL: A Modeling Language for Mathematical Programming", has them.
// It resolves names and checks types and dimensions as it goes.
//
// A mistake ends the reading by a panic with an [*Error], which the package's user recovers.
package syntax

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Pos is a place in one of the [Files].
type Pos int

// Error is a mistake in a model.
type Error struct {
	Pos   Pos
	Cause string
}

// Fail ends the reading.
func Fail(at Pos, format string, args ...any) { panic(&Error{at, fmt.Sprintf(format, args...)}) }

// File is the text of a model or of data.
type File struct {
	Path  string
	Start Pos
	text  string
}

// Files holds what has been read, so that one number can name any place.
type Files struct {
	// Read gives a file's contents. Its errors begin with the path.
	Read func(path string) ([]byte, error)

	byPath map[string]*File
	end    Pos
	opened int
}

const (
	mostOpenings = 10_000
	mostOpen     = 100
)

// Open reads a file, once.
func (f *Files) Open(path string) (*File, error) {
	if file := f.byPath[path]; file != nil {
		return file, nil
	}
	data, err := f.Read(path)
	if err != nil {
		return nil, err
	}
	if f.byPath == nil {
		f.byPath = map[string]*File{}
	}
	file := &File{path, f.end, string(textfile.ToUTF8(data))}
	f.byPath[path], f.end = file, f.end+Pos(len(file.text))+1
	return file, nil
}

// Include opens a file that is named in another: from that one's folder, or else from the current folder.
func (f *Files) Include(at Pos, name string) *File {
	if f.opened++; f.opened > mostOpenings {
		Fail(at, "files are included more than %d times, which is the limit", mostOpenings)
	}
	paths := []string{filepath.Clean(name)}
	if !filepath.IsAbs(name) {
		paths = []string{filepath.Join(filepath.Dir(f.at(at).Path), name), paths[0]}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a device or a pipe may never end
			Fail(at, "%s is not a regular file", path)
		}
		if file, err := f.Open(path); err == nil {
			return file
		} else if !errors.Is(err, fs.ErrNotExist) {
			Fail(at, "%v", err)
		}
	}
	Fail(at, "there is no file %s", paths[0])
	return nil
}

// Paths lists the files that have been read.
func (f *Files) Paths() []string { return slices.Collect(maps.Keys(f.byPath)) }

func (f *Files) at(pos Pos) (found *File) {
	for _, file := range f.byPath {
		if file.Start <= pos && (found == nil || file.Start > found.Start) {
			found = file
		}
	}
	return found
}

// Place returns "path:line:column".
func (f *Files) Place(pos Pos) string {
	file := f.at(pos)
	line, column := textfile.Position([]byte(file.text), int(pos-file.Start))
	return fmt.Sprintf("%s:%d:%d", file.Path, line, column)
}

// Describe gives an error its place, and its line with a mark under the column.
func (f *Files) Describe(e *Error) error {
	const shown = 70 // characters on each side
	file := f.at(e.Pos)
	head, tail := file.text[:e.Pos-file.Start], file.text[e.Pos-file.Start:]
	tail, _, _ = strings.Cut(tail, "\n")
	before, after := printable(head[strings.LastIndexByte(head, '\n')+1:]), printable(tail)
	if len(before) > shown {
		before = append([]rune("..."), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], []rune("...")...)
	}
	line := strings.TrimRight(string(before)+string(after), " ")
	return fmt.Errorf("%s: %s\n    %s\n    %*s", f.Place(e.Pos), e.Cause, line, len(before)+1, "^")
}

// printable makes each character one column wide, and keeps control codes from the terminal.
func printable(text string) []rune {
	runes := []rune(text)
	for k, r := range runes {
		if !unicode.IsPrint(r) {
			runes[k] = ' '
		}
	}
	return runes
}
