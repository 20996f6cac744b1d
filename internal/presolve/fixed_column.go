package presolve

import "github.com/parplex/parplex/internal/lp"

// fixedColumn is a column that was removed at a bound. It returns nonbasic.
type fixedColumn struct {
	col         int32
	status      lp.BasisStatus
	entries     terms
	value, cost float64
}

// fixColumn removes column j at the value that the nonbasic status gives it.
func (w *workspace) fixColumn(j int32, status lp.BasisStatus) {
	c := &w.cols[j]
	value := c.at(status)
	push(&w.undo, fixedColumnRule, &w.undo.fixedColumns, fixedColumn{j, status, w.saveColumn(j), value, c.cost})
	if value != 0 {
		w.offset += c.cost * value
		for _, at := range w.a.col(j) {
			e := w.a.entries[at]
			w.rows[e.row].shift(e.value * value)
		}
	}
	w.deleteColumn(j)
}

func (f *fixedColumn) undo(p *point) {
	p.col.set(f.col, f.value, f.cost-f.entries.dot(p.row.dual), f.status)
	f.entries.addTo(p.row.value, f.value)
}
