package presolve

import "github.com/parplex/parplex/internal/lp"

// Every dual feasible y obeys some bounds. An inequality gives its dual a sign.
// A column with no upper bound has d ≥ 0, or Aᵀy ≤ c, one with no lower bound
// has d ≤ 0, and these constraints tighten the bounds in turn.

// maxDualPasses bounds the propagation, which need not converge.
const maxDualPasses = 2

// applyDualBounds fixes the columns that the dual bounds show to be dominated,
// and turns the rows whose dual cannot be zero into equations. That frees the
// dual of its sign, so no bound may rest on that sign.
func (w *workspace) applyDualBounds() {
	w.dual.restart(func(i int) interval { return dualSigns(w.rows[i].interval) })
	cols := w.a.colAxis()
	// Singletons go first, as their bounds depend on no others.
	for j := range w.liveColumns {
		if w.a.colCount(j) == 1 {
			w.propagateColumn(&cols, j)
		}
	}
	for pass, tightened := 0, true; tightened && pass < maxDualPasses; pass++ {
		tightened = false
		for j := range w.liveColumns {
			tightened = w.propagateColumn(&cols, j) || tightened
		}
	}
	for i, y := range w.dual.bounds {
		switch r := &w.rows[i]; {
		case r.removed || w.dual.statedNeeded[i]:
		case y.lo > negligibleCost && isFinite(r.lo):
			w.makeTight(int32(i), lp.AtLower)
		case y.hi < -negligibleCost && isFinite(r.hi):
			w.makeTight(int32(i), lp.AtUpper)
		}
	}
}

// dualSigns returns the range of the dual of a variable with the given bounds.
func dualSigns(bounds interval) (signs interval) {
	if bounds.lo > -inf {
		signs.hi = inf
	}
	if bounds.hi < inf {
		signs.lo = -inf
	}
	return signs
}

// propagateColumn fixes column j if it is dominated, and otherwise reports
// whether its constraint tightened a dual bound.
func (w *workspace) propagateColumn(cols *axis, j int32) bool {
	c := &w.cols[j]
	r := w.dual.reach(cols, j)
	above, below := w.dual.margins(cols, j, &r, interval{c.cost, c.cost})
	if below >= 0 && w.fixDominated(j, lp.AtLower, below) || above >= 0 && w.fixDominated(j, lp.AtUpper, above) {
		return false
	}
	d := dualSigns(c.interval)
	return w.dual.tighten(cols, j, &r, interval{c.cost - d.hi, c.cost - d.lo})
}
