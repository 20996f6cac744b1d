package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// forcingRow is a row that can be met only with every column at a bound: its
// least activity is its upper bound, or its greatest is its lower bound.
type forcingRow struct {
	row     int32
	entries terms
	// sign is 1 if the row is held at its lower bound and -1 if at its upper:
	// the sign that its dual may take.
	sign float64
}

// removeIfForcing removes row i and its columns if it forces them, or finds
// that it cannot be met.
func (w *workspace) removeIfForcing(i int32) bool {
	r := &w.rows[i]
	reach := r.activity.total()
	if w.a.rowCount(i) == 0 {
		reach = interval{}
	}
	switch {
	case atLeast(r.lo, reach.hi):
		w.removeForcingRow(i, 1, r.lo)
	case atLeast(reach.lo, r.hi):
		w.removeForcingRow(i, -1, r.hi)
	default:
		return false
	}
	return true
}

func (w *workspace) removeForcingRow(i int32, sign, bound float64) {
	f := forcingRow{i, w.saveRow(i), sign}
	push(&w.undo, forcingRowRule, &w.undo.forcingRows, f)
	w.deleteRow(i)
	activity, size := 0.0, w.rows[i].shifted
	for _, t := range f.entries {
		status := scaledStatus(lp.AtUpper, sign*t.value)
		part := t.value * w.cols[t.index].at(status)
		activity += part
		size = max(size, math.Abs(part))
		w.fixColumn(t.index, status)
	}
	if sign*(bound-activity) > allowedViolation(size) {
		w.outcome = Infeasible
	}
}

// undo moves the row's dual from zero until every column's reduced cost suits
// its bound. The column that needs the longest move becomes basic.
func (f *forcingRow) undo(p *point) {
	activity := f.entries.dot(p.col.value)
	y, entering := 0.0, int32(-1)
	for _, t := range f.entries {
		if ratio := p.col.dual[t.index] / t.value; f.sign*ratio > f.sign*y {
			y, entering = ratio, t.index
		}
	}
	if entering < 0 {
		p.row.set(f.row, activity, 0, lp.Basic)
		return
	}
	p.row.set(f.row, activity, y, favoured(f.sign))
	f.entries.addTo(p.col.dual, -y)
	p.col.makeBasic(entering)
}
