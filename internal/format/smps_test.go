package format_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/format/solution"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/memory"
)

// The core minimises x + 8y under a: x ≤ 9 and d: 2x + 3y ≥ 4, with y ≤ 6.
const (
	smallCore = "NAME small|ROWS| N obj| L a| G d|COLUMNS| x obj 1 a 1| x d 2| y obj 8 d 3|RHS| b a 9 d 4|BOUNDS| UP u y 6|ENDATA"
	smallTime = "TIME small|PERIODS| x a one| y d two|ENDATA"

	// This one goes on to z, under e: x + y + z = 5.
	longCore = "ROWS| N obj| G d| E e|COLUMNS| x obj 1 d 2| x e 1| y obj 8 d 3| y e 1| z obj 16 e 1|RHS| b d 4 e 5|ENDATA"
	longTime = "TIME|PERIODS| x obj one| y d two| z e three|ENDATA"
)

// storeSMPS writes a core, a time and a stoch file under one stem.
func storeSMPS(t testing.TB, texts ...string) (paths []string) {
	dir := t.TempDir()
	for k, text := range texts {
		paths = append(paths, filepath.Join(dir, "m"+[]string{".cor", ".tim", ".sto"}[k]))
		check(t, os.WriteFile(paths[k], []byte(text), 0o600))
	}
	return paths
}

func readSMPS(t testing.TB, sample format.Sample, core, time, stoch string) (*lp.Model, []string, error) {
	return format.Options{Sample: sample}.ReadFiles(t.Context(), storeSMPS(t, lines(core), lines(time), lines(stoch))...)
}

func describeExtensive(m *lp.Model) string {
	extensive := *m
	extensive.Problem = *m.General()
	return describe(&extensive)
}

func TestSMPSDialects(t *testing.T) {
	const twoDemands = "min 1*x 2*y@0 6*y@1; a: 1*x in -inf..9; d@0: 2*x 3*y@0 in 5..inf; d@1: 2*x 3*y@1 in 7..inf; y@0 in 0..6; y@1 in 0..6"
	// sure is the model of one scenario, with some of its text replaced.
	sure := func(pairs ...string) string {
		return strings.NewReplacer(pairs...).Replace("min 1*x 8*y@0; a: 1*x in -inf..9; d@0: 2*x 3*y@0 in 4..inf; y@0 in 0..6")
	}
	for _, c := range []struct{ name, core, time, stoch, want, warning string }{
		{name: "indep", stoch: "INDEP DISCRETE| b d 5 two .25| b d 7 two .75", want: twoDemands},
		{name: "no period, RHS, lower case", stoch: "indep| RHS d 5 .25|* why| rhs d 7 .75 $ why", want: twoDemands},
		{name: "add", stoch: "INDEP DISCRETE ADD| b d 1 .25| b d 3 .75", want: twoDemands},
		{name: "multiply", stoch: "BLOCKS DISCRETE MULTIPLY| BL k two .25| b d 1.25| BL k two .75| b d 1.75", want: twoDemands},
		{name: "scenarios", stoch: "SCENARIOS| SC s ROOT .25 two| b d 5| SC t 'ROOT' .75| b d 7", want: twoDemands},
		{name: "scenarios add to the core", stoch: "SCENARIOS DISCRETE ADD| SC s ROOT .25 one| b d 1| SC t s .75 two| b d 3", want: twoDemands},
		{
			name: "explicit time", time: "TIME|PERIODS EXPLICIT| one| two|ROWS| obj one| d two| a one|COLUMNS| y two| x one|ENDATA",
			core:  "ROWS| G d| N obj| L a|COLUMNS| y obj 8 d 3| x obj 1 a 1| x d 2|RHS| b a 9 d 4|BOUNDS| UP u y 6|ENDATA",
			stoch: "INDEP| b d 5 .25| b d 7 .75", want: twoDemands,
		},
		{name: "impossible outcome", stoch: "INDEP| b d 5 .25| b d 99 0| b d 7 .75", want: twoDemands, warning: "probability 0"},
		{name: "another period's name", stoch: "INDEP| b d 5 STAGE2 1", want: sure("4..", "5.."), warning: "taken as the second"},
		{name: "listed twice", stoch: "BLOCKS| BL k two 1| b d 9| b d 5", want: sure("4..", "5.."), warning: "m.sto:5: this outcome has given"},
		{
			name: "lines that open alike", stoch: "SCENARIOS| SC s ROOT .25 two| y obj 16| b d 5| SC t ROOT .75 two| y obj 8| b d 7 obj2 1",
			core: strings.Replace(smallCore, "| L a", "| N obj2| L a", 1), want: strings.Replace(twoDemands, "2*y@0 6*", "4*y@0 6*", 1), warning: "is dropped",
		},
		{name: "nothing random", stoch: "* none", want: sure(), warning: "nothing is random"},
		{name: "rounded probabilities", stoch: "INDEP| b d 4 .99", want: sure("8*", "7.92*"), warning: `sum to "0.99"`},
		{name: "cost", stoch: "INDEP| y obj -2 1", want: sure("8*", "-2*")},
		{name: "entries", stoch: "BLOCKS| BL k two 1| x d 0| y d 5 obj 7", want: sure("2*x 3*", "5*", "8*", "7*")},
		{name: "entry that the core lacks", core: strings.Replace(smallCore, "| x d 2", "", 1), stoch: "INDEP DISCRETE ADD| x d 2 1", want: sure()},
		{name: "bounds", stoch: "INDEP| UP u y 1e30 two 1| LO y -1 1", want: sure("0..6", "-1..inf")},
		{name: "fixed", stoch: "SCENARIOS| SC s ROOT 1 two| FX u y 2", want: sure("0..6", "2..2")},
		{name: "range and side", stoch: "INDEP| RANGES d 3 1| b d 1 1", want: sure("4..inf", "1..4")},
		{name: "first scenario sets the first stage", stoch: "SCENARIOS| SC s ROOT 1 one| b a 7| x obj 3", want: sure("..9", "..7", "min 1", "min 3")},
		{name: "first stage repeated", stoch: "SCENARIOS| SC s ROOT 1 two| b a 9", want: sure()},
		{
			name: "a block's later outcomes keep the first's values", stoch: "BLOCKS| BL k two .25| b d 5| y obj 16| BL k two .75| b d 7",
			want: strings.Replace(twoDemands, "2*y@0 6*", "4*y@0 12*", 1),
		},
		{
			name: "a scenario keeps its parent's values", stoch: "SCENARIOS| SC s ROOT .25 two| b d 5| y obj 16| SC t s .75 two| b d 7",
			want: strings.Replace(twoDemands, "2*y@0 6*", "4*y@0 12*", 1),
		},
		{
			name: "names like keywords", core: strings.NewReplacer(" y ", " BL ", " x ", " UP ").Replace(smallCore),
			time: "PERIODS| UP a one| BL d two|ENDATA", stoch: "BLOCKS| BL k two 1| BL d 5| UP d 7",
			want: sure("2*x 3*y", "7*UP 5*BL", "*x", "*UP", "y@", "BL@"),
		},
		{
			name: "names with blanks and the mark",
			core: "ROWS| N  obj| G  row d|COLUMNS|    x@0       row d     2|    col y     row d     3|ENDATA",
			time: "PERIODS| x@0 obj one|    col y     row d     two|ENDATA", stoch: "INDEP|    col y     row d     5         1",
			want: "min; row d@@0: 2*x@0 5*col y@@0 in 0..inf",
		},
		{
			name: "integers, sense and constant", core: "OBJSENSE MAX|" + strings.NewReplacer("UP u", "UI u", "|BOUNDS", "| b obj -3|BOUNDS").Replace(smallCore),
			stoch: "INDEP| b d 5 .25| b d 7 .75", want: strings.NewReplacer("min", "max", "6*y@1", "6*y@1 +3").Replace(twoDemands) + "; int y@0; int y@1",
		},
		{
			name: "three periods", core: longCore, time: longTime, stoch: "INDEP| b d 1 .5| b d 2 .5| y e 6 .25| y e 7 .75",
			want: "min 1*x 4*y@0 2*z@1@0 6*z@2@0 4*y@1 2*z@1@1 6*z@2@1; " +
				"d@0: 2*x 3*y@0 in 1..inf; e@1@0: 1*x 6*y@0 1*z@1@0 in 5..5; e@2@0: 1*x 7*y@0 1*z@2@0 in 5..5; " +
				"d@1: 2*x 3*y@1 in 2..inf; e@1@1: 1*x 6*y@1 1*z@1@1 in 5..5; e@2@1: 1*x 7*y@1 1*z@2@1 in 5..5",
		},
		{
			name: "known a period early", core: longCore, time: longTime, stoch: "INDEP| z obj 2 two .5| z obj 4 two .5",
			want: "min 1*x 4*y@0 1*z@1@0 4*y@1 2*z@1@1; d@0: 2*x 3*y@0 in 4..inf; e@1@0: 1*x 1*y@0 1*z@1@0 in 5..5; " +
				"d@1: 2*x 3*y@1 in 4..inf; e@1@1: 1*x 1*y@1 1*z@1@1 in 5..5",
		},
		{
			name: "uneven tree", core: longCore, time: longTime,
			stoch: "SCENARIOS| SC s ROOT .125 two| b d 1 e 6| SC t ROOT .5 three| x e 9| SC u s .375 three| z obj 32",
			want: "min 1*x 4*y@0 2*z@1@0 12*z@2@0 4*y@1 8*z@1@1; " +
				"d@0: 2*x 3*y@0 in 1..inf; e@1@0: 1*x 1*y@0 1*z@1@0 in 6..6; e@2@0: 1*x 1*y@0 1*z@2@0 in 6..6; " +
				"d@1: 2*x 3*y@1 in 4..inf; e@1@1: 9*x 1*y@1 1*z@1@1 in 5..5",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, warnings, err := readSMPS(t, format.Sample{}, cmp.Or(c.core, smallCore), cmp.Or(c.time, smallTime), "STOCH|"+c.stoch+"|ENDATA")
			check(t, err)
			if got := describeExtensive(m); got != c.want {
				t.Errorf("read   %s\nwanted %s", got, c.want)
			}
			if got := strings.Join(warnings, "\n"); (got == "") != (c.warning == "") || !strings.Contains(got, c.warning) {
				t.Errorf("warned %q, wanted %q", got, c.warning)
			}
		})
	}
}

func TestSMPSFaults(t *testing.T) {
	for _, c := range []struct{ core, time, stoch, message string }{
		{time: "TIME|PERIODS| x a one| q d two|ENDATA", message: `m.tim:4: column "q" is not in the core file (in "q d two")`},
		{time: "TIME|PERIODS| y d one| x a two|ENDATA", message: "m.tim:4: this period begins before"},
		{time: "TIME|PERIODS| x a one| y d one|ENDATA", message: `m.tim:4: period "one" is declared twice`},
		{time: "TIME|PERIODS| x a one|ENDATA", message: "m.tim: the file has fewer than two periods"},
		{time: "TIME|PERIODS| x a one| y d two", message: "m.tim:4: the file ends without ENDATA"},
		{time: "TIME|PERIODS| x a one| y two|ENDATA", message: "m.tim:4: expected a period's first column"},
		{time: "TIME|PERIODS| one| two|ROWS| a one|COLUMNS| x one| y two|ENDATA", message: `row "d" is in no period`},
		{time: "TIME|PERIODS| one| two|ROWS| a one| a two|ENDATA", message: `m.tim:7: row "a" is in two periods`},
		{time: "TIME|PERIODS| one| two|ROWS| a one| d one|COLUMNS| x one| y two|ENDATA", message: `row "d" of period "one" has an entry in column "y"`},
		{stoch: "INDEP| b D 5 1", message: `m.sto:3: row "D" is not in the core file (in "b D 5 1")`},
		{stoch: "INDEP| yy d 5 1", message: `m.sto:3: "yy" is no column`},
		{stoch: "INDEP| b d 5,5 1", message: `m.sto:3: "5,5" has a decimal comma`},
		{stoch: "INDEP| b d NaN 1", message: "m.sto:3: \"NaN\" is NaN"},
		{stoch: "INDEP| b d 5", message: "m.sto:3: expected a column or RHS"},
		{stoch: "INDEP| b d 5 5 1", message: `m.sto:3: period "5" is not in the time file`},
		{stoch: "INDEP| b d .5 7", message: `m.sto:3: the probability "7" is not between`},
		{stoch: "INDEP| b d 5 .5| b d 6 .3", message: `m.sto:3: the probabilities of the right-hand side of row "d" sum to 0.8`},
		{stoch: "INDEP| b d 1e30 1", message: "m.sto:3: the right-hand side of row \"d\" would be infinite"},
		{stoch: "INDEP| b a 5 1", message: "m.sto:3: the right-hand side of row \"a\" is random in the first period"},
		{stoch: "INDEP| y a 5 1", message: `m.sto:3: row "a" of period "one" has an entry`},
		{stoch: "INDEP| b obj 5 1", message: "m.sto:3: the objective's constant is random"},
		{stoch: "INDEP| b d 5 1|BLOCKS| BL k two 1| b d 6", message: "m.sto:6: the right-hand side of row \"d\" has a distribution already"},
		{stoch: "INDEP GAMMA", message: `m.sto:2: "GAMMA" is not supported`},
		{stoch: "BLOCKS LINTR", message: `m.sto:2: "LINTR" is not supported`},
		{stoch: "INDEP| b d 5 1|CHANCE", message: `m.sto:4: the section "CHANCE" is not supported`},
		{stoch: "INDEP NORMAL| b d 5 1", message: "m.sto:3: the right-hand side of row \"d\" has a continuous distribution, and so endless outcomes; draw some with --sample N"},
		{stoch: "INDEP NORMAL| b d 5 -1", message: "m.sto:3: the variance is negative"},
		{stoch: "INDEP UNIFORM| b d 5 1", message: "m.sto:3: the interval ends before it begins"},
		{stoch: "BLOCKS| b d 5", message: "m.sto:3: this value is in no block"},
		{stoch: "SCENARIOS| b d 5", message: "m.sto:3: this value is in no scenario"},
		{stoch: "SCENARIOS| SC s ROOT .5 two| y obj 1| b d 5| SC t s .5 two| y obj 1| b d 1e30", message: "m.sto:8: the right-hand side"},
		{stoch: "SCENARIOS| SC s ROOT .5 two| y obj 1| b d 5| SC t s .5 two| y obj 1| b d ", message: "m.sto:8: expected"},
		{stoch: "SCENARIOS", message: "m.sto: the file lists no scenario"},
		{stoch: "SCENARIOS| SC s t 1 two", message: `m.sto:3: scenario "t" is unknown`},
		{stoch: "SCENARIOS| SC s ROOT .5 two| SC s ROOT .5 two", message: `m.sto:4: scenario "s" is declared twice`},
		{stoch: "SCENARIOS| SC s ROOT .5 two", message: "the probabilities of the scenarios sum to 0.5"},
		{stoch: "SCENARIOS| SC s ROOT .5 one| SC t ROOT .5 one| b a 1", message: "m.sto:5: the right-hand side of row \"a\" differs in period \"one\""},
		{stoch: "SCENARIOS| SC s ROOT 1 two|INDEP", message: "m.sto:4: the file mixes SCENARIOS"},
		{core: longCore, time: longTime, stoch: "INDEP| b d 5 three 1", message: "m.sto:3: the right-hand side of row \"d\" is used in period \"two\", before it is known"},
		{core: longCore, time: longTime, stoch: "SCENARIOS| SC s ROOT .5 two| SC t s .5 three| b d 1", message: "m.sto:5: the right-hand side of row \"d\" differs"},
	} {
		_, _, err := readSMPS(t, format.Sample{}, cmp.Or(c.core, smallCore), cmp.Or(c.time, smallTime), "STOCH|"+c.stoch+"|ENDATA")
		if e := wantError(t, err, c.message); e.Remedy == "" {
			t.Errorf("%v has no remedy", err)
		}
	}
}

// manyDemands returns a model with so many demands, which are 1 or 2 independently.
func manyDemands(count int) (core, time, stoch string) {
	var rows, entries, outcomes strings.Builder
	for i := range count {
		fmt.Fprintf(&rows, "| G d%d", i)
		fmt.Fprintf(&entries, "| y d%d 1", i)
		fmt.Fprintf(&outcomes, "| RHS d%d 1 .25| RHS d%[1]d 2 .75", i)
	}
	return "ROWS| N obj" + rows.String() + "|COLUMNS| x obj 1" + entries.String() + "|ENDATA",
		"PERIODS| x obj one| y d0 two|ENDATA", "INDEP" + outcomes.String() + "|ENDATA"
}

func TestSMPSLimits(t *testing.T) {
	for count, want := range map[int]string{20: "has 1048576 outcomes", 2000: "has about 1.1e602 outcomes"} {
		core, time, stoch := manyDemands(count)
		_, _, err := readSMPS(t, format.Sample{}, core, time, stoch)
		wantError(t, err, want+", and at most 1000000 can be solved; draw some with --sample N")
	}
	core, time, stoch := manyDemands(2000)
	_, _, err := readSMPS(t, format.Sample{Size: 1_000_001}, core, time, stoch)
	wantError(t, err, "more than 1000000 scenarios")
	_, _, err = readSMPS(t, format.Sample{Size: 1_000_000}, core, time, stoch)
	wantError(t, err, "rows and columns, and the limit is")

	paths := storeSMPS(t, lines(core), lines(time), lines(stoch))
	large := format.Options{Sample: format.Sample{Size: 500_000}}
	if _, _, err := large.ReadFiles(memory.WithLimit(t.Context(), 4<<30), paths...); !errors.As(err, new(memory.Error)) {
		t.Errorf("past the memory limit: %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := large.ReadFiles(cancelled, paths...); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// sampledDemands returns the lower bound of d in each scenario of a sample.
func sampledDemands(t *testing.T, stoch string, size int, seed uint64) []float64 {
	m, _, err := readSMPS(t, format.Sample{Size: size, Seed: seed}, smallCore, smallTime, stoch+"|ENDATA")
	check(t, err)
	if m.Stages.Count() != size || m.Stages.Scenarios[0].Probability != 1/float64(size) {
		t.Fatalf("%d scenarios of probability %v", m.Stages.Count(), m.Stages.Scenarios[0].Probability)
	}
	return m.RowLower[1:]
}

func TestSamplesFollowTheirDistribution(t *testing.T) {
	const size = 10_000
	for _, c := range []struct {
		stoch          string
		mean, variance float64
		// first are frozen: a seed must give the same scenarios in every version.
		first []float64
	}{
		{"INDEP| b d 0 .25| b d 99 0| b d 4 .75", 3, 3, []float64{0, 4, 4, 4}},
		{"BLOCKS DISCRETE ADD| BL k two .5| b d -2| BL k two .5| b d 2", 4, 4, []float64{2, 6, 6, 2}},
		{"SCENARIOS| SC s ROOT .25 two| b d 0| SC t ROOT .75 two", 3, 3, []float64{0, 4, 4, 4}},
		{"INDEP UNIFORM| b d 2 two 8", 5, 3, []float64{2.1942315969508632, 7.537817764085579, 5.001171793179578, 3.5985679110508775}},
		{"INDEP NORMAL MULTIPLY| b d 2 .25", 8, 4, []float64{4.305954831390883, 10.850667510943207, 8.000979083309346, 6.752695459869081}},
	} {
		draws := sampledDemands(t, c.stoch, size, 7)
		var mean, variance float64
		for _, d := range draws {
			mean, variance = mean+d/size, variance+(d-c.mean)*(d-c.mean)/size
		}
		// Both limits are about four standard errors.
		if math.Abs(mean-c.mean) > 4*math.Sqrt(c.variance/size) || math.Abs(variance/c.variance-1) > 0.06 {
			t.Errorf("%s: mean %v and variance %v", c.stoch, mean, variance)
		}
		if !slices.Equal(draws[:4], c.first) {
			t.Errorf("%s: the first draws are %#v", c.stoch, draws[:4])
		}
		if !slices.Equal(sampledDemands(t, c.stoch, 50, 7), draws[:50]) || slices.Equal(sampledDemands(t, c.stoch, 50, 8), draws[:50]) {
			t.Errorf("%s: the draws must depend on the seed, and not on the size", c.stoch)
		}
	}
}

func TestASampleOfSeveralPeriodsIsATree(t *testing.T) {
	m, warnings, err := readSMPS(t, format.Sample{Size: 400}, longCore, longTime, "INDEP| b d 1 .25| b d 2 .75| b e 6 .5| b e 7 .5|ENDATA")
	check(t, err)
	if m.Stages.Count() != 2 || m.Cols() != 1+2+400 || len(warnings) != 1 {
		t.Fatalf("%d scenarios, %d columns, warnings %q", m.Stages.Count(), m.Cols(), warnings)
	}
	for s, scenario := range m.Stages.Scenarios {
		leaves := m.Stages.Template(s).Cols() - 1
		if last := m.Column(m.Stages.ColStart[s+1] - 1); scenario.Probability != float64(leaves)/400 || math.Abs(last.Cost-16.0/400) > 1e-15 {
			t.Errorf("scenario %d has the probability %v and %d leaves of cost %v", s, scenario.Probability, leaves, last.Cost)
		}
	}
}

const smallStoch = "STOCH|INDEP| b d 5 .25| b d 7 .75|ENDATA"

func TestSMPSFilesAreFoundInAnyOrderOrByStem(t *testing.T) {
	paths := storeSMPS(t, lines(smallCore), lines(smallTime), lines(smallStoch))
	want := describeExtensive(mustReadFile(t, paths[0]))
	stem := strings.TrimSuffix(paths[0], ".cor")
	same := func(o format.Options, paths ...string) {
		t.Helper()
		if m, _, err := o.ReadFiles(t.Context(), paths...); err != nil || m.Shape() != lp.TwoStage || describeExtensive(m) != want {
			t.Errorf("%v: %v", paths, err)
		}
	}
	elsewhere := store(t, "unnamed", lines(smallStoch))
	for _, named := range [][]string{paths[1:2], paths[2:], {paths[2], paths[0], paths[1]}, {elsewhere, paths[0]}} {
		same(format.Options{}, named...)
	}
	if found := format.Companions(paths[2]); !slices.Equal(found, paths[:2]) {
		t.Errorf("the companions are %v", found)
	}

	packed := []byte(gzipped(t, lines(smallStoch)))
	check(t, errors.Join(os.WriteFile(stem+".STOCH.gz", packed, 0o600), os.Remove(paths[2]), os.Rename(paths[0], stem+".mps")))
	same(format.Options{}, paths[1])
	same(format.Options{Format: format.SMPS}, stem+".mps")
	if m := mustReadFile(t, stem+".mps"); m.Shape() != lp.General {
		t.Errorf("an .mps file is read as %v", m.Shape())
	}

	_, _, err := format.Options{}.ReadFiles(t.Context(), elsewhere)
	wantError(t, err, "the core file of this SMPS model is missing")
	if _, _, err = (format.Options{}).ReadFiles(t.Context(), stem+".mps", stem+".mps"); !errors.As(err, new(format.SurplusFile)) {
		t.Errorf("two core files: %v", err)
	}
	_, _, err = format.Options{}.ReadFiles(t.Context(), storeSMPS(t, lines(smallCore), "", lines(smallStoch))[0])
	wantError(t, err, "m.tim: the input is empty")
	_, _, err = format.Options{}.ReadFiles(t.Context(), storeSMPS(t, lines(smallCore), lines(smallStoch), lines(smallStoch))[0])
	wantError(t, err, "m.tim: by its name")
	_, _, err = readSMPS(t, format.Sample{}, smallCore, smallTime, "* a\x00|"+smallStoch)
	wantError(t, err, "m.sto:1: the input holds a zero byte")
	_, _, err = read(lines(smallStoch))
	wantError(t, err, "only the stoch file")
	_, _, err = format.Options{Sample: format.Sample{Size: 2}}.ReadFile(t.Context(), store(t, "plain.mps", lines(smallCore)))
	wantError(t, err, "no scenarios to draw")
	if _, warnings, err := format.ReadFile(t.Context(), store(t, "lone.cor", lines(smallCore)), format.Auto); err != nil || len(warnings) != 1 {
		t.Errorf("a lone core file: %v %q", err, warnings)
	}
}

func TestSMPSEncodings(t *testing.T) {
	accented := strings.NewReplacer(" d ", " dé ", " d|", " dé|", " two", " été")
	texts := []string{lines(accented.Replace(smallCore)), lines(accented.Replace(smallTime)), lines(accented.Replace("INDEP| b d 5 two 1|ENDATA"))}
	want := describeExtensive(mustReadFile(t, storeSMPS(t, texts...)[0]))
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String(text))(t) }
	}
	for name, respell := range map[string]func(string) string{
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"byte-order mark":  encoded(unicode.UTF8BOM),
		"Windows-1252":     encoded(charmap.Windows1252),
		"CRLF, blank line": strings.NewReplacer("\n", " \r\n\r\n").Replace,
		"CR and tabs":      strings.NewReplacer("\n", "\r", " ", "\t").Replace,
		"no final newline": strings.TrimSpace,
		"DOS end mark":     func(text string) string { return text + "\x1a" },
	} {
		for k := range texts {
			respelled := slices.Clone(texts)
			respelled[k] = respell(texts[k])
			if got := describeExtensive(mustReadFile(t, storeSMPS(t, respelled...)[0])); got != want {
				t.Errorf("%s in file %d: %s", name, k, got)
			}
		}
	}
}

func TestTheExtensiveFormIsWrittenWithItsNames(t *testing.T) {
	m, _, err := readSMPS(t, format.Sample{}, longCore, longTime, "INDEP| b d 1 .5| b d 2 .5| RANGES e 6 .25| RANGES e -7 .75|ENDATA")
	check(t, err)
	for _, f := range []format.Format{format.MPS, format.FixedMPS, format.LP} {
		if got, want := describe(mustRead(t, written(t, m, f))), describeExtensive(m); got != want {
			t.Errorf("%s: read   %s\nwanted %s", f, got, want)
		}
	}
}

// The samples are frozen: every later version must read them, and this one writes them.
func TestFrozenSolutionsOfATwoStageModel(t *testing.T) {
	m := mustReadFile(t, storeSMPS(t, lines(smallCore), lines(smallTime), lines("SCENARIOS| SC low ROOT .25 two| b d 5| SC high ROOT .75 two| b d 21|ENDATA"))[0])
	for _, name := range []string{"scenarios.sol", "scenarios.json", "scenarios.csv"} {
		frozen, again := filepath.Join("testdata", "stages", name), filepath.Join(t.TempDir(), name)
		s := must(format.ReadSolutionFile(frozen, m))(t)
		check(t, format.WriteSolutionFile(again, m, s))
		if s.Objective != 15 || s.BlockCost(&m.Problem, 1) != 8 || load(t, again) != load(t, frozen) {
			t.Errorf("%s is written again as\n%s", name, load(t, again))
		}
	}
}

// longestWrite is an output that keeps only the length of that.
type longestWrite int

func (w *longestWrite) Write(p []byte) (int, error) {
	*w = max(*w, longestWrite(len(p)))
	return len(p), nil
}

func TestTheCostsOfScenariosAreStreamed(t *testing.T) {
	m, _, err := readSMPS(t, format.Sample{Size: 5000}, smallCore, smallTime, smallStoch)
	check(t, err)
	for _, extension := range solutionExtensions {
		var longest longestWrite
		if check(t, solution.Write(&longest, extension, m, lp.NewSolution(lp.Optimal, m.Rows(), m.Cols()))); longest > 100<<10 {
			t.Errorf("%s holds back %d bytes", extension, longest)
		}
	}
}

// A stoch file of many buffers is read ahead on a second thread.
func TestALongStochFileOnAnyThreads(t *testing.T) {
	const count = 1 << 14
	var stoch strings.Builder
	stoch.WriteString("SCENARIOS\n")
	for s := range count {
		fmt.Fprintf(&stoch, " SC s%d ROOT %v two\n y obj 1\n b d %[1]d\n", s, 1.0/count)
	}
	whole := storeSMPS(t, lines(smallCore), lines(smallTime), stoch.String()+"ENDATA")
	faulty := storeSMPS(t, lines(smallCore), lines(smallTime), strings.Replace(stoch.String(), "b d 3\n", "b d x\n", 1))
	cut := storeSMPS(t, lines(smallCore), lines(smallTime), stoch.String()[:stoch.Len()-8])
	for _, threads := range []int{1, 2} {
		m, _, err := format.Options{Threads: threads}.ReadFiles(t.Context(), whole...)
		check(t, err)
		for s, demand := range m.RowLower[1:] {
			if demand != float64(s) || m.Stages.Count() != count || m.ScenarioName(s) != fmt.Sprint("s", s) {
				t.Fatalf("scenario %s of %d has the demand %v", m.ScenarioName(s), m.Stages.Count(), demand)
			}
		}
		_, _, err = format.Options{Threads: threads}.ReadFiles(t.Context(), faulty...)
		wantError(t, err, `m.sto:13: "x" is not a number`)
		_, _, err = format.Options{Threads: threads}.ReadFiles(t.Context(), cut...)
		wantError(t, err, "cut short")
	}
}

func BenchmarkReadSMPS(b *testing.B) {
	dir := filepath.Join(lptest.SharedData(b), "smps", "storm")
	for b.Loop() {
		_, _, err := format.Options{}.ReadFiles(b.Context(), filepath.Join(dir, "storm.cor"), filepath.Join(dir, "storm-8192.sto.xz"))
		check(b, err)
	}
}
