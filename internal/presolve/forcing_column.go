package presolve

import "github.com/parplex/parplex/internal/lp"

// forcingColumn is a column without cost that can move without limit in a
// direction that violates no row. It can meet all its rows, so they go with it.
type forcingColumn struct {
	col int32
	// start is the bound that the column moves away from, or AtZero.
	start lp.BasisStatus
	// limits holds the finite bound of each row in entries.
	entries, limits       span
	startValue, direction float64
}

// removeForcingColumn removes column j, which is unlocked and unbounded in the
// direction 1 or -1, and its rows.
func (w *workspace) removeForcingColumn(j int32, direction float64) {
	t := &w.undo.terms
	start := w.cols[j].rest()
	f := forcingColumn{col: j, start: start, entries: w.saveColumn(j), startValue: w.cols[j].at(start), direction: direction}
	rows, values := t.line(f.entries)
	f.limits.from = t.end()
	for k, i := range rows {
		t.add(i, w.rows[i].at(favoured(direction*values[k])))
	}
	f.limits.to = t.end()
	push(&w.undo, forcingColumnRule, &w.undo.forcingColumns, f)
	w.deleteColumn(j)
	for _, i := range rows {
		w.removeRedundantRow(i)
	}
}

// undo moves the column until every row is met. It takes the place in the basis
// of the row that needs the longest move.
func (f *forcingColumn) undo(p *point, t *terms) {
	rows, values := t.line(f.entries)
	_, limits := t.line(f.limits)
	x, leaving := f.startValue, -1
	for k, i := range rows {
		if needed := (limits[k] - p.row.value[i]) / values[k]; f.direction*needed > f.direction*x {
			x, leaving = needed, k
		}
	}
	t.addTo(f.entries, x, p.row.value)
	p.col.set(f.col, x, 0, f.start)
	if leaving >= 0 {
		p.col.makeBasic(f.col)
		p.row.status[rows[leaving]] = favoured(f.direction * values[leaving])
	}
}
