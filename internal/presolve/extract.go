package presolve

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// extract returns what remains as a problem, with its rows' and columns' origins.
func (w *workspace) extract() (p *lp.Problem, rowOf, colOf []int32) {
	m, n := w.rowsLeft, w.colsLeft
	p = &lp.Problem{
		Cost: make([]float64, 0, n), Offset: w.offset,
		ColLower: make([]float64, 0, n), ColUpper: make([]float64, 0, n),
		RowLower: make([]float64, 0, m), RowUpper: make([]float64, 0, m),
	}
	rowOf, colOf = make([]int32, 0, m), make([]int32, 0, n)
	newRow := make([]int32, len(w.rows))
	nonzeros := 0
	for i := range int32(len(w.rows)) {
		if r := &w.rows[i]; !r.removed {
			newRow[i] = int32(len(rowOf))
			rowOf = append(rowOf, i)
			p.RowLower, p.RowUpper = append(p.RowLower, r.lo), append(p.RowUpper, r.hi)
			nonzeros += int(w.a.rowCount(i))
		}
	}
	p.A = sparse.NewMatrix(m, n, nonzeros)
	for j := range w.liveColumns {
		c := &w.cols[j]
		colOf = append(colOf, j)
		p.Cost = append(p.Cost, c.cost)
		p.ColLower, p.ColUpper = append(p.ColLower, c.lo), append(p.ColUpper, c.hi)
		for _, at := range w.a.col(j) {
			p.A.Push(newRow[w.a.entries[at].row], w.a.entries[at].value)
		}
		p.A.EndColumn()
	}
	return p, rowOf, colOf
}

// overflowed reports whether data near the limits of float64 left a number in p
// that a problem may not hold. Each test is written so that NaN fails it.
func overflowed(p *lp.Problem) bool {
	sound := isFinite(p.Offset) && allFinite(p.Cost) && allFinite(p.A.Value)
	for _, bounds := range [][2][]float64{{p.ColLower, p.ColUpper}, {p.RowLower, p.RowUpper}} {
		for k, lo := range bounds[0] {
			sound = sound && lo < inf && bounds[1][k] > -inf
		}
	}
	return !sound
}
