package presolve

import "github.com/parplex/parplex/internal/lp"

// forcingColumn is a column without cost that can move without limit in a
// direction that violates no row. It can meet all its rows, so they go with it.
type forcingColumn struct {
	col int32
	// start is the bound that the column moves away from, or AtZero.
	start lp.BasisStatus
	// limits holds the finite bound of each row in entries.
	entries, limits       terms
	startValue, direction float64
}

// removeForcingColumn removes column j, which is unlocked and unbounded in the
// direction 1 or -1, and its rows.
func (w *workspace) removeForcingColumn(j int32, direction float64) {
	start, entries := w.cols[j].rest(), w.saveColumn(j)
	limits := w.newTerms(len(entries))
	for k, t := range entries {
		limits[k] = term{t.index, w.rows[t.index].at(favoured(direction * t.value))}
	}
	push(&w.undo, forcingColumnRule, &w.undo.forcingColumns,
		forcingColumn{j, start, entries, limits, w.cols[j].at(start), direction})
	w.deleteColumn(j)
	for _, t := range entries {
		w.removeRedundantRow(t.index)
	}
}

// undo moves the column until every row is met. It takes the place in the basis
// of the row that needs the longest move.
func (f *forcingColumn) undo(p *point) {
	x, leaving := f.startValue, term{index: -1}
	for k, t := range f.entries {
		if needed := (f.limits[k].value - p.row.value[t.index]) / t.value; f.direction*needed > f.direction*x {
			x, leaving = needed, t
		}
	}
	f.entries.addTo(p.row.value, x)
	p.col.set(f.col, x, 0, f.start)
	if leaving.index >= 0 {
		p.col.makeBasic(f.col)
		p.row.status[leaving.index] = favoured(f.direction * leaving.value)
	}
}
