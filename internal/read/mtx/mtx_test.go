package mtx

import (
	"slices"
	"strings"
	"testing"
)

// file expands a first line's last three words, and lines separated by semicolons.
func file(text string) []byte {
	return []byte("%%MatrixMarket matrix " + strings.ReplaceAll(text, ";", "\n"))
}

var byRows = map[string][]float64{
	"array real general;2 3;1;4;2;5;3;6":                                    {1, 2, 3, 4, 5, 6},
	"array integer symmetric;2 2;1;2;3":                                     {1, 2, 2, 3},
	"array real skew-symmetric;3 3;1;2;3":                                   {0, -1, -2, 1, 0, -3, 2, 3, 0},
	"coordinate real general;2 2 3;1 2 1.5;2 1 -1;1 2 1":                    {0, 2.5, -1, 0},
	"coordinate pattern symmetric;2 2 2;1 1;2 1":                            {1, 1, 1, 0},
	"coordinate real symmetric;2 2 1;1 2 7":                                 {0, 7, 7, 0},
	"coordinate integer skew-symmetric;2 2 1;2 1 3":                         {0, -3, 3, 0},
	"Coordinate REAL General\r;% caf\xe9\r;\r;\t1 2\t1\r;1 2 1D-3 % last;;": {0, 1e-3},
}

func TestEveryFormGivesItsMatrix(t *testing.T) {
	for text, want := range byRows {
		m, err := parse("m.mtx", file(text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		got := make([]float64, m.rows*m.columns)
		for _, e := range m.entries {
			got[int(e.row)*m.columns+int(e.column)] += e.value
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", text, got, want)
		}
	}
}

func TestRowsAreMzPlusQ(t *testing.T) {
	m, _ := parse("M", file("coordinate real general;2 2 4;1 1 2;2 1 3;2 2 1;2 2 4"))
	for _, text := range []string{"array real general;2 1;-1;7", "coordinate real general;1 2 2;1 1 -1;1 2 7"} {
		q, _ := parse("q", file(text))
		problem, rows := must(lcp(m, q).Compile()), make([]float64, 2)
		if _, err := problem.Values([]float64{10, 100}, rows); err != nil || !slices.Equal(rows, []float64{19, 537}) {
			t.Errorf("%s: rows %v, %v", text, rows, err)
		}
		if err := problem.Structure().Check(); err != nil {
			t.Error(err)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"coordinate complex general":                  "1:34: complex matrices are not supported",
		"cordinate real general":                      `1:23: the format is "cordinate"; did you mean "coordinate"?`,
		"array pattern general":                       "1:29: a pattern must be in coordinate format",
		"array real general;1000000000000 1":          "2:1: the number of rows is 1000000000000, outside the range 0 to 10000000",
		"array real general;9999999 9999999;1":        "3:2: the file ends where a finite number should be",
		"array real general;2 2;1 2;3 4":              `3:3: expected the end of the line, found "2"`,
		"array real general;1 1;0,5":                  `3:1: expected a finite number, found "0,5"`,
		"array real general;1 1;1;2":                  "4:1: there are more entries",
		"array real symmetric;2 1;1;2":                "2:3: a 2×1 matrix cannot have the symmetry",
		"coordinate real general;2 2 1000000000000":   "2:5: the file cannot hold",
		"coordinate real general;2 2 1;0 1 1":         "3:1: a row's number is 0, outside the range 1 to 2",
		"coordinate real general;2 2 1;1 1;":          "3:4: the line ends where a finite number should be",
		"coordinate real symmetric;2 2 2;2 1 1;1 2 1": "4:1: there are entries on both sides",
		"coordinate real skew-symmetric;2 2 1;1 1 1":  "3:1: a skew-symmetric matrix has only zeros",
	} {
		if _, err := parse("m.mtx", file(text)); err == nil || !strings.HasPrefix(err.Error(), "m.mtx:"+want) {
			t.Errorf("%s: %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range byRows {
		f.Add(file(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := parse("m.mtx", data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.mtx:") {
				t.Errorf("the error has no place: %v", err)
			}
			return
		}
		for _, e := range m.entries {
			if e.row < 0 || int(e.row) >= m.rows || e.column < 0 || int(e.column) >= m.columns {
				t.Errorf("%v lies outside %d×%d", e, m.rows, m.columns)
			}
		}
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
