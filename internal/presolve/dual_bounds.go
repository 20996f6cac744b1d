package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// dualBounds holds bounds that every dual feasible y obeys. An inequality gives
// its dual a sign. A column with no upper bound has d ≥ 0, or Aᵀy ≤ c, one with
// no lower bound has d ≤ 0, and these constraints tighten the bounds in turn.
type dualBounds struct {
	y []interval
	// supports marks the columns that tightened a bound. Without such a column
	// the bounds may fail, unless they leave its constraint strictly slack.
	supports []bool
}

// maxDualSweeps bounds the propagation, which need not converge.
const maxDualSweeps = 3

// applyDualBounds fixes the columns that the dual bounds show to be dominated,
// and turns the rows whose dual cannot be zero into equations.
func (w *workspace) applyDualBounds() {
	w.resetDualBounds()
	for j := range w.liveColumns {
		if w.a.colCount(j) == 1 {
			w.propagateColumn(j)
		}
	}
	for sweep, tightened := 0, true; tightened && sweep < maxDualSweeps; sweep++ {
		tightened = false
		for j := range w.liveColumns {
			tightened = w.propagateColumn(j) || tightened
		}
	}
	for i, y := range w.dualBounds.y {
		switch r := &w.rows[i]; {
		case r.removed:
		case y.lo > negligibleCost && isFinite(r.lo):
			w.makeTight(int32(i), lp.AtLower)
		case y.hi < -negligibleCost && isFinite(r.hi):
			w.makeTight(int32(i), lp.AtUpper)
		}
	}
}

func (w *workspace) resetDualBounds() {
	b := &w.dualBounds
	if b.y == nil {
		b.y, b.supports = make([]interval, len(w.rows)), make([]bool, len(w.cols))
	}
	clear(b.supports)
	for i := range w.rows {
		b.y[i] = dualSigns(w.rows[i].interval)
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
func (w *workspace) propagateColumn(j int32) bool {
	b, c := &w.dualBounds, &w.cols[j]
	var d activity
	d.add(interval{c.cost, c.cost}, 1)
	size := math.Abs(c.cost)
	for _, at := range w.a.col(j) {
		e := &w.a.entries[at]
		term := b.y[e.row].times(-e.value)
		d.add(term, 1)
		if d.least.infinite > 1 && d.most.infinite > 1 {
			return false
		}
		size = max(size, finiteSize(term.lo), finiteSize(term.hi))
	}
	reach := d.total()
	lo, hi := snap(reach.lo, size), snap(reach.hi, size)
	strict := max(cancellation*size, negligibleCost)
	switch {
	case lo > strict || lo >= 0 && !b.supports[j] && isFinite(c.lo):
		w.fixDominated(j, lp.AtLower, lo)
		return false
	case hi < -strict || hi <= 0 && !b.supports[j] && isFinite(c.hi):
		w.fixDominated(j, lp.AtUpper, hi)
		return false
	}
	return w.tightenDuals(j, &d, size)
}

func finiteSize(v float64) float64 {
	if isFinite(v) {
		return math.Abs(v)
	}
	return 0
}

// tightenDuals bounds each dual in column j by the sign of the column's reduced
// cost d and the bounds of the other duals.
func (w *workspace) tightenDuals(j int32, d *activity, size float64) (tightened bool) {
	b := &w.dualBounds
	signs := dualSigns(w.cols[j].interval)
	if (signs.lo < 0 || d.most.infinite > 1) && (signs.hi > 0 || d.least.infinite > 1) {
		return false
	}
	for _, at := range w.a.col(j) {
		e := &w.a.entries[at]
		y := &b.y[e.row]
		others := d.without(y.times(-e.value))
		implied := interval{trusted(others.lo-signs.hi, size, -inf), trusted(others.hi-signs.lo, size, inf)}.over(e.value)
		if !atLeast(y.lo, implied.lo) && implied.lo <= y.hi {
			y.lo, tightened = implied.lo, true
		}
		if !atLeast(implied.hi, y.hi) && implied.hi >= y.lo {
			y.hi, tightened = implied.hi, true
		}
	}
	b.supports[j] = b.supports[j] || tightened
	return tightened
}

// trusted returns a sum of terms of the given size, or infinity if too much of
// it cancelled to tell it from rounding error.
func trusted(sum, size, infinity float64) float64 {
	if sum = snap(sum, size); sum != 0 && math.Abs(sum) < cancellation*size {
		return infinity
	}
	return sum
}
