package acceptance

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parplex/parplex/internal/exact"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
)

func warningsOf(m *lp.Model, r *pipeline.Result) (text string) {
	for _, warning := range r.Warnings {
		text += warning(m) + "\n"
	}
	return text
}

func everyFamily() []setting {
	return append(serialMethods(), onEach([]pipeline.Method{pipeline.Tableau, pipeline.Sifting}, 1)...)
}

// With 14 terms each method first stops 2% to 4% above the optimum, at a reduced cost of 1e-10.
func TestToleratedGainsArePursued(t *testing.T) {
	const optimum = 0.00994432098 // proven by package exact
	for _, s := range everyFamily() {
		if r := solve(t.Context(), t, monomialFit(14, 100), s.options); r.Status != lp.Optimal || math.Abs(r.Objective-optimum) > 1e-10 {
			t.Errorf("%s: %s at %.12g", s.name, r.Status, r.Objective)
		}
	}
}

func TestGainsOutOfReachAreWarnedOf(t *testing.T) {
	m := &lp.Model{Problem: *monomialFit(22, 100)}
	for _, s := range everyFamily() {
		r := solve(t.Context(), t, &m.Problem, s.options)
		if text := warningsOf(m, r); r.Status == lp.Optimal && !strings.Contains(text, "the answer is fragile") {
			t.Errorf("%s: the optimum %g has only the warnings %q", s.name, r.Objective, text)
		}
	}
}

func TestFragileAnswersNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"min y + z st a: x + y = 2 \n b: x + 1.0000000005 y = 2.0000000005 \n c: z >= 1": `condition of \de\+(09|10).* rows [ab], [ab], columns [xy], [xy]\n$`,
		"min x - y st a: x - y >= 1 \n b: y >= 3e9":                                      `objective is left of terms .* row a, columns [xy], [xy]\n$`,
		"min x + y st a: 1e-7 x + y >= 1 \n b: x + 1e7 y >= 1":                           `^[^\n]*coefficients range from 1e-07 \(row a, column x\) to 1e\+07 \(row b, column y\)`,
		"min 1e-6 x + 1e9 y st a: x + y >= 1":                                            `costs range from 1e-06 \(column x\) to 1e\+09 \(column y\)`,
		"min x st a: x >= 1 \n none: 0 x >= 1e-10":                                       `feasible only within the tolerance, as row none cannot meet`,
		"min x st a: x + y >= 1.0000000001 \n b: x + y <= 1":                             `feasible only within the tolerance, as row [ab] cannot meet`,
		"min x - 1.0000000001 y st a: x - y >= 1":                                        `bounded only within the tolerance, as a move of column y`,
		"min x + y st a: 6e-17 x + y >= 1 \n b: 1000 x + y >= 2":                         `^$`,
	} {
		m, _, err := format.Read(t.Context(), strings.NewReader(text+"\nend"), "in", format.LP)
		if err != nil {
			t.Fatal(err)
		}
		r := solve(t.Context(), t, &m.Problem, pipeline.Options{})
		if got := warningsOf(m, r); r.Status != lp.Optimal || !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%q is %s with the warnings %q", text, r.Status, got)
		}
	}
}

// The Hilbert matrix of order 7 is scaled to whole numbers, and its condition is 5e8.
func TestRefinementGivesTheLastDigit(t *testing.T) {
	const order, multiple = 7, 360360
	p := &lp.Problem{ColLower: make([]float64, order), ColUpper: slices.Repeat([]float64{10}, order), Cost: slices.Repeat([]float64{1}, order)}
	rows := make([][]float64, order)
	for i := range rows {
		sum := 0.0
		for j := range order {
			rows[i] = append(rows[i], float64(multiple/(i+j+1)))
			sum += rows[i][j] * float64(j+1)
		}
		p.RowLower, p.RowUpper = append(p.RowLower, sum), append(p.RowUpper, sum)
	}
	p.A = lptest.Matrix(order, rows...)
	for _, s := range everyFamily() {
		r := solve(t.Context(), t, p, s.options)
		if _, err := exact.Check(t.Context(), &lp.Model{Problem: *p}, &r.Solution); err != nil || !slices.Equal(r.ColValue, []float64{1, 2, 3, 4, 5, 6, 7}) {
			t.Errorf("%s: %s at %v: %v", s.name, r.Status, r.ColValue, err)
		}
	}
}

func TestGiantBoundsChangeNoAnswer(t *testing.T) {
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, _ uint64) {
		c := generate()
		if c.Answer.Status == lp.Unbounded {
			return
		}
		p := withGiantBounds(c.Problem, math.Pow10(rapid.IntRange(10, 19).Draw(t, "exponent")))
		s := drawSetting(t, rapid.SampledFrom([]pipeline.Method{pipeline.Dual, pipeline.Primal}).Draw(t, "method"))
		r := solve(t.Context(), t, p, s.options)
		if err := planted(c).Check(r.Status, r.Objective, 1e-11); err != nil {
			t.Fatalf("%s: %v. %s", s.name, err, r.Reason)
		}
	})
}

// monomialFit is the minimax fit of |t - 1/2| on [0, 1] by a polynomial with so many
// terms, in the ill-conditioned basis 1, t, t², ...
func monomialFit(terms, points int) *lp.Problem {
	inf := math.Inf(1)
	p := &lp.Problem{
		Cost:     append(make([]float64, terms), 1),
		ColLower: slices.Repeat([]float64{-inf}, terms+1), ColUpper: slices.Repeat([]float64{inf}, terms+1),
	}
	var rows [][]float64
	for k := range points {
		t := float64(k) / float64(points-1)
		powers := make([]float64, terms)
		for e := range powers {
			powers[e] = math.Pow(t, float64(e))
		}
		rows = append(rows, append(slices.Clone(powers), 1), append(powers, -1))
		p.RowLower, p.RowUpper = append(p.RowLower, math.Abs(t-0.5), -inf), append(p.RowUpper, inf, math.Abs(t-0.5))
	}
	p.A = lptest.Matrix(terms+1, rows...)
	return p
}

// withGiantBounds writes each infinite bound as a number, as some modelling tools do.
func withGiantBounds(p *lp.Problem, giant float64) *lp.Problem {
	q := *p
	for _, bounds := range []*[]float64{&q.ColLower, &q.ColUpper, &q.RowLower, &q.RowUpper} {
		*bounds = slices.Clone(*bounds)
		for k, b := range *bounds {
			(*bounds)[k] = min(max(b, -giant), giant)
		}
	}
	return &q
}
