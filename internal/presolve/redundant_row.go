package presolve

import "github.com/parplex/parplex/internal/lp"

// redundantRow is a row that the rest of the problem enforces. It returns
// basic, with a dual of zero.
type redundantRow struct {
	row     int32
	entries terms
}

// removeIfRedundant removes row i if the bounds of its columns keep it within
// its own, as they do for a free row.
func (w *workspace) removeIfRedundant(i int32) bool {
	r := &w.rows[i]
	total := r.activity.total()
	return w.dropRowSides(i, atLeast(total.lo, r.lo), atLeast(r.hi, total.hi))
}

// dropRowSides drops redundant sides of row i, which may unlock columns. If that
// leaves none it removes the row, and reports so.
func (w *workspace) dropRowSides(i int32, lower, upper bool) bool {
	r := &w.rows[i]
	needed := r.interval
	if lower {
		needed.lo = -inf
	}
	if upper {
		needed.hi = inf
	}
	if needed.isFree() {
		w.removeRedundantRow(i)
		return true
	}
	if needed.lo < r.lo || needed.hi > r.hi {
		w.setRowBounds(i, needed)
	}
	return false
}

func (w *workspace) removeRedundantRow(i int32) {
	push(&w.undo, redundantRowRule, &w.undo.redundantRows, redundantRow{i, w.saveRow(i)})
	w.deleteRow(i)
}

func (r *redundantRow) undo(p *point) {
	p.row.set(r.row, r.entries.dot(p.col.value), 0, lp.Basic)
}
