package parplex_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/parplex/parplex"
)

func expectNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// verdict solves the model, and expects the status with a proof that holds.
func verdict(t *testing.T, m *parplex.Model, o *parplex.Options, want parplex.Status) *parplex.Result {
	t.Helper()
	r := must(m.Solve(t.Context(), o))
	expectEqual(t, "status", r.Status(), want)
	if _, err := m.Check(&r.Solution); err != nil {
		t.Error(err)
	}
	return r
}

// everyOption returns each method under each of its pricing rules, with presolve on and off.
func everyOption() (all []*parplex.Options) {
	for _, method := range parplex.Methods() {
		for _, pricing := range parplex.Pricings() {
			if o := (&parplex.Options{Method: method, Pricing: pricing}); o.Validate() == nil {
				all = append(all, o, &parplex.Options{Method: method, Pricing: pricing, NoPresolve: true})
			}
		}
	}
	return all
}

func TestEveryOptionGivesTheWholeAnswer(t *testing.T) {
	m := workshop()
	stools := must(m.AddColumn("stools", 10, 0, inf, []int{0, 1}, []float64{4, 2}))
	varnish := must(m.AddRow("varnish", -inf, 100, []int{0, 1}, []float64{1, 1}))
	succeed(m.SetOffset(-200))
	for _, m := range inEveryShape(m) {
		for _, o := range everyOption() {
			r := verdict(t, m, o, parplex.Optimal)
			expectNear(t, "objective", r.Objective(), 2000)
			expectNear(t, "value", r.Value(1), 14)
			expectNear(t, "activity", r.Activity(varnish), 38)
			expectNear(t, "dual", r.Dual(1), 4)
			expectNear(t, "reduced cost", r.ReducedCost(stools), -2)
			expectNear(t, "residuals", r.Residuals().PrimalInfeasibility+r.Residuals().DualInfeasibility, 0)
			b := r.Basis()
			expectEqual(t, "basis", []parplex.BasisStatus{b.Column(0), b.Column(stools), b.Row(0), b.Row(varnish)},
				[]parplex.BasisStatus{parplex.Basic, parplex.AtLower, parplex.AtUpper, parplex.Basic})
			expectEqual(t, "no rays", math.IsNaN(r.DualRay(0)) && math.IsNaN(r.PrimalRay(0)), true)
			expectEqual(t, "support", slices.Sorted(maps.Keys(maps.Collect(r.NonzeroValues()))), []int{0, 1})
			if o.Method != parplex.MethodAuto {
				expectEqual(t, "method", r.Stats().Method, o.Method)
			}
		}
	}
}

func TestModelsWithoutRowsOrColumns(t *testing.T) {
	var m parplex.Model
	succeed(m.SetOffset(7))
	for _, m := range inEveryShape(&m) {
		expectNear(t, "objective", verdict(t, m, nil, parplex.Optimal).Objective(), 7)
	}
	must(m.AddRow("", 1, 2, nil, nil))
	for _, m := range inEveryShape(&m) {
		verdict(t, m, nil, parplex.Infeasible)
	}

	var n parplex.Model
	must(n.AddColumn("", -1, 0, 3, nil, nil))
	for _, n := range inEveryShape(&n) {
		expectNear(t, "objective", verdict(t, n, nil, parplex.Optimal).Objective(), -3)
	}
}

func TestAccessorsNameABadRow(t *testing.T) {
	m := workshop()
	r := verdict(t, m, nil, parplex.Optimal)
	for k, access := range []func(){func() { m.RowBounds(2) }, func() { m.RowName(2) }, func() { r.Dual(2) }, func() { r.Basis().Row(2) }} {
		func() {
			defer func() {
				if text, _ := recover().(string); !strings.Contains(text, "there is no row 2") {
					t.Errorf("accessor %d panics with %q", k, text)
				}
			}()
			access()
		}()
	}
}

func TestUnboundedModelHasAPointAndARay(t *testing.T) {
	m := workshop()
	gift := must(m.AddColumn("gift", 1, 0, inf, []int{0}, []float64{-1}))
	for _, m := range inEveryShape(m) {
		for _, o := range everyOption() {
			if r := verdict(t, m, o, parplex.Unbounded); !(r.PrimalRay(gift) > 0) || math.IsNaN(r.Value(gift)) {
				t.Errorf("%+v: the ray has %v and the point %v", o, r.PrimalRay(gift), r.Value(gift))
			}
		}
	}
}

func TestCrossedBoundsAreInfeasibleWithAReason(t *testing.T) {
	m := workshop()
	succeed(m.SetColumnBounds(0, 2, 1))
	r := verdict(t, m, nil, parplex.Infeasible)
	if r.Reason() != "column chairs: the lower bound 2 exceeds the upper bound 1" || !math.IsNaN(r.Objective()) || !math.IsNaN(r.Residuals().PrimalInfeasibility) {
		t.Errorf("reason %q, objective %v, residuals %v", r.Reason(), r.Objective(), r.Residuals())
	}
}

func TestIntegerColumnsAreRelaxedWithAWarning(t *testing.T) {
	const text = "Maximize\n x + y + z\nSubject To\n 2 x + 2 y + 4 z <= 3\nGeneral\n x y\nEnd\n"
	m := must(parplex.Read(t.Context(), strings.NewReader(text), nil))
	expectEqual(t, "marks", []bool{m.IsInteger(0), m.IsInteger(1), m.IsInteger(2)}, []bool{true, true, false})
	r := verdict(t, m, nil, parplex.Optimal)
	expectNear(t, "objective", r.Objective(), 1.5)
	if w := append(m.Warnings(), r.Warnings()...); len(w) != 1 || !strings.HasPrefix(w[0], "2 integer columns") {
		t.Errorf("warnings: %q", w)
	}
}

func TestStopsAreStatusesAndProveNothing(t *testing.T) {
	m := workshop()
	expired, cancelExpired := context.WithTimeout(t.Context(), 0)
	defer cancelExpired()
	running, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, r := range map[parplex.Status]*parplex.Result{
		parplex.TimeLimit:      must(m.Solve(expired, nil)),
		parplex.Interrupted:    must(m.Solve(running, &parplex.Options{Progress: func(parplex.Progress) { cancel() }})),
		parplex.IterationLimit: must(m.Solve(t.Context(), &parplex.Options{NoPresolve: true, IterationLimit: new(int64(0))})),
	} {
		expectEqual(t, "status", r.Status(), want)
		if _, err := m.Check(&r.Solution); !errors.Is(err, parplex.ErrNotProven) {
			t.Errorf("Check of %s gives %v", want, err)
		}
	}
}

func TestBadOptionsAreErrors(t *testing.T) {
	larger := workshop()
	must(larger.AddRow("", 0, 1, nil, nil))
	for want, o := range map[string]parplex.Options{
		`method "barrier"`:              {Method: "barrier"},
		`pricing "best"`:                {Pricing: "best"},
		"dual has no greatest":          {Method: parplex.MethodDual, Pricing: parplex.PricingGreatest},
		"async has no steepest":         {Method: parplex.MethodAsync, Pricing: parplex.PricingSteepest},
		"threads":                       {Threads: -1},
		"iteration limit":               {IterationLimit: new(int64(-1))},
		"has 3 rows":                    {Start: must(larger.Solve(t.Context(), nil)).Basis()},
		"neither a solution nor a file": {Start: new(parplex.Basis)},
	} {
		if _, err := workshop().Solve(t.Context(), &o); !errors.Is(err, parplex.ErrInvalidOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an invalid option with %q", err, want)
		}
	}
}

func TestNilOptionsAreValidAndAnEmptySolutionIsRefused(t *testing.T) {
	succeed((*parplex.Options)(nil).Validate())
	for _, s := range []*parplex.Solution{nil, {}} {
		_, err := workshop().Check(s)
		_, exactErr := workshop().CheckExact(t.Context(), s)
		if !errors.Is(err, parplex.ErrNotProven) || !errors.Is(exactErr, parplex.ErrNotProven) || s.WriteFile(filepath.Join(t.TempDir(), "s")) == nil {
			t.Errorf("%v: %v, %v", s, err, exactErr)
		}
	}
}

func TestStartBasisServesAGrownModel(t *testing.T) {
	m := workshop()
	first := verdict(t, m, nil, parplex.Optimal)
	must(m.AddRow("slack", -inf, 100, []int{0}, []float64{1}))
	must(m.AddColumn("loss", -1, 0, inf, []int{0}, []float64{1}))
	must(m.AddColumn("capped", 1, -inf, 0, nil, nil))
	must(m.AddColumn("idle", 0, -inf, inf, nil, nil))
	again := verdict(t, m, &parplex.Options{Start: first.Basis()}, parplex.Optimal)
	expectEqual(t, "iterations", again.Stats().Iterations, int64(0))
	if _, err := m.Check(&first.Solution); !errors.Is(err, parplex.ErrNotProven) {
		t.Errorf("Check of the smaller model's solution gives %v", err)
	}
}

func TestResultOutlivesEdits(t *testing.T) {
	m := workshop()
	r := verdict(t, m, nil, parplex.Optimal)
	before := solutionText(t, &r.Solution)
	succeed(errors.Join(m.SetCost(0, 1), m.SetRowBounds(0, 7, 7), m.SetColumnBounds(1, 0, 0), m.SetOffset(3)))
	m.SetSense(parplex.Minimize)
	must(m.AddRow("extra", 0, 9, []int{0}, []float64{1}))
	must(m.AddColumn("more", 1, 0, 1, []int{2}, []float64{1}))
	expectNear(t, "new objective", verdict(t, m, nil, parplex.Optimal).Objective(), 4.4)
	expectEqual(t, "old solution", solutionText(t, &r.Solution), before)
}

func TestConcurrentReadersOfOneModel(t *testing.T) {
	m := workshop() // its entries came by rows, so the first reader merges them
	var readers sync.WaitGroup
	for range 8 {
		readers.Go(func() { expectNear(t, "objective", verdict(t, m, nil, parplex.Optimal).Objective(), 2200) })
		readers.Go(func() {
			j, _ := m.ColumnIndex("tables")
			expectEqual(t, "entry", contentsOf(t, m).Matrix[[2]int{0, j}], 20.0)
		})
	}
	readers.Wait()
}
