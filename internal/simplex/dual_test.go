package simplex

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/simplex/step"
)

// watchedDual is the serial dual as a schedule that calls watch after each iteration.
func watchedDual(s *Solver, watch func()) Schedule {
	return func() step.Outcome {
		for s.BeginDualStretch(); ; watch() {
			if outcome := s.dualIteration(s.pivot, s.slices[0]); outcome != step.Pivoted {
				return outcome
			}
		}
	}
}

func TestDualUpdatesMatchRecomputation(t *testing.T) {
	s := New(lptest.Sparse(40, 150, 4, 1), NewControl(t.Context()))
	p, flips := s.NewPivot(), 0
	near := func(what string, got, want float64) {
		if math.Abs(got-want) > 1e-8*(1+math.Abs(want)) {
			t.Fatalf("iteration %d: %s is %v, recomputed %v", s.Control.Iterations, what, got, want)
		}
	}
	status, _ := s.DualWith(watchedDual(s, func() {
		flips += len(s.flips)
		values, reduced := slices.Clone(s.BasicValue), slices.Clone(s.Reduced)
		s.ComputePrimal()
		s.ComputeDual()
		for r := range int32(s.M) {
			s.SetRow(p, r)
			s.Btran(p.Rho)
			near("a weight", s.Rows.Weight[r], p.Rho.Result.Dot(p.Rho.Result))
			near("a value", values[r], s.BasicValue[r])
		}
		for j, basic := range s.IsBasic {
			if !basic {
				near("a reduced cost", reduced[j], s.Reduced[j])
			}
		}
	}))
	if status != lp.Optimal || flips == 0 {
		t.Fatalf("got %v after %d flips", status, flips)
	}
}

// Storage grows to the size of the factors, so the first of two like solves is
// the way to the steady state.
func TestDualAllocatesNothingInSteadyState(t *testing.T) {
	p := lptest.Sparse(200, 600, 5, 2)
	s := New(p, NewControl(t.Context()))
	s.Dual()
	s.SetBasis(lp.LogicalBasis(p))
	var memory runtime.MemStats
	var last uint64
	iterations, allocating := 0, 0
	s.DualWith(watchedDual(s, func() {
		runtime.ReadMemStats(&memory)
		if iterations++; memory.Mallocs != last && s.Factor.Updates() > 1 {
			allocating++
		}
		last = memory.Mallocs
	}))
	if iterations < 200 || allocating*50 > iterations {
		t.Fatalf("%d of %d iterations allocated", allocating, iterations)
	}
}

func TestSerialSolverTakesOverFromAStalledSchedule(t *testing.T) {
	s := New(lptest.Sparse(20, 50, 4, 3), NewControl(t.Context()))
	status, finish := s.DualWith(func() step.Outcome { return step.MustRebuild })
	if status != lp.Optimal || finish.Reason == "" || finish.Scheduled != 0 {
		t.Fatalf("got %v, %+v", status, finish)
	}
}

func TestSingularStartIsRepaired(t *testing.T) {
	p := &lp.Problem{
		A: lptest.Matrix(3, []float64{1, 2, 1}, []float64{2, 4, 1}), Cost: []float64{1, 3, 1},
		ColLower: make([]float64, 3), ColUpper: []float64{9, 9, 9}, RowLower: []float64{3, 4}, RowUpper: []float64{3, 4},
	}
	s := New(p, NewControl(t.Context()))
	s.SetBasis(&lp.Basis{Col: []lp.BasisStatus{lp.Basic, lp.Basic, lp.AtLower}, Row: make([]lp.BasisStatus, 2)})
	if got := s.Solution(s.Dual()); got.Status != lp.Optimal || math.Abs(got.Objective-3) > 1e-12 {
		t.Fatalf("got %v at %v, want the optimum 3", got.Status, got.Objective)
	}
}
