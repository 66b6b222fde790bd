package ampl

import (
	"fmt"
	"strings"
	"testing"
)

// In each model, ¶ stands before the place that the error must name.
var mistakes = map[string]string{
	"var x ¶var y;":                         `expected ";", found "var"`,
	"var x¶":                                `the file ends where ";" should be`,
	"var x ¶interger;":                      `interger is no attribute of a variable; did you mean "integer"?`,
	"var x; ¶minimise f: x;":                `minimise begins no statement; did you mean "minimize"?`,
	"var x; c: ¶sqr(x) <= 1;":               `sqr is not declared; did you mean "sqrt"?`,
	"var x; c: x ¶≤ 1;":                     "; write <=",
	"var x; c: 2¶x <= 1;":                   `found "x"`,
	"var x; c: x ¶< 1;":                     "cannot be strict; write <=",
	"var x; c: 0 <= x ¶>= 1;":               "has <= twice, or >= twice",
	"var x; c: ¶x <= 1 <= 2;":               "the outer part of a double inequality cannot depend on the variable x",
	"var x; c: x >= 0 ¶complements x;":      "complements needs two inequalities",
	"var x {1..2}; c: ¶x >= 0;":             "x takes 1 subscript, and has 0 here",
	"var x {1..2}; c: x[¶x[1]] >= 0;":       "a subscript cannot depend on the variable x",
	"var x; c {i in 1..2: ¶x > i}: x >= 0;": "the condition of an indexing cannot depend on the variable x",
	"set S := ¶{(1,2) in {(1,2)}};":         "has no dummy left",
	"param n; var x {i in ¶n};":             "expected a set, found the parameter n",
	"set E dimen 2; var x {i in ¶E};":       "this set has dimension 2, and is given 1 component",
	"param p; param ¶p := 1;":               `p is already declared, at m.mod:1:7; to give it data, put "data;" first`,
	"param p := 1; let ¶p := 2;":            "p is computed by its declaration",
	"param p := 1; data; param ¶p := 2;":    "p is computed by its declaration",
	"param p symbolic := ¶'a;":              "no closing quote",
	"var x; ¶/* c":                          "no closing */",
	"var x; minimize ¶x^2;":                 "each objective needs a name and a colon",
	"var x; subject to ¶2*x >= 1;":          "each constraint needs a name and a colon",
	"var x; c: x ¶=< 1;":                    "write <=",
	"var x; c: sqrt ¶x <= 1;":               `expected "(" after the function sqrt`,
	"set S; data; set S := 1 ¶.. 5;":        "data cannot hold a range",
	"set S; data; set S := ¶1..5;":          "data cannot hold a range",
	"param p; data; param p := 1¶/3;":       "data hold no expressions",
	"solve; param p; data; param ¶p := 1;":  "p is declared after the first solve",
	"¶break;":                               "no such loop",

	"var x {1..2}; c {i in 1..2}: ¶x[i+1] >= 0;":              "x[3] does not exist: it is outside the set that x is indexed over, in c[2]",
	"var x {{'rome', 'oslo'}}; c: ¶x['olso'] >= 0;":           "(the nearest is x['oslo'])",
	"param p {1..2}; var x >= ¶p[2]; data; param p 1 1;":      "no data are given for the parameter p[2]",
	"param p > 0; var x >= p; data; param p := ¶-1;":          "p is -1, and must be > 0",
	"param p integer := ¶2.5; var x >= p;":                    "p is 2.5, and must be an integer",
	"param p {1..2}; var x >= p[1]; data; param p 1 1 3 ¶4;":  "p[3] does not exist",
	"set S within 1..2; var x {S}; data; set ¶S := 3;":        "S has the member 3, which is outside",
	"param p {1..2}; data; param p 1 1 1 ¶2;":                 "p[1] already has a value, from m.mod:1:33",
	"param p {1..2, 1..2}; data; param p: 1 2 := 1 5 6 2 7¶;": `expected a value for p[2,2], found ";"`,
	"param p; data; param p := 0,¶5;":                         "p already has a value",
	"set S; data; set S := a b ¶a;":                           "S has the member 'a' twice",
	"param cost; data; param ¶cots := 1;":                     `cots is not declared; did you mean "cost"?`,
	"var x {1..2}; fix ¶x[3];":                                "x[3] does not exist",
	"var x; check ¶{i in 1..3}: i < 3;":                       "this check fails for 3",
	"var x >= ¶log(0);":                                       "log(0) is undefined",
	"var x; c {i in 0..1}: x¶/i >= 0;":                        "this divides by zero, in c[0]",
	"set S := {1} ordered; var x >= ¶next(1, S);":             "next asks for member 2 of a set of 1",
	"var x; c: ¶<<1; 2>> x >= 0;":                             "one more slope than breakpoints",

	"¶shell 'rm x';":                              "a model never runs a program",
	"¶function f;":                                "the statement function is not supported",
	"¶table t IN 'a.tab': [i], p;":                "the statement table is not supported",
	"param p {1..2}; ¶read {i in 1..2} p[i];":     "the statement read is not supported",
	"param p; ¶read p < f;":                       "the statement read is not supported",
	"var x; c: x <= 1 ¶or x >= 2;":                "a logical constraint is not supported",
	"var x {1..2}; c: ¶alldiff {i in 1..2} x[i];": "alldiff is not supported",
	"suffix sosno; var x; let x.¶sosno := 1;":     "assigning the suffix .sosno is not supported",

	"¶include m.mod;":                                           "m.mod includes itself",
	"¶model m.mod;":                                             "m.mod reads itself",
	"¶include absent;":                                          "there is no file absent",
	"param p := ¶p + 1; var x >= p;":                            "p is defined in terms of itself",
	"var x; var d = ¶d + x;":                                    "d is defined in terms of itself",
	"var ¶x {1..1e12};":                                         "this set has 1000000000000 members, and the limit is 10000000",
	"var ¶x {1..1e6, 1..1e6};":                                  "this set has 1000000000000 members",
	"var x ¶{i in 1..1e6, j in 1..1e6: i < j};":                 "more than the limit of 1000000000 steps",
	"var x >= sum {i in 1¶..Infinity} i;":                       "too many members to count",
	"param s symbolic default 'a'; repeat { let s := s ¶& s; }": "longer than the limit",
}

func checkMistake(t *testing.T, text, want string, l limits) {
	t.Helper()
	before, after, _ := strings.Cut(text, "¶")
	place := fmt.Sprintf("m.mod:1:%d: ", len([]rune(before))+1)
	_, err := readText(before+after, l)
	if first, _, _ := strings.Cut(fmt.Sprint(err), "\n"); !strings.HasPrefix(first, place) || !strings.Contains(first, want) {
		t.Errorf("%.80s\ngives %.300v\nwant  %s...%s", text, err, place, want)
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for text, want := range mistakes {
		checkMistake(t, text, want, standardLimits)
	}
}

var smallLimits = limits{members: 1000, steps: 20_000, nodes: 10_000, depth: 2000, text: 1000}

func TestLimitsEndWhatWouldNot(t *testing.T) {
	for text, want := range map[string]string{
		"¶repeat {}": "has not ended after 1000 passes",
		"var x >= sum {i in 1..1000} sum ¶{j in 1..1000} 1;":                        "steps",
		"param ¶f {i in 1..1000} := if i = 1000 then 1 else f[i+1]; var x >= f[1];": "deeper than the limit",
		"var x {1..600}; var ¶y {1..600};":                                          "more variables than the limit",
	} {
		checkMistake(t, text, want, smallLimits)
	}
	for _, opening := range []string{"(", "{", "-", "2^", "2*", "abs(", "if 1 then ", "sum {i in 1..2} ", "{(", "1..2 union "} {
		_, err := readText("param p := "+strings.Repeat(opening, 1_000_000), standardLimits)
		if message := fmt.Sprint(err); !strings.Contains(message, "deeper than the limit of 10000") || len(message) > 400 {
			t.Errorf("a million of %s: %.500v", opening, err)
		}
	}
	mustRead(t, "var x; minimize f: x"+strings.Repeat(" + x", 100_000)+";")
}

func FuzzRead(f *testing.F) {
	seed := func(preamble string, cases map[string]float64) {
		for text := range cases {
			statements, expression, found := strings.Cut(text, " | ")
			if !found {
				statements, expression = "", text
			}
			f.Add(preamble + statements + "model; var z; minimize o: z + " + expression + ";")
		}
	}
	seed(twoVariables, arithmeticCases)
	seed(someSets, setCases)
	seed(someData, dataCases)
	seed(someParameters, commandCases)
	for text := range problemCases {
		f.Add(twoVariables + text)
	}
	for text := range mistakes {
		f.Add(strings.Replace(text, "¶", "", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := readText(text, smallLimits)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.mod:") {
				t.Errorf("the error has no place: %v", err)
			}
		} else if err := must(m.Compile()).Structure().Check(); err != nil {
			t.Errorf("a model was read, and %v", err)
		}
	})
}
