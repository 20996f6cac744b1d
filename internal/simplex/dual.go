package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
)

// dual is a run of the dual simplex method. It keeps the reduced costs
// feasible, and drives the basic variables into their bounds.
type dual struct {
	*Solver
	phase   string
	rows    candidates
	limit   lp.Status
	leaving leavingRow
	flips   []breakpoint
}

// leavingRow is the choice of a basic variable that violates a bound.
type leavingRow struct {
	position int32
	excess   float64 // its value minus that bound
}

func (l leavingRow) sign() float64 { return math.Copysign(1, l.excess) }

// runDual runs both phases. It returns Optimal with the costs still changed,
// and undecided if no dual feasible basis was found.
func (s *Solver) runDual(perturb bool) lp.Status {
	d := &dual{Solver: s}
	d.rows.init(s.m)
	s.Factorize()
	s.computeDual()
	s.computePrimal()
	if status := d.startWeights(); status != running {
		return status
	}
	if perturb {
		s.perturbCosts()
		s.computeDual()
	}
	if d.needsPhase1() {
		if status := d.phase1(); status != lp.Optimal {
			return status
		}
	}
	d.phase = "dual phase 2"
	return d.optimise()
}

// optimise iterates until fresh factors show no infeasible row, or one that
// cannot be made feasible.
func (d *dual) optimise() lp.Status {
	d.guard.forgetBases()
	for first := true; !d.guard.exhausted(); first = false {
		if status := d.rebuild(); status != running {
			return status
		}
		if first {
			d.report(d.phase)
		}
		result := d.iterate()
		for result == pivoted {
			result = d.iterate()
		}
		switch {
		case result == limitReached:
			return d.limit
		case result == mustRebuild || !d.isFresh():
		case result == noBreakpoint:
			if d.proveInfeasible() {
				return lp.Infeasible
			}
		case len(d.guard.rejected) == 0:
			return lp.Optimal
		case !d.guard.pardon(1):
			return d.giveUp("no infeasible row has a stable pivot")
		}
	}
	return d.giveUp("the dual method keeps losing accuracy")
}

// rebuild recomputes everything from a fresh factorisation.
func (d *dual) rebuild() lp.Status {
	nonsingular := d.Factorize()
	d.computeDual()
	d.correctDuals()
	if d.guard.takeCycle() {
		d.breakDualTies()
	}
	d.computePrimal()
	if !nonsingular {
		if status := d.startWeights(); status != running {
			return status
		}
	}
	d.guard.pardon(pardonAfter)
	d.rateAllRows()
	return running
}

// correctDuals makes the reduced costs feasible: by a flip where a variable has
// another bound, and by a shift of its cost where it has not.
func (d *dual) correctDuals() {
	for j, move := range d.move {
		if direction := float64(move); direction*d.dual[j] < -d.Tolerance {
			if d.span(int32(j)) < inf {
				d.flip(int32(j))
			} else {
				d.shiftCost(int32(j), direction*d.margin())
			}
		}
	}
	for _, j := range d.free {
		if math.Abs(d.dual[j]) > d.Tolerance {
			d.shiftCost(j, 0)
		}
	}
}

// iterate makes one iteration.
func (d *dual) iterate() outcome {
	if !d.chooseRow() {
		return noCandidate
	}
	if d.limit = d.Solver.limit(d.phase); d.limit != running {
		return limitReached
	}
	r := d.leaving.position
	d.price()
	q := d.chooseColumn()
	if q == none {
		return noBreakpoint
	}
	d.solveColumn(q)
	if !d.isPivotSound(r, q, d.basic[r]) {
		return mustRebuild
	}
	d.applyFlips()
	d.updateDuals(r, q)
	d.updateWeights(r, q)
	d.updatePrimal(r, q)
	d.checkInvariants()
	if d.guard.cycling || d.refactorDue() {
		return mustRebuild
	}
	return pivoted
}

// solveColumn computes the pivot column, and B⁻¹ρ if the weights need it.
func (d *dual) solveColumn(q int32) {
	if d.rowWeights.rule == SteepestEdge {
		d.factor.FtranPair(d.columnSolve(q), d.crossSolve(&d.rho))
	} else {
		d.ftran(d.columnSolve(q))
	}
}

// applyFlips moves the variables that the ratio test passed to their other
// bounds, with one solve for them all.
func (d *dual) applyFlips() {
	if len(d.flips) == 0 {
		return
	}
	d.rhs.Clear()
	for _, p := range d.flips {
		d.addColumn(&d.rhs, p.id, d.flip(p.id))
	}
	d.factor.Ftran(&d.extra, &d.rhs, d.streams.change)
	d.extra.AddTo(d.basicValue, -1)
	Stat[4]++
}

// updatePrimal takes the leaving variable to its bound, and makes the exchange.
func (d *dual) updatePrimal(r, q int32) {
	atUpper, bound := d.leaving.excess > 0, d.basicLower[r]
	if atUpper {
		bound = d.basicUpper[r]
	}
	step := (d.basicValue[r] - bound) / d.column.Value[r]
	d.column.AddTo(d.basicValue, -step)
	d.exchange(r, q, step, atUpper)

	flipped := len(d.flips) > 0
	if d.column.IsDense() || flipped && d.extra.IsDense() {
		d.rateAllRows()
		return
	}
	d.rateRows(d.column.Index)
	if flipped {
		d.rateRows(d.extra.Index)
	}
}

// rateAllRows gives each row its merit: its squared infeasibility over its weight.
func (d *dual) rateAllRows() {
	kernel.RowMerits(d.rows.merit, d.basicValue, d.basicLower, d.basicUpper, d.rowWeights.weight, d.Tolerance)
	d.rows.changedMany()
}

func (d *dual) rateRows(positions []int32) {
	value := d.basicValue
	lower, upper, weight := d.basicLower[:len(value)], d.basicUpper[:len(value)], d.rowWeights.weight[:len(value)]
	for _, r := range positions {
		merit := 0.0
		if v := greater(lower[r]-value[r], value[r]-upper[r]); v > d.Tolerance {
			merit = v * v / weight[r]
		}
		d.rows.set(r, merit)
	}
}

// chooseRow finds the row of greatest merit, and its ρ. A row whose weight turns
// out to have flattered it is rated again.
func (d *dual) chooseRow() bool {
	for {
		r := d.rows.best()
		if r == none {
			return false
		}
		if d.isRejected(d.basic[r]) {
			d.rows.set(r, 0)
			continue
		}
		d.btran(d.rhoSolve(r))
		if !d.confirmWeight(r) {
			d.rateRows([]int32{r})
			continue
		}
		x := d.basicValue[r]
		d.leaving = leavingRow{r, x - math.Max(d.basicLower[r], math.Min(x, d.basicUpper[r]))}
		return true
	}
}
