package nl

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// Stub returns a path without its .nl extension.
func Stub(path string) string {
	if extension := filepath.Ext(path); strings.EqualFold(extension, ".nl") {
		return strings.TrimSuffix(path, extension)
	}
	return path
}

func beside(path, extension string) string {
	if strings.HasSuffix(path, ".NL") {
		extension = strings.ToUpper(extension)
	}
	return Stub(path) + extension
}

// readNames adds the names beside a model. They are optional, so a file that
// does not fit is passed over with a warning.
func readNames(path string, s *framework.Structure) {
	read := func(extension string, count int) []string {
		file := beside(path, extension)
		names, err := readLines(file)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		if err == nil && len(names) == 0 { // as Pyomo leaves it, unless asked for names
			return nil
		} else if err == nil && len(names) < count {
			err = fmt.Errorf("%s: has %d names where the model needs %d", file, len(names), count)
		}
		if err != nil {
			s.Warnings = append(s.Warnings, err.Error()+"; its names are not used")
			return nil
		}
		return names[:count] // a .row file goes on with the objectives
	}
	s.VariableNames, s.RowNames = read(".col", s.Variables()), read(".row", s.Rows())
}

func readLines(path string) (names []string, _ error) {
	data, err := textfile.Read(path)
	for line := range strings.Lines(string(textfile.ToUTF8(data))) {
		if name := strings.TrimSpace(line); name != "" {
			names = append(names, name)
		}
	}
	return names, err
}

// NamesBeside returns those in the .col and .row files beside a .sol file, if they fit its counts.
func NamesBeside(sol string, variables, rows int) (variableNames, rowNames []string) {
	stub := strings.TrimSuffix(sol, filepath.Ext(sol))
	if names, _ := readLines(stub + ".col"); len(names) == variables { // they are optional
		variableNames = names
	}
	if names, _ := readLines(stub + ".row"); len(names) >= rows && variableNames != nil {
		rowNames = names[:rows]
	}
	return variableNames, rowNames
}
