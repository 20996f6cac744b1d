package presolve

// The rows imply bounds on x that are tighter than the stated ones. They never
// enter the problem, since a column that rested on one would not be at a vertex
// of the original. They only show which rows cannot bind.

// applyPrimalBounds derives the implied bounds afresh, and drops the rows and
// the sides of rows that they make redundant.
func (w *workspace) applyPrimalBounds() {
	w.primal.restart(func(j int) interval { return w.cols[j].interval })
	rows := w.a.rowAxis()
	w.sweepLines(&rows, func(i int32) bool {
		bounds := w.rows[i].interval
		r := w.primal.reach(&rows, i)
		above, below := w.primal.margins(&rows, i, &r, bounds)
		if !bounds.isPoint() && w.dropRowSides(i, above >= 0, below >= 0) {
			return false
		}
		return w.primal.tighten(&rows, i, &r, w.rows[i].interval)
	})
}
