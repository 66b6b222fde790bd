package study

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/framework"
)

// A problem is a model file, or a model that a source generates.
type problem struct {
	name   string // as the study has it, so the same from any folder
	model  string // what to open
	source string // the prefix of a generated one, with its colon
	hash   string
}

func digest(parts ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(parts, "\x00"))))
}

func hashFile(path string) (string, error) {
	data, err := os.ReadFile(path)
	return fmt.Sprintf("%x", sha256.Sum256(data)), err
}

func (r *resolver) findProblems(first variant) (all []problem, _ error) {
	seen := map[string]bool{}
	for _, glob := range r.problems {
		find := r.findFiles
		if source, _, found := strings.Cut(glob.value, ":"); found && len(source) > 1 && !strings.ContainsAny(source, `/\.`) {
			find = func(pattern string) ([]problem, error) { return r.findGenerated(first, source+":", pattern) }
		}
		found, err := find(glob.value)
		if err != nil {
			return nil, fmt.Errorf("%s: %q %w", glob.place, glob.value, err)
		}
		for _, p := range found {
			if !seen[p.model] {
				seen[p.model], all = true, append(all, p)
			}
		}
	}
	return all, nil
}

func (r *resolver) findFiles(pattern string) (found []problem, _ error) {
	folder := ""
	if !filepath.IsAbs(pattern) {
		folder = r.folder
	}
	// The study's own folder may have brackets or stars in its name.
	literal := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(folder)
	files, err := filepath.Glob(filepath.Join(literal, pattern))
	if err != nil {
		return nil, fmt.Errorf("is no glob: %w", err)
	}
	for _, file := range files {
		p := problem{name: file, model: file}
		if info, err := os.Stat(file); err == nil && info.IsDir() {
			continue
		}
		if relative, err := filepath.Rel(folder, file); err == nil && folder != "" {
			p.name = filepath.ToSlash(relative)
		}
		if p.hash, err = hashFile(file); err != nil {
			return nil, fmt.Errorf("matches a file that cannot be read: %w", err)
		}
		found = append(found, p)
	}
	if len(found) == 0 && folder != "" {
		return nil, fmt.Errorf("matches no file, starting from the study's folder %s", folder)
	} else if len(found) == 0 {
		return nil, fmt.Errorf("matches no file")
	}
	return found, nil
}

// findGenerated hashes only a model's name. Its source's options and executable are part of the config.
func (r *resolver) findGenerated(first variant, source, pattern string) (found []problem, _ error) {
	// Only the source's own settings count here: the rest of this variant may not work.
	own := *r
	own.study = &study{base: slices.DeleteFunc(slices.Concat(r.base, first.changes), func(s setting) bool {
		return !strings.HasPrefix(s.key, "problem.") && s.key != "plugin_path"
	})}
	res, err := own.resolve(variant{}, pattern)
	if err != nil {
		return nil, fmt.Errorf("cannot be listed: %w", err)
	}
	var names []string
	err = res.config.WithSource(r.ctx, func(s framework.Source) (err error) {
		if lister, ok := s.(framework.Lister); ok {
			names, err = lister.Models()
		}
		return err
	})
	for _, name := range names {
		if matches, _ := path.Match(pattern, name); matches {
			found = append(found, problem{name: name, model: name, source: source, hash: digest(name)})
		}
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot be listed: %w", err)
	case len(names) == 0:
		return nil, fmt.Errorf("matches nothing: no source lists models as %s", source)
	case len(found) == 0:
		return nil, fmt.Errorf("matches none of %s to %s", names[0], names[len(names)-1])
	}
	return found, nil
}
