package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mpccfw/mpccfw/framework"
	"github.com/mpccfw/mpccfw/internal/study"
	"github.com/mpccfw/mpccfw/internal/study/record"
)

// row is a failure if its objective is NaN.
func row(problem, variant string, objective, seconds float64, factors map[string]string) study.Row {
	r := study.Row{Format: record.Format, Label: study.Label{Problem: problem, Variant: variant, Factors: factors}}
	r.Status, r.Objective, r.Seconds, r.Iterations = framework.Solved, record.Number(objective), seconds, 10
	if math.IsNaN(objective) {
		r.Status = framework.Failed
	}
	return r
}

func folderOf(tb testing.TB, rows []study.Row) string {
	var text bytes.Buffer
	for _, r := range rows {
		if err := json.NewEncoder(&text).Encode(r); err != nil {
			tb.Fatal(err)
		}
	}
	folder := tb.TempDir()
	if err := os.WriteFile(filepath.Join(folder, study.ResultsFile), text.Bytes(), 0o666); err != nil {
		tb.Fatal(err)
	}
	return folder
}

func TestOtherOptimaAreMarkedAndNotCompared(t *testing.T) {
	a, b := map[string]string{"k": "a"}, map[string]string{"k": "b"}
	rows := []study.Row{
		row("p", "a", 1, 1, a), row("p", "a", 1, 2, a), row("p", "a", 1, 90, a), row("p", "b", 1.00001, 8, b),
		row("q", "a", 5, 0.001, a), row("q", "b", 3, 7, b),
		row("r", "a", math.NaN(), 0.001, a), row("r", "b", 0, 1, b),
		row("s", "a", 5, 1, a), row("s", "b", 3, 1, b),
	}
	rows[8].Maximise, rows[9].Maximise = true, true
	r, err := load(folderOf(t, rows), Options{})
	if err != nil {
		t.Fatal(err)
	}
	first, second := r.ranked[0], r.ranked[1]
	if first.name != "b" || first.solved != 4 || !slices.Equal(first.ratios[seconds], []float64{1, 1, 4}) || !slices.Equal(second.ratios[seconds], []float64{1, 1}) {
		t.Errorf("%+v\n%+v", first, second)
	}
	line := r.profile(seconds, r.ranked).curves[0].line
	if line[0].Y/4 != 0.5 || line[len(line)-1].Y/4 != 0.75 || math.Abs(math.Exp2(line[1].X)-4) > 0.05 {
		t.Errorf("the profile is %v", line)
	}
	want := "problem,b,a\np,8,2\nq,7,0.001†\nr,1,failed\ns,1†,1\n"
	if got := string(r.grid(seconds, func(_ int, v *variant) string { return v.name }).csv()); got != want {
		t.Errorf("the table is\n%s", got)
	}
	if e := r.effects()[0]; e.time.problems != 1 || math.Abs(math.Exp(e.time.mean)-4) > 1e-9 || e.solved.mean != 0.25 {
		t.Errorf("the effect is %+v", e)
	}
}

// grid has the factor "slow", which doubles the time, and "idle", which does nothing.
func grid(problems, idle int) (rows []study.Row) {
	rng := rand.New(rand.NewPCG(1, 2))
	for p := range problems {
		for k := range 2 * idle {
			factors := map[string]string{"slow": fmt.Sprint(k % 2), "idle": fmt.Sprint(k / 2)}
			rows = append(rows, row(fmt.Sprint("p", p), fmt.Sprint("v", k), 0, float64((p+1)*(1+k%2))*math.Exp(0.3*rng.NormFloat64()), factors))
		}
	}
	return rows
}

func TestEffectsFindThePlantedOne(t *testing.T) {
	const problems = 400
	r, _ := arrange(study.Manifest{}, grid(problems, 2), Options{})
	effects := r.effects()
	idle, slow := effects[0].time, effects[1].time
	if idle.isClear() || slow.low > math.Ln2 || slow.high < math.Ln2 {
		t.Errorf("idle %+v, slow %+v", idle, slow)
	}
	// The mean of two differences has the deviation 0.3, and the central limit theorem gives the width.
	if want := 2 * 1.96 * 0.3 / math.Sqrt(problems); math.Abs((slow.high-slow.low)/want-1) > 0.15 {
		t.Errorf("the interval is %g wide, want %g", slow.high-slow.low, want)
	}
}

func TestARepeatedRowCountsOnce(t *testing.T) {
	fast, slow := row("p", "a", 0, 1, map[string]string{}), row("p", "a", 0, 3, map[string]string{})
	fast.ID, slow.ID = "first", "second"
	r, _ := arrange(study.Manifest{}, []study.Row{fast, slow, fast}, Options{})
	if median := r.ranked[0].cells[0].cost[seconds]; r.runs != 2 || median != 2 {
		t.Errorf("%d runs, with the median %g", r.runs, median)
	}
}

func TestARivalIsNamedHoweverItRanks(t *testing.T) {
	folder := folderOf(t, append(grid(1, mostInFigure), row("p0", "the rival", math.NaN(), 1, nil)))
	if _, err := Study(folder, Options{}, io.Discard); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{"report.html": "</svg>\nthe rival</li>", "figures/profile-time.svg": ">the rival</text>"} {
		if data, _ := os.ReadFile(filepath.Join(folder, file)); !bytes.Contains(data, []byte(want)) {
			t.Errorf("the legend of %s lacks the rival", file)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "=1+1 <script>alert(1)</script> \\input{x} 50% a_b & \x1b[2J"
	failure := row(name, "other", math.NaN(), 1, map[string]string{name: "x"})
	failure.Message, failure.Command = name, name
	folder := folderOf(t, []study.Row{row(name, name, 0, 1, map[string]string{name: name}), failure})
	var summary strings.Builder
	if _, err := Study(folder, Options{}, &summary); err != nil || strings.Contains(summary.String(), "\x1b") {
		t.Fatalf("%v, with the summary %q", err, summary.String())
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*.*"))
	forbidden := map[string][]string{".html": {"<script>alert"}, ".svg": {"<script"}, ".tex": {`\input`, "50%", "a_b"}, ".csv": {",=", "\n=", `"=`}}
	for _, file := range append(files, filepath.Join(folder, "report.html")) {
		data, _ := os.ReadFile(file)
		for _, bad := range forbidden[filepath.Ext(file)] {
			if len(data) == 0 || bytes.Contains(data, []byte(bad)) {
				t.Errorf("%s is empty or has %q", file, bad)
			}
		}
		if err := xml.Unmarshal(data, new(struct{})); filepath.Ext(file) == ".svg" && err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
	if len(files) != 20 {
		t.Errorf("%d files", len(files))
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	future := row("p", "a", 0, 1, nil)
	future.Format++
	if _, err := Study(folderOf(t, []study.Row{future}), Options{}, io.Discard); err == nil || !strings.Contains(err.Error(), "results.jsonl:1: it has format 2") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkReportOn100000Rows(b *testing.B) {
	rows := grid(100_000/14+1, 7)
	for k := range rows { // as long as real ones
		rows[k].Config = []byte("{" + strings.Repeat(`"an_option":0.000001,`, 70) + `"last":0}`)
	}
	folder := folderOf(b, rows)
	for b.Loop() {
		if _, err := Study(folder, Options{}, io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

func TestAVariantIsNotChargedForItsTransport(t *testing.T) {
	rows := []study.Row{row("p", "linked", 1, 2, map[string]string{"k": "a"}), row("p", "apart", 1, 4, map[string]string{"k": "b"})}
	rows[1].TransportSeconds = 3
	for want, rows := range map[string][]study.Row{
		"evaluations,transport\n1,apart,1,1,1,1,1,1,75\n2,linked,1,1,1,2,1,1,0\n": rows,
		"evaluations\n1,linked,1,1,1,1,1,1\n":                                     rows[:1],
	} {
		r, err := load(folderOf(t, rows), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := string(r.ranking().csv()); !strings.HasSuffix(got, want) {
			t.Errorf("the ranking is\n%s", got)
		}
	}
}
