package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/verify"
)

// listed returns s with only the columns that are away from home or on its ray.
func listed(p *lp.Problem, s *lp.Solution) *lp.Solution {
	short := *s
	short.Support = &lp.Support{Cols: p.Cols()}
	short.ColValue, short.ColDual, short.Ray, short.Basis = nil, nil, nil, s.Basis.Listed(p)
	nobody := lp.Solution{Support: new(lp.Support)}
	for j, x := range s.ColValue {
		if x != nobody.Value(p, j) || s.Ray != nil && s.Ray[j] != 0 {
			short.Support.Index, short.ColValue = append(short.Support.Index, j), append(short.ColValue, x)
			if s.Ray != nil {
				short.Ray = append(short.Ray, s.Ray[j])
			}
		}
	}
	return &short
}

func TestListedSolutionsAreJudgedAsFullOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	refused := 0
	for seed := range uint64(600) {
		c := lptest.Generate(lptest.Kinds()[seed%uint64(len(lptest.Kinds()))], 12, seed)
		p := c.Problem
		accept(t, p, listed(p, c.Answer))
		if c.Answer.Status != lp.Optimal || p.Rows() == 0 {
			continue
		}
		y := slices.Clone(c.Answer.RowDual)
		y[random.IntN(len(y))] += vector{1e-13, -1e-13, 1e-8, -1e-8, 1e-5, -1e-5, 1}[random.IntN(7)]
		s := claimOptimal(p, c.Answer.ColValue, y)
		fullReport, full := verify.Check(p, s)
		shortReport, short := verify.Check(p, listed(p, s))
		if (full == nil) != (short == nil) || fullReport != shortReport {
			t.Errorf("seed %d: in full %v %v, but listed %v %v", seed, fullReport, full, shortReport, short)
		}
		if full != nil {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no moved dual was refused")
	}
}

// The dual of the wrong sign is small beside the listed column, but not beside the other.
func TestUnlistedColumnLimitsTheDuals(t *testing.T) {
	p := minimize(vector{1, 1}, []bounds{nonnegative, nonnegative}, row{vector{1, 0}, 1, 1}, row{vector{1, 1e6}, 1, inf})
	refuse(t, p, listed(p, claimOptimal(p, vector{1, 0}, vector{1 + 1e-10, -1e-10})), "row 1: the dual -1e-10")
}

func TestSupportIsNotTrusted(t *testing.T) {
	for want, tamper := range map[string]func(*lp.Problem, *lp.Solution){
		"the solution is for 3":        func(_ *lp.Problem, s *lp.Solution) { s.Support.Cols = 3 },
		"lists column 0 out of order":  func(_ *lp.Problem, s *lp.Solution) { s.Support.Index = []int{1, 0} },
		"lists column 2 out of order":  func(_ *lp.Problem, s *lp.Solution) { s.Basis.Support.Index = []int{0, 2} },
		"gives the value of 2":         func(_ *lp.Problem, s *lp.Solution) { s.Support.Index = []int{1} },
		"the bounds of a column cross": func(p *lp.Problem, _ *lp.Solution) { p.ColLower[0] = 1 + 1e-12 },
	} {
		p, s := blend()
		s = listed(p, s)
		accept(t, p, s)
		tamper(p, s)
		refuse(t, p, s, want)
	}
}

// manyColumns needs several parts in a pass. Each column has a 1 in every row,
// and only the first is cheap.
func manyColumns() (*lp.Problem, *lp.Solution) {
	const rows, cols = 16, 80_000
	ones := slices.Repeat(vector{1}, rows)
	p := &lp.Problem{
		A: sparse.Matrix{Rows: rows, Cols: cols}, Dense: slices.Repeat(ones, cols), RowLower: ones, RowUpper: ones,
		Cost: slices.Repeat(vector{rows + 1}, cols), ColLower: make(vector, cols), ColUpper: slices.Repeat(vector{inf}, cols),
	}
	p.Cost[0] = rows
	support := &lp.Support{Cols: cols, Index: []int{0}}
	return p, &lp.Solution{Status: lp.Optimal, Objective: rows, Support: support, ColValue: vector{1}, RowValue: ones, RowDual: ones}
}

func TestEveryPartOfAPassIsPriced(t *testing.T) {
	p, s := manyColumns()
	accept(t, p, s)
	for _, j := range []int{p.Cols() - 1, p.Cols() / 2, 1} { // the first violation is the one reported
		p.Cost[j] = p.Cost[0] - 1e-5
		_, serial := verify.Check(p, s)
		_, parallel := verify.CheckParallel(p.AsWide(), s, 3)
		if serial == nil || parallel == nil || serial.Error() != parallel.Error() {
			t.Fatalf("column %d: %v, and in parallel %v", j, serial, parallel)
		}
		refuse(t, p, s, fmt.Sprintf("column %d: the reduced cost", j))
	}
}

func TestEveryPartOfAPassAddsToAContradiction(t *testing.T) {
	p, _ := manyColumns()
	p.ColUpper = slices.Repeat(vector{0.9 / float64(p.Cols())}, p.Cols())
	farkas := claimInfeasible(p.RowLower...)
	accept(t, p, farkas)
	p.ColUpper[p.Cols()-1] = 0.2
	refuse(t, p, farkas, "no contradiction")
}
