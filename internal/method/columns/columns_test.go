package columns

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// rule is a pricing rule, with the number of picks that an election keeps.
type rule struct {
	pricing step.Pricing
	picks   int
}

var (
	steepest = rule{step.SteepestEdge, 1}
	rules    = []rule{steepest, {step.Devex, 1}, {step.Dantzig, 1}, {step.SteepestEdge, trialCount}}
)

// partitioning returns a set partitioning problem full of ties. Its first
// columns are dear singletons, and each of the others comes so many times.
func partitioning(rows, distinct, copies int) *lp.Problem {
	random, ones := rand.New(rand.NewPCG(3, 4)), slices.Repeat([]float64{1}, rows)
	p := &lp.Problem{A: sparse.NewMatrix(rows, 0, 0), RowLower: ones, RowUpper: ones}
	add := func(cost int, members []int) {
		for _, i := range members {
			p.A.Push(int32(i), 1)
		}
		p.A.EndColumn()
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, float64(cost)), append(p.ColLower, 0), append(p.ColUpper, math.Inf(1))
	}
	for i := range rows {
		add(20, []int{i})
	}
	for range distinct {
		members := random.Perm(rows)[:2+random.IntN(5)]
		for range copies {
			add(len(members)+random.IntN(6), members)
		}
	}
	return p
}

func shardOf(p *lp.Problem) *wide.Shard {
	b := wide.NewBuilder(p.Rows())
	for j, cost := range p.Cost {
		rows, values := p.A.Column(j)
		b.Add(cost, p.ColLower[j], p.ColUpper[j], rows, values)
	}
	return b.Finish().Shard()
}

func options(ctx context.Context) sifting.Options {
	return sifting.Options{Control: step.NewControl(ctx), Tolerance: 1e-9}
}

// run solves p, and checks that all ranks end with the same solution.
func run(t *testing.T, p *lp.Problem, r rule, ranks int, o sifting.Options) *sifting.Solution {
	t.Helper()
	o.Pricing = r.pricing
	whole := shardOf(p)
	all, distinct, solutions := whole.Split(ranks), whole.Distinct(t.Context(), 1, func(count int) int { return count }).Split(ranks), make([]*sifting.Solution, ranks)
	err := comm.Run(t.Context(), ranks, func(c comm.Comm) (err error) {
		own := &sifting.Problem{RowLower: p.RowLower, RowUpper: p.RowUpper, All: all[c.Rank()], Distinct: distinct[c.Rank()]}
		solutions[c.Rank()], err = solve(c, own, &o, r.picks)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for rank, s := range solutions {
		if !reflect.DeepEqual(s, solutions[0]) {
			t.Fatalf("ranks 0 and %d have different solutions", rank)
		}
	}
	return solutions[0]
}

func TestPlantedAnswersAtAnyRanks(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(40) {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				c, r := lptest.Generate(kind, 25, seed), rules[seed%4]
				p, want := c.Problem.Minimization(), c.Answer.Objective
				if c.Problem.Maximize {
					want = -want
				}
				s := run(t, p, r, 1, options(t.Context()))
				if got := s.Objective + p.Offset; s.Status != c.Answer.Status || s.Status == lp.Optimal && math.Abs(got-want) > 1e-7*(1+math.Abs(want)) {
					t.Errorf("%v at %v, want %v at %v", s.Status, got, c.Answer.Status, want)
				}
				if !reflect.DeepEqual(s, run(t, p, r, 3, options(t.Context()))) {
					t.Error("three ranks give another solution than one")
				}
			})
		}
	}
}

func TestSamePivotsAtAnyRanks(t *testing.T) {
	p := partitioning(40, 1500, 2)
	for _, r := range rules {
		for _, limit := range []int64{1, 17, 60, math.MaxInt64} {
			var first *sifting.Solution
			var pivots int64
			for _, ranks := range []int{1, 2, 5} {
				o := options(t.Context())
				o.Control.IterationLimit = limit
				s := run(t, p, r, ranks, o)
				if ranks == 1 {
					first, pivots = s, o.Control.Iterations
				}
				if !reflect.DeepEqual(s, first) || o.Control.Iterations != pivots {
					t.Errorf("rule %v, limit %d: %d ranks end elsewhere than one", r, limit, ranks)
				}
			}
			if (first.Status == lp.IterationLimit) != (pivots == limit) || (first.Status == lp.Optimal) != (limit == math.MaxInt64) {
				t.Errorf("rule %v, limit %d: %v after %d pivots", r, limit, first.Status, pivots)
			}
		}
	}
}

func TestStartsFromABasis(t *testing.T) {
	p := partitioning(40, 600, 1)
	for j := range p.ColUpper[40:] {
		p.ColUpper[40+j] = 0.1
	}
	best := run(t, p, steepest, 2, options(t.Context()))
	if !slices.ContainsFunc(best.Support, func(m sifting.Member) bool { return m.Status == lp.AtUpper }) {
		t.Fatal("no column is at its upper bound")
	}
	singular := *best
	singular.Support = slices.Clone(best.Support)
	for k := range singular.Support {
		singular.Support[k].Status = lp.Basic
	}
	for _, start := range []*sifting.Solution{best, &singular} {
		o := options(t.Context())
		o.Start = start
		s := run(t, p, steepest, 3, o)
		if s.Status != lp.Optimal || math.Abs(s.Objective-best.Objective) > 1e-9*best.Objective || (o.Control.Iterations == 0) != (start == best) {
			t.Errorf("%v at %v after %d pivots, want %v", s.Status, s.Objective, o.Control.Iterations, best.Objective)
		}
	}
}

func TestAllRanksStopWithABasis(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	o := options(ctx)
	o.Control.Report = func(progress step.Progress) {
		if progress.DualInfeasibility > 0 {
			stop()
		}
	}
	if s := run(t, partitioning(40, 600, 1), steepest, 3, o); s.Status != lp.Interrupted || len(s.RowBasis) != 40 {
		t.Errorf("%v with %d rows in the basis", s.Status, len(s.RowBasis))
	}
}

// withEngines gives each rank its engine for p.
func withEngines(t *testing.T, p *lp.Problem, ranks int, body func(*engine) error) error {
	t.Helper()
	shards, o := shardOf(p).Split(ranks), options(t.Context())
	return comm.Run(t.Context(), ranks, func(c comm.Comm) (err error) {
		defer comm.Catch(&err)
		e, err := newEngine(c, &sifting.Problem{RowLower: p.RowLower, RowUpper: p.RowUpper}, shards[c.Rank()], &o, 1)
		if err != nil {
			return err
		}
		return body(e)
	})
}

func TestDifferentBasesAreAnError(t *testing.T) {
	err := withEngines(t, partitioning(10, 50, 1), 2, func(e *engine) error {
		if e.comm.Rank() == 1 {
			e.Basic[0], e.Basic[1] = e.Basic[1], e.Basic[0]
		}
		e.settle(true)
		return nil
	})
	if !errors.Is(err, comm.ErrMismatch) {
		t.Errorf("the error is %v", err)
	}
}

// watched shows a rank to a test after each iteration.
type watched struct {
	*engine
	watch func()
}

func (w watched) IteratePrimal() step.Outcome {
	w.Columns.RateAll()
	w.rateAll()
	for {
		if outcome := w.iterate(w.pivot); outcome != step.Pivoted {
			return outcome
		}
		w.watch()
	}
}

// worstUpdate returns the greatest relative error in the reduced cost or the
// weight of a rank's nonbasic columns.
func worstUpdate(e *engine) (worst float64) {
	rhs, column, stream := e.Factor.NewVector(), e.Factor.NewVector(), e.Factor.NewStream(false)
	var c wide.Column
	for _, p := range e.parts {
		for k := range p.Len() {
			p.Column(k, &c)
			rhs.Clear()
			for at, i := range c.Rows {
				rhs.Set(i, c.Values[at])
			}
			e.Factor.Ftran(&column, &rhs, stream)
			reduced, weight := e.CostWeight()*c.Cost, 1+column.Dot(&column)
			for r, j := range e.Basic {
				reduced -= e.Cost[j] * column.Value[r]
			}
			if p.move[k] != 0 {
				worst = max(worst, math.Abs(p.reduced[k]-reduced), math.Abs(p.weight[k]/weight-1))
			}
		}
	}
	return worst
}

func TestUpdatesMatchRecomputation(t *testing.T) {
	p := partitioning(30, 200, 1)
	p.RowUpper = slices.Repeat([]float64{1.5}, 30) // so that penalties are lifted, and logicals enter
	err := withEngines(t, p, 2, func(e *engine) error {
		worst := 0.0
		status := e.RunPrimal(watched{e, func() { worst = max(worst, worstUpdate(e)) }}, true, e.typicalCost)
		if status != lp.Optimal || worst == 0 || worst > 1e-8 {
			return fmt.Errorf("%v with errors up to %g", status, worst)
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

func TestIterationAllocatesNothing(t *testing.T) {
	const warmUp, runs = 300, 10
	allocations := -1.0
	err := withEngines(t, partitioning(200, 2000, 1), 1, func(e *engine) error {
		e.RunPrimal(watched{e, func() {
			if allocations < 0 && e.Control.Iterations > warmUp && e.Factor.Updates() == 1 {
				allocations = testing.AllocsPerRun(runs, func() { e.iterate(e.pivot) })
			}
		}}, true, e.typicalCost)
		return nil
	})
	if err != nil || allocations != 0 {
		t.Errorf("%v allocations in an iteration, error %v", allocations, err)
	}
}

// counted counts a rank's collectives.
type counted struct {
	comm.Comm
	calls int64
}

func (c *counted) AllGather(data []byte) ([][]byte, error) {
	c.calls++
	return c.Comm.AllGather(data)
}

func TestAPivotTakesOneCollective(t *testing.T) {
	err := withEngines(t, partitioning(100, 2000, 1), 2, func(e *engine) error {
		c := &counted{Comm: e.comm}
		e.comm = c
		status := e.settle(true).Status
		if pivots := e.Control.Iterations; status != lp.Optimal || c.calls < pivots || c.calls > pivots+pivots/10 { // rebuilds take the rest
			return fmt.Errorf("%v after %d pivots and %d collectives", status, pivots, c.calls)
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}
