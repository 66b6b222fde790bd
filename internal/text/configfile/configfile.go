// Package configfile parses YAML, TOML and JSON into dotted keys that know their line.
package configfile

import (
	"bytes"
	"cmp"
	stdjson "encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/knadh/koanf/maps"
	"github.com/knadh/koanf/parsers/json"
	"github.com/knadh/koanf/parsers/toml/v2"
	"github.com/knadh/koanf/parsers/yaml"
	"github.com/knadh/koanf/v2"
)

// Entry is one leaf of a file.
type Entry struct {
	Key   string
	Path  []string // the keys that lead to it, which may have dots of their own
	Value any      // an empty map for an empty section
	Line  int
}

// Parse returns the leaves of a file in the order of their lines. The path's
// extension gives the format. Errors begin with the path and the line.
func Parse(path string, text []byte) ([]Entry, error) {
	var parser koanf.Parser
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml":
		parser = yaml.Parser()
	case ".toml":
		parser = toml.Parser()
	case ".json":
		parser = json.Parser()
	default:
		return nil, fmt.Errorf("%s: the name must end in .yaml, .yml, .toml or .json", path)
	}
	text = bytes.ToValidUTF8(text, []byte("\uFFFD")) // comments in a legacy code page
	if err := checkText(text); err != nil {
		return nil, fmt.Errorf("%s:%w", path, err)
	}
	if _, isYAML := parser.(*yaml.YAML); isYAML {
		text = withoutOctals(text)
	}
	tree, err := parser.Unmarshal(text)
	if err == nil {
		err = passedOver(parser, text)
	}
	if err != nil {
		line, cause := locateError(text, err)
		return nil, fmt.Errorf("%s:%d: %s%s", path, line, cause, invisibleCause(parser, text))
	}

	maps.IntfaceKeysToStrings(tree)
	if err := checkTree(tree); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	flat, paths := maps.Flatten(tree, nil, ".")
	finder := newKeyFinder(text)
	var entries []Entry
	for key, value := range flat {
		entries = append(entries, Entry{key, paths[key], value, finder.lineOf(key)})
	}
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Or(a.Line-b.Line, cmp.Compare(a.Key, b.Key)) })
	return entries, nil
}

const yamlLine = `line (\d+): (.*)`

func locateError(text []byte, err error) (line int, cause string) {
	const notSettings = "the file is not a mapping of keys to values"
	var positioned interface{ Position() (row, column int) }
	if errors.As(err, &positioned) {
		line, _ = positioned.Position()
		return line, strings.TrimPrefix(err.Error(), "toml: ")
	}
	if syntax, ok := errors.AsType[*stdjson.SyntaxError](err); ok {
		return lineAt(text, int(syntax.Offset)), err.Error()
	}
	if strings.Contains(err.Error(), "cannot unmarshal") {
		return 1, notSettings
	}
	line, cause = 1, strings.TrimPrefix(err.Error(), "yaml: ")
	if found := regexp.MustCompile(yamlLine).FindStringSubmatch(cause); found != nil {
		_, _ = fmt.Sscan(found[1], &line) // the pattern admits only digits
		cause = found[2]
	}
	return line, cause
}

// invisibleCause points out the blanks that a parser refuses and an editor does not show.
func invisibleCause(parser koanf.Parser, text []byte) string {
	if at := bytes.IndexRune(text, '\u00a0'); at >= 0 {
		return fmt.Sprintf("; line %d has a no-break space, where only a plain one will do", lineAt(text, at))
	}
	if _, isYAML := parser.(*yaml.YAML); isYAML {
		if at := regexp.MustCompile(`(?m)^ *\t\s*[^#\s]`).FindIndex(text); at != nil {
			return fmt.Sprintf("; line %d is indented with a tab, and YAML takes only spaces", lineAt(text, at[0]))
		}
	}
	return ""
}

const secondDocument = `(?ms)^[^#%\s-].*?^(---)\s+(?:#[^\n]*\s+)*[^#\s]`

// passedOver finds the settings that a parser drops without a word.
func passedOver(parser koanf.Parser, text []byte) error {
	switch parser.(type) {
	case *json.JSON: // which is YAML too, whose parser sees a repeated key
		if _, err := yaml.Parser().Unmarshal(text); err != nil && strings.Contains(err.Error(), "already defined") {
			return err
		}
	case *yaml.YAML:
		if at := regexp.MustCompile(secondDocument).FindSubmatchIndex(text); at != nil {
			return fmt.Errorf("line %d: a second document starts here, and a file holds one", lineAt(text, at[2]))
		}
	}
	return nil
}

// Anchor makes the relative paths in the value of a plugin's path, or of plugin_path, start from a folder.
func Anchor(folder, key, value string) string {
	paths := []string{value}
	if key == "plugin_path" {
		paths = filepath.SplitList(value)
	} else if !strings.HasSuffix(key, ".path") {
		return value
	}
	for k, path := range paths {
		if path != "" && !filepath.IsAbs(path) {
			paths[k] = filepath.Join(folder, path)
		}
	}
	return strings.Join(paths, string(filepath.ListSeparator))
}
