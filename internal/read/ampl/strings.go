package ampl

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mpccfw/mpccfw/internal/read/ampl/sets"
	"github.com/mpccfw/mpccfw/internal/read/ampl/syntax"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

// onStrings evaluates a function that takes or gives a string. A number stands for its shortest form.
func (m *machine) onStrings(e *syntax.Expr) sets.Atom {
	if e.Name == "char" {
		return m.scope.Strings.Atom(string(rune(m.whole(e.Args[0]))))
	}
	text := m.atom(e.Args[0]).Text()
	m.spend(len(text), e.Pos)
	switch e.Name {
	case "length":
		return sets.Number(float64(utf8.RuneCountInString(text)))
	case "ichar":
		return sets.Number(float64([]rune(text + "\x00")[0]))
	case "num", "num0":
		return sets.Number(leadingNumber(e, strings.TrimSpace(text)))
	case "match":
		if found := m.pattern(e.Args[1]).FindStringIndex(text); found != nil {
			return sets.Number(float64(1 + utf8.RuneCountInString(text[:found[0]])))
		}
		return sets.Number(0)
	case "&":
		text += m.atom(e.Args[1]).Text()
	case "substr":
		text = m.substring(e, []rune(text))
	case "sprintf":
		var values []sets.Atom
		m.items(e.Args[1:], func(item *syntax.Expr) { values = append(values, m.atom(item)) })
		text = m.format(text, values, e.Pos)
	default:
		text = m.substitute(e, text)
	}
	m.checkLength(len(text), e.Pos)
	m.spend(len(text), e.Pos)
	return m.scope.Strings.Atom(text)
}

func (m *machine) checkLength(length int, at syntax.Pos) {
	if length > m.limits.text {
		syntax.Fail(at, "this string is longer than the limit of %d bytes", m.limits.text)
	}
}

func leadingNumber(e *syntax.Expr, text string) float64 {
	const longest = 400
	for end := min(len(text), longest); end > 0 && (e.Name == "num0" || end == len(text)); end-- {
		if v, ok := textfile.ParseReal([]byte(text[:end])); ok && !math.IsNaN(v) {
			return v
		}
	}
	if e.Name == "num" {
		syntax.Fail(e.Pos, "%.60q is not a number", text)
	}
	return 0
}

func (m *machine) substring(e *syntax.Expr, text []rune) string {
	from, to := m.whole(e.Args[1])-1, len(text)
	if len(e.Args) > 2 {
		to = min(to, from+m.whole(e.Args[2]))
	}
	if from = max(from, 0); from >= to {
		return ""
	}
	return string(text[from:to])
}

func (m *machine) pattern(e *syntax.Expr) *regexp.Regexp {
	pattern, err := regexp.CompilePOSIX(m.atom(e).Text())
	if err != nil {
		syntax.Fail(e.Pos, "%v", err)
	}
	return pattern
}

func (m *machine) substitute(e *syntax.Expr, text string) string {
	pattern, replacement, count := m.pattern(e.Args[1]), m.atom(e.Args[2]).Text(), 0
	return pattern.ReplaceAllStringFunc(text, func(match string) string {
		if count++; count > 1 && e.Name == "sub" {
			return match
		}
		m.checkLength(count*len(replacement), e.Pos)
		return replacement
	})
}

// format follows C's sprintf. As in AMPL, it goes through the format again while values are left.
func (m *machine) format(format string, values []sets.Atom, at syntax.Pos) string {
	const misfit = "the format does not fit its arguments"
	var out strings.Builder
	format = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\\`, `\`).Replace(format)
	next := func() (v sets.Atom) {
		if len(values) == 0 {
			syntax.Fail(at, misfit)
		}
		v, values = values[0], values[1:]
		return v
	}
	for left, before := format, len(values); ; {
		plain, rest, found := strings.Cut(left, "%")
		if out.WriteString(plain); !found {
			if len(values) == 0 || len(values) == before {
				return out.String()
			}
			left, before = format, len(values)
			continue
		}
		end := len(rest) - len(strings.TrimLeft(rest, "+- #.0123456789*l"))
		flags := strings.ReplaceAll(rest[:end], "l", "")
		for strings.Contains(flags, "*") {
			flags = strings.Replace(flags, "*", fmt.Sprintf("%.0f", numberOf(next(), at)), 1)
		}
		switch {
		case strings.HasPrefix(rest, "%"):
			out.WriteByte('%')
		case end == len(rest):
			syntax.Fail(at, misfit)
		default:
			out.WriteString(convert(flags, rest[end], next(), at))
		}
		m.checkLength(out.Len(), at)
		left = rest[end+1:]
	}
}

func convert(flags string, verb byte, a sets.Atom, at syntax.Pos) string {
	switch v, _ := a.Number(); {
	case verb == 's' || verb == 'c':
		return fmt.Sprintf("%"+flags+"s", a.Text())
	case verb == 'q':
		return fmt.Sprintf("%"+flags+"s", bare(a))
	case verb == 'Q':
		return fmt.Sprintf("%"+flags+"s", a)
	case math.IsInf(v, 0):
		width, _, _ := strings.Cut(strings.TrimLeft(flags, "0+ #"), ".")
		return fmt.Sprintf("%"+width+"s", a)
	}
	switch verb {
	case 'd', 'i', 'u':
		return fmt.Sprintf("%"+flags+"d", int64(math.Round(numberOf(a, at))))
	case 'o', 'x', 'X':
		return fmt.Sprintf("%"+flags+string(verb), int64(math.Round(numberOf(a, at))))
	case 'g', 'G':
		if width, precision, given := strings.Cut(flags, "."); !given {
			flags += ".6"
		} else if precision == "" || precision == "0" { // AMPL's way to ask for all digits
			flags = width
		}
	case 'e', 'E', 'f':
	default:
		syntax.Fail(at, "the conversion %q is not supported", verb)
	}
	return fmt.Sprintf("%"+flags+string(verb), numberOf(a, at))
}
