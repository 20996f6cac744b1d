package presolve

// The rows imply bounds on x that are tighter than the stated ones. They never
// enter the problem, since a column that rested on one would not be at a vertex
// of the original. They only show which rows cannot bind.

// applyPrimalBounds derives the implied bounds afresh, and drops the rows and
// the sides of rows that they make redundant.
func (w *workspace) applyPrimalBounds() {
	w.primal.restart(func(j int) interval { return w.cols[j].interval })
	rows := w.a.rowAxis()
	tightened := false
	for i := range w.liveRows {
		if r := &w.rows[i]; r.mayImplyBounds() {
			reach := w.primal.reach(&rows, i)
			if !w.dropImpliedSides(&rows, i, &reach) {
				tightened = w.primal.tighten(&rows, i, &reach, r.interval) || tightened
			}
		}
	}
	for i := range w.liveRows {
		if tightened && !w.rows[i].isPoint() && !w.primal.needed[i] {
			reach := w.primal.reach(&rows, i)
			w.dropImpliedSides(&rows, i, &reach)
		}
	}
}

// dropImpliedSides is dropRowSides for the implied bounds. It spares equations,
// which the rules for columns can use.
func (w *workspace) dropImpliedSides(rows *axis, i int32, r *reach) bool {
	if w.rows[i].isPoint() {
		return false
	}
	above, below := w.primal.margins(rows, i, r, w.rows[i].interval)
	return w.dropRowSides(i, above >= 0, below >= 0)
}
