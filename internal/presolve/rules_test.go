package presolve_test

import (
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/presolve"
)

type values = []float64

// ruleCases apply one rule each, and give the rows and columns that it removes.
var ruleCases = []struct {
	name       string
	step       presolve.Step
	problem    dense
	rows, cols int
}{
	{"empty row", presolve.FirstRow, dense{
		[]col{{0, 1, 1}},
		[]row{{-1, nil, 1}},
	}, 1, 0},
	{"redundant row", presolve.FirstRow, dense{
		[]col{{0, 1, 1}, {0, 2, -1}},
		[]row{{-2, values{1, -1}, 1}},
	}, 1, 0},
	{"singleton row", presolve.FirstRow, dense{
		[]col{{0, 4, 1}, {0, 5, 1}},
		[]row{{-6, values{-2}, -2}, {2, values{1, 1}, 7}},
	}, 1, 0},
	{"singleton row that meets a bound", presolve.FirstRow, dense{
		[]col{{0, 4, 1}},
		[]row{{8, values{2}, inf}},
	}, 1, 0},
	{"forcing row", presolve.FirstRow, dense{
		[]col{{1, 4, -1}, {0, 2, 3}, {0, 9, 1}},
		[]row{{-inf, values{1, -2}, -3}, {5, values{1, 1, 1}, inf}},
	}, 1, 2},
	{"doubleton equation", presolve.FirstRow, dense{
		[]col{{0, 2, 1}, {0, 9, 1}, {0, 3, 2}},
		[]row{{6, values{2, 1}, 6}, {4, values{1, 3, 1}, 30}, {-inf, values{0, 1, 1}, 8}},
	}, 1, 1},
	{"empty column", presolve.FirstColumn, dense{
		[]col{{-1, 2, -1}, {0, 1, 1}},
		[]row{{0, values{0, 1}, 1}},
	}, 0, 1},
	{"fixed column", presolve.FirstColumn, dense{
		[]col{{2, 2, 1}, {0, 9, 1}},
		[]row{{7, values{3, 1}, 8}},
	}, 0, 1},
	{"unlocked column", presolve.FirstColumn, dense{
		[]col{{1, 5, 1}, {0, 9, -1}},
		[]row{{-inf, values{1, 1}, 4}, {0, values{-1, 1}, inf}},
	}, 0, 1},
	{"forcing column", presolve.FirstColumn, dense{
		[]col{{0, inf, 0}, {0, 9, 1}},
		[]row{{3, values{1, 1}, inf}, {-inf, values{-2, 1}, 1}},
	}, 2, 1},
	{"implied free singleton in an equation", presolve.FirstColumn, dense{
		[]col{{0, 10, 1}, {0, 2, 3}, {0, 2, -1}},
		[]row{{5, values{1, 1, 1}, 5}},
	}, 1, 1},
	{"implied free singleton in a range", presolve.FirstColumn, dense{
		[]col{{0, 10, 1}, {0, 2, 3}, {0, 2, -1}},
		[]row{{-7, values{-1, -1, -1}, -5}},
	}, 1, 1},
	{"slack without cost", presolve.FirstColumn, dense{
		[]col{{0, 1, 0}, {0, 9, 1}, {0, 2, -1}},
		[]row{{4, values{2, 1, 1}, 5}},
	}, 0, 1},
	{"slack with a cost", presolve.FirstColumn, dense{
		[]col{{0, 1, 3}, {0, 9, 1}, {0, 2, -1}},
		[]row{{5, values{-2, 1, 1}, 5}},
	}, 0, 1},
	{"slack whose cost would spoil dual feasibility", presolve.FirstColumn, dense{
		[]col{{0, 1, 3}, {0, inf, 1}, {0, 2, -1}},
		[]row{{5, values{2, 1, 1}, 5}},
	}, 0, 0},
	{"substitution by an equation", presolve.SubstituteFirst, dense{
		[]col{{0, inf, 1}, {0, 3, 1}, {0, 3, -2}},
		[]row{{1, values{1, -1, -1}, 1}, {2, values{2, 1}, 9}},
	}, 1, 1},
	{"substitution by the only row that locks", presolve.SubstituteFirst, dense{
		[]col{{0, inf, 1}, {0, 3, 1}, {0, 3, -2}},
		[]row{{1, values{1, -1, -1}, inf}, {-inf, values{2, 1}, 9}},
	}, 1, 1},
	{"no substitution on a small pivot", presolve.SubstituteFirst, dense{
		[]col{{-inf, inf, 1}, {0, 3, 1}, {0, 3, -2}},
		[]row{{1, values{1e-4, -1, -1}, 1}, {2, values{2, 1}, 9}},
	}, 0, 0},
	{"no substitution that nearly cancels", presolve.SubstituteFirst, dense{
		[]col{{-inf, inf, 1}, {0, 3, 1}, {0, 3, -2}},
		[]row{{1, values{1, 1, -1}, 1}, {2, values{1, 1 + 1e-10}, 9}},
	}, 0, 0},
	{"dominated column", presolve.DualBounds, dense{
		[]col{{0, 5, 4}, {0, inf, 1}, {0, inf, 2}},
		[]row{{1, values{1, 1}, inf}, {2, values{1, 0, 1}, inf}},
	}, 0, 1},
	{"weakly dominated column", presolve.DualBounds, dense{
		[]col{{0, 5, 3}, {0, inf, 1}, {0, inf, 2}},
		[]row{{1, values{1, 1}, inf}, {2, values{1, 0, 1}, inf}},
	}, 0, 1},
	{"row that implied bounds make redundant", presolve.PrimalBounds, dense{
		[]col{{0, inf, -1}, {0, inf, -2}, {0, inf, -1}},
		[]row{{-inf, values{1, 1}, 1}, {-inf, values{0, 1, 1}, 1}, {-inf, values{1, 2, 3}, 6}},
	}, 1, 0},
	{"rows that only make each other redundant", presolve.PrimalBounds, dense{
		[]col{{0, inf, -1}},
		[]row{{-inf, values{1}, 1}, {-inf, values{2}, 2}},
	}, 1, 0},
	{"parallel rows", presolve.ParallelRows, dense{
		[]col{{0, 9, 1}, {0, 9, 3}},
		[]row{{2, values{1, 2}, 9}, {-12, values{-3, -6}, 0}, {-inf, values{0.1, 0.2}, 5}},
	}, 2, 0},
	{"rows that are nearly parallel", presolve.ParallelRows, dense{
		[]col{{0, 9, 1}, {0, 9, 3}},
		[]row{{2, values{1, 2}, 9}, {3, values{1, 2 + 1e-10}, 8}},
	}, 0, 0},
	{"parallel columns", presolve.ParallelColumns, dense{
		[]col{{0, 1, 1}, {-1, 0, -2}, {0, 9, 3}},
		[]row{{2, values{1, -2, 1}, 20}, {-inf, values{2, -4, -1}, 5}},
	}, 0, 1},
	{"dominated parallel column", presolve.ParallelColumns, dense{
		[]col{{0, inf, 1}, {0, 4, 3}, {0, 9, 3}},
		[]row{{2, values{1, 2, 1}, 20}, {-inf, values{2, 4, -1}, 5}},
	}, 0, 1},
	{"parallel column dominated through an implied bound", presolve.ParallelColumns, dense{
		[]col{{0, 1, -2}, {0, 1, -1}},
		[]row{{1, values{1, 1}, 1}},
	}, 0, 1},
	{"dependent equations", presolve.DependentEquations, dense{
		[]col{{0, 9, 1}, {0, 9, 3}, {0, 9, 1}},
		[]row{{2, values{1, 1}, 2}, {3, values{0, 1, 1}, 3}, {-1, values{1, 0, -1}, -1}},
	}, 1, 0},
	{"dependent equations that are no network", presolve.DependentEquations, dense{
		[]col{{0, 9, 1}, {0, 9, 3}, {0, 9, 1}},
		[]row{{6, values{1, 2, 3}, 6}, {4, values{2, 1, 1}, 4}, {14, values{5, 4, 5}, 14}},
	}, 1, 0},
	{"inconsistent equations", presolve.DependentEquations, dense{
		[]col{{0, 9, 1}, {0, 9, 3}, {0, 9, 1}},
		[]row{{2, values{1, 1}, 2}, {3, values{0, 1, 1}, 3}, {0, values{1, 0, -1}, 0}},
	}, 0, 0},
}

func TestRules(t *testing.T) {
	for _, c := range ruleCases {
		t.Run(c.name, func(t *testing.T) {
			p := c.problem.problem()
			r := presolve.ReduceBy(p, c.step)
			if rows, cols := p.Rows()-r.Problem.Rows(), p.Cols()-r.Problem.Cols(); rows != c.rows || cols != c.cols {
				t.Fatalf("removed %d rows and %d columns, want %d and %d", rows, cols, c.rows, c.cols)
			}
			checkReduction(t, p, r)
		})
	}
}

// Other costs put the optimum at other vertices, and so reach each undo's branches.
func TestRulesUnderEverySignOfCost(t *testing.T) {
	for _, c := range ruleCases {
		t.Run(c.name, func(t *testing.T) {
			for signs := range 1 << len(c.problem.cols) {
				d := dense{slices.Clone(c.problem.cols), c.problem.rows}
				for j := range d.cols {
					d.cols[j].cost *= float64(1 - 2*(signs>>j&1))
				}
				p := d.problem()
				checkReduction(t, p, presolve.ReduceBy(p, c.step))
			}
		})
	}
}
