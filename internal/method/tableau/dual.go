package tableau

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// IterateDual runs a stretch of dual iterations.
func (e *engine) IterateDual() step.Outcome { return e.iterate(e.startRowWeights, e.dualIteration) }

func (e *engine) dualIteration() step.Outcome {
	r := e.chooseRow()
	if r == step.None {
		return step.NoCandidate
	}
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
	e.takeDualStep(r, q, excess > 0)
	e.updateRowWeights(r, weight)
	e.pivot(r, q, leaving, 0)
	e.finishPivot(e.measureRows)
	return step.Pivoted
}

func (e *engine) chooseRow() int32 {
	prices := &e.weights.rows
	prices.RateAll()
	if e.pricing == GreatestChange {
		e.rateRowsByChange(prices.Merit[:e.M])
	}
	return prices.Choose()
}

// poolBreakpoints gives every rank the breakpoints of the whole pivot row, and
// the reduced costs of their variables.
func (e *engine) poolBreakpoints(excess float64) {
	b := &e.breakpoints
	e.own.CollectDual(b, &e.row, 0, excess, e.Guard.MinPivot(e.stretch))
	out := e.link.begin()
	for _, p := range b.List {
		if b.Within(p.Rate, p.Gap) {
			out.Int(int(e.first + p.ID))
			out.Float(p.Rate)
			out.Float(p.Gap)
			out.Float(e.own.Reduced[p.ID])
		}
	}
	e.pool = e.pool[:0]
	e.link.allGather(func(_ int, in comm.Reader) error {
		for in.More() {
			slot, rate, gap := int32(in.Below(e.N)), in.Float(), in.Float()
			j := e.nonbasic[slot]
			e.Reduced[j] = in.Float()
			e.pool = append(e.pool, step.Breakpoint{ID: slot, Rate: rate, Gap: gap, Drop: rate * e.Span(j)})
		}
		return in.Err()
	})
	e.adoptPool(math.Abs(excess))
}

// adoptPool lists the pooled breakpoints by variable. More ranks send more of
// those that are out of reach, so it drops them all and fixes the order of the rest.
func (e *engine) adoptPool(slope float64) {
	reach := math.Inf(1)
	for _, p := range e.pool {
		if p.Drop >= slope {
			reach = min(reach, step.Greater(p.Gap+e.Tolerance, 0)/p.Rate)
		}
	}
	e.pool = slices.DeleteFunc(e.pool, func(p step.Breakpoint) bool { return p.Gap/p.Rate > reach })
	slices.SortFunc(e.pool, func(p, q step.Breakpoint) int { return cmp.Compare(p.ID, q.ID) })
	e.breakpoints.Begin(slope, e.Tolerance)
	for _, p := range e.pool {
		e.breakpoints.Add(e.nonbasic[p.ID], p.Rate, p.Gap, p.Drop)
	}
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

// takeDualStep takes the leaving variable to its bound, and makes the exchange.
func (e *engine) takeDualStep(r, q int32, toUpper bool) {
	bound := e.BasicLower[r]
	if toUpper {
		bound = e.BasicUpper[r]
	}
	change := (e.BasicValue[r] - bound) / e.column.Value[r]
	e.column.AddTo(e.BasicValue, -change)
	e.BasicValue[r] = e.Value[q] + change
	e.Exchange(r, q, toUpper)
	e.Control.Iterations++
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
