package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
)

// leavingBound is the result of the primal ratio test. With the position none,
// the entering variable reaches its own other bound, or nothing stops it.
type leavingBound struct {
	position int32
	atUpper  bool
	step     float64
}

// farBound marks the breakpoint at which an infeasible variable, having crossed
// its interval, would leave it on the other side. Its id is ^position.
func farBound(r int32) int32 { return ^r }

// chooseRow is Harris's ratio test. In phase 1 the step goes on past variables
// that become feasible, while the objective still improves.
func (p *primal) chooseRow() leavingBound {
	b, q := &p.breakpoints, p.entering.variable
	b.begin(math.Abs(p.dual[q]), p.Tolerance)
	b.reach = math.Min(p.span(q), math.MaxFloat64)
	p.collectBreakpoints(p.minPivot())
	if len(b.list) == 0 || b.reach == p.span(q) && b.totalDrop() < b.slope {
		return leavingBound{position: none, step: p.span(q)}
	}
	chosen, _ := b.choose()
	r := max(chosen.id, farBound(chosen.id))
	falls := p.entering.direction*p.column.Value[r] > 0
	becomesFeasible := chosen.drop < inf
	leaving := leavingBound{r, falls == becomesFeasible, chosen.gap / chosen.rate}
	if chosen.gap < 0 { // a step backwards would spoil other values
		p.shiftBound(p.basic[r], leaving.atUpper, p.basicValue[r])
		leaving.step = 0
	}
	return leaving
}

func (p *primal) collectBreakpoints(minPivot float64) {
	if !p.column.IsDense() {
		p.addBreakpoints(p.column.Index, 0, minPivot)
		return
	}
	b := &p.breakpoints
	for from, size := 0, firstChunk; from < p.m; from, size = from+size, min(2*size, lastChunk) {
		to := min(from+size, p.m)
		hits := kernel.PrimalBreakpoints(b.hits, p.column.Value[from:to], p.basicValue[from:to],
			p.basicLower[from:to], p.basicUpper[from:to], p.entering.direction, minPivot, b.reach)
		p.addBreakpoints(b.hits[:hits], int32(from), minPivot)
	}
}

// addBreakpoints considers the positions base+k for the given k.
func (p *primal) addBreakpoints(places []int32, base int32, minPivot float64) {
	b := &p.breakpoints
	for _, k := range places {
		r := base + k
		rate, x := p.entering.direction*p.column.Value[r], p.basicValue[r]
		falls, gap := rate > 0, p.basicUpper[r]-x
		if falls {
			gap = x - p.basicLower[r]
		}
		if rate = math.Abs(rate); !b.within(rate, gap) || rate <= minPivot || gap == inf {
			continue
		}
		if !p.phase1.active || p.penalty(r) == 0 {
			b.add(r, rate, gap, inf)
			continue
		}
		b.add(r, rate, gap, rate)
		if far := gap + p.span(p.basic[r]); far < inf {
			b.add(farBound(r), rate, far, inf)
		}
	}
}

// proveUnbounded is for a column without a breakpoint. It gives a ray unless an
// entry that was too small for a pivot stops it, and then smaller ones are allowed.
func (p *primal) proveUnbounded() bool {
	if p.allowSmallerPivot() {
		return false
	}
	p.setRay(p.entering.variable, p.entering.direction)
	return true
}

func (p *primal) allowSmallerPivot() bool {
	b := &p.breakpoints
	b.begin(inf, p.Tolerance)
	b.reach = math.MaxFloat64
	p.collectBreakpoints(lastMinPivot)
	if len(b.list) == 0 || p.guard.freshMinPivot == lastMinPivot {
		return false
	}
	p.guard.freshMinPivot = lastMinPivot
	return true
}
