package sifting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/wide"
)

const testRows, testCols, testRanks = 60, 6000, 3

func partitioning() *wide.Shard {
	random, b := rand.New(rand.NewPCG(3, 4)), wide.NewBuilder(testRows)
	for range testCols {
		var rows []int32
		for _, i := range random.Perm(testRows)[:3+random.IntN(5)] {
			rows = append(rows, int32(i))
		}
		b.Add(float64(len(rows)*100+random.IntN(200)), 0, math.Inf(1), rows, nil)
	}
	return b.Finish().Shard()
}

// onRanks runs a body on each rank's part of a partitioning problem.
func onRanks(t *testing.T, all, distinct *wide.Shard, body func(comm.Comm, *Problem, *Options) error) {
	t.Helper()
	ones, alls, distincts := slices.Repeat([]float64{1}, testRows), all.Split(testRanks), distinct.Split(testRanks)
	err := comm.Run(t.Context(), testRanks, func(c comm.Comm) error {
		p := &Problem{RowLower: ones, RowUpper: ones, All: alls[c.Rank()], Distinct: distincts[c.Rank()]}
		return body(c, p, &Options{Control: simplex.NewControl(t.Context()), Tolerance: 1e-9})
	})
	if err != nil {
		t.Fatal(err)
	}
}

func solve(t *testing.T, all, distinct *wide.Shard, noEstimate bool) (solution *Solution, pivots int64) {
	onRanks(t, all, distinct, func(c comm.Comm, p *Problem, o *Options) error {
		o.NoEstimate = noEstimate
		s, err := Solve(c, p, o)
		if c.Rank() == 0 {
			solution, pivots = s, o.Control.Iterations
		}
		return err
	})
	return solution, pivots
}

func requireOptimal(t *testing.T, all *wide.Shard, s *Solution) {
	t.Helper()
	if s.Status != lp.Optimal {
		t.Fatalf("the status is %v", s.Status)
	}
	for pick := range all.Below(s.RowDual, -1e-8) {
		t.Fatalf("column %d has the reduced cost %v", pick.Index(), pick.Score)
	}
}

func TestEstimateSavesPivots(t *testing.T) {
	all := partitioning()
	plain, plainPivots := solve(t, all, all, true)
	estimated, pivots := solve(t, all, all, false)
	requireOptimal(t, all, plain)
	requireOptimal(t, all, estimated)
	if pivots >= plainPivots {
		t.Errorf("%d pivots follow an estimate, and %d none", pivots, plainPivots)
	}
}

func TestColumnsSetAsideInErrorAreFound(t *testing.T) {
	all := partitioning()
	solution, _ := solve(t, all, all.Core(make([]float64, testRows), 400), false)
	requireOptimal(t, all, solution)
}

func TestNarrowedPassesSkipColumnsButNotTheLast(t *testing.T) {
	all := partitioning()
	onRanks(t, all, all, func(c comm.Comm, p *Problem, o *Options) error {
		pool, err := NewPool(c, p, o.Control)
		if err != nil {
			return err
		}
		return pool.Lead(0, func() error {
			s := Sifter{Subproblem: NewSubproblem(p.RowLower, p.RowUpper, pool.Home, o), Ask: pool.Ask, Centre: make([]float64, testRows), Batch: 100}
			_, narrowErr := pool.Ask(Query{Rule: narrow, Count: 300, Duals: s.Centre})
			core, askErr := pool.Ask(s.lowestQuery(s.Centre, testCols))
			if len(core) < 100 || len(core) > testCols/coreShare {
				t.Errorf("a core of at least 300 has %d columns", len(core))
			}
			solution, err := s.Sift()
			requireOptimal(t, all, solution)
			return errors.Join(narrowErr, askErr, err)
		})
	})
}

func TestAnAnswerThatIsDroppedProvesNothing(t *testing.T) {
	all := partitioning()
	onRanks(t, all, all, func(c comm.Comm, p *Problem, o *Options) error {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		o.Control.Context = ctx
		pool, err := NewPool(c, p, o.Control)
		if err != nil {
			return err
		}
		return pool.Lead(0, func() error {
			s := Sifter{Subproblem: NewSubproblem(p.RowLower, p.RowUpper, pool.Home, o), Centre: make([]float64, testRows), Batch: 100}
			s.Ask = func(q Query) ([]Member, error) {
				stop()
				members, err := pool.Ask(q)
				if len(members) > 0 {
					t.Errorf("%d columns are unpacked after the stop", len(members))
				}
				return members, err
			}
			solution, err := s.Sift()
			if solution.Status != lp.Interrupted || solution.Farkas != nil {
				t.Errorf("the status is %v", solution.Status)
			}
			return err
		})
	})
}

func TestSolutionsTravelWholeOrNotAtAll(t *testing.T) {
	column := wide.Column{Cost: 2, Lower: math.Inf(-1), Upper: 4, Rows: []int32{1, 0}, Values: []float64{-3, 1}}
	sent := &Solution{
		Status: lp.Unbounded, Trouble: "none", Objective: 7, RowDual: []float64{1, 2}, RowBasis: []lp.BasisStatus{lp.Basic, lp.AtUpper},
		Support: []Member{{Column: column, Index: 5, Status: lp.Basic, Value: 1, Reduced: 2, Ray: -1}},
	}
	var w parcel
	sent.write(&w)
	for size := range len(w.Bytes) + 1 {
		got, err := readSolution(w.Bytes[:size], 2)
		if same := err == nil && reflect.DeepEqual(got, sent); same != (size == len(w.Bytes)) {
			t.Errorf("%d of %d bytes give %+v and %v", size, len(w.Bytes), got, err)
		}
	}
}

func TestActivityLosesNothingToCancellation(t *testing.T) {
	a, c := make(Activity, 2), &wide.Column{Cost: 0.7, Rows: []int32{0}, Values: []float64{0.3}}
	for _, x := range []float64{1, 1e12, -1e12} {
		a.AddColumn(c, x)
	}
	if math.Abs(a.Row(0)-0.3) > 1e-16 || math.Abs(a.Objective()-0.7) > 1e-16 {
		t.Errorf("the activity is %v and the objective %v", a.Row(0), a.Objective())
	}
}
