package presolve

import "math"

// propagation tightens bounds on variables by linear constraints on them. The
// variables are x and the constraints rows, or they are y and columns.
type propagation struct {
	bounds []interval
	// supports marks the constraints that tightened a bound. The bounds may fail
	// without such a constraint, unless they leave it strictly slack.
	supports []bool
}

// maxSweeps bounds the propagation, which need not converge.
const maxSweeps = 2

func newPropagation(variables, constraints int) propagation {
	return propagation{make([]interval, variables), make([]bool, constraints)}
}

// sweepLines calls visit on each line that has entries, and does so again while
// it reports a tighter bound.
func (w *workspace) sweepLines(a *axis, visit func(int32) bool) {
	for sweep, tightened := 0, true; tightened && sweep < maxSweeps; sweep++ {
		tightened = false
		for k := int32(0); int(k) < len(a.lines); k++ {
			if a.lines[k].count > 0 && !w.halted() && visit(k) {
				tightened = true
			}
		}
	}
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
// limits.hi. A margin is negative unless the bounds hold without that limit.
func (p *propagation) margins(k int32, r *reach, limits interval) (above, below float64) {
	total := r.without(interval{})
	margin := func(m float64) float64 {
		m = snap(m, r.size)
		if m > max(cancellation*r.size, maxRoundoff) || m >= 0 && !p.supports[k] {
			return m
		}
		return -1
	}
	return margin(total.lo - limits.lo), margin(limits.hi - total.hi)
}

// tighten bounds each variable of line k by the limits on the line and the
// bounds of the others, and reports whether any bound moved.
func (p *propagation) tighten(a *axis, k int32, r *reach, limits interval) (tightened bool) {
	if (limits.hi == inf || r.infiniteLo > 1) && (limits.lo == -inf || r.infiniteHi > 1) {
		return false
	}
	for _, at := range a.read(k, a.entries) {
		v, value := &p.bounds[a.crossing(at)], a.entries[at].value
		term := v.times(value)
		others := r.without(term)
		allowed := interval{limits.lo - others.hi, limits.hi - others.lo}
		if allowed.lo <= term.lo && allowed.hi >= term.hi {
			continue
		}
		implied := interval{trusted(allowed.lo, r.size, -inf), trusted(allowed.hi, r.size, inf)}.over(value)
		if !atLeast(v.lo, implied.lo) && implied.lo <= v.hi {
			v.lo, tightened = implied.lo, true
		}
		if !atLeast(implied.hi, v.hi) && implied.hi >= v.lo {
			v.hi, tightened = implied.hi, true
		}
	}
	p.supports[k] = p.supports[k] || tightened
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
