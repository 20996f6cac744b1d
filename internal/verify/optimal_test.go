package verify_test

import (
	"errors"
	"math"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/verify"
)

// blend is min x + 3y with x + y ≥ 3, x - y ≤ 5 and x ≤ 1, and its optimum.
func blend() (*lp.Problem, *lp.Solution) {
	p := minimize(vector{1, 3}, []bounds{{0, 1}, nonnegative}, row{vector{1, 1}, 3, inf}, row{vector{1, -1}, -inf, 5})
	s := claimOptimal(p, vector{1, 2}, vector{3, 0})
	s.Basis = &lp.Basis{Col: []lp.BasisStatus{lp.AtUpper, lp.Basic}, Row: []lp.BasisStatus{lp.AtLower, lp.Basic}}
	return p, s
}

func TestNothingStatedIsTrusted(t *testing.T) {
	p, s := blend()
	accept(t, p, s)
	refuse(t, p, nil, "no solution")
	for want, tamper := range map[string]func(*lp.Solution){
		"gives the value of 1":                   func(s *lp.Solution) { s.ColValue = s.ColValue[:1] },
		"gives the activity of 0":                func(s *lp.Solution) { s.RowValue = nil },
		"gives the dual of 3":                    func(s *lp.Solution) { s.RowDual = append(s.RowDual, 0) },
		"gives the reduced cost of 0":            func(s *lp.Solution) { s.ColDual = nil },
		"column 1: the value is NaN":             func(s *lp.Solution) { s.ColValue[1] = math.NaN() },
		"row 1: the dual is +Inf":                func(s *lp.Solution) { s.RowDual[1] = inf },
		"objective is stated as NaN":             func(s *lp.Solution) { s.Objective = math.NaN() },
		"objective is stated as 7.000001":        func(s *lp.Solution) { s.Objective += 1e-6 },
		"row 1: the activity is stated":          func(s *lp.Solution) { s.RowValue[1] += 1e-6 },
		"column 0: the reduced cost is stated":   func(s *lp.Solution) { s.ColDual[0] += 1e-6 },
		"the basis has 1 rows":                   func(s *lp.Solution) { s.Basis.Row = s.Basis.Row[:1] },
		"3 basic variables for 2 rows":           func(s *lp.Solution) { s.Basis.Col[0] = lp.Basic },
		"column 0: is nonbasic at its lower":     func(s *lp.Solution) { s.Basis.Col[0] = lp.AtLower },
		"row 0: is nonbasic at its upper bound":  func(s *lp.Solution) { s.Basis.Row[0] = lp.AtUpper },
		"column 0: is nonbasic and free":         func(s *lp.Solution) { s.Basis.Col[0] = lp.AtZero },
		"column 0: has the unknown basis status": func(s *lp.Solution) { s.Basis.Col[0] = 9 },
		"column 0: is basic, but":                func(s *lp.Solution) { s.Basis.Col[0], s.Basis.Row[1] = lp.Basic, lp.AtUpper },
		"Farkas multiplier of 0":                 func(s *lp.Solution) { s.Status = lp.Infeasible },
		"ray entry of 0":                         func(s *lp.Solution) { s.Status = lp.Unbounded },
	} {
		p, s := blend()
		tamper(s)
		refuse(t, p, s, want)
	}
}

func TestEachConditionOfOptimality(t *testing.T) {
	p, _ := blend()
	refuse(t, p, claimOptimal(p, vector{1.5, 1.5}, vector{3, 0}), "column 0: the value 1.5 is above its upper bound 1 by 0.5")
	refuse(t, p, claimOptimal(p, vector{1, 2 - 2e-7}, vector{3, 0}), "row 0: the activity 2.9999998 is below its lower bound")
	refuse(t, p, claimOptimal(p, vector{0, 3}, vector{3, 0}), "column 0: the reduced cost -2")
	refuse(t, p, claimOptimal(p, vector{1, 3}, vector{3, 0}), "row 0: the dual 3")
	refuse(t, p, claimOptimal(p, vector{1, 2}, vector{3.5, 0.5}), "row 1: the dual 0.5")
	accept(t, p, claimOptimal(p, vector{1 + 1e-9, 2 - 2e-9}, vector{3 + 1e-9, 1e-10}))
	p.Maximize = true
	refuse(t, p, claimOptimal(p, vector{1, 2}, vector{3, 0}), "at its lower bound")
}

func TestScaleHidesNoWrongAnswer(t *testing.T) {
	cols := []bounds{nonnegative, nonnegative}

	tinyCosts := minimize(vector{1e-12, 2e-12}, cols, row{vector{1, 1}, 1, inf})
	accept(t, tinyCosts, claimOptimal(tinyCosts, vector{1, 0}, vector{1e-12}))
	refuse(t, tinyCosts, claimOptimal(tinyCosts, vector{0, 1}, vector{2e-12}), "column 0")

	tinyRow := minimize(vector{1, 2}, cols, row{vector{1e-12, 1e-12}, 1e-12, inf})
	accept(t, tinyRow, claimOptimal(tinyRow, vector{1, 0}, vector{1e12}))
	refuse(t, tinyRow, claimOptimal(tinyRow, vector{0, 0}, vector{0}), "row 0")

	tinyBounds := minimize(vector{1, 2}, cols, row{vector{1, 1}, 1e-12, inf})
	accept(t, tinyBounds, claimOptimal(tinyBounds, vector{1e-12, 0}, vector{1}))
	refuse(t, tinyBounds, claimOptimal(tinyBounds, vector{0, 0}, vector{0}), "row 0")

	hugeRow := minimize(vector{-1, -1}, cols, row{vector{1e12, 1e12}, 1e12, inf})
	refuse(t, hugeRow, claimOptimal(hugeRow, vector{1, 0}, vector{-1e-12}), "row 0")

	tinyColumn := minimize(vector{1e-12, 2}, cols, row{vector{1e-12, 1}, 1, inf})
	accept(t, tinyColumn, claimOptimal(tinyColumn, vector{1e12, 0}, vector{1}))
	refuse(t, tinyColumn, claimOptimal(tinyColumn, vector{0, 1}, vector{2}), "column 0")
}

func TestSmallViolationsMustNotMoveTheObjective(t *testing.T) {
	wideBox := minimize(vector{1, -1e-10}, []bounds{nonnegative, {0, 1e9}}, row{vector{1, 1}, -1, inf})
	refuse(t, wideBox, claimOptimal(wideBox, vector{0, 0}, vector{0}), "column 1: adds 0.1 to a duality gap")
	wideBox.Offset = 1e12
	refuse(t, wideBox, claimOptimal(wideBox, vector{0, 0}, vector{0}), "duality gap")

	farOut := minimize(vector{1, -1}, []bounds{{0, 1e10}, {0, 1e10}}, row{vector{1, -1}, 1, inf})
	s := claimOptimal(farOut, vector{1e10, 1e10 - 1}, vector{1})
	accept(t, farOut, s)
	s.Objective += 1e-6
	refuse(t, farOut, s, "the objective is stated")
	refuse(t, farOut, claimOptimal(farOut, vector{1e10, 1e10 - 1 - 1e-5}, vector{1}), "duality gap")

	dear := minimize(vector{1e6}, []bounds{nonnegative})
	refuse(t, dear, claimOptimal(dear, vector{-5e-8}, nil), "duality gap")
}

func TestRoundingIsAllowedWithinReason(t *testing.T) {
	large := minimize(vector{1, 0}, []bounds{free, {1e14, 1e14}}, row{vector{0.3, -0.7}, 0, 0})
	accept(t, large, claimOptimal(large, vector{0.7e14 / 0.3, 1e14}, vector{1 / 0.3}))

	distantBound := minimize(vector{1}, []bounds{{-1e15, 1e15}}, row{vector{49}, 1, inf})
	accept(t, distantBound, claimOptimal(distantBound, vector{1.0 / 49}, vector{1.0 / 49}))

	contradictory := minimize(vector{0, 0}, []bounds{free, free}, row{vector{1, -1}, 1, inf}, row{vector{1, -1}, -inf, 0})
	refuse(t, contradictory, claimOptimal(contradictory, vector{1e16, 1e16}, vector{0, 0}), "row 0")

	contradictory.ColUpper = vector{1e16, 1e16}
	refuse(t, contradictory, claimOptimal(contradictory, vector{1e16, 1e16}, vector{0, 0}), "row 0")

	hugeCosts := minimize(vector{1e10, 0}, []bounds{nonnegative, nonnegative}, row{vector{0, 1}, 0, inf})
	accept(t, hugeCosts, claimOptimal(hugeCosts, vector{0, 0}, vector{1e-6}))
	refuse(t, hugeCosts, claimOptimal(hugeCosts, vector{0, 0}, vector{1}), "column 1")

	overflowing := minimize(vector{0, 0}, []bounds{free, free}, row{vector{10, -10}, 1, inf})
	s := claimOptimal(overflowing, vector{1e308, 1e308}, vector{0})
	s.RowValue[0] = 1
	refuse(t, overflowing, s, "row 0")
}

func TestLimitIsMeasuredButNotProven(t *testing.T) {
	p, _ := blend()
	s := claimOptimal(p, vector{0, 2.5}, vector{3, 0})
	s.Status = lp.IterationLimit
	report, err := verify.Check(p, s)
	if want := (verify.Report{PrimalInfeasibility: 0.5, DualInfeasibility: 3}); err == nil || report != want {
		t.Errorf("%+v, %v; want %+v and an error", report, err, want)
	}
	refuse(t, p, &lp.Solution{Status: lp.TimeLimit}, "time_limit is no verdict")
}

func TestViolationTakesTheModelsNames(t *testing.T) {
	p, _ := blend()
	m := &lp.Model{Problem: *p}
	m.RowNames.Append([]byte("demand"))
	_, err := verify.Check(p, claimOptimal(p, vector{1, 1}, vector{3, 0}))
	const want = "row demand: the activity 2 is below its lower bound 3 by 1 (tolerance 1e-07)"
	if v := (*verify.Violation)(nil); !errors.As(err, &v) || v.Named(m) != want {
		t.Errorf("error %v, want %q when named", err, want)
	}
}

func TestAllocationsDoNotGrowWithTheProblem(t *testing.T) {
	allocations := func(size int) float64 {
		c := lptest.Generate(lptest.Mixed, size, 1)
		return testing.AllocsPerRun(3, func() { _, _ = verify.Check(c.Problem, c.Answer) })
	}
	if small, large := allocations(20), allocations(300); large > small {
		t.Errorf("%g allocations, against %g for a small problem", large, small)
	}
}
