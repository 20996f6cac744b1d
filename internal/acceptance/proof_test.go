package acceptance

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/verify"
)

// requireAnswer requires the known answer, with a proof that holds and that
// stops holding when it is tampered with.
func requireAnswer(t reporter, what string, p *lp.Problem, r *pipeline.Result, want bench.Model) {
	t.Helper()
	if err := want.Check(r.Status, r.Objective, bench.Accuracy); err != nil {
		t.Fatalf("%s: after %d iterations %v. %s", what, r.Iterations, err, r.Reason)
	}
	if _, err := verify.Check(p, &r.Solution); err != nil {
		t.Fatalf("%s: the proof is refused: %v", what, err)
	}
	if r.Status == lp.Optimal && r.Basis == nil {
		t.Fatalf("%s: the optimum has no basis", what)
	}
	for change, s := range tampered(p, *r.Expanded(p)) {
		if _, err := verify.Check(p, &s); err == nil {
			t.Fatalf("%s: the proof is accepted with %s", what, change)
		}
	}
}

// tampered returns false versions of a true solution.
func tampered(p *lp.Problem, s lp.Solution) map[string]lp.Solution {
	versions := map[string]lp.Solution{}
	add := func(change string, edit func(*lp.Solution)) {
		version := s
		edit(&version)
		versions[change] = version
	}
	switch {
	case s.Status == lp.Optimal:
		add("another objective", func(v *lp.Solution) { v.Objective += 1e-5 * max(1, math.Abs(s.Objective)) })
		if p.Nonzeros() > 0 {
			i, j := largestEntry(p)
			add("another value", func(v *lp.Solution) { v.ColValue = moved(s.ColValue, j) })
			add("another dual", func(v *lp.Solution) { v.RowDual = moved(s.RowDual, i) })
		}
	case s.Status == lp.Unbounded:
		add("the ray reversed", func(v *lp.Solution) { v.Ray = negated(s.Ray) })
	case slices.ContainsFunc(s.Farkas, func(y float64) bool { return y != 0 }): // or else bounds cross
		add("the Farkas ray reversed", func(v *lp.Solution) { v.Farkas = negated(s.Farkas) })
	}
	return versions
}

func largestEntry(p *lp.Problem) (row, col int) {
	largest := 0.0
	for j, c := range p.Columns() {
		for k, a := range c.Values {
			if math.Abs(a) > largest {
				largest, row, col = math.Abs(a), int(c.Rows[k]), j
			}
		}
	}
	return row, col
}

func moved(v []float64, k int) []float64 {
	v = slices.Clone(v)
	v[k] += 1 + math.Abs(v[k])
	return v
}

func negated(v []float64) []float64 {
	v = slices.Clone(v)
	for k := range v {
		v[k] = -v[k]
	}
	return v
}
