package report

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/presolve"
	"github.com/parplex/parplex/internal/trace"
)

func parsed(t *testing.T, text string) *parplex.Model {
	t.Helper()
	model, err := parplex.Read(t.Context(), strings.NewReader(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// covering returns a feasible model with positive costs, whose rows and columns
// have names that begin with a prefix.
func covering(t *testing.T, rows, cols int, density float64, prefix string) *parplex.Model {
	t.Helper()
	random, model := rand.New(rand.NewPCG(1, 2)), new(parplex.Model)
	for i := range rows {
		if _, err := model.AddRow(prefix+strconv.Itoa(i), 1, math.Inf(1), nil, nil); err != nil {
			t.Fatal(err)
		}
	}
	for j := range cols {
		var index []int
		var values []float64
		for i := range rows {
			if i == j%rows || random.Float64() < density {
				index, values = append(index, i), append(values, 0.1+random.Float64())
			}
		}
		if _, err := model.AddColumn(prefix+strconv.Itoa(j), 1+random.Float64(), 0, math.Inf(1), index, values); err != nil {
			t.Fatal(err)
		}
	}
	return model
}

// solved returns a recording that has yet to be stopped.
func solved(t *testing.T, model *parplex.Model, o parplex.Options) (*Recording, Solve) {
	t.Helper()
	ctx, r := Start(t.Context())
	o.Progress = r.Progress
	result, err := model.Solve(ctx, &o)
	if err != nil {
		t.Fatal(err)
	}
	return r, Solve{Name: "model", Model: model, Result: result, ReadTime: time.Millisecond}
}

func written(t *testing.T, r *Recording, s Solve) string {
	t.Helper()
	var text strings.Builder
	r.Stop()
	if err := r.Write(&text, s); err != nil {
		t.Fatal(err)
	}
	// The last two are what fmt and the template leave in place of a bad value.
	for _, fault := range []string{"NaN", "+Inf", "-Inf", "%!", "ZgotmplZ"} {
		for line := range strings.Lines(text.String()) {
			if strings.Contains(line, fault) && !strings.Contains(line, "base64") {
				t.Errorf("%s in %.300s", fault, line)
			}
		}
	}
	return text.String()
}

func requireAll(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
}

func TestEveryEnding(t *testing.T) {
	for _, c := range []struct {
		model   string
		options parplex.Options
		want    []string
	}{
		{"max 3x + 2y st oven: x + y <= 4 bounds x <= 3 end", parplex.Options{},
			[]string{">Optimal<", "<dt>Maximum</dt><dd><b>11<", `>oven</th><td class="detail">≤ 4</td><td>2<`, "100% removed"}},
		{"min x st low: x + y <= 1 high: x + y >= 2 end", parplex.Options{}, []string{">Infeasible<", "multipliers", ">low<", ">high<"}},
		{"min x st x >= 0 bounds 2 <= x <= 1 end", parplex.Options{}, []string{">Infeasible<", "exceeds the upper bound"}},
		{"max x + y st x - y <= 1 end", parplex.Options{}, []string{">Unbounded<", "steps of the ray"}},
		{"min x + y st x + 2y >= 1 2x + y >= 1 end", parplex.Options{NoPresolve: true, IterationLimit: new(int64(0))},
			[]string{">Iteration limit<", "need not be feasible", "took no part"}},
		{"min x st end", parplex.Options{}, []string{">Optimal<", "no nonzeros", "All are zero"}},
		{"min 1e19 x + 1e-19 y st 1e-9 x >= 1e9 y >= 1e-12 end", parplex.Options{NoPresolve: true}, []string{"<b>1e37<"}},
	} {
		t.Run(c.model, func(t *testing.T) {
			r, s := solved(t, parsed(t, c.model), c.options)
			requireAll(t, written(t, r, s), c.want...)
		})
	}
}

func TestEveryMethod(t *testing.T) {
	model := covering(t, 30, 900, 0.1, "n")
	for _, method := range []parplex.Method{
		parplex.MethodDual, parplex.MethodPrimal, parplex.MethodSIP, parplex.MethodPAMI, parplex.MethodAsync,
		parplex.MethodColumns, parplex.MethodSifting, parplex.MethodPrimalDual, parplex.MethodTableau,
	} {
		t.Run(string(method), func(t *testing.T) {
			r, s := solved(t, model, parplex.Options{Method: method, Threads: 2})
			page := written(t, r, s)
			requireAll(t, page, `aria-label="Objective"`, ">thread 0<", ">verify<", "Largest duals")
			if method != parplex.MethodDual && method != parplex.MethodPrimal {
				requireAll(t, page, "Close-up", "Modelled, not measured")
			}
			if method == parplex.MethodPrimalDual {
				requireAll(t, page, "Closing gap", ">thread 1<", ">waiting<")
			}
		})
	}
}

// Every part is given its worst: noise, which does not compress, in more than it can show.
func TestSizeIsBounded(t *testing.T) {
	const limit, spans, threads, kinds = 2_000_000, 200_000, 2 * trace.MaxLanes, 2 * colours
	long := strings.Repeat("&", 2000)
	r, s := solved(t, covering(t, 2*cellsDown, 2*cellsAcross, 0.02, long), parplex.Options{})
	s.Name, s.Warnings = long, slices.Repeat([]string{long}, 1000)
	random := rand.New(rand.NewPCG(3, 4))
	for k := range spans {
		start := time.Duration(k/threads) * time.Hour
		r.tasks.Recorder.Add(trace.Span{
			Name: "task " + strconv.Itoa(random.IntN(kinds)), Thread: int32(k % threads), Start: start,
			End: start + time.Duration(random.Int64N(int64(time.Hour))), After: [2]trace.ID{trace.None, trace.None},
		})
		r.keep(sample{start, parplex.Progress{
			Stage: "stage " + strconv.Itoa(random.IntN(kinds)), Objective: random.NormFloat64(), Bound: random.NormFloat64(),
		}})
	}
	r.Stop()
	r.since = spans / threads * time.Hour
	var page bytes.Buffer
	if err := r.Write(&page, s); err != nil || page.Len() > limit {
		t.Fatalf("%d bytes: %v", page.Len(), err)
	}
	requireAll(t, page.String(), "the first 16 of 32", "980 more warnings")
	if n := len(r.samples); n < keptSamples/2 || n > maxSamples || r.samples[n-1].at != r.since-time.Hour {
		t.Errorf("%d samples, up to %v", n, r.samples[n-1].at)
	}
	t.Logf("%d bytes", page.Len())
}

func decoded(t *testing.T, p *picture) *image.Paletted {
	t.Helper()
	_, data, _ := strings.Cut(string(p.Image), ",")
	drawn, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
	if err != nil {
		t.Fatal(err)
	}
	return drawn.(*image.Paletted)
}

// spelled gives a picture's rows, with # for what is kept and o for what is removed.
func spelled(drawn *image.Paletted) string {
	var text []byte
	for k, index := range drawn.Pix {
		if k > 0 && k%drawn.Stride == 0 {
			text = append(text, ' ')
		}
		text = append(text, ".#o"[(index+shades-1)/shades])
	}
	return string(text)
}

func TestMatrixPicture(t *testing.T) {
	model := parsed(t, "min a + b + c + d st a + b >= 1 b + c >= 1 d >= 1 end")
	account := &presolve.Account{Outcome: presolve.Reduced, Rows: []int32{0, 1}, Cols: []int32{1, 2}}
	if got := spelled(decoded(t, pictureOf(model, account))); got != "o#.. .##. ...o" {
		t.Errorf("the picture is %s", got)
	}
	diagonal := decoded(t, pictureOf(covering(t, 3*cellsDown, 3*cellsDown, 0, "n"), nil))
	if diagonal.Rect != image.Rect(0, 0, cellsAcross, cellsDown) ||
		diagonal.ColorIndexAt(cellsAcross-1, cellsDown-1) == 0 || diagonal.ColorIndexAt(cellsAcross-1, 0) != 0 {
		t.Errorf("a diagonal is drawn as %s", spelled(diagonal))
	}
}

// A seller orders at 1, and sells at 3 to a demand of 2 or, more likely, of 6.
func TestTwoStage(t *testing.T) {
	model, err := parplex.NewTwoStageModel(parplex.TwoStageData{
		Core: parsed(t, "min order - 3 sell st budget: order <= 10 stock: sell - order <= 0 demand: sell <= 2 end"), FirstRows: 1, FirstColumns: 1,
		Scenarios: []parplex.Scenario{{Probability: 0.25}, {Probability: 0.75, RowBounds: map[int]parplex.Bounds{2: {Lower: 0, Upper: 6}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	r, s := solved(t, model, parplex.Options{})
	requireAll(t, written(t, r, s), "2 scenarios", "from −18 to −6, with a mean of −15", "First-stage decisions", ">order<")
	if got := spelled(decoded(t, twoStageOf(model, s.Result).Corner)); got != "#.. ##. .#. #.# ..#" {
		t.Errorf("the corner is %s", got)
	}
	many := slices.Repeat([]point{{1e-5, 1}}, 1e5)
	if steps := staircase(many, 1.0/keptSamples); len(steps) > 4*keptSamples || steps[len(steps)-1].x < 0.999 {
		t.Errorf("%d steps, up to %v", len(steps), steps[len(steps)-1])
	}
}

func TestLargest(t *testing.T) {
	values := []float64{0, 1, -12, 3, math.NaN(), 5, 6, 7, 8, 9, 10, 11, 12, 2}
	var names []string
	for _, l := range largest(slices.All(values), func(k int) (string, string) { return strconv.Itoa(k), "" }) {
		names = append(names, l.Name)
	}
	if got := strings.Join(names, " "); got != "2 12 11 10 9 8 7 6 5 3" {
		t.Errorf("the largest are %s", got)
	}
}

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{number(-1234567.891, 12), "−1,234,567.891"}, {number(999.9996, 6), "1,000"}, {number(2.5e-13, 2), "2.5e−13"},
		{number(-3e-7, 2), "−3e−7"}, {number(1e15, 6), "1e15"}, {number(math.Copysign(0, -1), 2), "0"}, {count(123456), "123,456"},
		{duration(1234 * time.Microsecond), "1.23\u00a0ms"}, {duration(10 * time.Minute), "10\u00a0min"},
		{percentText(999, 1000), ">99%"}, {percentText(1, 1000), "<1%"}, {label("a\x1b\u202eb"), `a\x1b\u202eb`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
