package pipeline

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/verify"
)

// hiddenStages returns an extensive form with its rows and columns shuffled.
func hiddenStages(kind lptest.StagesKind, scenarios, size int, seed uint64) *lp.Problem {
	p, _ := lptest.GenerateStages(kind, scenarios, size, seed)
	return lptest.Case{Problem: p.General(), Answer: &lp.Solution{}}.Permute(seed).Problem
}

func TestFoundBlocksGiveTheAnswerInTheUsersOrder(t *testing.T) {
	for _, kind := range lptest.StagesKinds() {
		for seed := range uint64(3) {
			p, what := hiddenStages(kind, 40, 7, seed), fmt.Sprint(kind, seed)
			got := solveWith(t, p, Options{Method: Scenarios, Threads: 2})
			if requireUnaided(t, what, got, solveWith(t, p, Options{Method: Dual})); got.Threads != 2 {
				t.Errorf("%s: the problem ran as one block", what)
			}
			if _, err := verify.Check(p, &got.Solution); err != nil {
				t.Errorf("%s: %v", what, err)
			}
			if got.Status != lp.Optimal {
				continue
			}
			if again := solveWith(t, p, Options{Method: Scenarios, Start: got.Basis}); again.Iterations > 0 {
				t.Errorf("%s: %d pivots from the optimal basis", what, again.Iterations)
			}
		}
	}
}

func TestSnapshotsOfFoundBlocksAreInTheUsersOrder(t *testing.T) {
	p := hiddenStages(lptest.CompleteRecourse, 40, 7, 1)
	optimal := solveWith(t, p, Options{Method: Dual}).Basis
	j := &job{problem: p}
	split, err := findBlocks(p).Split(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	var got *Snapshot
	j.control, j.options.Progress = simplex.NewControl(t.Context()), func(now Progress) { got = now.Snapshot() }
	inner := j.onSplit(split)
	inner.options.Progress(Progress{Snapshot: inner.snapshotOf(func() *lp.Basis { return split.Basis(optimal) })})
	if !reflect.DeepEqual(got.Basis, optimal) {
		t.Error("the snapshot is not the basis of the problem as given")
	}
}

func TestAStopWhileSplittingKeepsTheStart(t *testing.T) {
	p := hiddenStages(lptest.CompleteRecourse, 40, 7, 1)
	start := solveWith(t, p, Options{Method: Dual}).Basis
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := Solve(ctx, p, Options{Method: Scenarios, Start: start, Progress: func(now Progress) {
		if now.Stage == "split into blocks" {
			cancel()
		}
	}})
	if err != nil || got.Status != lp.Interrupted || !reflect.DeepEqual(got.Basis, start) {
		t.Errorf("%v with the error %v, or the basis is lost", got.Status, err)
	}
}

func TestAutoTakesScenariosForLargeBlockedModels(t *testing.T) {
	if method, reason := Choose(hiddenStages(lptest.IncompleteRecourse, 1500, 12, 1)); method != Scenarios || !strings.Contains(reason, "1500 blocks") {
		t.Errorf("auto takes %s, since %s", method, reason)
	}
	for _, p := range []*lp.Problem{hiddenStages(lptest.IncompleteRecourse, 40, 12, 1), lptest.Sparse(6000, 12000, 3, 1)} {
		if method, reason := Choose(p); method == Scenarios {
			t.Errorf("auto takes scenarios, since %s", reason)
		}
	}
}

func TestResultSaysThatTheAdvancedStartGaveUp(t *testing.T) {
	// The feasible points lie so far out that the start finds none.
	inf := math.Inf(1)
	b := lp.NewStagesBuilder(&lp.Problem{A: lptest.Matrix(1), Cost: []float64{1}, ColLower: []float64{0}, ColUpper: []float64{inf}})
	b.AddTemplate(&lp.Recourse{T: lptest.Matrix(1, []float64{1}), Problem: lp.Problem{
		A: lptest.Matrix(1, []float64{1}), Cost: []float64{0}, ColLower: []float64{0}, ColUpper: []float64{1},
		RowLower: []float64{-inf}, RowUpper: []float64{inf},
	}})
	b.AddScenario(0, 0.5, nil)
	b.AddScenario(0, 0.5, []lp.Change{{Part: lp.PartRowLower, Value: 1e14}})
	p := &lp.Problem{}
	p.SetStages(b.Finish())
	got := solveWith(t, p, Options{})
	said := slices.ContainsFunc(got.Warnings, func(w Warning) bool { return strings.Contains(w(&lp.Model{}), "advanced start gave up") })
	if got.Status != lp.Optimal || got.Objective != 1e14-1 || !said {
		t.Errorf("%v at %v, with %d warnings", got.Status, got.Objective, len(got.Warnings))
	}
}
