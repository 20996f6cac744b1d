package lp_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

func expectEqual(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestEveryConversionKeepsTheProblem(t *testing.T) {
	for seed, kind := range lptest.Kinds() {
		p := lptest.Generate(kind, 30, uint64(seed)).Problem
		for _, first := range lptest.Shapes() {
			q := lptest.InShape(p, first)
			expectEqual(t, "shape", q.Shape(), first)
			expectEqual(t, "nonzeros", q.Nonzeros(), p.Nonzeros())
			expectEqual(t, "minimisation", q.Minimization().AsDense(), p.Minimization().AsDense())
			for _, second := range lptest.Shapes() {
				expectEqual(t, first.String()+" to "+second.String(), lptest.InShape(q, second).AsDense(), p.AsDense())
			}
		}
	}
}

// homes has a column of each kind of home, and then one that is boxed.
func homes() *lp.Problem {
	inf := math.Inf(1)
	return &lp.Problem{
		A: lptest.Matrix(4, []float64{1, 2, 0, 4}), Cost: []float64{5, 1, 0, 4},
		ColLower: []float64{3, -inf, -inf, 0}, ColUpper: []float64{inf, 2, inf, 9},
		RowLower: []float64{11}, RowUpper: []float64{11},
	}
}

func TestUnlistedColumnsAreAtHome(t *testing.T) {
	support := &lp.Support{Cols: 4, Index: []int{3}}
	listed := &lp.Solution{
		Status: lp.Optimal, Support: support, ColValue: []float64{1}, Ray: []float64{7}, RowValue: []float64{11}, RowDual: []float64{1},
		Basis: &lp.Basis{Support: support, Col: []lp.BasisStatus{lp.Basic}, Row: []lp.BasisStatus{lp.AtLower}},
	}
	for _, shape := range lptest.Shapes() {
		p := lptest.InShape(homes(), shape)
		full := listed.Expanded(p)
		expectEqual(t, "vectors", [][]float64{full.ColValue, full.ColDual, full.Ray}, [][]float64{{3, 2, 0, 1}, {4, -1, 0, 0}, {0, 0, 0, 7}})
		expectEqual(t, "statuses", full.Basis.Col, []lp.BasisStatus{lp.AtLower, lp.AtUpper, lp.AtZero, lp.Basic})
		expectEqual(t, "listed again", full.Basis.Listed(p), listed.Basis)
		for j, c := range p.Columns() {
			for _, s := range []*lp.Solution{listed, full} {
				expectEqual(t, "numbers", []float64{s.Value(p, j), s.ReducedCost(j, c), s.RayEntry(j)},
					[]float64{full.ColValue[j], full.ColDual[j], full.Ray[j]})
				expectEqual(t, "status", s.Basis.ColStatus(p, j), full.Basis.Col[j])
			}
		}
	}
}

func TestLogicalBasisOfAWideProblemListsNoColumn(t *testing.T) {
	p := homes().AsWide()
	b := lp.LogicalBasis(p)
	if len(b.Col) != 0 || b.Cols() != 4 || !slices.Equal(b.Expanded(p).Col, lp.LogicalBasis(homes()).Col) {
		t.Errorf("the basis is %+v", b)
	}
}
