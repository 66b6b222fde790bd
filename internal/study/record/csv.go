package record

import (
	"bytes"
	"encoding/csv"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/mpccfw/mpccfw/framework"
)

// Inert keeps a spreadsheet from reading text as a formula.
func Inert(text string) string {
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

// A spreadsheet would also turn a name such as 007, 1e5, 3-4 or MAR1 into a number, a date or a truth value.
const (
	month     = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`
	converted = `(?i)^\s*(\(?[$€£]?\.?\d[\d\s.,:/e+%)-]*|true|false|(\d+[ -]?)?` + month + `[ -]?\d+|\d+[ -]?` + month + `)\s*$`
)

// CSV has a line for each variable and each row of a result. A missing bound is an empty field.
func CSV(r *framework.Result) []byte {
	var out bytes.Buffer
	w, s, isASCII, isConverted := csv.NewWriter(&out), r.Structure, true, regexp.MustCompile(converted).MatchString
	write := func(kind, name string, numbers ...float64) {
		isASCII = isASCII && !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII })
		if !strings.HasSuffix(name, "]") && isConverted(name) {
			name = "'" + name
		}
		fields := []string{kind, Inert(name)}
		for _, v := range numbers {
			if fields = append(fields, ""); !math.IsNaN(0 * v) {
				fields[len(fields)-1] = strconv.FormatFloat(v+0, 'g', -1, 64)
			}
		}
		_ = w.Write(fields) // a buffer takes everything
	}
	_ = w.Write([]string{"kind", "name", "value", "lower", "upper", "dual"})
	for j, v := range r.X {
		write("variable", s.VariableName(j), v, s.Lower[j], s.Upper[j], r.BoundDuals[j])
	}
	isPaired := map[int]bool{}
	for _, pair := range s.Pairs {
		isPaired[pair.Row] = true
	}
	for i, v := range r.Rows {
		if isPaired[i] {
			write("row", s.RowName(i), v, math.NaN(), math.NaN(), r.Duals[i])
		} else {
			write("row", s.RowName(i), v, s.RowLower[i], s.RowUpper[i], r.Duals[i])
		}
	}
	if w.Flush(); !isASCII { // without the mark, Excel takes it for a legacy code page
		return append([]byte("\uFEFF"), out.Bytes()...)
	}
	return out.Bytes()
}
