package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/sparse"
)

const batchRows = 60

// batchFixture factorises the first columns of a matrix. Column j+batchRows is a
// stable replacement for column j.
func batchFixture() (f *Factor, a *sparse.Matrix, basic []int32) {
	a = randomMatrix(rand.New(rand.NewPCG(5, 0)), batchRows, 2*batchRows, 4)
	for j := range int32(batchRows) {
		basic = append(basic, j)
	}
	f = New(batchRows)
	f.Factorize(a, basic, nil)
	return f, a, basic
}

// pivotSolves sets up the two solves for replacing the column at a position.
func pivotSolves(f *Factor, a *sparse.Matrix, basic []int32, position int32) (column, row Solve) {
	column, row = f.NewSolve(true), f.NewSolve(true)
	basic[position] += batchRows
	load(column.RHS, a, basic[position])
	row.RHS.Set(position, 1)
	return column, row
}

func checkBothSolves(t *testing.T, f *Factor, a *sparse.Matrix, basic []int32) {
	t.Helper()
	s := f.NewSolve(false)
	for i := range int32(batchRows) {
		s.RHS.Set(i, math.Sin(float64(i+1)))
	}
	f.Ftran(s.Result, s.RHS, s.Stream)
	checkSolution(t, a, basic, s.Result, s.RHS, false)
	f.Btran(s.Result, s.RHS, s.Stream)
	checkSolution(t, a, basic, s.Result, s.RHS, true)
}

func TestRepeatedPivotsGiveTheNewBasis(t *testing.T) {
	f, a, basic := batchFixture()
	for position := int32(0); position < batchRows; position += 3 {
		column, row := pivotSolves(f, a, basic, position)
		f.Repeat(position, column, row)
	}
	checkBothSolves(t, f, a, basic)
}

func TestBatchOfUpdatesGivesTheNewBasis(t *testing.T) {
	f, a, basic := batchFixture()
	positions := []int32{40, 7, 55, 41, 20, 58}
	var columns, rows []Solve
	for _, position := range positions {
		column, row := pivotSolves(f, a, basic, position)
		f.Ftran(column.Result, column.RHS, column.Stream)
		f.Btran(row.Result, row.RHS, row.Stream)
		columns, rows = append(columns, column), append(rows, row)
	}
	for k, position := range positions {
		own := slices.Clone(columns[k].Result.Value)
		var pending []Pending
		for later := k + 1; later < len(positions); later++ {
			x := columns[later].Result.Value
			multiplier := x[position] / own[position]
			for i, v := range own {
				x[i] -= multiplier * v
			}
			x[position] = multiplier
			pending = append(pending, Pending{columns[later].Stream, rows[later].Stream, multiplier, own[positions[later]]})
		}
		f.UpdateBefore(position, own[position], columns[k].Stream, rows[k].Stream, pending)
	}
	checkBothSolves(t, f, a, basic)
}
