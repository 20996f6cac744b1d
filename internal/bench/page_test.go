package bench

import (
	"encoding/xml"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func done(seconds float64) measurement {
	return measurement{outcome: finished, seconds: seconds, iterations: 10, mib: 20}
}

func stopped(o outcome, seconds float64) measurement {
	return measurement{outcome: o, seconds: seconds, iterations: math.NaN(), mib: 5, inherited: true}
}

// once is a model with one run of each program.
func once(label string, runs ...measurement) result {
	r := result{label: label}
	for _, m := range runs {
		r.runs = append(r.runs, []measurement{m})
	}
	return r
}

func TestSavedResultsAreComparedAndPlotted(t *testing.T) {
	all := results{
		programs: []Program{{Name: "auto"}, {Name: "dual"}, {Name: "primal"}, {Name: "highs", Peer: true}, {Name: "clp", Peer: true}},
		models: []result{
			once("a/<won>", done(0.00125), stopped(cutOff, 0.002), done(0.001), done(0.02), unmeasured(failed, `said "no", twice`)),
			once("a/lost", done(4), done(2), stopped(cutOff, 3), done(8), done(1)),
			once("a/alone", done(4), stopped(cutOff, 6), stopped(cutOff, 6), stopped(timedOut, 8), stopped(timedOut, 8)),
			once("a/late", stopped(timedOut, 8), done(7), stopped(timedOut, 8), done(4), done(5)),
		},
	}
	dir := t.TempDir()
	saved, view := filepath.Join(dir, "runs.csv"), View{Contests: []Contest{{"auto", []string{"dual", "primal"}}}, TimesOnly: true, Plot: filepath.Join(dir, "plot.svg")}
	if err := all.save(saved); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := view.Show(&out, []string{saved}); !errors.Is(err, ErrPeer) {
		t.Errorf("error %v, want the peer's fault", err)
	}
	for _, want := range []string{
		"| a/<won> | 0.00125 | >0.00200 | 0.00100 | 0.0200 | FAILED |",
		"| auto / the faster peer | 0.707 (4) | 4.00 | a/lost |",
		"| dual / the faster peer | >0.716 (4) |",
		"auto is within 1.25 times the best of dual, primal on 2 of 4 models.",
		"| a/lost | 2.00 | 4.000 | 2.000 | dual | | a/late | >1.14 | >8.000 | 7.000 | dual |",
		`- clp on a/<won>: said "no", twice`,
	} {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}

	text, err := os.ReadFile(view.Plot)
	if err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(text, &picture); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(picture.Texts, " "); !strings.Contains(got, "<won> alone late lost geometric mean 1/16 1/8") || !strings.HasSuffix(got, "auto: 0.71") {
		t.Errorf("the plot says %q", got)
	}
	if strings.Count(string(text), arrows["<"]) != 1 || strings.Count(string(text), arrows[">"]) != 1 {
		t.Errorf("the two time-outs are not marked:\n%s", text)
	}
}

func TestMeanRatios(t *testing.T) {
	run := func(seconds, iterations, mib float64) measurement {
		return measurement{outcome: finished, seconds: seconds, iterations: iterations, mib: mib}
	}
	models := []result{
		once("", run(1, 30, 10), run(4, 10, 20), run(2, 15, 40)),
		once("", run(1, 50, 10), stopped(timedOut, 64), run(8, 100, 10)),
		once("", run(1, 0, 10), unmeasured(wrong, ""), run(4, 9, 20)),
	}
	for _, c := range []struct {
		quantity int
		rivals   []int
		mean     float64
		models   int
	}{
		{0, []int{1}, 1.0 / 16, 2}, {1, []int{1}, 3, 1}, {2, []int{1}, 1.0 / 12, 1}, {3, []int{1}, 0.5, 1},
		{0, []int{1, 2}, 0.25, 3}, {1, []int{1, 2}, 1, 2}, {3, []int{1, 2}, 0.5, 3},
	} {
		q := quantities[c.quantity]
		list := q.ratios(models, comparison{0, c.rivals})
		if mean, _ := geometricMean(list); !(math.Abs(mean-c.mean) < 1e-12) || len(list) != c.models {
			t.Errorf("%s against %v: %g over %d models, want %g over %d", q.name, c.rivals, mean, len(list), c.mean, c.models)
		}
	}
}

func TestTypicalIsTheMedianUnlessARunIsAtFault(t *testing.T) {
	r := result{runs: [][]measurement{{done(9), done(1), done(2)}, {done(9), unmeasured(wrong, ""), done(2)}}}
	if got := r.typical(0); got.seconds != 2 {
		t.Errorf("median %g, want 2", got.seconds)
	}
	if got := r.typical(1); got.outcome != wrong {
		t.Errorf("a wrong run is hidden by %+v", got)
	}
}
