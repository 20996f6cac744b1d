package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// parallelRow is a row that was factor times another, which took over its bounds.
type parallelRow struct {
	gone, kept int32
	tightening
	factor float64
}

// mergeParallelRows keeps the row with the largest entries of each class, so
// that a violation within the tolerance is no greater in the others.
func (w *workspace) mergeParallelRows() {
	w.forEachClass(w.a.rowAxis(), func(class []member) {
		kept := class[0]
		for _, m := range class {
			if math.Abs(m.factor) > math.Abs(kept.factor) {
				kept = m
			}
		}
		for _, m := range class {
			if m != kept {
				w.mergeRow(m.line, kept.line, m.factor/kept.factor)
			}
		}
	})
}

func (w *workspace) mergeRow(gone, kept int32, factor float64) {
	bounds, t := w.tighten(w.rows[kept].interval, w.rows[gone].interval, factor, gone)
	push(&w.undo, parallelRowRule, &w.undo.parallelRows, parallelRow{gone, kept, t, factor})
	w.deleteRow(gone)
	w.setRowBounds(kept, bounds)
}

// undo gives the dual to whichever of the two rows has the bound that binds.
func (r *parallelRow) undo(p *point) {
	activity, y := r.factor*p.row.value[r.kept], p.row.dual[r.kept]
	if !r.binds(&p.row.status[r.kept], y) {
		p.row.set(r.gone, activity, 0, lp.Basic)
		return
	}
	p.row.set(r.gone, activity, y/r.factor, scaledStatus(p.row.status[r.kept], r.factor))
	p.row.makeBasic(r.kept)
}
