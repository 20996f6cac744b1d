package tableau

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/generate"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/verify"
)

var pricings = []Options{{}, {Pricing: step.Dantzig}, {Pricing: step.Devex}, {Pricing: step.SteepestEdge}, {Greatest: true}}

func withTolerances(o Options) Options {
	o.Ranks, o.Tolerance, o.FineTolerance = max(o.Ranks, 1), step.DefaultTolerance, 1e-9
	return o
}

func solveUnder(t *testing.T, control *step.Control, p *lp.Problem, o Options) Result {
	t.Helper()
	result, err := Solve(p, withTolerances(o), control)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// solveAndVerify returns a proven verdict and the number of pivots.
func solveAndVerify(t *testing.T, p *lp.Problem, o Options) (*lp.Solution, int64) {
	t.Helper()
	control := step.NewControl(t.Context())
	result := solveUnder(t, control, p, o)
	if _, err := verify.Check(p, result.Solution); err != nil {
		t.Fatalf("%+v: %v %s", o, err, result.Trouble)
	}
	return result.Solution, control.Iterations
}

// solveAtRanks requires the same pivots, and so the same bits, on one rank and on more.
func solveAtRanks(t *testing.T, p *lp.Problem, o Options, ranks int) *lp.Solution {
	t.Helper()
	want, pivots := solveAndVerify(t, p, o)
	o.Ranks = ranks
	if got, n := solveAndVerify(t, p, o); n != pivots || !reflect.DeepEqual(got, want) {
		t.Fatalf("%+v: %d pivots lead to %v, but one rank's %d lead to %v", o, n, got.Objective, pivots, want.Objective)
	}
	return want
}

func generated(m *lp.Model, err error) *lp.Problem {
	if err != nil {
		panic(err)
	}
	return m.Minimization()
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*max(1, math.Abs(b)) }

func TestPlantedAnswers(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		if kind == lptest.BadlyScaled { // the pipeline scales
			continue
		}
		t.Run(string(kind), func(t *testing.T) {
			for seed := range 60 {
				c := lptest.Generate(kind, 24, uint64(seed))
				p, want := c.Problem.Minimization(), c.Answer.Objective
				if c.Problem.Maximize {
					want = -want
				}
				if seed/30 == 1 {
					p = p.AsDense()
				}
				o := pricings[seed%5]
				o.Algorithm, o.Transposed = Algorithm(seed%3), seed%2 == 1
				got := solveAtRanks(t, p, o, 3)
				if got.Status != c.Answer.Status || got.Status == lp.Optimal && !near(got.Objective, want) {
					t.Fatalf("seed %d: %v at %v, want %v at %v", seed, got.Status, got.Objective, c.Answer.Status, want)
				}
			}
		})
	}
}

// boxedPacking makes the ratio tests flip bounds.
func boxedPacking() *lp.Problem {
	p := generated(generate.Packing(40, 170, 0.7, 1))
	p.ColUpper = slices.Repeat([]float64{4}, p.Cols())
	return p
}

func TestEveryRuleFindsTheOptimumAtAnyNumberOfRanks(t *testing.T) {
	for name, p := range map[string]*lp.Problem{
		"packing": generated(generate.Packing(130, 150, 1, 1)),
		"boxed":   boxedPacking(),
		"pursuit": generated(generate.Pursuit(30, 140, 1)),
		"filter":  generated(generate.Filter(200, 14, 1)),
	} {
		t.Run(name, func(t *testing.T) {
			want, _ := solveAndVerify(t, p, Options{})
			for k := range 4 * len(pricings) {
				o := pricings[k/4]
				o.Algorithm, o.Transposed = Primal+Algorithm(k%2), k%4 >= 2
				if got := solveAtRanks(t, p, o, 3+k%2); got.Status != lp.Optimal || !near(got.Objective, want.Objective) {
					t.Errorf("%+v: %v at %v, want %v", o, got.Status, got.Objective, want.Objective)
				}
			}
		})
	}
}

func TestMoreRanksThanColumns(t *testing.T) {
	solveAtRanks(t, generated(generate.Packing(6, 4, 1, 1)), Options{}, 9)
}

func TestWeightsSavePivots(t *testing.T) {
	p := generated(generate.Packing(120, 600, 1, 1))
	for _, algorithm := range []Algorithm{Primal, Dual} {
		var pivots [step.SteepestEdge + 1]int64
		for rule := range step.SteepestEdge + 1 {
			_, pivots[rule] = solveAndVerify(t, p, Options{Algorithm: algorithm, Pricing: rule})
		}
		if pivots[step.Dantzig] <= pivots[step.Devex] || pivots[step.Devex] <= max(pivots[step.AutoPricing], pivots[step.SteepestEdge]) {
			t.Errorf("algorithm %d: the pivots by rule are %v", algorithm, pivots)
		}
	}
}

func TestScaleFactorsAreAppliedToTheMatrix(t *testing.T) {
	p := boxedPacking()
	want, _ := solveAndVerify(t, p, Options{})
	o := Options{RowScale: make([]float64, p.Rows()), ColScale: make([]float64, p.Cols())}
	for at := range p.Dense {
		i, j := at%p.Rows(), at/p.Rows()
		o.RowScale[i], o.ColScale[j] = math.Ldexp(1, i%7-3), math.Ldexp(1, j%5-2)
		p.Dense[at] /= o.RowScale[i] * o.ColScale[j]
	}
	for _, o.Transposed = range []bool{false, true} {
		if got := solveUnder(t, step.NewControl(t.Context()), p, o); !near(got.Objective, want.Objective) {
			t.Errorf("transposed %v: objective %v, want %v", o.Transposed, got.Objective, want.Objective)
		}
	}
}

func TestStartingBases(t *testing.T) {
	p := generated(generate.Pursuit(20, 80, 1))
	want, _ := solveAndVerify(t, p, Options{})
	if _, pivots := solveAndVerify(t, p, Options{Start: want.Basis, Ranks: 2}); pivots != 0 {
		t.Errorf("the optimal basis needs %d pivots", pivots)
	}
	singular := lp.NewBasis(p.Rows(), p.Cols()) // each second column negates the one before
	for j := range p.Rows() {
		singular.Col[j] = lp.Basic
	}
	if got := solveAtRanks(t, p, Options{Start: singular}, 3); !near(got.Objective, want.Objective) {
		t.Errorf("a singular basis leads to %v, want %v", got.Objective, want.Objective)
	}
}

func TestAnIterationLimitLeavesABasisToGoOnFrom(t *testing.T) {
	p := generated(generate.Filter(200, 14, 1))
	want, _ := solveAndVerify(t, p, Options{})
	for _, transposed := range []bool{false, true} {
		control := step.NewControl(t.Context())
		control.IterationLimit = 20
		stopped := solveUnder(t, control, p, Options{Ranks: 2, Transposed: transposed})
		if stopped.Status != lp.IterationLimit || control.Iterations != 20 {
			t.Fatalf("%v after %d pivots", stopped.Status, control.Iterations)
		}
		if got, _ := solveAndVerify(t, p, Options{Start: stopped.Basis}); !near(got.Objective, want.Objective) {
			t.Errorf("objective %v, want %v", got.Objective, want.Objective)
		}
	}
}

func TestAllRanksStopTogether(t *testing.T) {
	p := generated(generate.Packing(60, 200, 1, 1))
	optimum, _ := solveAndVerify(t, p, Options{})

	ctx, cancel := context.WithCancel(t.Context())
	control := step.NewControl(ctx)
	control.Report = func(step.Progress) { cancel() }
	if got := solveUnder(t, control, p, Options{Ranks: 3}); got.Status != lp.Interrupted {
		t.Errorf("an interrupt gives %v", got.Status)
	}

	ctx, cancel = context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	got := solveUnder(t, step.NewControl(ctx), p, Options{Ranks: 3, Start: optimum.Basis})
	if got.Status != lp.TimeLimit || !slices.Equal(got.Basis.Col, optimum.Basis.Col) {
		t.Errorf("a deadline within a rebuild gives %v, or loses the basis", got.Status)
	}
}

// onRanks gives the test an engine on each rank, whose link may be replaced.
func onRanks(t *testing.T, p *lp.Problem, ranks int, test func(e *engine)) error {
	return comm.Run(t.Context(), ranks, func(c comm.Comm) (err error) {
		defer comm.Catch(&err)
		state := step.NewState(p, step.NewControl(t.Context()))
		test(newEngine(state, link{comm: c, told: t.Context()}, newMatrix(p, nil, nil), new(Options)))
		return nil
	})
}

func TestADamagedTableauIsRebuilt(t *testing.T) {
	p := generated(generate.Packing(100, 400, 1, 1))
	want, _ := solveAndVerify(t, p, Options{})
	for _, damage := range []float64{1e-6, 0.5} {
		err := onRanks(t, p, 2, func(e *engine) {
			e.Control.IterationLimit = 50
			e.SolveDual(e)
			for at := range e.block.stored {
				e.block.stored[at] *= 1 + damage*math.Sin(float64(at))
			}
			e.Control.IterationLimit = math.MaxInt64
			if status := e.SolveDual(e); status != lp.Optimal || !near(e.Objective(), want.Objective) || e.Control.Iterations-int64(e.watch.age) < 50 {
				t.Errorf("damage %g: %v at %v on a tableau of age %d, want %v on a new one", damage, status, e.Objective(), e.watch.age, want.Objective)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

// failingComm fails after some broadcasts.
type failingComm struct {
	comm.Comm
	left int
}

var errCut = errors.New("the line is cut")

func (c *failingComm) Broadcast(root int, data []byte) ([]byte, error) {
	if c.left--; c.left < 0 {
		return nil, fmt.Errorf("rank %d: %w", c.Rank(), errCut)
	}
	return c.Comm.Broadcast(root, data)
}

func TestAFailedCollectiveEndsEveryRank(t *testing.T) {
	err := onRanks(t, generated(generate.Packing(30, 90, 1, 1)), 3, func(e *engine) {
		if e.link.comm.Rank() == 1 {
			e.link.comm = &failingComm{e.link.comm, 10}
		}
		t.Errorf("a rank ended with %v", e.SolveDual(e))
	})
	if !errors.Is(err, errCut) {
		t.Errorf("the error is %v", err)
	}
}
