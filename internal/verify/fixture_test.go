package verify_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/verify"
)

type vector = []float64

var (
	inf         = math.Inf(1)
	free        = bounds{-inf, inf}
	nonnegative = bounds{0, inf}
)

type bounds struct{ lower, upper float64 }

type row struct {
	entries      vector
	lower, upper float64
}

func minimize(cost vector, cols []bounds, rows ...row) *lp.Problem {
	p := &lp.Problem{Cost: cost}
	for _, b := range cols {
		p.ColLower, p.ColUpper = append(p.ColLower, b.lower), append(p.ColUpper, b.upper)
	}
	var entries []vector
	for _, r := range rows {
		entries = append(entries, r.entries)
		p.RowLower, p.RowUpper = append(p.RowLower, r.lower), append(p.RowUpper, r.upper)
	}
	p.A = lptest.Matrix(len(cost), entries...)
	return p
}

// claimOptimal states everything that follows from x and y truthfully.
func claimOptimal(p *lp.Problem, x, y vector) *lp.Solution {
	s := &lp.Solution{Status: lp.Optimal, Objective: p.Offset, ColValue: x, RowDual: y, RowValue: make(vector, p.Rows())}
	for j, d := range p.Cost {
		s.Objective += d * x[j]
		rows, values := p.A.Column(j)
		for k, i := range rows {
			s.RowValue[i] += values[k] * x[j]
			d -= values[k] * y[i]
		}
		s.ColDual = append(s.ColDual, d)
	}
	return s
}

func claimUnbounded(p *lp.Problem, x, ray vector) *lp.Solution {
	s := claimOptimal(p, x, make(vector, p.Rows()))
	s.Status, s.Ray, s.RowDual, s.ColDual = lp.Unbounded, ray, nil, nil
	return s
}

func claimInfeasible(farkas ...float64) *lp.Solution {
	return &lp.Solution{Status: lp.Infeasible, Farkas: farkas}
}

// accept and refuse hold the verifier to one answer in every shape.
func accept(t *testing.T, p *lp.Problem, s *lp.Solution) {
	t.Helper()
	for _, shape := range lptest.Shapes() {
		if _, err := verify.Check(lptest.InShape(p, shape), s); err != nil {
			t.Errorf("refused as %s: %v", shape, err)
		}
	}
}

func refuse(t *testing.T, p *lp.Problem, s *lp.Solution, want string) {
	t.Helper()
	for _, shape := range lptest.Shapes() {
		_, err := verify.Check(lptest.InShape(p, shape), s)
		if v := (*verify.Violation)(nil); !errors.As(err, &v) || !strings.Contains(v.Error(), want) {
			t.Errorf("as %s: error %v, want a violation with %q", shape, err, want)
		}
	}
}
