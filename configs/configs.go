// Package configs embeds the presets.
package configs

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.yaml
var files embed.FS

// Names lists the presets.
func Names() []string {
	names, _ := fs.Glob(files, "*.yaml") // fails only for a malformed pattern
	for k, name := range names {
		names[k] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// Preset returns the YAML text of a preset.
func Preset(name string) (text []byte, found bool) {
	text, err := files.ReadFile(name + ".yaml")
	return text, err == nil
}
