package acceptance

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
)

const (
	// largestSize bounds the rows and the columns of a generated problem.
	largestSize = 40
	// rescaleExponent lets each row and column grow or shrink 16-fold.
	rescaleExponent = 4
	// unitExponent lets all costs, values or coefficients change a million-fold.
	unitExponent = 20
	// cyclingLimit is far more pivots than a generated problem needs, and turns a
	// solve that never ends into a failure.
	cyclingLimit = 20_000
	// rarely thins out the other methods in the properties that solve many times.
	rarely = 5
)

// forEachKind checks a property on problems of every kind. It is also given the
// seed, for further choices.
func forEachKind(t *testing.T, property func(t *rapid.T, generate func() lptest.Case, seed uint64)) {
	for _, kind := range lptest.Kinds() {
		t.Run(string(kind), rapid.MakeCheck(func(t *rapid.T) {
			size, seed := rapid.IntRange(2, largestSize).Draw(t, "size"), rapid.Uint64().Draw(t, "seed")
			property(t, func() lptest.Case { return lptest.Generate(kind, size, seed) }, seed)
		}))
	}
}

// planted returns the answer that a case was built around.
func planted(c lptest.Case) bench.Model {
	return bench.Model{Status: c.Answer.Status.String(), Objective: c.Answer.Objective}
}

func requirePlantedAnswer(t *rapid.T, what string, c lptest.Case, options pipeline.Options) *pipeline.Result {
	t.Helper()
	options.IterationLimit = new(int64(cyclingLimit))
	result := solve(t.Context(), t, c.Problem, options)
	requireAnswer(t, what, c.Problem, result, planted(c))
	return result
}

func TestOneAnswerUnderEverySetting(t *testing.T) {
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, _ uint64) {
		c := generate()
		for _, s := range slices.Concat(serialPricings(), byDefault) {
			requirePlantedAnswer(t, s.name, c, s.options)
		}
		for _, s := range append(drawOtherMethods(t, 1), drawSetting(t, pipeline.Auto)) {
			requirePlantedAnswer(t, s.name, drawShape(t, c), s.options)
		}
		if !reflect.DeepEqual(c, generate()) {
			t.Fatalf("solving changed the problem")
		}
	})
}

func TestOneAnswerUnderEveryTransform(t *testing.T) {
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, seed uint64) {
		c := generate()
		for _, s := range append(serialMethods(), drawOtherMethods(t, rarely)...) {
			requirePlantedAnswer(t, s.name+", permuted", c.Permute(seed), s.options)
			requirePlantedAnswer(t, s.name+", rescaled", drawShape(t, c.Rescale(seed, rescaleExponent)), s.options)
			requirePlantedAnswer(t, s.name+", negated", drawShape(t, c.Negate()), s.options)
		}
	})
}

func TestOneAnswerInAnyUnits(t *testing.T) {
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, _ uint64) {
		c, e := generate(), rapid.IntRange(-unitExponent, unitExponent).Draw(t, "exponent")
		for _, s := range append(serialMethods(), drawOtherMethods(t, rarely)...) {
			requirePlantedAnswer(t, s.name+", costs", drawShape(t, c.InUnits(e, 0, 0)), s.options)
			requirePlantedAnswer(t, s.name+", values", drawShape(t, c.InUnits(0, e, 0)), s.options)
			requirePlantedAnswer(t, s.name+", coefficients", drawShape(t, c.InUnits(0, 0, e)), s.options)
		}
	})
}

func TestOneAnswerFromAnyStart(t *testing.T) {
	statuses := rapid.SampledFrom([]lp.BasisStatus{lp.AtLower, lp.Basic, lp.AtUpper, lp.AtZero})
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, _ uint64) {
		c := generate()
		rows, cols := c.Problem.Rows(), c.Problem.Cols()
		start := &lp.Basis{
			Row: rapid.SliceOfN(statuses, rows, rows).Draw(t, "rows"),
			Col: rapid.SliceOfN(statuses, cols, cols).Draw(t, "columns"),
		}
		for _, s := range append(drawOtherMethods(t, rarely), on(pipeline.Dual, 1), on(pipeline.Primal, 1)) {
			shaped := drawShape(t, c)
			s.options.Start = start
			first := requirePlantedAnswer(t, s.name, shaped, s.options)
			if first.Status != lp.Optimal {
				continue
			}
			s.options.Start = first.Basis
			again := requirePlantedAnswer(t, s.name+" again", shaped, s.options)
			// The primal-dual method prices around a basis, and may move among its equals.
			if again.Iterations != 0 && s.options.Method != pipeline.PrimalDual {
				t.Fatalf("%s made %d pivots from its own optimal basis", s.name, again.Iterations)
			}
		}
	})
}

// drawSetting draws the threads, the pricing and the presolve for a method.
func drawSetting(t *rapid.T, method pipeline.Method) setting {
	s := on(method, rapid.SampledFrom([]int{1, 2, 3, 5}).Draw(t, "threads"))
	s = s.priced(rapid.SampledFrom(pricingsOf(method)).Draw(t, "pricing"))
	if rapid.Bool().Draw(t, "presolve off") {
		return s.withoutPresolve()
	}
	return s
}

// drawOtherMethods draws a setting for each of the other methods under -large.
// Otherwise, as their ranks are slow to start, it draws one in one of so many calls.
func drawOtherMethods(t *rapid.T, oneIn int) (settings []setting) {
	chosen := int(rapid.Uint32().Draw(t, "method")*0x9e3779b1>>16) % (oneIn * len(otherMethods)) // hashed, as rapid favours small numbers
	for k, method := range otherMethods {
		if *large || k == chosen {
			settings = append(settings, drawSetting(t, method))
		}
	}
	return settings
}

func drawShape(t *rapid.T, c lptest.Case) lptest.Case {
	c.Problem = lptest.InShape(c.Problem, rapid.SampledFrom(lptest.Shapes()).Draw(t, "shape"))
	return c
}
