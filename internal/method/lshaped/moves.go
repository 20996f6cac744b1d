package lshaped

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// firstStage is the first stage, with its matrix by rows too.
type firstStage struct {
	*lp.Problem
	byRow sparse.Matrix
}

func newFirstStage(p *lp.Problem) *firstStage { return &firstStage{p, p.A.Transpose()} }

// moves is an LP, with a basis, that is built row by row. Its first columns are the
// first stage's moves from a centre, and its first rows are the first stage's.
type moves struct {
	problem lp.Problem
	basis   lp.Basis
	byRow   sparse.Matrix
}

// begin starts afresh with the first stage, whose moves it keeps within a box.
func (m *moves) begin(first *firstStage, centre []float64, radius float64, cost []float64, basis *lp.Basis) {
	p := &m.problem
	p.Cost, p.ColLower, p.ColUpper, p.RowLower, p.RowUpper = p.Cost[:0], p.ColLower[:0], p.ColUpper[:0], p.RowLower[:0], p.RowUpper[:0]
	m.basis.Col, m.basis.Row = m.basis.Col[:0], m.basis.Row[:0]
	m.byRow.Reset(0)
	for j, x := range centre {
		m.addColumn(cost[j], max(first.ColLower[j]-x, -radius), min(first.ColUpper[j]-x, radius), basis.Col[j])
	}
	for i := range first.Rows() {
		cols, values := first.byRow.Column(i)
		m.byRow.Index, m.byRow.Value = append(m.byRow.Index, cols...), append(m.byRow.Value, values...)
		activity := kernel.GatherDot(centre, cols, values)
		m.endRow(first.RowLower[i]-activity, first.RowUpper[i]-activity, basis.Row[i])
	}
}

func (m *moves) addColumn(cost, lower, upper float64, status lp.BasisStatus) {
	p := &m.problem
	p.Cost, p.ColLower, p.ColUpper = append(p.Cost, cost), append(p.ColLower, lower), append(p.ColUpper, upper)
	m.basis.Col = append(m.basis.Col, status)
}

// endRow makes a row of the entries that have been pushed to byRow.
func (m *moves) endRow(lower, upper float64, status lp.BasisStatus) {
	p := &m.problem
	m.byRow.EndColumn()
	p.RowLower, p.RowUpper, m.basis.Row = append(p.RowLower, lower), append(p.RowUpper, upper), append(m.basis.Row, status)
}

// end makes the problem ready to be solved.
func (m *moves) end() {
	m.byRow.Rows = len(m.problem.Cost)
	m.problem.A = m.byRow.Transpose()
}
