package presolve

import "github.com/parplex/parplex/internal/lp"

// redundantRow is a row that the rest of the problem enforces. It returns
// basic, with a dual of zero.
type redundantRow struct {
	row     int32
	entries span
}

// removeIfRedundant removes row i if the bounds of its columns keep it within
// its own, as they do for an empty or a free row. If they enforce only one side
// of a range, it drops that side, which may unlock columns.
func (w *workspace) removeIfRedundant(i int32) bool {
	r := &w.rows[i]
	reach, needed := r.activity.total(), r.interval
	if atLeast(reach.lo, r.lo) {
		needed.lo = -inf
	}
	if atLeast(r.hi, reach.hi) {
		needed.hi = inf
	}
	if needed.isFree() {
		w.removeRedundantRow(i)
		return true
	}
	if needed != r.interval {
		w.setRowBounds(i, needed)
	}
	return false
}

func (w *workspace) removeRedundantRow(i int32) {
	push(&w.undo, redundantRowRule, &w.undo.redundantRows, redundantRow{i, w.saveRow(i)})
	w.deleteRow(i)
}

func (r *redundantRow) undo(p *point, t *terms) {
	p.row.set(r.row, t.dot(r.entries, p.col.value), 0, lp.Basic)
}
