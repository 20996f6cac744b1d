package race

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/team"
)

// slowDual runs the race with a dual whose every pivot counts as the given extra work.
func slowDual(ctx context.Context, p *lp.Problem, threads int, extra, limit int64) (s *simplex.Solver, status lp.Status, winner Winner) {
	s = simplex.New(p, simplex.NewControl(ctx))
	if s.Control.IterationLimit = limit; threads > 0 {
		s.Team = team.New(threads, nil)
		defer s.Team.Close()
	}
	status, winner = Run(s, func() lp.Status {
		pace := s.Pace
		s.Pace = func(work int64) bool {
			s.AddWork(extra)
			return pace(work)
		}
		return s.Dual()
	}, threads > 0)
	return s, status, winner
}

func TestTheFasterWins(t *testing.T) {
	p := lptest.Sparse(150, 400, 5, 1)
	dual, status, winner := slowDual(t.Context(), p, 0, 0, math.MaxInt64)
	if status != lp.Optimal || winner != Dual {
		t.Fatalf("a quick dual ends %v, with winner %d", status, winner)
	}
	for _, threads := range []int{0, 2} {
		s, status, winner := slowDual(t.Context(), p, threads, 5e6, math.MaxInt64)
		if status != lp.Optimal || winner != Crossover || math.Abs(s.Objective()-dual.Objective()) > 1e-7*math.Abs(dual.Objective()) {
			t.Errorf("%d threads: a slow dual ends %v at %v, want %v; winner %d", threads, status, s.Objective(), dual.Objective(), winner)
		}
	}
}

func TestOutcomeDoesNotDependOnThreads(t *testing.T) {
	p := lptest.Sparse(150, 400, 5, 2)
	one, _, _ := slowDual(t.Context(), p, 1, 5e6, math.MaxInt64)
	for range 3 {
		if two, _, _ := slowDual(t.Context(), p, 2, 5e6, math.MaxInt64); two.Control.Iterations != one.Control.Iterations || !slices.Equal(two.Basic, one.Basic) {
			t.Fatalf("two threads take %d iterations, and one takes %d", two.Control.Iterations, one.Control.Iterations)
		}
	}
}

// A caller may hold its thread, as one from C does, and its callbacks may panic.
func TestAnyCaller(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	p := lptest.Sparse(150, 400, 5, 2)
	if _, status, winner := slowDual(t.Context(), p, 2, 5e6, math.MaxInt64); status != lp.Optimal || winner != Crossover {
		t.Errorf("the race ends %v; winner %d", status, winner)
	}
	s := simplex.New(p, simplex.NewControl(t.Context()))
	s.Team = team.New(2, nil)
	defer s.Team.Close()
	defer func() {
		if recover() == nil || s.TeamIsLent {
			t.Error("the panic was lost, or left the rival running")
		}
	}()
	Run(s, func() lp.Status {
		s.Pace(1e10)
		panic("in a callback")
	}, true)
}

func TestLimitsHoldForBoth(t *testing.T) {
	p := lptest.Sparse(150, 400, 5, 1)
	free, _, _ := slowDual(t.Context(), p, 2, 5e6, math.MaxInt64)
	limit := free.Control.Iterations - 1
	if s, _, winner := slowDual(t.Context(), p, 2, 5e6, limit); winner != Dual || s.Control.Iterations > limit {
		t.Errorf("%d iterations under a limit of %d; winner %d", s.Control.Iterations, limit, winner)
	}

	ctx, cancel := context.WithCancel(t.Context())
	s := simplex.New(p, simplex.NewControl(ctx))
	r := newRival(s)
	defer r.close()
	cancel()
	if r.allow(math.MaxInt64, 1); r.runLeg() > 1e5 || s.Control.Stopped() == step.Running {
		t.Errorf("the rival did %d work after its context ended", r.work)
	}
}

// truss returns the lightest frame on a grid of nodes, which is fixed at one side and loaded
// at the other. Each bar to a near node has a column for tension and one for compression.
func truss(width, height int) *lp.Problem {
	const reach = 2
	rows := 2 * width * height
	p := &lp.Problem{A: sparse.NewMatrix(rows, 0, 0), RowLower: make([]float64, rows)}
	for node := range (width + 1) * height {
		for dx := range reach + 1 {
			for dy := -reach; dy <= reach; dy++ {
				x, y, length := node/height+dx, node%height+dy, math.Hypot(float64(dx), float64(dy))
				if x == 0 || x > width || y < 0 || y >= height || dx == 0 && dy <= 0 || dx%2 == 0 && dy%2 == 0 {
					continue
				}
				for _, sign := range []float64{1, -1} {
					for end, at := range []int{node - height, (x-1)*height + y} {
						for axis, extent := range []int{dx, dy} {
							if at >= 0 && extent != 0 {
								p.A.Push(int32(2*at+axis), sign*float64(2*end-1)*float64(extent)/length)
							}
						}
					}
					p.A.EndColumn()
					p.Cost, p.ColLower, p.ColUpper = append(p.Cost, length), append(p.ColLower, 0), append(p.ColUpper, math.Inf(1))
				}
			}
		}
	}
	p.RowLower[rows-height|1] = 1
	p.RowUpper = p.RowLower
	return p
}

func TestPrimalOvertakesADualThatDiverges(t *testing.T) {
	p := truss(60, 8)
	dual := simplex.New(p, simplex.NewControl(t.Context()))
	dual.Dual()
	for _, threads := range []int{0, 2} {
		s, status, winner := slowDual(t.Context(), p, threads, 0, math.MaxInt64)
		if status != lp.Optimal || winner != Primal || math.Abs(s.Objective()-dual.Objective()) > 1e-7*dual.Objective() {
			t.Errorf("%d threads: %v at %v, want %v; winner %d", threads, status, s.Objective(), dual.Objective(), winner)
		}
	}
}

func TestAnEstimateThatRunsAwayLosesItsStanding(t *testing.T) {
	inf := math.Inf(1)
	seen := errorHistory{inf, inf, inf}
	for round, c := range []struct {
		err     float64
		overdue bool
		want    standing
	}{{1e-3, false, hopeless}, {1e-3, false, promising}, {1, false, promising}, {1, true, hopeless}} {
		if seen.add(c.err, c.overdue); seen.standing(coarsestError, 2*trialSteps) != c.want {
			t.Errorf("round %d: the standing is not %d", round, c.want)
		}
	}
}
