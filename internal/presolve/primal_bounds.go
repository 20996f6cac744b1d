package presolve

import "math"

// The rows imply bounds on x that are tighter than the stated ones. They never
// enter the problem, since a column that rested on one would not be at a vertex
// of the original. They only show which rows and bounds cannot bind.

// applyPrimalBounds derives the implied bounds afresh, and drops the rows and
// the sides of rows that they make redundant.
func (w *workspace) applyPrimalBounds() {
	clear(w.primal.supports)
	for j := range w.cols {
		w.primal.bounds[j] = w.cols[j].interval
	}
	rows := w.a.rowAxis()
	w.sweepLines(&rows, func(i int32) bool {
		bounds := w.rows[i].interval
		r := w.primal.reach(&rows, i)
		above, below := w.primal.margins(i, &r, bounds)
		if !bounds.isPoint() && w.dropRowSides(i, above >= 0, below >= 0) {
			return false
		}
		return w.primal.tighten(&rows, i, &r, w.rows[i].interval)
	})
}

// minClearance is the distance, relative to a bound of 1 or more, by which a
// column must stay off it for no solve within its tolerance to end there.
const minClearance = 1e-6

// reachableBounds returns column j's bounds, less those that no feasible point
// touches. That stays true as long as the column keeps its meaning, for the
// rules only shrink or project the feasible set.
func (w *workspace) reachableBounds(j int32) interval {
	own, implied := w.cols[j].interval, w.primal.bounds[j]
	if implied.lo-own.lo > minClearance*max(1, math.Abs(own.lo)) {
		own.lo = -inf
	}
	if own.hi-implied.hi > minClearance*max(1, math.Abs(own.hi)) {
		own.hi = inf
	}
	return own
}
