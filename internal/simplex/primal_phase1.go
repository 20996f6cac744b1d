package simplex

import "math"

// phase1 is the state of the composite phase 1 (Wolfe 1965), which minimises
//
//	the sum of infeasibilities + costWeight·c·x
//
// so that the first feasible vertex is a good one. A basic variable below its
// lower bound l has the penalty -1 in its cost, and (-∞, l] as its basicLower
// and basicUpper; one above its upper bound has the mirror image. The weight
// falls to zero before the problem is called infeasible.
type phase1 struct {
	active          bool
	infeasible      int
	costWeight      float64
	firstCostWeight float64
	wasFeasible     bool
}

const (
	// costWeightFall divides the weight when the costs keep the point infeasible.
	// Once it has fallen by costWeightRange, it is zero.
	costWeightFall, costWeightRange = 30, 1e3
	// Drift up to this many tolerances, found when a feasible point is
	// recomputed, is absorbed by shifts and does not restart phase 1.
	shiftableTolerances = 1000
)

// startPhase1 weighs the costs so that a typical one is small beside a penalty.
func (p *primal) startPhase1() {
	sum, count := 0.0, 0.0
	for _, c := range p.problem.Cost {
		if c != 0 {
			sum += math.Abs(c)
			count++
		}
	}
	if count > 0 {
		p.phase1.costWeight = Tune[9] * count / sum
	}
	p.phase1.firstCostWeight = p.phase1.costWeight
}

// penalty returns the phase 1 cost of the variable at position r: -1, 0 or 1.
func (p *primal) penalty(r int32) float64 {
	switch j := p.basic[r]; {
	case p.basicLower[r] == -inf && p.lower[j] > -inf:
		return -1
	case p.basicUpper[r] == inf && p.upper[j] < inf:
		return 1
	default:
		return 0
	}
}

// setPhase sets the costs and the basic bounds that the present point calls for.
func (p *primal) setPhase() {
	f := &p.phase1
	if f.wasFeasible {
		p.absorbDrift()
	}
	f.infeasible, _ = p.primalInfeasibility()
	if f.active && f.infeasible == 0 {
		p.guard.forgetBases()
		Stat[5] = p.Control.Iterations
	}
	f.active = f.infeasible > 0
	f.wasFeasible = !f.active
	p.restoreCosts()
	if !f.active {
		return
	}
	for j := range p.n {
		p.cost[j] *= f.costWeight
	}
	for r, j := range p.basic {
		if x := p.basicValue[r]; p.lower[j]-x > p.Tolerance {
			p.basicLower[r], p.basicUpper[r] = -inf, p.lower[j]
		} else if x-p.upper[j] > p.Tolerance {
			p.basicLower[r], p.basicUpper[r] = p.upper[j], inf
		}
		p.cost[j] += p.penalty(int32(r))
	}
}

func (p *primal) absorbDrift() {
	for r, j := range p.basic {
		x := p.basicValue[r]
		if v := greater(p.lower[j]-x, x-p.upper[j]); v > p.Tolerance && v < shiftableTolerances*DefaultTolerance {
			above := x > p.upper[j]
			p.shiftBound(j, above, x+math.Copysign(p.margin()/4, x-p.upper[j]))
			p.basicLower[r], p.basicUpper[r] = p.lower[j], p.upper[j]
		}
	}
}

// makeFeasible lifts the penalty of the variable at position r, and returns it.
func (p *primal) makeFeasible(r int32) float64 {
	j, penalty := p.basic[r], p.penalty(r)
	p.cost[j] -= penalty
	p.basicLower[r], p.basicUpper[r] = p.lower[j], p.upper[j]
	p.phase1.infeasible--
	return penalty
}

// dropPenalty lifts any penalty from the variable that leaves position r.
func (p *primal) dropPenalty(r int32) {
	if p.phase1.active && p.penalty(r) != 0 {
		p.dual[p.basic[r]] -= p.makeFeasible(r)
	}
}

// updatePhase1 lifts the penalties of the variables that the last step made
// feasible, and reports whether any infeasible ones remain.
func (p *primal) updatePhase1() bool {
	p.rhs.Clear()
	for _, b := range p.breakpoints.list {
		if b.drop == inf {
			continue
		}
		r, j := b.id, p.basic[b.id]
		if x, penalty := p.basicValue[r], p.penalty(r); penalty < 0 && p.lower[j]-x <= p.Tolerance || penalty > 0 && x-p.upper[j] <= p.Tolerance {
			p.rhs.Set(r, p.makeFeasible(r))
		}
	}
	if p.phase1.infeasible == 0 {
		return false
	}
	if len(p.rhs.Index) > 0 {
		p.factor.Btran(&p.extra, &p.rhs, p.streams.change)
		p.work += p.pricer.multiply(&p.row, &p.extra)
		p.row.AddTo(p.dual, 1)
		p.rateRow()
		p.guard.forgetBases()
	}
	return true
}

// concludePhase1 is for an infeasible point from which fresh factors show no
// way on. It reports true, with a Farkas ray, if the costs had no part in that.
func (p *primal) concludePhase1(result outcome) bool {
	f := &p.phase1
	p.guard.forgetBases()
	switch {
	case f.costWeight > 0:
		if f.costWeight /= costWeightFall; result == noBreakpoint || f.costWeight*costWeightRange < f.firstCostWeight {
			f.costWeight = 0
		}
	case result == noBreakpoint: // the sum of infeasibilities is bounded, so this is rounding
		if !p.allowSmallerPivot() {
			p.guard.reject(p.entering.variable)
		}
	default:
		p.computeDual()
		p.setFarkas(p.extra.Value, 1)
		return true
	}
	return false
}
