package nl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/mpccfw/mpccfw/framework"
)

var inf = math.Inf(1)

func head(form string, variables, rows, defined, arithmetic int) string {
	return fmt.Sprintf("%s3 1 1 0\n %d %d 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 %d 1\n 0 0 0 0 0\n %d %d\n 0 0\n %d 0 0 0 0\n",
		form, variables, rows, arithmetic, rows, min(rows, 1), defined)
}

// A record is a line of the text form. Its bytes are letters, and its other fields have their binary types.
type record []any

// everything has each segment and each kind of bound.
var everything = []record{
	{byte('S'), int32(4), int32(1), "ipopt_zU_in"}, {int32(1), -2.5},
	{byte('S'), int32(1), int32(1), "priority"}, {int32(0), int32(7)},
	{byte('V'), int32(3), int32(1), int32(0)}, {int32(1), 2.0}, {byte('o'), int32(2)}, {byte('v'), int32(0)}, {byte('s'), int16(-3)},
	{byte('C'), int32(0)}, {byte('o'), int32(54)}, {int32(3)}, {byte('v'), int32(3)}, {byte('v'), int32(2)}, {byte('l'), int32(100)},
	{byte('C'), int32(1)}, {byte('n'), 0.5},
	{byte('C'), int32(2)}, {byte('v'), int32(3)},
	{byte('O'), int32(0), int32(1)}, {byte('o'), int32(5)}, {byte('v'), int32(3)}, {byte('n'), 2.0},
	{byte('d'), int32(1)}, {int32(2), 4.0},
	{byte('x'), int32(2)}, {int32(0), 1.0}, {int32(2), 3.0},
	{byte('r')}, {byte('4'), 6.0}, {byte('5'), int32(3), int32(1)}, {byte('2'), -1.0},
	{byte('b')}, {byte('0'), 0.0, 9.0}, {byte('1'), 8.0}, {byte('3')},
	{byte('k'), int32(2)}, {int32(1)}, {int32(2)},
	{byte('J'), int32(0), int32(1)}, {int32(0), 0.0},
	{byte('J'), int32(1), int32(1)}, {int32(2), 10.0},
	{byte('J'), int32(2), int32(1)}, {int32(1), 0.0},
	{byte('G'), int32(0), int32(1)}, {int32(2), -1.0},
}

func asText(records []record) string { return head("g", 3, 3, 1, 0) + textOf(records) }

func asBinary(records []record, order binary.ByteOrder, arithmetic int) string {
	return head("b", 3, 3, 1, arithmetic) + binaryOf(records, order)
}

func textOf(records []record) string {
	var text []byte
	for _, r := range records {
		for k, field := range r {
			if letter, ok := field.(byte); ok && letter > '9' {
				text = append(text, letter)
			} else if ok {
				text = append(text, letter, ' ')
			} else if text = fmt.Append(text, field); k+1 < len(r) {
				text = append(text, ' ')
			}
		}
		text = append(text, '\n')
	}
	return string(text)
}

func binaryOf(records []record, order binary.ByteOrder) string {
	var data []byte
	for _, r := range records {
		for _, field := range r {
			if name, ok := field.(string); ok {
				data, _ = binary.Append(data, order, int32(len(name)))
				field = []byte(name)
			}
			data, _ = binary.Append(data, order, field)
		}
	}
	return string(data)
}

func write(t *testing.T, folder, name, text string) string {
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryFormGivesTheSameModel(t *testing.T) {
	text := asText(everything)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	want := framework.Structure{
		Maximise: true, Lower: []float64{0, -inf, -inf}, Upper: []float64{9, 8, inf},
		RowLower: []float64{6, -inf, -1}, RowUpper: []float64{6, inf, inf}, Pairs: []framework.Pair{{Row: 1, Variable: 0}},
		Start: []float64{1, 0, 3}, StartDuals: []float64{0, 0, 4}, StartBoundDuals: []float64{0, -2.5, 0},
		VariableNames: []string{"a", "b['x y']", "c"},
	}
	for form, data := range map[string]string{
		"text": text, "little-endian": asBinary(everything, binary.LittleEndian, 1), "big-endian": asBinary(everything, binary.BigEndian, 2),
		"CRLF with a mark": "\xef\xbb\xbf" + strings.ReplaceAll(text, "\n", "\r\n"), "UTF-16": utf16,
		"comments and blank lines": strings.ReplaceAll(text, "\n", "\t# caf\xe9\n\n"), "no last newline": strings.TrimSpace(text),
		"Fortran": strings.Replace(text, "n0.5", "n5D-1", 1),
	} {
		t.Run(form, func(t *testing.T) {
			folder := t.TempDir()
			write(t, folder, "m.col", "a\r\nb['x y']\r\nc")
			m, err := Read(write(t, folder, "m.nl", data))
			if err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(m.Structure, want) {
				t.Errorf("got  %+v\nwant %+v", m.Structure, want)
			}
			rows := make([]float64, 3)
			if f, _ := must(m.Compile()).Values([]float64{1, 5, 3}, rows); f != 46 || !reflect.DeepEqual(rows, []float64{110, 30.5, 7}) {
				t.Errorf("objective %g and rows %g", f, rows)
			}
		})
	}
}

func TestOperators(t *testing.T) {
	x, y := 0.4, 2.7
	for source, want := range map[string]float64{
		"o0 v0 v1": x + y, "o1 v0 v1": x - y, "o2 v0 v1": x * y, "o3 v0 v1": x / y, "o4 v1 v0": math.Mod(y, x), "o5 v0 v1": math.Pow(x, y),
		"o6 v1 v0": y - x, "o6 v0 v1": 0, "o11 3 v1 v0 n1": x, "o12 3 v0 v1 n1": y, "o13 v1": 2, "o14 v1": 3, "o15 o16 v0": x,
		"o37 v0": math.Tanh(x), "o38 v0": math.Tan(x), "o39 v0": math.Sqrt(x), "o40 v0": math.Sinh(x), "o41 v0": math.Sin(x),
		"o42 v0": math.Log10(x), "o43 v0": math.Log(x), "o44 v0": math.Exp(x), "o45 v0": math.Cosh(x), "o46 v0": math.Cos(x),
		"o47 v0": math.Atanh(x), "o48 v0 v1": math.Atan2(x, y), "o49 v0": math.Atan(x), "o50 v0": math.Asinh(x), "o51 v0": math.Asin(x),
		"o52 v1": math.Acosh(y), "o53 v0": math.Acos(x), "o54 3 v0 v0 v1": 2*x + y, "o55 v1 v0": 6, "o57 v1 n0": 3, "o58 v1 n0": 2,
		"o79 v0": 1 / (1 + math.Exp(-x)), "o79 o16 v1": 1 / (1 + math.Exp(y)), "o79 o2 n-999 v1": 0, "o80 v1 n2": y * y, "o80 o16 v1 v0": -math.Pow(y, x),
		"o76 v1 n3": y * y * y, "o77 v1": y * y, "o78 n2 v0": math.Pow(2, x),
		"o64 3 n-1 n-1 n2 n1 n5 v1": 2 + 5*(y-1), "o64 2 n-1 n-1 n2 o16 v1": -2 + (y - 1),
		"o35 o22 v0 v1 v0 o43 o16 v1": x, "o35 o23 v1 v0 v0 v1": y, "o35 o24 v0 v0 n1 n2": 1, "o35 o30 v0 v0 n1 n2": 2,
		"o35 o28 v0 v0 n1 n2": 1, "o35 o29 v0 v0 n1 n2": 2, "o35 o34 o22 v0 v1 n1 n2": 2, "o35 o73 o22 v0 v1 o22 v0 n1 n1 n2": 1,
		"o35 o20 o22 v0 v1 o22 o43 o16 v0 n0 n1 n2": 1, "o35 o21 o22 v1 v0 o22 o43 o16 v0 n0 n1 n2": 2,
		"o35 o70 3 o22 v0 n1 o22 v0 v1 o22 v1 n1 n1 n2": 2, "o35 o71 3 o22 v1 n1 o22 v1 v0 o22 v0 n1 n1 n2": 1,
	} {
		m, err := Parse("m.nl", []byte(head("g", 2, 0, 0, 0)+"O0 0\n"+strings.ReplaceAll(source, " ", "\n")+"\nb\n3\n3\n"))
		if err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got, _ := must(m.Compile()).Values([]float64{x, y}, nil); !(math.Abs(got-want) <= 1e-14) {
			t.Errorf("%s = %g, want %g", source, got, want)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"g3", "param n;", "m.nl:1: not an .nl file"},
		{" 3 3 1", " 1000000000000 3 1", "m.nl:2: the header claims 1000000000000 variables"},
		{" 3 3 1", " 3 x 1", `m.nl:2: expected a count of the header, found "x"`},
		{"o5\n", "o74\n", "m.nl:31: the operator alldiff (o74) is not supported"},
		{"o5\n", "o99\n", "m.nl:31: unknown operator o99"},
		{"v2\n", "v9\n", "m.nl:24: a variable's number is 9, outside the range 0 to 3"},
		{"v0\n", "v3\n", "m.nl:18: the defined variable v3 is used before its V segment"},
		{"n0.5", "n0,5", `m.nl:27: expected a number, found "0,5"`},
		{"n0.5", "nNaN", "m.nl:27: a number is NaN"},
		{"n0.5", "f0 1", "m.nl:27: imported functions are not supported"},
		{"C1\n", "C0\n", "m.nl:26: a second expression for row or objective 0"},
		{"5 3 1", "5 3 0", "m.nl:41: the paired variable's number is 0"},
		{"2 -1\nb", "b", "m.nl:42: expected a kind of bound, found 'b'"},
		{"k2", "Q2", "m.nl:47: expected a segment"},
	} {
		_, err := Parse("m.nl", []byte(strings.Replace(asText(everything), c.old, c.new, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("with %q: %v, want %s", c.new, err, c.want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, data := range []string{strings.TrimSpace(asText(everything)), asBinary(everything, binary.LittleEndian, 1)} {
		for length := range len(data) {
			if _, err := Parse("m.nl", []byte(data[:length])); err == nil {
				t.Errorf("the first %d of %d bytes pass", length, len(data))
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(asText(everything)))
	f.Add([]byte(asBinary(everything, binary.LittleEndian, 1)))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Parse("m.nl", data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.nl:") {
				t.Errorf("the error has no place: %v", err)
			}
			return
		}
		if err := must(m.Compile()).Structure().Check(); err != nil {
			t.Errorf("a model was read, and %v", err)
		}
		if _, err := Parse("m.nl", writtenText(m)); err != nil && !strings.Contains(err.Error(), "NaN") && !strings.Contains(err.Error(), "infinite") {
			t.Errorf("a model was written, and %v", err)
		}
	})
}

func TestWriteSol(t *testing.T) {
	var out bytes.Buffer
	err := Sol{Message: "first\n\nsecond", Options: parseOptions("g3 1 1 0"), Code: Code(framework.Acceptable), Result: &framework.Result{
		X: []float64{0, 4, 2}, Duals: []float64{math.NaN()}, BoundDuals: []float64{3, -1, 0},
		Structure: &framework.Structure{Lower: []float64{0, 0, -inf}, Upper: []float64{inf, 4, inf}},
	}}.Write(&out)
	want := "first\nsecond\n\nOptions\n3\n1\n1\n0\n1\n1\n3\n3\n0\n0\n4\n2\nobjno 0 100\n" +
		"suffix 4 1 13 0 0\nipopt_zU_out\n1 -1\nsuffix 4 2 13 0 0\nipopt_zL_out\n0 3\n1 0\n"
	if err != nil || out.String() != want {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
}

func TestSolEchoesTheHeadersOptions(t *testing.T) {
	for _, header := range []string{"g3 1 1 0", "b3 0 1 0 # a name", "g3 1 3 0 1e-9", "g9 2 1 0 0 16 20170511 0 4 0", "g", "g0"} {
		var out bytes.Buffer
		want := framework.Answer{Status: framework.Solved, Message: "done", X: []float64{4, 2}, Duals: []float64{7}}
		options := parseOptions(header)
		err := Sol{Message: want.Message, Options: options, Result: &framework.Result{
			X: want.X, Duals: want.Duals, BoundDuals: make([]float64, 2), Structure: &framework.Structure{Lower: []float64{0, 0}, Upper: []float64{9, 9}},
		}}.Write(&out)
		if words := strings.Fields(strings.Split(header, "#")[0]); err != nil || (len(words) > 1) != strings.Contains(out.String(), "Options") {
			t.Errorf("%q: wrote %q, %v", header, out.String(), err)
		} else if len(words) == 1 {
			continue
		} else if echoed := strings.Join(words[1:1+len(options.values)], "\n") + "\n1\n1\n2\n2\n"; !strings.Contains(out.String(), echoed) {
			t.Errorf("%q: wrote %q", header, out.String())
		}
		if got, err := parseSol("m.sol", out.Bytes()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: read back %+v, %v", header, got, err)
		}
	}
}

func TestReadSol(t *testing.T) {
	var fortran []byte
	for _, body := range []any{[]byte("binary"), []byte("out of time"), []byte{}, []byte("Options..."), []float64{-2}, []float64{0.5, 7}, []int32{0, 401}} {
		for _, part := range []any{int32(binary.Size(body)), body, int32(binary.Size(body))} {
			fortran, _ = binary.Append(fortran, binary.LittleEndian, part)
		}
	}
	want := framework.Answer{Status: framework.Limit, Message: "out of time", X: []float64{0.5, 7}, Duals: []float64{-2}}
	const text = " \nout of time\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n-2\n0.5\n7\nobjno 0 401\nsuffix 4 1 2 0 0\nz\n0 1\n"
	withTolerance := strings.Replace(text, "3\n1\n1\n0\n1\n1\n2\n2\n", "5\n1\n3\n0\n1\n1\n2\n2\n1e-9\n", 1)
	for _, data := range []string{text, strings.ReplaceAll(text, "\n", "\r\n"), withTolerance, string(fortran)} {
		if got, err := parseSol("m.sol", []byte(data)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, %v", data, got, err)
		}
	}
	if _, err := parseSol("m.sol", []byte(strings.Split(text, "7")[0])); err == nil || !strings.HasPrefix(err.Error(), "m.sol:14: the file ends") {
		t.Errorf("truncated: %v", err)
	}
}

func FuzzParseSol(f *testing.F) {
	f.Add([]byte("done\n\nOptions\n5\n1\n3\n0\n1\n1\n2\n2\n1e-9\n-2\n0.5\n7\nobjno 0 0\n"))
	f.Add([]byte("\x06\x00\x00\x00binary\x06\x00\x00\x00" + strings.Repeat("\x00", 16) + "\x08\x00\x00\x0012345678\x08\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		answer, err := parseSol("m.sol", data)
		if err != nil && !strings.HasPrefix(err.Error(), "m.sol:") {
			t.Errorf("the error has no place: %v", err)
		} else if err == nil && slices.ContainsFunc(append(answer.X, answer.Duals...), math.IsNaN) {
			t.Errorf("NaN was read: %+v", answer)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	const n = 100_000
	op := func(code int32) record { return record{byte('o'), code} }
	records := slices.Concat([]record{{byte('O'), int32(0), int32(0)}, {byte('n'), 0.0}, {byte('G'), int32(0), int32(1)}, {int32(0), 1.0}, {byte('r')}},
		slices.Repeat([]record{{byte('1'), 6.0}}, n), []record{{byte('b')}}, slices.Repeat([]record{{byte('3')}}, n))
	for i := range int32(n) {
		records = append(records, record{byte('C'), i}, op(2), record{byte('n'), math.Sqrt(float64(i))}, op(41), op(1),
			record{byte('v'), i}, record{byte('v'), (i + 1) % n}, record{byte('J'), i, int32(1)}, record{i, 4.0})
	}
	for form, data := range map[string][]byte{
		"text": []byte(head("g", n, n, 0, 0) + textOf(records)), "binary": []byte(head("b", n, n, 0, 1) + binaryOf(records, binary.LittleEndian)),
	} {
		b.Run(form, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, err := Parse("m.nl", data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
