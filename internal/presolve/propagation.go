package presolve

import "math"

// propagation tightens bounds on variables by linear constraints on them. The
// variables are x and the constraints rows, or they are y and columns.
//
// The bounds show a constraint to be redundant only if they hold without it. So
// each bound keeps its source, and a constraint is needed once a bound from it
// has helped to derive another.
type propagation struct {
	bounds  []interval
	sources []sources
	needed  []bool
	// statedNeeded marks the variables with a stated bound that has helped so.
	statedNeeded []bool
}

// sources names the constraints that gave a lower and an upper bound.
type sources struct{ lo, hi int32 }

// stated is the source of a bound that no constraint has tightened.
const stated = -1

func newPropagation(variables, constraints int) propagation {
	return propagation{
		bounds: make([]interval, variables), sources: make([]sources, variables),
		needed: make([]bool, constraints), statedNeeded: make([]bool, variables),
	}
}

func (p *propagation) restart(statedBounds func(v int) interval) {
	clear(p.needed)
	clear(p.statedNeeded)
	for v := range p.bounds {
		p.bounds[v], p.sources[v] = statedBounds(v), sources{stated, stated}
	}
}

// termSources returns the sources of the least and the greatest value of a term.
func (p *propagation) termSources(a *axis, at int32) sources {
	s := p.sources[a.crossing(at)]
	if a.entries[at].value < 0 {
		return sources{s.hi, s.lo}
	}
	return s
}

// reach is the range of a constraint's left side, as the sums and the counts of
// its finite and its infinite terms.
type reach struct {
	finite                 interval
	infiniteLo, infiniteHi int
	size                   float64 // bounds the finite terms
}

// reach measures line k. It gives up once both ends have two infinite terms, as
// nothing follows from such a line.
func (p *propagation) reach(a *axis, k int32) (r reach) {
	for _, at := range a.read(k, a.entries) {
		term := p.bounds[a.crossing(at)].times(a.entries[at].value)
		if term.lo == -inf {
			r.infiniteLo++
		} else {
			r.finite.lo += term.lo
			r.size += math.Abs(term.lo)
		}
		if term.hi == inf {
			r.infiniteHi++
		} else {
			r.finite.hi += term.hi
			r.size += math.Abs(term.hi)
		}
		if r.infiniteLo > 1 && r.infiniteHi > 1 {
			break
		}
	}
	return r
}

// without returns the range of all terms but the given one, which may be zero.
func (r *reach) without(term interval) interval {
	others := interval{-inf, inf}
	if r.infiniteLo == 0 {
		others.lo = r.finite.lo - term.lo
	} else if r.infiniteLo == 1 && term.lo == -inf {
		others.lo = r.finite.lo
	}
	if r.infiniteHi == 0 {
		others.hi = r.finite.hi - term.hi
	} else if r.infiniteHi == 1 && term.hi == inf {
		others.hi = r.finite.hi
	}
	return others
}

// margins returns by how much line k's left side stays above limits.lo and below
// limits.hi. A margin is negative unless it is proven without line k.
func (p *propagation) margins(a *axis, k int32, r *reach, limits interval) (above, below float64) {
	if p.needed[k] {
		return -1, -1
	}
	total := r.without(interval{})
	above, below = snap(total.lo-limits.lo, r.size), snap(limits.hi-total.hi, r.size)
	if !(above >= 0 && limits.lo > -inf || below >= 0 && limits.hi < inf) {
		return -1, -1
	}
	for _, at := range a.read(k, a.entries) {
		s := p.termSources(a, at)
		if s.lo == k {
			above = -1
		}
		if s.hi == k {
			below = -1
		}
	}
	return above, below
}

// tighten bounds each variable of line k by the limits on the line and the
// bounds of the others, and reports whether any bound moved.
func (p *propagation) tighten(a *axis, k int32, r *reach, limits interval) (tightened bool) {
	if (limits.hi == inf || r.infiniteLo > 1) && (limits.lo == -inf || r.infiniteHi > 1) {
		return false
	}
	for _, at := range a.read(k, a.entries) {
		v, value := a.crossing(at), a.entries[at].value
		own := p.bounds[v]
		term := own.times(value)
		others := r.without(term)
		allowed := interval{limits.lo - others.hi, limits.hi - others.lo}
		if allowed.lo <= term.lo && allowed.hi >= term.hi {
			continue
		}
		implied := interval{trusted(allowed.lo, r.size, -inf), trusted(allowed.hi, r.size, inf)}.over(value)
		raises := !atLeast(own.lo, implied.lo) && implied.lo <= own.hi
		lowers := !atLeast(implied.hi, own.hi) && implied.hi >= own.lo
		if (raises || lowers) && !tightened {
			p.markNeeded(a, k, limits)
			tightened = true
		}
		if raises {
			p.bounds[v].lo, p.sources[v].lo = implied.lo, k
		}
		if lowers {
			p.bounds[v].hi, p.sources[v].hi = implied.hi, k
		}
	}
	return tightened
}

// markNeeded marks the sources of the bounds that tightening by line k reads.
func (p *propagation) markNeeded(a *axis, k int32, limits interval) {
	for _, at := range a.read(k, a.entries) {
		v, s := a.crossing(at), p.termSources(a, at)
		term := p.bounds[v].times(a.entries[at].value)
		if limits.hi < inf && term.lo > -inf {
			p.markSource(v, s.lo)
		}
		if limits.lo > -inf && term.hi < inf {
			p.markSource(v, s.hi)
		}
	}
}

func (p *propagation) markSource(v, source int32) {
	if source == stated {
		p.statedNeeded[v] = true
	} else {
		p.needed[source] = true
	}
}

// trusted returns a sum of terms of the given size, or infinity if too much of
// it cancelled to tell it from rounding error.
func trusted(sum, size, infinity float64) float64 {
	if sum = snap(sum, size); sum != 0 && math.Abs(sum) < cancellation*size {
		return infinity
	}
	return sum
}
