package configfile

import (
	"bytes"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"
)

// StrangeCommas returns the lines of lists that have a comma between digits, and blanks after other commas, as in [0,5, 1,5].
func StrangeCommas(text []byte) (lines []int) {
	blanked := regexp.MustCompile(`(?m)"[^"\n]*"|'[^'\n]*'|(^|\s)#.*$`).ReplaceAllFunc(text, func(part []byte) []byte {
		return regexp.MustCompile(`[^\n]`).ReplaceAll(part, []byte("_"))
	})
	tight, loose := regexp.MustCompile(`\d,\d`), regexp.MustCompile(`[,;]\s+[^\s\]]`)
	for _, list := range regexp.MustCompile(`\[[^\[\]]*\]`).FindAllIndex(blanked, -1) {
		if at := tight.FindIndex(blanked[list[0]:list[1]]); at != nil && loose.Match(blanked[list[0]:list[1]]) {
			lines = append(lines, lineAt(blanked, list[0]+at[0]))
		}
	}
	return slices.Compact(lines)
}

// withoutOctals blanks the leading zeros of whole numbers. YAML 1.2 reads 0100 as a hundred, and the parser follows 1.1.
func withoutOctals(text []byte) []byte {
	var root yaml.Node
	if !regexp.MustCompile(`[^\d.]0[\d_]`).Match(text) || yaml.Unmarshal(text, &root) != nil { // the parser will say what is wrong
		return text
	}
	lines, octal := bytes.SplitAfter(slices.Clone(text), []byte("\n")), regexp.MustCompile(`^([-+]?)([0_]+)\d[\d_]*$`)
	var visit func(n *yaml.Node)
	visit = func(n *yaml.Node) {
		for k, child := range n.Content {
			if n.Kind != yaml.MappingNode || k%2 == 1 {
				visit(child)
			}
		}
		parts := octal.FindStringSubmatch(n.Value)
		if n.Kind != yaml.ScalarNode || n.Style != 0 || parts == nil || n.Line > len(lines) {
			return
		}
		if line := bytes.Runes(lines[n.Line-1]); n.Column <= len(line) {
			rest := lines[n.Line-1][len(string(line[:n.Column-1])):]
			if at := bytes.Index(rest, []byte(n.Value)); at >= 0 {
				copy(rest[at:], append(bytes.Repeat([]byte(" "), len(parts[2])), parts[1]...))
			}
		}
	}
	visit(&root)
	return bytes.Join(lines, nil)
}
