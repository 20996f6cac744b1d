package acceptance

import (
	"errors"
	"math"
	"math/big"
	"path"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parplex/parplex/internal/exact"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
)

const (
	// listedError allows for a listed optimum that was rounded twice.
	listedError = 3e-16
	// toleratedViolation is the most that may keep a verified basis from being exactly optimal.
	toleratedViolation = 1e-7
)

// TestExactProofs takes the small public models, or all under -large.
func TestExactProofs(t *testing.T) {
	for _, m := range publicModels(t, "netlib/", "infeasible/") {
		t.Run(path.Base(m.Label()), func(t *testing.T) {
			t.Parallel()
			model, _, err := format.Options{Exact: true}.ReadFile(t.Context(), m.Files[0])
			if err != nil {
				t.Fatal(err)
			}
			if !*large && model.Nonzeros() > shortNonzeros {
				t.Skip("run it with -large")
			}
			r := solve(t.Context(), t, &model.Problem, pipeline.Options{Threads: 1})
			report, err := exact.Check(t.Context(), model, &r.Solution)
			if err != nil && report.Objective != nil {
				if max(rounded(report.PrimalInfeasibility), rounded(report.DualInfeasibility)) > toleratedViolation {
					t.Error(err)
				}
				return
			}
			if err == nil {
				err = m.Check(r.Status, rounded(report.Objective), listedError)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func rounded(r *big.Rat) float64 {
	if r == nil {
		return math.NaN()
	}
	v, _ := r.Float64()
	return v
}

// A basis may be proven only if the planted answer is an optimum, and then it has that objective.
func TestNoFalseBasisIsProvenExactly(t *testing.T) {
	forEachKind(t, func(t *rapid.T, generate func() lptest.Case, seed uint64) {
		c := generate()
		if seed%2 == 0 {
			c = c.Negate()
		}
		model := &lp.Model{Problem: *drawShape(t, c).Problem}
		limit := rapid.Int64Range(0, largestSize).Draw(t, "pivots")
		r := solve(t.Context(), t, &model.Problem, pipeline.Options{Threads: 1, NoPresolve: true, IterationLimit: &limit})
		for _, claim := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded} {
			s := r.Solution
			s.Status = claim
			if s.Farkas == nil {
				s.Farkas = s.RowDual
			}
			if s.Ray == nil {
				s.Ray = slices.Clone(s.ColValue)
			}
			report, err := exact.Check(t.Context(), model, &s)
			if err == nil {
				err = planted(c).Check(claim, rounded(report.Objective), listedError)
			} else if errors.As(err, new(exact.Refusal)) && claim != r.Status {
				continue
			}
			if err != nil {
				t.Fatalf("the claim %s, after a solve that ended as %s: %v", claim, r.Status, err)
			}
		}
	})
}
