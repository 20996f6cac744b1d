package presolve

import "github.com/parplex/parplex/internal/lp"

// tightRow is an inequality that became an equation, because the columns' dual
// constraints give its dual the sign of that side anyway.
type tightRow struct {
	row  int32
	side lp.BasisStatus
}

// tightSide returns the side at which e's row can be taken as tight if e's
// column is free. That is so for an equation, and for the only row that stops
// the column from moving in a direction that its cost does not oppose.
func (w *workspace) tightSide(e entry) (side lp.BasisStatus, tight bool) {
	r, c := &w.rows[e.row], &w.cols[e.col]
	if r.isPoint() {
		return lp.AtLower, true
	}
	if side = favoured(e.value); c.cost >= 0 && c.downLocks == 1 && isFinite(r.at(side)) {
		return side, true
	}
	side = favoured(-e.value)
	return side, c.cost <= 0 && c.upLocks == 1 && isFinite(r.at(side))
}

// makeTight turns row i into an equation at the given finite side.
func (w *workspace) makeTight(i int32, side lp.BasisStatus) {
	if r := &w.rows[i]; !r.isPoint() {
		push(&w.undo, tightRowRule, &w.undo.tightRows, tightRow{i, side})
		w.setRowBounds(i, interval{r.at(side), r.at(side)})
	}
}

func (t *tightRow) undo(p *point) {
	if p.row.status[t.row] != lp.Basic {
		p.row.status[t.row] = t.side
	}
}
