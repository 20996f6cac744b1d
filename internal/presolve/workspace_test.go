package presolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

func TestRunningSumForgetsHugeTerms(t *testing.T) {
	var s runningSum
	for _, term := range []float64{0.1, 1e18, inf, 0.2} {
		s.add(term, 1)
	}
	if got := s.without(0, inf); got != inf {
		t.Errorf("with an infinite term the sum is %v", got)
	}
	s.add(1e18, -1)
	if got := s.without(inf, inf); math.Abs(got-0.3) > 1e-16 {
		t.Errorf("the finite terms add up to %v, want 0.3", got)
	}
}

// Random edits must leave the lists, activities and locks as a fresh load has them.
func TestEditsMatchRecomputation(t *testing.T) {
	const n = 12
	random := rand.New(rand.NewPCG(1, 1))
	bounds := func() interval {
		return interval{[]float64{-inf, -2, 0}[random.IntN(3)], []float64{0, 3, inf}[random.IntN(3)]}
	}
	zeros := make([]float64, n)
	w := newWorkspace(t.Context(), &lp.Problem{
		A:    sparse.Matrix{Rows: n, Cols: n, Start: make([]int32, n+1)},
		Cost: zeros, ColLower: zeros, ColUpper: zeros, RowLower: zeros, RowUpper: zeros,
	})
	var want [n][n]float64
	for range 3000 {
		i, j, value := random.Int32N(n), random.Int32N(n), float64(random.IntN(3)-1)
		w.a.makeRoom(1)
		if at := w.a.find(i, j); at >= 0 {
			w.changeEntry(at, value)
		} else if value != 0 {
			w.insertEntry(entry{i, j, value})
		}
		want[i][j] = value
		w.setRowBounds(random.Int32N(n), bounds())
		w.setColumnBounds(random.Int32N(n), bounds())

		p, _, _ := w.extract()
		fresh := newWorkspace(t.Context(), p)
		var got [n][n]float64
		for k := range int32(n) {
			for _, term := range w.saveRow(k) {
				got[k][term.index] += term.value
			}
			if w.rows[k] != fresh.rows[k] || w.cols[k] != fresh.cols[k] {
				t.Fatalf("row and column %d are %v and %v, want %v and %v", k, w.rows[k], w.cols[k], fresh.rows[k], fresh.cols[k])
			}
		}
		if got != want {
			t.Fatalf("the matrix is %v, want %v", got, want)
		}
	}
}
