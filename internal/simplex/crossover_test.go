package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

// However poor the estimate, the verdict is the true one. From the exact solution no
// variable needs more than its push.
func TestCrossoverFromAnyEstimate(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		if kind == lptest.BadlyScaled { // the solver expects a scaled problem
			continue
		}
		for seed := range uint64(40) {
			c := lptest.Generate(kind, 25, seed)
			p, random := c.Problem.Minimization(), rand.New(rand.NewPCG(seed, 1))
			cold := New(p, NewControl(t.Context()))
			want := cold.Solution(cold.Dual())
			for _, noise := range []float64{0, 1e-4, 10} {
				values, duals := make([]float64, p.Cols()), make([]float64, p.Rows())
				for j, x := range want.ColValue {
					values[j] = max(p.ColLower[j], min(x+noise*random.NormFloat64(), p.ColUpper[j]))
				}
				for i, y := range want.RowDual {
					duals[i] = y + noise*random.NormFloat64()
				}
				s := New(p, NewControl(t.Context()))
				status := s.CrossOver(values, duals)
				if status != want.Status || status == lp.Optimal && math.Abs(s.Objective()-want.Objective) > 1e-7*(1+math.Abs(want.Objective)) {
					t.Fatalf("%s %d, noise %g: %v at %v, want %v at %v", kind, seed, noise, status, s.Objective(), want.Status, want.Objective)
				}
				if noise == 0 && status == lp.Optimal && s.Control.Iterations > int64(p.Rows()+p.Cols()) {
					t.Errorf("%s %d: %d pivots from the solution itself", kind, seed, s.Control.Iterations)
				}
			}
		}
	}
}

// The second column is nearly the first. If it entered on its small pivot, the basis would
// magnify the estimate's error in the second row.
func TestCrossoverPutsOffASmallPivot(t *testing.T) {
	inf := math.Inf(1)
	p := &lp.Problem{
		A: lptest.Matrix(3, []float64{1, 1, 0}, []float64{0, 1e-4, 1}), Cost: make([]float64, 3),
		ColLower: make([]float64, 3), ColUpper: []float64{inf, inf, inf}, RowLower: []float64{5, 1}, RowUpper: []float64{5, 1},
	}
	s := New(p, NewControl(t.Context()))
	if status := s.CrossOver([]float64{3, 2, 1 - 2e-4}, make([]float64, 2)); status != lp.Optimal || !s.IsBasic[2] || s.Control.Iterations != 2 {
		t.Errorf("%v at the basis %v after %d pivots, want two large ones", status, s.Basic, s.Control.Iterations)
	}
}
