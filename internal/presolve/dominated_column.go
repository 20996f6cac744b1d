package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// A column is dominated if its reduced cost has one sign at every dual
// solution, and weakly so if it may also be zero. It is fixed at the bound that
// this sign favours, so its undo is that of a fixed column.

// removeIfUnlocked removes column j if its cost does not oppose a move that no
// row opposes either. An empty column is the simplest case.
func (w *workspace) removeIfUnlocked(j int32) bool {
	c := &w.cols[j]
	falls, rises := c.downLocks == 0 && c.cost >= 0, c.upLocks == 0 && c.cost <= 0
	switch {
	case !falls && !rises:
		return false
	case falls && rises:
		w.fixColumn(j, c.rest())
	case c.cost == 0 && falls && c.lo == -inf:
		w.removeForcingColumn(j, -1)
	case c.cost == 0 && rises && c.hi == inf:
		w.removeForcingColumn(j, 1)
	case falls:
		return w.fixDominated(j, lp.AtLower, c.cost)
	default:
		return w.fixDominated(j, lp.AtUpper, c.cost)
	}
	return true
}

// fixDominated fixes column j at a bound that its reduced cost favours by at
// least |margin|, and reports whether that bound is finite.
func (w *workspace) fixDominated(j int32, status lp.BasisStatus, margin float64) bool {
	if isFinite(w.cols[j].at(status)) {
		w.fixColumn(j, status)
		return true
	}
	if math.Abs(margin) > negligibleCost {
		w.outcome = UnboundedOrInfeasible
	}
	return false
}
