package scale

import (
	"math"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

func TestScalingIsExactAndUndone(t *testing.T) {
	p := &lp.Problem{
		A: lptest.Matrix(2, []float64{3e5, 7e-2}, []float64{1.1e3, -9e-5}), Cost: []float64{3e-9, 5e-12}, Offset: 1e-3,
		ColLower: []float64{0, 0}, ColUpper: []float64{7e8, math.Inf(1)}, RowLower: []float64{3e14, 5e11}, RowUpper: []float64{9e14, 6e11},
	}
	s := New(p)
	q := s.Problem
	for k, v := range q.A.Value {
		if fraction, _ := math.Frexp(v / p.A.Value[k]); fraction != 0.5 || math.Abs(v) > 2 || math.Abs(v) < 0.1 {
			t.Errorf("the entry %v became %v", p.A.Value[k], v)
		}
	}
	// A solution made of the scaled data must turn into the original data.
	solution := &lp.Solution{
		Objective: q.Offset, ColValue: slices.Clone(q.ColUpper), RowValue: slices.Clone(q.RowLower),
		ColDual: slices.Clone(q.Cost), RowDual: []float64{0, 0},
	}
	s.Undo(solution)
	if solution.Objective != p.Offset || !slices.Equal(solution.ColValue, p.ColUpper) ||
		!slices.Equal(solution.RowValue, p.RowLower) || !slices.Equal(solution.ColDual, p.Cost) {
		t.Errorf("got %+v", solution)
	}
}

func TestWellScaledMatrixIsShared(t *testing.T) {
	p := &lp.Problem{
		A: lptest.Matrix(2, []float64{1, -2}), Cost: []float64{1, 2},
		ColLower: []float64{0, 0}, ColUpper: []float64{1, 1}, RowLower: []float64{1}, RowUpper: []float64{1},
	}
	if q := New(p).Problem; &q.A.Value[0] != &p.A.Value[0] {
		t.Error("the matrix was copied")
	}
}
