package presolve

import "math"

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
	if c.cost != 0 && (!r.isPoint() || !w.canMoveCost(e)) {
		return
	}
	s := slackColumn{e.row, j, sum{r.interval, c.interval, -e.value}, c.cost / e.value}
	push(&w.undo, slackColumnRule, &w.undo.slackColumns, s)
	w.subtractRowFromCost(e.row, s.dualShift)
	w.deleteColumn(j)
	w.setRowBounds(e.row, s.sum.bounds())
}

// slackWorkPerEntry limits the trials, which many singletons in one long
// equation would make quadratic.
const slackWorkPerEntry = 8

// canMoveCost reports whether the slack's cost can go to the other columns of
// its equation without swamping a cost, or driving one further towards a missing
// bound. That would take the dual method's start away from dual feasibility,
// which costs more pivots than the column does.
func (w *workspace) canMoveCost(slack entry) bool {
	if w.slackBudget < 0 {
		return false
	}
	multiple := w.cols[slack.col].cost / slack.value
	for _, at := range w.a.row(slack.row) {
		w.slackBudget--
		e := w.a.entries[at]
		c := &w.cols[e.col]
		cost := difference(c.cost, multiple*e.value)
		swamped := c.cost != 0 && math.Abs(c.cost) < cancellation*math.Abs(cost)
		if swamped || c.hi == inf && cost < min(c.cost, 0) || c.lo == -inf && cost > max(c.cost, 0) {
			return false
		}
	}
	return true
}

func (s *slackColumn) undo(p *point) {
	s.sum.split(p.row, s.row, p.col, s.col)
	p.row.dual[s.row] += s.dualShift
}
