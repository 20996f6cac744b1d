package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// mixtureProblem returns equations over nonnegative columns with positive costs.
// The first columns are short, and their sum is the right-hand side.
func mixtureProblem(rows, cols int) *lp.Problem {
	random := rand.New(rand.NewPCG(7, 7))
	p := &lp.Problem{
		A: sparse.NewMatrix(rows, cols, 0), RowLower: make([]float64, rows),
		ColLower: make([]float64, cols), ColUpper: slices.Repeat([]float64{math.Inf(1)}, cols),
	}
	for j := range cols {
		for _, i := range random.Perm(rows)[:min(2+j/rows, 5)] {
			value := 0.5 + random.Float64()
			if p.A.Push(int32(i), value); j < 2*rows {
				p.RowLower[i] += value
			}
		}
		p.A.EndColumn()
		p.Cost = append(p.Cost, 1+random.Float64())
	}
	p.RowUpper = p.RowLower
	return p
}

// watchedPrimal shows the solver to a test after each primal iteration.
type watchedPrimal struct {
	*Solver
	watch func()
}

func (w watchedPrimal) IteratePrimal() step.Outcome {
	w.Columns.RateAll()
	for {
		if outcome := w.primalIteration(w.pivot, w.Slice(1)[0]); outcome != step.Pivoted {
			return outcome
		}
		w.watch()
	}
}

func TestPrimalUpdatesMatchRecomputation(t *testing.T) {
	for _, crash := range []bool{false, true} {
		s := New(mixtureProblem(30, 120), NewControl(t.Context()))
		if s.Pricing = step.SteepestEdge; crash {
			s.Crash()
		}
		p, phases := s.NewPivot(), map[string]bool{}
		status := s.SolvePrimal(watchedPrimal{s, func() {
			phases[s.Phase] = true
			for j := range s.Variables() {
				if s.Move[j] == 0 {
					continue
				}
				s.SetColumn(p, j)
				s.Ftran(p.Column)
				updated := step.Edge{Reduced: s.Reduced[j], Weight: s.Columns.Weight[j]}
				edge := s.Columns.Measure(j, p.Column.Result, nil)
				if math.Abs(edge.Reduced-updated.Reduced) > 1e-8 || math.Abs(edge.Weight-updated.Weight) > 1e-6*edge.Weight {
					t.Fatalf("crash %v, iteration %d: variable %d has %v, not %v", crash, s.Control.Iterations, j, updated, edge)
				}
			}
		}})
		if status != lp.Optimal || len(phases) != 2 {
			t.Errorf("crash %v: %v after the phases %v", crash, status, phases)
		}
	}
}

func TestCrashIsNonsingular(t *testing.T) {
	crashed := 0
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(20) {
			s := New(lptest.Generate(kind, 30, seed).Problem.Minimization(), NewControl(t.Context()))
			if s.Crash(); !s.Factorize() {
				t.Errorf("%s %d: the basis is singular", kind, seed)
			}
			if !s.IsLogicalBasis() {
				crashed++
			}
		}
	}
	if crashed == 0 {
		t.Error("no crash took a column")
	}
}

func TestPartialPricingReachesTheOptimum(t *testing.T) {
	p := mixtureProblem(20, 2*windowGain*minWindow)
	dual := New(p, NewControl(t.Context()))
	if status := dual.Dual(); status != lp.Optimal {
		t.Fatalf("the dual method ends %v", status)
	}
	for _, rule := range []Pricing{step.Dantzig, step.Devex, step.SteepestEdge} {
		s := New(p, NewControl(t.Context()))
		s.Pricing = rule
		status := s.Primal()
		if size := len(s.window.columns); size == 0 || size > minWindow+s.M {
			t.Errorf("rule %d: the window has %d columns", rule, size)
		}
		if want := dual.Objective(); status != lp.Optimal || math.Abs(s.Objective()-want) > 1e-8*want {
			t.Errorf("rule %d: %v at %v, want %v", rule, status, s.Objective(), want)
		}
	}
}

func TestQuotaTakesItsCountAmongTies(t *testing.T) {
	scores := []float64{2, 1, 2, 3, 2, 0, 2}
	best := bestOf(slices.Clone(scores), 4)
	taken := slices.DeleteFunc(scores, func(score float64) bool { return !best.takes(score) })
	if want := []float64{2, 1, 2, 0}; !slices.Equal(taken, want) {
		t.Errorf("took %v, want %v", taken, want)
	}
}

func TestPrimalIterationAllocatesNothing(t *testing.T) {
	const warmUp, runs = 150, 10
	s := New(mixtureProblem(300, 1500), NewControl(t.Context()))
	allocations := -1.0
	s.SolvePrimal(watchedPrimal{s, func() {
		if allocations < 0 && s.Control.Iterations > warmUp && s.Factor.Updates() == 1 {
			allocations = testing.AllocsPerRun(runs, func() {
				if outcome := s.primalIteration(s.pivot, s.slices[0]); outcome != step.Pivoted {
					t.Fatalf("outcome %d", outcome)
				}
			})
		}
	}})
	if allocations != 0 {
		t.Errorf("%v allocations in an iteration", allocations)
	}
}
