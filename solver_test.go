package parplex_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"testing"

	"github.com/parplex/parplex"
)

// options mostly leaves the choices to the solver, and now and then stops it early.
func (e *editor) options() *parplex.Options {
	switch e.IntN(12) {
	case 0:
		all := everyOption()
		return all[e.IntN(len(all))]
	case 1:
		return &parplex.Options{IterationLimit: new(e.Int64N(3))}
	case 2:
		return &parplex.Options{Method: parplex.MethodPrimal}
	case 3:
		return &parplex.Options{Pricing: parplex.PricingSteepest}
	default:
		return nil
	}
}

// followEdits compares a solver with cold solves, and counts the statuses that it met.
func followEdits(t *testing.T, seed uint64, steps int) map[parplex.Status]int {
	e := newEditor(seed, 1+int(seed%25))
	solver, met := parplex.NewSolver(e.model), map[parplex.Status]int{}
	for step := range steps {
		for range 1 + e.IntN(3) {
			e.edit()
		}
		fresh, what := e.afresh(), fmt.Sprintf("seed %d, step %d", seed, step)
		expectEqual(t, what+": nonzeros", e.model.Nonzeros(), fresh.Nonzeros())
		o := e.options()
		warm, cold := must(solver.Solve(t.Context(), o)), must(fresh.Solve(t.Context(), nil))
		if met[warm.Status()]++; warm.Status() == parplex.IterationLimit && o.IterationLimit != nil {
			continue
		}
		expectEqual(t, what, warm.Status(), cold.Status())
		if cold.Status() == parplex.Optimal {
			expectNear(t, what, warm.Objective(), cold.Objective())
		}
		if _, err := fresh.Check(&warm.Solution); err != nil {
			t.Errorf("%s: %v", what, err)
		}
	}
	return met
}

func TestRandomEditsGetTheColdAnswer(t *testing.T) {
	seeds := uint64(150)
	if testing.Short() {
		seeds = 10
	}
	met := map[parplex.Status]int{}
	for seed := uint64(0); seed < seeds && !t.Failed(); seed++ {
		for status, count := range followEdits(t, seed, 40) {
			met[status] += count
		}
	}
	t.Log(met)
	for _, status := range []parplex.Status{parplex.Optimal, parplex.Infeasible, parplex.Unbounded, parplex.IterationLimit} {
		if met[status] == 0 {
			t.Errorf("no solve ended as %s", status)
		}
	}
}

func TestSolversRunInParallel(t *testing.T) {
	shared := workshop()
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Go(func() { followEdits(t, 1000+seed, 15) })
		group.Go(func() {
			solver := parplex.NewSolver(shared)
			for range 3 {
				expectNear(t, "objective", must(solver.Solve(t.Context(), nil)).Objective(), 2200)
			}
		})
	}
	group.Wait()
}

func TestSolverPicksItsMethod(t *testing.T) {
	m := workshop()
	solver := parplex.NewSolver(m)
	first := must(solver.Solve(t.Context(), nil))
	expect := func(method parplex.Method, pivots int64, objective float64) {
		t.Helper()
		r := must(solver.Solve(t.Context(), nil))
		expectEqual(t, "method and pivots", []any{r.Stats().Method, r.Stats().Iterations}, []any{method, pivots})
		expectNear(t, "objective", r.Objective(), objective)
	}
	expect(parplex.MethodDual, 0, 2200)
	cut := must(m.AddRow("chairs", -inf, 20, []int{0}, []float64{1}))
	expect(parplex.MethodDual, 1, 2100)
	succeed(m.SetCost(1, 200))
	expect(parplex.MethodPrimal, 1, 4000)
	succeed(m.DeleteRows(cut))
	expect(parplex.MethodDual, 0, 4000)
	expectNear(t, "the first result", first.Objective(), 2200)

	r := must(solver.Solve(t.Context(), &parplex.Options{Start: first.Basis()}))
	expectEqual(t, "pivots from the given start", r.Stats().Iterations, int64(1))
}

func TestSolverFollowsEveryShape(t *testing.T) {
	for _, m := range inEveryShape(workshop()) {
		solver := parplex.NewSolver(m)
		must(solver.Solve(t.Context(), nil))
		succeed(m.SetRowBounds(0, -inf, 401))
		r := must(solver.Solve(t.Context(), nil))
		expectNear(t, "objective", r.Objective(), 2201)
		expectEqual(t, "pivots", r.Stats().Iterations, int64(0))
		succeed(m.DeleteColumns(0))
		expectNear(t, "objective", must(solver.Solve(t.Context(), nil)).Objective(), 1604)
	}
}

func TestStoppedSolverGoesOn(t *testing.T) {
	m := workshop()
	solver := parplex.NewSolver(m)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, want := range []struct{ chairs, objective float64 }{{30, 2200}, {8, 1800}} {
		must(m.AddRow("chairs", -inf, want.chairs, []int{0}, []float64{1}))
		expectEqual(t, "status", must(solver.Solve(ended, nil)).Status(), parplex.Interrupted)
		expectNear(t, "objective", must(solver.Solve(t.Context(), nil)).Objective(), want.objective)
		succeed(m.DeleteRows(2))
	}
}

func TestProgressCanStopTheSolve(t *testing.T) {
	r := must(workshop().Solve(t.Context(), &parplex.Options{NoPresolve: true, Progress: parplex.Progress.Stop}))
	expectEqual(t, "status", r.Status(), parplex.Interrupted)
}

func TestLoggerGetsValidRecords(t *testing.T) {
	var text bytes.Buffer
	logger := slog.New(slog.NewJSONHandler(&text, &slog.HandlerOptions{Level: slog.LevelDebug}))
	must(workshop().Solve(t.Context(), &parplex.Options{Logger: logger}))
	var messages []any
	var last map[string]any
	for line := range bytes.Lines(text.Bytes()) {
		last = nil
		succeed(json.Unmarshal(line, &last))
		messages = append(messages, last["msg"])
	}
	expectEqual(t, "messages", slices.Compact(messages), []any{"solve started", "solve progress", "solve ended"})
	expectEqual(t, "status", last["status"], "optimal")
	expectNear(t, "objective", last["objective"].(float64), 2200)
	expectEqual(t, "encoding errors", bytes.Contains(text.Bytes(), []byte("!ERROR")), false)
}
