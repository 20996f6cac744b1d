package pipeline

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/generate"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/wide"
)

var subproblemMethods = []Method{Sifting, PrimalDual}

// randomWide returns a problem with several batches of columns. The seed decides
// whether its entries are ones, and which kinds of bound and verdict it has.
func randomWide(seed uint64) *lp.Problem {
	inf, random := math.Inf(1), rand.New(rand.NewPCG(seed, 0))
	rows, ones, leaning := 2+random.IntN(20), seed%2 == 0, seed%5 != 0
	kinds := [][2]float64{{0, inf}, {0, 1}, {0, inf}, {-inf, 0.25}, {-0.5, 2}, {0.125, 0.125}, {-inf, inf}}[:1+random.IntN(7)]
	duals, activity, b := make([]float64, rows), make([]float64, rows), wide.NewBuilder(rows)
	for i := range duals {
		duals[i] = float64(random.IntN(9) - 4)
	}
	for range 700 {
		kind := kinds[random.IntN(len(kinds))]
		c := wide.Column{Lower: kind[0], Upper: kind[1]}
		x := wide.Home(c.Lower, c.Upper)
		if c.Upper > x && random.IntN(100) == 0 {
			x++
		}
		for _, i := range random.Perm(rows)[:random.IntN(min(rows, 5)+1)] {
			v := 1.0
			if !ones {
				v = float64(2*random.IntN(6)-3) / 2
			}
			c.Rows, c.Values, activity[i] = append(c.Rows, int32(i)), append(c.Values, v), activity[i]+v*x
		}
		reduced := float64(random.IntN(12) - 1)
		if leaning && math.IsInf(c.Upper-c.Lower, 0) { // so that the duals are feasible
			reduced = map[lp.BasisStatus]float64{lp.AtLower: 1, lp.AtUpper: -1}[lp.HomeStatus(c.Lower, c.Upper)] * (reduced + 1)
		}
		b.Add(c.Dot(duals)+reduced, c.Lower, c.Upper, c.Rows, c.Values)
	}
	p := &lp.Problem{RowLower: activity, RowUpper: slices.Clone(activity), Offset: 3}
	for i, y := range duals {
		switch shift := random.IntN(4); {
		case seed%7 == 0 && i == 0:
			p.RowLower[i], p.RowUpper[i] = -inf, -1e4
		case shift == 0 && y >= 0:
			p.RowUpper[i] = inf
		case shift == 1:
			p.RowLower[i] -= 2
		}
	}
	p.SetWide(b.Finish())
	return p
}

func crewProblem(t *testing.T, rows, cols int) *lp.Problem {
	crew, err := generate.NewCrew(rows, cols, 1)
	if err != nil {
		t.Fatal(err)
	}
	p, b := &crew.Outline().Problem, wide.NewBuilder(rows)
	for _, c := range crew.Columns() {
		b.Add(c.Cost, 0, 1, c.Rows, nil)
	}
	p.SetWide(b.Finish())
	return p
}

func solveWith(t *testing.T, p *lp.Problem, o Options) Result {
	t.Helper()
	o.NoPresolve = true
	result, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// requireUnaided requires the dual simplex's answer, with no repair.
func requireUnaided(t *testing.T, what string, got, want Result) {
	t.Helper()
	if got.Status != want.Status || want.Status == lp.Optimal && math.Abs(got.Objective-want.Objective) > 1e-9*max(1, math.Abs(want.Objective)) {
		t.Errorf("%s: %v at %v (%s), not %v at %v", what, got.Status, got.Objective, got.Reason, want.Status, want.Objective)
	}
	if got.SerialIterations > 0 {
		t.Errorf("%s: the verdict %v took %d pivots of repair", what, got.Status, got.SerialIterations)
	}
}

func TestSubproblemMethodsAgreeWithTheDual(t *testing.T) {
	seen := map[lp.Status]bool{}
	for seed := range uint64(50) {
		p := randomWide(seed)
		want := solveWith(t, p, Options{Method: Dual})
		seen[want.Status] = true
		if seed%3 == 0 {
			p = p.General()
		}
		for _, method := range subproblemMethods {
			for _, ranks := range []int{1, 2, 5} {
				got := solveWith(t, p, Options{Method: method, Threads: ranks})
				requireUnaided(t, fmt.Sprint("seed ", seed, ", ", method, " on ", ranks), got, want)
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the problems have only the verdicts %v", seen)
	}
}

func TestCrewIsSolvedWithoutItsDuplicates(t *testing.T) {
	p := crewProblem(t, 80, 8000)
	want := solveWith(t, p, Options{Method: Dual})
	for _, method := range subproblemMethods {
		got := solveWith(t, p, Options{Method: method, Threads: 3})
		requireUnaided(t, string(method), got, want)
		if got.DuplicateColumns < p.Cols()/10 || len(got.Support.Index) > p.Rows() {
			t.Errorf("%s sets aside %d duplicates and lists %d columns", method, got.DuplicateColumns, len(got.Support.Index))
		}
		if again := solveWith(t, p, Options{Method: method, Threads: 3}); again.Iterations != got.Iterations || !reflect.DeepEqual(again.Solution, got.Solution) {
			t.Errorf("%s takes another path the second time", method)
		}
	}
}

func TestSiftingTakesOnePathAtAnyNumberOfRanks(t *testing.T) {
	p := crewProblem(t, 80, 8000)
	one, five := solveWith(t, p, Options{Method: Sifting, Threads: 1}), solveWith(t, p, Options{Method: Sifting, Threads: 5})
	if one.Iterations != five.Iterations || !reflect.DeepEqual(one.Solution, five.Solution) {
		t.Errorf("one rank makes %d pivots and five make %d", one.Iterations, five.Iterations)
	}
}

func TestPrimalDualClosesItsGap(t *testing.T) {
	// Seeds 1 and 3 have negative costs without upper bounds, so zero duals are not feasible.
	for _, p := range []*lp.Problem{crewProblem(t, 80, 8000), randomWide(1), randomWide(3)} {
		var bounds []float64
		result := solveWith(t, p, Options{Method: PrimalDual, Threads: 2, Progress: func(now Progress) {
			if now.Round > len(bounds) {
				bounds = append(bounds, now.Bound)
			}
		}})
		last, noise := len(bounds)-1, 1e-9*max(1, math.Abs(result.Objective))
		if result.Status != lp.Optimal || last < 1 || last+1 != result.MajorIterations || math.Abs(bounds[last]-result.Objective) > noise {
			t.Fatalf("%v at %v after the bounds %v", result.Status, result.Objective, bounds)
		}
		for k := range last {
			if !(bounds[k] <= bounds[k+1]+noise) {
				t.Errorf("the bounds %v do not rise", bounds)
			}
		}
	}
}

func TestLimitsLeaveABasisToGoOnFrom(t *testing.T) {
	p := crewProblem(t, 80, 8000)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range subproblemMethods {
		o := Options{Method: method, Threads: 3}
		want := solveWith(t, p, o)
		if stopped, err := Solve(cancelled, p, o); err != nil || stopped.Status != lp.Interrupted || stopped.Basis == nil {
			t.Errorf("%s, cancelled, ends with %v and %v", method, stopped.Status, err)
		}
		o.IterationLimit = new(int64(10))
		stopped := solveWith(t, p, o)
		if stopped.Status != lp.IterationLimit || stopped.Iterations > 10 {
			t.Errorf("%s ends with %v after %d iterations", method, stopped.Status, stopped.Iterations)
		}
		o.IterationLimit, o.Start = nil, stopped.Basis
		requireUnaided(t, string(method), solveWith(t, p, o), want)
	}
}

func TestAutoSiftsWhereFewColumnsMatter(t *testing.T) {
	knapsack := crewProblem(t, 80, 8000)
	knapsack.RowLower, knapsack.RowUpper = slices.Repeat([]float64{math.Inf(-1)}, 80), slices.Repeat([]float64{300}, 80)
	for name, c := range map[string]struct {
		p    *lp.Problem
		want bool
	}{
		"crew":                 {crewProblem(t, 80, 8000), true},
		"few columns":          {crewProblem(t, 400, 3000), false},
		"many at upper bounds": {knapsack, false},
	} {
		if got, _ := prefersSifting(c.p); got != c.want {
			t.Errorf("%s: sifting is preferred: %v", name, got)
		}
	}
}

func TestTheEstimateKeepsToTheIterationLimit(t *testing.T) {
	p := crewProblem(t, 80, 8000)
	for _, method := range subproblemMethods {
		for limit, want := range map[int64]int{0: 0, 5: 1, 12: 2} { // the rounds have 5, 10, 15... steps
			rounds := 0
			got := solveWith(t, p, Options{Method: method, Threads: 2, IterationLimit: &limit, Progress: func(now Progress) {
				if now.Stage == sifting.EstimatePhase {
					rounds++
				}
			}})
			if got.Status != lp.IterationLimit || got.Iterations > limit || rounds != want {
				t.Errorf("%s, limit %d: %v after %d pivots and %d rounds of the estimate", method, limit, got.Status, got.Iterations, rounds)
			}
		}
	}
}

// The rows imply the upper bounds, at which the start holds some columns.
func TestColumnsStartsAtImpliedUpperBounds(t *testing.T) {
	p := crewProblem(t, 40, 2000)
	want, start := solveWith(t, p, Options{Method: Dual}), lp.LogicalBasis(p.General())
	for j := 0; j < p.Cols(); j += 100 {
		start.Col[j] = lp.AtUpper
	}
	o := Options{Method: Columns, Threads: 2, Start: start}
	requireUnaided(t, "columns", solveWith(t, p, o), want)
	o.IterationLimit = new(int64(0))
	if got := solveWith(t, p, o); got.Value(p, 100) != 1 {
		t.Errorf("a column at its upper bound has the value %v", got.Value(p, 100))
	}
}
