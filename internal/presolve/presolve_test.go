package presolve_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/presolve"
	"github.com/parplex/parplex/internal/sparse"
)

func TestOutcomes(t *testing.T) {
	for _, c := range []struct {
		name    string
		problem dense
		want    presolve.Outcome
	}{
		{"no rows or columns", dense{}, presolve.Unchanged},
		{"nothing to remove", dense{
			[]col{{0, inf, -1}, {0, inf, -1}},
			[]row{{-inf, values{2, 1}, 4}, {-inf, values{1, 2}, 4}},
		}, presolve.Unchanged},
		{"no rows", dense{cols: []col{{0, 1, -1}, {-inf, inf, 0}}}, presolve.Reduced},
		{"crossed column bounds", dense{cols: []col{{1, 0, 0}}}, presolve.Infeasible},
		{"crossed row bounds", dense{[]col{{0, 1, 0}}, []row{{1, values{1}, 0}}}, presolve.Infeasible},
		{"empty row that excludes zero", dense{rows: []row{{1, nil, 2}}}, presolve.Infeasible},
		{"row out of reach", dense{
			[]col{{0, 1, 0}, {0, 1, 0}},
			[]row{{3, values{1, 1}, inf}},
		}, presolve.Infeasible},
		{"tiny row out of reach", dense{
			[]col{{0, 1, 0}, {0, 1, 0}},
			[]row{{3e-12, values{1e-12, 1e-12}, inf}},
		}, presolve.Infeasible},
		{"row met but for rounding", dense{
			[]col{{0, 1, 0}, {0, 1, 0}},
			[]row{{0.8, values{0.1, 0.7}, inf}},
		}, presolve.Reduced},
		{"overflow", dense{
			[]col{{1e19, 1e19, 1e300}},
			nil,
		}, presolve.Unchanged},
		{"improving direction", dense{
			[]col{{0, inf, -1}, {0, 1, 0}},
			[]row{{1, values{1, 1}, inf}},
		}, presolve.UnboundedOrInfeasible},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := reduce(t, c.problem.problem()).Outcome; got != c.want {
				t.Errorf("outcome %d, want %d", got, c.want)
			}
		})
	}
}

// countdown is a context that is cancelled after a number of looks at it.
type countdown struct {
	context.Context //nolint:containedctx // It is a context itself.
	looks           int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtEveryPoint(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, seed uint64) {
		p := randomProblem(seed).problem()
		for looks := 0; ; looks++ {
			r, err := presolve.Reduce(&countdown{t.Context(), looks}, p)
			if err == nil {
				if !reflect.DeepEqual(r, reduce(t, p)) {
					t.Fatalf("after %d looks, a partial result came without an error", looks)
				}
				return
			}
			if r != nil || !errors.Is(err, context.Canceled) {
				t.Fatalf("after %d looks: %v, %v", looks, r, err)
			}
		}
	})
}

// chain returns x[k] = x[k+1] + 1 for n columns that share one dense row. Its
// undo stack spans many blocks, and its fill makes the matrix reclaim entries.
func chain(n int) *lp.Problem {
	p := &lp.Problem{A: sparse.NewMatrix(n, n, 3*n)}
	for j := range int32(n) {
		if j > 0 {
			p.A.Push(j, -1)
		}
		if int(j) < n-1 {
			p.A.Push(j+1, 1)
		}
		if j%2 == 0 {
			p.A.Push(0, 1)
		}
		p.A.EndColumn()
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, 1), append(p.ColLower, 0), append(p.ColUpper, inf)
		p.RowLower, p.RowUpper = append(p.RowLower, 1), append(p.RowUpper, 1)
	}
	p.RowLower[0], p.RowUpper[0] = float64(n)*float64(n), inf
	return p
}

func TestLongChainVanishesAndRestoresRepeatedly(t *testing.T) {
	p := chain(20000)
	r := reduce(t, p)
	if r.Outcome != presolve.Reduced || r.Problem.Rows()+r.Problem.Cols() != 0 {
		t.Fatalf("outcome %d, with %d rows and %d columns left", r.Outcome, r.Problem.Rows(), r.Problem.Cols())
	}
	small := solve(t, r.Problem, pipeline.Options{})
	s := r.Restore(&small.Solution)
	checkOptimal(t, p, s)
	if !reflect.DeepEqual(s, r.Restore(&small.Solution)) {
		t.Error("a second Restore differs")
	}
}
