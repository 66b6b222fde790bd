package ampl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const someData = `set I; set P dimen 2; set T dimen 3; set F {1..2}; param n; param name symbolic;
	param a {I} default 0; param b {I} default 0; param m {1..2, 1..3} default 0; param c {1..2, 1..2, 1..2} default 0; param w {P}; var x {{'p'}};
	param inM := sum {i in 1..2, j in 1..3} m[i,j] * 10^(9 - 3*i - j);
	param inC := sum {i in 1..2, j in 1..2, k in 1..2} c[i,j,k] * 10^(14 - 4*i - 2*j - k);
	param inP := sum {(i,j) in P} (10*i + j); param inT := sum {(i,j,k) in T} (100*i + 10*j + k);
	data;`

// inM and inC have the entries as their digits, and inP and inT add up the members.
var dataCases = map[string]float64{
	`set I := a, 'b c' 3 "3" x-1.b 1e3x; | card(I inter {'a', 'b c', 3, '3', 'x-1.b', '1e3x'})`: 6,
	"set I := ; set F[1] := 4 5; set F[2] 6; | card(I) + card(F[1]) + first(F[2])":              8,
	"param n := -1D-1; param name := Zoë; | n + length(name)":                                   2.9,
	"param n Infinity; | min(n, 1)":                                                             1,

	"set P := (1,2) (3,4); | inP": 46, "set P := 1 2, 3 4; | inP": 46, "set P := (1,*) 2 3 (*,9) 5; | inP": 84,
	"set P : 1 2 := 3 + - 4 + +; | inP": 114, "set P (tr) : 1 2 := 3 + - 4 + +; | inP": 51,
	"set T := (1,*,*) 2 3 (*,5,*) : 1 2 := 7 - + (9,9,9) 1 1 1; | inT": 123 + 752 + 999 + 111,

	"set I := p q; param a := p 1, q 2; | a['p'] + 10*a['q']":                        21,
	"set I := p q; param b default 5 := p . q 2; | b['p'] + 10*b['q']":               25,
	"param : I : a b := p 1 2 q . 4; | card(I) + 10*a['p'] + 100*b['q']":             412,
	"set I := p; param default 7 : a, x := p . 3; | a['p'] + x['p']":                 10,
	"param : P : w := 1 2 5  3 4 6; | inP + w[3,4]":                                  52,
	"param : P : w := [1,*] 2 5 3 6; | inP + w[1,3]":                                 31,
	"set I := p; var x := p 4; | x['p']":                                             4,
	"set I := p; defaultsym NA; param a default 2 := p NA; | a['p']":                 2,
	"param m : 1 2 3 := 1 1 2 3  2 4 5 6; | inM":                                     123456,
	"param m (tr) : 1 2 := 1 1 4  2 2 5  3 3 6; | inM":                               123456,
	"param m : 1 2 := 1 1 2  2 4 5 : 3 := 1 3  2 6; | inM":                           123456,
	"param m := [1,*] 1 1 2 2 [*,3] 1 3 2 6 [2,1] 4 [*,*] 2 2 5; | inM":              123456,
	"param c := [1,*,*]: 1 2 := 1 1 2 2 3 4 [2,*,*] (tr): 1 2 := 1 5 7 2 6 8; | inC": 12345678,
	"param c : 1 2 := 1 1 1 2  1 2 3 4  2 1 5 6  2 2 7 8; | inC":                     12345678,
	"param c : 1 1 2 2 : 1 2 1 2 := 1 1 2 3 4  2 5 6 7 8; | inC":                     12345678,

	"param n := 2; let n := n + 1; param k := 4; set I := p; | n + k + card(I)": 8,
	"let n := 1; param n := 2; | n":                                             2,
	"param n := 1; reset data n; data; param n := 2; | n":                       2,
	"param m 1 1 1 2 3 6; update data; data; param m 1 1 7; | inM":              700006,
}

func TestData(t *testing.T) { checkValues(t, someData, dataCases) }

const someParameters = "param n default 1; param twice := 2*n; param k default 0; param p {1..n} default 0; set S default {};"

var commandCases = map[string]float64{
	"let n := 3; let k := twice; let n := 4; | k + twice":                                          14,
	"let n := 2; let {i in 1..n} p[i] := i; let n := 3; let p[3] := 7; | sum {i in 1..n} p[i]":     10,
	"let n := 3; let {i in 2..n} p[i] := p[i-1] + 1; | p[3]":                                       2,
	"for {i in 1..4} if i mod 2 = 0 then let S := S union {i}; else let k := k + 1; | k + last(S)": 6,
	"let S := 1..3; for {i in S} { let S := S diff {i}; let k := k + i } | k + card(S)":            6,
	"set T; set U; for {i in 1..30} { let S := S union {i}; if i = 20 then let T := S; } let U := T; let T := T union {50, 3}; let U := U union {7}; " +
		"| card(S diff T) + 100*card(T diff S) + 1000*card(T inter U) + last(S) + last(T) + last(U)": 20210,
	"repeat while k < 3 { let k := k + 1; }; repeat { let k := 2*k; } until k > 20; | k":                                     24,
	"for outer {i in 1..3} for {j in 1..3} { if j > i then continue outer; if i = 3 then break outer; let k := k + 1; } | k": 3,
	"var x >= 1, <= n, := 2; var y = x^2; let n := 5; let x := y + x.ub + x.lb; let k := y; | x + k":                         110,
	"suffix priority IN; var x; let x.priority := 3; option a 'b;' c; print {i in 1..2}: i; display n; | 1":                  1,
	"param q := 1; reset; param q := 2; /* let q := 3; */ | q":                                                               2,
}

func TestCommands(t *testing.T) { checkValues(t, someParameters, commandCases) }

const twoVariables = "var x := 2; var y := 3;"

var problemCases = map[string]string{
	"a: x + 1 <= y; b: 5 >= x*y; s.t. c: 1 <= x - 1 <= 4; subj to d: 9 >= y >= -1e20; e: 7 = y;": "x=2 in ..; y=3 in ..; a=-1 in ..-1; b=6 in ..5; c=2 in 2..5; d=3 in ..9; e=3 in 7..7; goal 0",

	"c: x >= 1 complements x*y >= 1;":                                 "x=2 in 1..; y=3 in ..; c=5 with x; goal 0",
	"c: x*y <= 1 complements 0 <= y;":                                 "x=2 in ..; y=3 in 0..; c=-5 with y; goal 0",
	"c: x <= 4 complements x*y >= y;":                                 "x=2 in ..4; y=3 in ..; c=-3 with x; goal 0",
	"c: x <= 4 complements x*y <= 1;":                                 "x=2 in ..4; y=3 in ..; c=5 with x; goal 0",
	"c: 0 <= x <= 4 complements y - 1;":                               "x=2 in 0..4; y=3 in ..; c=2 with x; goal 0",
	"c: y complements 4 >= x + y >= 0;":                               "x=2 in ..; y=3 in ..; c.slack=4 in 0..4; c=3 with c.slack; c.slack=1 in 0..0; goal 0",
	"c: x*y = 1 complements y;":                                       "x=2 in ..; y=3 in ..; c=6 in 1..1; goal 0",
	"c: x <= Infinity complements y >= 1;":                            "x=2 in 2..2; y=3 in ..; c=3 in 1..1; goal 0",
	"var z >= 1; c: z >= 0 complements x + y >= 0;":                   "x=2 in ..; y=3 in ..; z=0 in 1..; c.slack=5 in 0..; c=0 with c.slack; c.slack=0 in 0..0; goal 0",
	"c: x >= 0 complements y^2 >= 0; d: y^2 >= 1 complements x >= 1;": "x=2 in 0..; y=3 in ..; d.slack=2 in 1..; c=9 with x; d=8 with d.slack; d.slack=0 in 0..0; goal 0",

	"minimize f: <<1, 5; 0, 2, 1>> x;":                            "x=2 in ..; y=3 in 3..3; goal 2",
	"c: y - <<0; -1, 1>> x >= 0; d: y >= 0 complements x*y >= 0;": "x=2 in ..; y=3 in 0..; c=1 in 0..; d=6 with y; goal 0",
	"maximize f: (<<0; 1, -1>> x)^2 + y;":                         "x=2 in ..; y=3 in ..; goal 7",

	"fix y; a: x*y >= 1; b: y >= 1; c: y <= 1;":                              "x=2 in ..; y=3 in 3..3; a=6 in 1..; c=0 in ..-2; goal 0",
	"c {i in 1..3}: x*y >= i; drop c; restore c[2]; fix x := 9; unfix x;":    "x=9 in ..; y=3 in ..; c[2]=27 in 2..; goal 0",
	"minimize f: x; maximize g {i in 1..2}: i*y + f; objective g[2];":        "x=2 in ..; y=3 in ..; goal 8",
	"var b binary; var k in {4, 2, 7}; var d = x*y <= 5; minimize f: b + k;": "x=2 in ..; y=3 in ..; b=0 in 0..1; k=0 in 2..7; d=6 in ..5; goal 0",
	"var f {{'a b'}, {-1.5}}; minimize g: x + y + f['a b', -1.5];":           "x=2 in ..; y=3 in ..; f['a b',-1.5]=0 in ..; goal 5",

	"minimize f; c {i in 1..2}: x*y - to_come >= 0; var z := 5, obj f 2, coeff {i in 1..2} c[i] i;":                                           "x=2 in ..; y=3 in ..; z=5 in ..; c[1]=1 in 0..; c[2]=-4 in 0..; goal 10",
	"minimize f: x + y; node s: net_out <= 4; node m; node t: net_in = 1; arc u := 7, from s, to m 0.5; arc v >= 0 := 1 from m to t obj f 9;": "x=2 in ..; y=3 in ..; u=7 in ..; v=1 in 0..; s=7 in ..4; m=2.5 in 0..0; t=1 in 1..1; goal 14",
	"minimize f; var z {i in 3..4} := i, obj f <<1; 1, 2>>; var w := 2, obj f <<1; 0, 7>> w;":                                                 "x=2 in 2..2; y=3 in 3..3; z[3]=3 in ..; z[4]=4 in ..; w=2 in ..; goal 19",

	"param p; minimize f: p*x*y; solve; display x; for {i in 1..2} { let x := 9; solve; } data; param p := 2; end; junk": "x=2 in ..; y=3 in ..; goal 12",
	"param p; minimize f: p*x*y; for {i in 3..4} { let p := i; solve; } reset data; data; param p := 2;":                 "x=2 in ..; y=3 in ..; goal 18",
}

func TestVariablesRowsAndPairs(t *testing.T) {
	for text, want := range problemCases {
		if got := describe(mustRead(t, twoVariables+text)); got != want {
			t.Errorf("%s\ngives %s\nwant  %s", text, got, want)
		}
	}
}

func TestWarningsAndDuals(t *testing.T) {
	s := mustRead(t, "param p {1..2}; var x integer; minimize f: x; maximize g: x; c := 4: x >= 1; d: x >= 2;\n"+
		"let d := 5; let p[3] := 1; option a; display x; solve; display x;\nlet x := 1;").Structure
	want := []string{
		"m.mod:3:1: the problem is that of the first solve, and the statements from here on do not change it; " + useRun,
		"the model has 2 objectives; only the first, f, counts",
		"m.mod:2:17: p[3] does not exist: it is outside the set that p is indexed over; the model does not use p",
		"these commands are passed over: display; " + useRun,
	}
	if !slices.Equal(s.Warnings, want) || !slices.Equal(s.Integers, []int{0}) || !slices.Equal(s.StartDuals, []float64{4, 5}) {
		t.Errorf("duals %v, warnings\n%s", s.StartDuals, strings.Join(s.Warnings, "\n"))
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	files := map[string]string{
		"a model.MOD":     "set S; # café\nparam p {S};\nvar x {s in S} >= p[s];\ninclude 'sub folder/goal';\n",
		"sub folder/goal": "minimize f: x['thé']\n+ x['b'];\n", "a.DAT": "set S := thé b;\nparam p := include values;\n", "values": "thé 1D1\nb 2\n",
	}
	inUTF16 := func(text string) string {
		text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return text
	}
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	for form, save := range map[string]func(string) string{
		"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "Latin-1": replace("é", "\xe9"), "UTF-16": inUTF16, "no last newline": strings.TrimSpace,
		"blanks": replace("\n", " \n\n\t", " := ", "\u00a0:=\t"), "marks": func(text string) string { return "\ufeff" + text + "\x1a" },
	} {
		folder := t.TempDir()
		if err := os.Mkdir(filepath.Join(folder, "sub folder"), 0o777); err != nil {
			t.Fatal(err)
		}
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(save(text)), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		m, err := Read(t.Context(), filepath.Join(folder, "a model.MOD"), []string{filepath.Join(folder, "a.DAT")}, "")
		if err != nil {
			t.Errorf("%s: %v", form, err)
		} else if got := describe(m); got != "x['thé']=0 in 10..; x['b']=0 in 2..; goal 0" {
			t.Errorf("%s: %s", form, got)
		}
	}
}
