package presolve

// slackColumn is a column with one entry and no cost, which only widened the
// bounds of its row. In an equation, a cost can first be moved to the others.
type slackColumn struct {
	row, col int32
	// The new activity is the sum of the old one and of -entry times the column.
	sum sum
	// dualShift is the multiple of the equation that was taken off the objective.
	dualShift float64
}

// removeSingletonColumn removes column j, which has one entry, if it is implied
// free or is a slack.
func (w *workspace) removeSingletonColumn(j int32) {
	if w.substituteIfFree(j) {
		return
	}
	e := w.a.entries[w.a.col(j)[0]]
	r, c := &w.rows[e.row], &w.cols[j]
	if c.cost != 0 && !r.isPoint() {
		return
	}
	s := slackColumn{e.row, j, sum{r.interval, c.interval, -e.value}, c.cost / e.value}
	push(&w.undo, slackColumnRule, &w.undo.slackColumns, s)
	w.subtractRowFromCost(e.row, s.dualShift)
	w.deleteColumn(j)
	w.setRowBounds(e.row, s.sum.bounds())
}

func (s *slackColumn) undo(p *point) {
	s.sum.split(p.row, s.row, p.col, s.col)
	p.row.dual[s.row] += s.dualShift
}
