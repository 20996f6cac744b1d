package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Phase 1 minimises the sum of dual infeasibilities by running phase 2 on boxes
// that stand in for the bounds (Fourer 1994): [0, 1] for a variable with only a
// lower bound, [-1, 0] for one with only an upper bound, and [0, 0] for one with
// both. Every basis of that problem is dual feasible after flips, and its
// objective is minus the sum of the true infeasibilities.

// freeBox is the box of a free variable. It is wide so that they enter early.
const freeBox = 1000

// needsPhase1 reports whether some reduced cost is beyond the help of a flip
// or a small shift.
func (d *dual) needsPhase1() bool { return d.worstUnboxedInfeasibility() > math.Sqrt(d.Tolerance) }

func (d *dual) worstUnboxedInfeasibility() float64 {
	worst := 0.0
	for j, reduced := range d.dual {
		if reduced < -worst && d.upper[j] == inf || reduced > worst && d.lower[j] == -inf {
			if !d.isBasic[j] {
				worst = math.Abs(reduced)
			}
		}
	}
	return worst
}

// phase1 returns Optimal at a dual feasible basis, and undecided if there is none.
func (d *dual) phase1() lp.Status {
	for j := range d.variables() {
		box := 1.0
		if d.isFree(j) {
			box = freeBox
		}
		lower, upper := 0.0, 0.0
		if d.lower[j] == -inf {
			lower = -box
		}
		if d.upper[j] == inf {
			upper = box
		}
		d.lower[j], d.upper[j] = lower, upper
	}
	d.placeAll()
	d.phase = "dual phase 1"
	status := d.optimise()
	d.restoreBounds()
	Stat[5] = d.Control.Iterations
	if status == lp.Infeasible || status == lp.Optimal && d.needsPhase1() {
		return undecided
	}
	return status
}
