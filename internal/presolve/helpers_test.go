package presolve_test

import (
	"math"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/presolve"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/verify"
)

var inf = math.Inf(1)

// dense is a problem written out in full.
type dense struct {
	cols []col
	rows []row
}

type col struct{ lo, hi, cost float64 }

type row struct {
	lo     float64
	values []float64 // missing ones at the end are zero
	hi     float64
}

func (r row) at(j int) float64 {
	if j < len(r.values) {
		return r.values[j]
	}
	return 0
}

func (d dense) problem() *lp.Problem {
	p := &lp.Problem{A: sparse.NewMatrix(len(d.rows), 0, 0), Offset: 3}
	for _, r := range d.rows {
		p.RowLower, p.RowUpper = append(p.RowLower, r.lo), append(p.RowUpper, r.hi)
	}
	for j, c := range d.cols {
		p.ColLower, p.ColUpper, p.Cost = append(p.ColLower, c.lo), append(p.ColUpper, c.hi), append(p.Cost, c.cost)
		for i, r := range d.rows {
			if r.at(j) != 0 {
				p.A.Push(int32(i), r.at(j))
			}
		}
		p.A.EndColumn()
	}
	return p
}

func reduce(t *testing.T, p *lp.Problem) *presolve.Reduction {
	t.Helper()
	r, err := presolve.Reduce(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// solve runs the simplex method without presolve.
func solve(t *testing.T, p *lp.Problem, o pipeline.Options) *pipeline.Result {
	t.Helper()
	o.NoPresolve = true
	result, err := pipeline.Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return &result
}

// checkReduction requires r to agree with a solve of p itself. An optimum must
// come back proven, with a basis from which the simplex method makes no pivot.
func checkReduction(t *testing.T, p *lp.Problem, r *presolve.Reduction) {
	t.Helper()
	want := solve(t, p, pipeline.Options{}).Status
	switch r.Outcome {
	case presolve.Unchanged:
		return
	case presolve.Infeasible, presolve.UnboundedOrInfeasible:
		if want != lp.Infeasible && (want != lp.Unbounded || r.Outcome == presolve.Infeasible) {
			t.Fatalf("outcome %d for a problem that is %s", r.Outcome, want)
		}
		return
	case presolve.Reduced:
	}
	small := solve(t, r.Problem, pipeline.Options{})
	if small.Status != want {
		t.Fatalf("the reduced problem is %s, but the original is %s", small.Status, want)
	}
	if want != lp.Optimal {
		return
	}
	s := r.Restore(&small.Solution)
	if !near(s.Objective, small.Objective) {
		t.Fatalf("objective %v was restored as %v", small.Objective, s.Objective)
	}
	checkBasicSolution(t, p, s)
	checkOptimal(t, p, s)
}

func checkOptimal(t *testing.T, p *lp.Problem, s *lp.Solution) {
	t.Helper()
	if _, err := verify.Check(p, s); err != nil {
		t.Fatalf("restored solution: %v", err)
	}
	if again := solve(t, p, pipeline.Options{Start: s.Basis}); again.Status != lp.Optimal || again.Iterations != 0 {
		t.Fatalf("from the restored basis: %s after %d iterations", again.Status, again.Iterations)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, min(math.Abs(a), math.Abs(b))) }

// checkBasicSolution requires a nonsingular basis whose nonbasic variables rest
// where their statuses say.
func checkBasicSolution(t *testing.T, p *lp.Problem, s *lp.Solution) {
	t.Helper()
	checkResting(t, "column", s.Basis.Col, s.ColValue, p.ColLower, p.ColUpper)
	checkResting(t, "row", s.Basis.Row, s.RowValue, p.RowLower, p.RowUpper)
	var basis [][]float64
	for k, status := range append(s.Basis.Col[:p.Cols():p.Cols()], s.Basis.Row...) {
		if status != lp.Basic {
			continue
		}
		column := make([]float64, p.Rows())
		if k >= p.Cols() {
			column[k-p.Cols()] = 1
		} else {
			rows, values := p.A.Column(k)
			for at, i := range rows {
				column[i] = values[at]
			}
		}
		basis = append(basis, column)
	}
	if len(basis) != p.Rows() || !independent(basis) {
		t.Fatalf("the basis %v, with %d basics for %d rows, is not proper", s.Basis, len(basis), p.Rows())
	}
}

func checkResting(t *testing.T, kind string, statuses []lp.BasisStatus, value, lower, upper []float64) {
	t.Helper()
	for k, status := range statuses {
		if status == lp.AtLower && !near(value[k], lower[k]) ||
			status == lp.AtUpper && !near(value[k], upper[k]) ||
			status == lp.AtZero && (!near(value[k], 0) || lower[k] > -inf || upper[k] < inf) {
			t.Fatalf("%s %d has status %d at %v in [%v, %v]", kind, k, status, value[k], lower[k], upper[k])
		}
	}
}

// independent tests vectors by Gaussian elimination, which overwrites them.
func independent(vectors [][]float64) bool {
	for k, v := range vectors {
		pivot := 0
		for i := range v {
			if math.Abs(v[i]) > math.Abs(v[pivot]) {
				pivot = i
			}
		}
		if v[pivot] == 0 {
			return false
		}
		for _, u := range vectors[k+1:] {
			multiple := u[pivot] / v[pivot]
			for i, old := range u {
				if u[i] -= multiple * v[i]; math.Abs(u[i]) < 1e-11*math.Abs(old) {
					u[i] = 0
				}
			}
		}
	}
	return true
}
