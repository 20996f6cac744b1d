package tableau

import (
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// IterateDual runs a stretch of dual iterations.
func (e *engine) IterateDual() step.Outcome { return e.iterate(e.startRowWeights, e.dualIteration) }

func (e *engine) dualIteration() step.Outcome {
	winner := e.proposeRow()
	if !e.pricesAllRows {
		winner = e.elect(winner, e.M)
	}
	if !(winner.merit > 0) {
		return step.NoCandidate
	}
	r := winner.index
	if !e.mayPivot() {
		return step.LimitReached
	}
	excess, leaving := e.Excess(r, e.BasicValue[r]), e.Basic[r]
	e.fetchRow(r)
	e.poolBreakpoints(excess)
	q, flips := e.ChooseEntering(&e.breakpoints)
	if q == step.None {
		return e.proveInfeasible(r, excess)
	}
	e.fetchColumn(e.slotOf[q])
	if !e.isSound(r, q, leaving) {
		return step.MustRebuild
	}
	weight := e.devexWeight(r)
	e.applyFlips(flips)
	e.exchangeDual(r, q, excess > 0)
	e.updateRowWeights(r, weight)
	e.pivot(r, q, leaving, 0)
	e.finishPivot(e.measureRows)
	return step.Pivoted
}

func (e *engine) proposeRow() proposal {
	prices := &e.weights.rows
	prices.RateAll()
	if e.greatest {
		e.rateRowsByChange(prices.Merit[:e.M])
	}
	merit := prices.Merit[e.top:e.bottom]
	k := e.best(merit, e.Basic[e.top:])
	if k < 0 {
		return proposal{}
	}
	return proposal{index: e.top + int32(k), merit: merit[k]}
}

// applyFlips moves the variables that the ratio test passed to their other bounds.
func (e *engine) applyFlips(flips []step.Breakpoint) {
	if len(flips) == 0 {
		return
	}
	slots := e.indices[:0]
	for _, p := range flips {
		e.Flip(p.ID)
		e.mirror(p.ID)
		slots = append(slots, e.slotOf[p.ID])
	}
	slices.Sort(slots)
	kernel.Axpy(e.BasicValue, e.combine(slots, func(slot int32) float64 {
		j := e.nonbasic[slot]
		return float64(e.Move[j]) * e.Span(j)
	}), 1)
}

// exchangeDual takes the leaving variable to its bound, and makes the exchange.
func (e *engine) exchangeDual(r, q int32, toUpper bool) {
	bound := e.BasicLower[r]
	if toUpper {
		bound = e.BasicUpper[r]
	}
	e.TakeDualStep(r, bound, e.Value[q], &e.column)
	e.Exchange(r, q, toUpper)
}

// proveInfeasible computes row r from the original data, to serve as a Farkas ray.
func (e *engine) proveInfeasible(r int32, excess float64) step.Outcome {
	cost, row := make([]float64, e.Variables()), sparse.NewVector(int(e.Variables()))
	cost[e.Basic[r]] = -1
	if e.solveTransposed(cost, row.Value); e.watch.stale {
		return step.MustRebuild
	}
	row.Value[e.Basic[r]] = 1
	row.Relist()
	return e.ProveInfeasible(r, &row, excess)
}
