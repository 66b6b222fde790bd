// Package study runs every variant of a solver on every problem, and stores the results.
// Its folders hold what else shows results to people: records, reports, and the description of a model.
package study

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/kballard/go-shellquote"

	"github.com/mpccfw/mpccfw/internal/reform/unpair"
	"github.com/mpccfw/mpccfw/internal/text/configfile"
	"github.com/mpccfw/mpccfw/internal/text/suggest"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// A study is the contents of a study file.
type study struct {
	folder      string
	problems    [][]setting // globs: of models, and then of each of their data files
	base        []setting
	vary        [][]setting // for each key, its values
	oneAtATime  [][]setting
	named       []variant
	rivals      []variant
	repeats     int
	memoryLimit uint64
	warnings    []string
}

// A setting is a key with a value, and the file and line that gave it.
type setting struct {
	key, value, place string
}

// A variant is the base with some changes, or else another solver.
type variant struct {
	name    string
	group   string // the named variant that it comes from, if any
	changes []setting
	command []string // of a rival
	pairs   string   // the treatment that a rival gets them in, if any
	place   string
}

// ownKeys are those that are not config keys.
var ownKeys = []string{"problems", "vary", "variants", "one_at_a_time", "repeats", "rivals", "memory_limit"}

const mostRuns = 10_000_000

func read(path string) (*study, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(path, text)
}

func parse(path string, text []byte) (*study, error) {
	entries, err := configfile.Parse(path, text)
	if err != nil {
		return nil, err
	}
	s := &study{repeats: 1, memoryLimit: 4 << 30, base: []setting{{"time_limit", "60s", "the default"}}}
	if s.folder, err = filepath.Abs(filepath.Dir(path)); err != nil {
		return nil, err
	}
	lines := map[string]int{}
	for _, e := range entries {
		place, short := fmt.Sprintf("%s:%d", path, e.Line), strings.TrimSuffix(e.Key, ".name")
		if earlier, repeated := lines[short]; repeated {
			return nil, fmt.Errorf("%s: %s sets again what line %d did", place, e.Key, earlier)
		}
		lines[short] = e.Line
		if err := s.take(e, place); err != nil {
			return nil, fmt.Errorf("%s: %s %w", place, e.Key, err)
		}
	}
	for _, rival := range s.rivals {
		if rival.command == nil {
			return nil, fmt.Errorf("%s: rival %s has no command", rival.place, rival.name)
		}
	}
	for _, line := range configfile.StrangeCommas(text) {
		s.warnings = append(s.warnings, fmt.Sprintf("%s:%d: a comma stands between digits here, and is read as parting two values; write a decimal point, and no marks for thousands", path, line))
	}
	return s, nil
}

func (s *study) take(e configfile.Entry, place string) (err error) {
	section, rest := e.Path[0], e.Path[1:]
	_, isEmptySection := e.Value.(map[string]any)
	isMapping := slices.Contains([]string{"vary", "one_at_a_time", "variants", "rivals"}, section)
	switch {
	case isEmptySection && (section != "variants" || len(rest) == 0):
		return nil
	case isMapping && len(rest) == 0:
		return errors.New("takes a mapping")
	case section == "variants":
		return s.takeVariant(rest[0], rest[1:], e.Value, place)
	case section == "rivals":
		return s.takeRival(rest, e.Value, place)
	case section == "problems":
		return s.takeProblems(e.Value, place)
	case isMapping:
		axis, err := s.values(strings.Join(rest, "."), e.Value, place)
		if section == "vary" {
			s.vary = append(s.vary, axis)
		} else {
			s.oneAtATime = append(s.oneAtATime, axis)
		}
		return err
	}

	given, err := s.value(e.Key, e.Value, place)
	switch meant := suggest.Nearest(section, ownKeys); {
	case err != nil && meant != "" && meant != section && (section != "problem" || len(rest) == 0):
		return fmt.Errorf("is not known; did you mean %q?", meant)
	case err != nil:
		return err
	case e.Key == "repeats":
		if s.repeats, err = strconv.Atoi(given.value); err != nil || s.repeats < 1 || s.repeats > mostRuns {
			return fmt.Errorf("is %s, not a whole number from 1 to %d", given.value, mostRuns)
		}
	case e.Key == "memory_limit":
		if s.memoryLimit, err = humanize.ParseBytes(given.value); err != nil || s.memoryLimit < 1e6 {
			return fmt.Errorf("is %s, not a size such as 500MB or 4GiB", given.value)
		}
	default:
		s.base = append(s.base, given)
	}
	return nil
}

func (s *study) value(key string, value any, place string) (setting, error) {
	switch value.(type) {
	case nil:
		return setting{}, errors.New("has no value")
	case []any, map[string]any:
		return setting{}, errors.New("takes a plain value here; to try several, list them under vary")
	}
	return setting{fullKey(key), configfile.Anchor(s.folder, key, fmt.Sprint(value)), place}, nil
}

func (s *study) values(key string, value any, place string) (all []setting, _ error) {
	list, isList := value.([]any)
	if !isList {
		list = []any{value}
	}
	if len(list) == 0 {
		return nil, errors.New("lists nothing")
	}
	for _, item := range list {
		given, err := s.value(key, item, place)
		if err != nil {
			return nil, errors.New("takes plain values, or a list of them")
		}
		all = append(all, given)
	}
	return all, nil
}

// useModels replaces the problems by globs from the current folder.
func (s *study) useModels(models []string) (err error) {
	s.problems = nil
	for _, model := range models {
		s.problems = append(s.problems, []setting{{"problems", model, "the command line"}})
	}
	s.folder, err = os.Getwd()
	return err
}

func (s *study) takeProblems(value any, place string) error {
	list, isList := value.([]any)
	if !isList || len(list) == 0 {
		list = []any{value}
	}
	for _, item := range list {
		globs, err := s.values("problems", item, place)
		if err != nil {
			return err
		}
		s.problems = append(s.problems, globs)
	}
	return nil
}

func (s *study) takeVariant(name string, key []string, value any, place string) error {
	k := slices.IndexFunc(s.named, func(v variant) bool { return v.name == name })
	if k < 0 {
		k, s.named = len(s.named), append(s.named, variant{name: name, group: name, place: place})
	}
	if _, isEmpty := value.(map[string]any); isEmpty || len(key) == 0 && value == nil {
		return nil
	} else if len(key) == 0 {
		return errors.New("takes a mapping of config keys to values")
	}
	change, err := s.value(strings.Join(key, "."), value, place)
	s.named[k].changes = append(s.named[k].changes, change)
	return err
}

// takeRival takes a command as a list, or as one string with the shell's quoting; or a mapping of command and pairs.
func (s *study) takeRival(path []string, value any, place string) error {
	name, key := strings.Join(path, "."), "command"
	if len(path) == 2 && (path[1] == "command" || path[1] == "pairs") {
		name, key = path[0], path[1]
	}
	k := slices.IndexFunc(s.rivals, func(v variant) bool { return v.name == name })
	if k < 0 {
		k, s.rivals = len(s.rivals), append(s.rivals, variant{name: name, place: place})
	}
	rival := &s.rivals[k]
	if key == "pairs" {
		rival.pairs = fmt.Sprint(value)
		if _, err := unpair.Named(rival.pairs); err != nil {
			return fmt.Errorf("names an %w", err)
		}
		return nil
	}
	words, err := s.values("", value, place)
	for _, word := range words {
		rival.command = append(rival.command, word.value)
	}
	if line, isString := value.(string); isString {
		rival.command, err = shellquote.Split(line)
	}
	if err != nil || len(rival.command) == 0 {
		return errors.New("takes a command, such as \"ipopt tol=1e-8\"")
	}
	return nil
}

// variants returns the named ones (or the base) and the single changes, each crossed with vary.
func (s *study) variants() ([]variant, error) {
	all := slices.Clone(s.named)
	if len(all) == 0 || len(s.oneAtATime) > 0 {
		all = slices.Insert(all, 0, variant{})
	}
	for _, axis := range s.oneAtATime {
		for _, change := range axis {
			all = append(all, variant{}.with(change))
		}
	}
	for _, axis := range s.vary {
		if len(all)*len(axis) > mostRuns/100 {
			return nil, fmt.Errorf("%s: the study has more than %d variants", axis[0].place, mostRuns/100)
		}
		var crossed []variant
		for _, v := range all {
			for _, change := range axis {
				crossed = append(crossed, v.with(change))
			}
		}
		all = crossed
	}
	return all, nil
}

func (v variant) with(change setting) variant {
	v.changes = append(slices.Clone(v.changes), change)
	return v
}

// label names a variant by its group and by the changes beyond it that apply.
func (s *study) label(v variant, applies func(key string) bool) string {
	parts := []string{v.group}
	k := slices.IndexFunc(s.named, func(named variant) bool { return named.name == v.group })
	for _, change := range v.changes {
		if (k < 0 || !slices.Contains(s.named[k].changes, change)) && applies(change.key) {
			parts = append(parts, strings.TrimSuffix(change.key, ".name")+"="+change.value)
		}
	}
	return cmp.Or(strings.TrimSpace(strings.Join(parts, " ")), "base")
}
