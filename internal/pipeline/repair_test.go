package pipeline

import (
	"math"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

func multiplyAll(factor float64, lists ...[]float64) {
	for _, list := range lists {
		for k := range list {
			list[k] *= factor
		}
	}
}

func TestExtremeUnitsGetTheirVerdict(t *testing.T) {
	changes := map[string]func(*lp.Problem){
		"huge values": func(p *lp.Problem) { multiplyAll(1.1e6, p.RowLower, p.RowUpper, p.ColLower, p.ColUpper) },
		"tiny values": func(p *lp.Problem) { multiplyAll(1.1e-8, p.RowLower, p.RowUpper, p.ColLower, p.ColUpper) },
		"huge rows":   func(p *lp.Problem) { multiplyAll(1.1e10, p.RowLower, p.RowUpper, p.A.Value) },
	}
	for name, change := range changes {
		for seed := range uint64(40) {
			c := lptest.Generate(lptest.Mixed, 25, seed)
			change(c.Problem)
			for _, method := range []Method{Dual, Primal} {
				limit := int64(20000)
				got, err := Solve(t.Context(), c.Problem, Options{Method: method, NoPresolve: true, IterationLimit: &limit})
				if err != nil || got.Status != c.Answer.Status {
					t.Errorf("%s, seed %d, %s: got %v (%s, %v), want %v", name, seed, method, got.Status, got.Reason, err, c.Answer.Status)
				}
			}
		}
	}
}

func TestOnlyGiantBoundsAreLeftOut(t *testing.T) {
	p := &lp.Problem{
		A: lptest.Matrix(2, []float64{1, 1}), Cost: []float64{1, 1},
		ColLower: []float64{-1e10, 1e10}, ColUpper: []float64{1e3, 1e12}, RowLower: []float64{1}, RowUpper: []float64{1e15},
	}
	loose := withoutGiantBounds(p).Problem
	got := [...]float64{loose.ColLower[0], loose.ColLower[1], loose.ColUpper[0], loose.ColUpper[1], loose.RowUpper[0]}
	if inf := math.Inf(1); got != [...]float64{-inf, 1e10, 1e3, inf, inf} || p.ColLower[0] != -1e10 {
		t.Errorf("got the bounds %v", got)
	}
}
