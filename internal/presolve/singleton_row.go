package presolve

import "github.com/parplex/parplex/internal/lp"

// singletonRow is a row with one entry, which became bounds on its column.
type singletonRow struct {
	entry
	tightening
}

func (w *workspace) removeSingletonRow(i int32) {
	e := w.a.entries[w.a.row(i)[0]]
	bounds, t := w.tighten(w.cols[e.col].interval, w.rows[i].interval, e.value, i)
	push(&w.undo, singletonRowRule, &w.undo.singletonRows, singletonRow{e, t})
	w.deleteRow(i)
	w.tightenColumn(e.col, bounds)
}

// undo hands the column's reduced cost to the row, if the row's bound binds.
func (s *singletonRow) undo(p *point) {
	activity, d := s.value*p.col.value[s.col], p.col.dual[s.col]
	if !s.binds(&p.col.status[s.col], d) {
		p.row.set(s.row, activity, 0, lp.Basic)
		return
	}
	p.row.set(s.row, activity, d/s.value, scaledStatus(p.col.status[s.col], s.value))
	p.col.makeBasic(s.col)
}
