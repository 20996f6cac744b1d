package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
)

// chooseColumn is the bound-flipping ratio test. The slope is the leaving row's
// infeasibility, and a boxed variable that is passed uses up its rate times its
// span. It returns the entering variable or none, and sets d.flips.
func (d *dual) chooseColumn() int32 {
	b := &d.breakpoints
	b.begin(math.Abs(d.leaving.excess), d.Tolerance)
	d.collectBreakpoints(d.minPivot())
	if len(b.list) == 0 {
		return none
	}
	chosen, passed := b.choose()
	d.flips = b.list[:passed]
	if chosen.gap < 0 { // a step backwards would spoil other reduced costs
		d.shiftCost(chosen.id, 0)
	}
	return chosen.id
}

func (d *dual) collectBreakpoints(minPivot float64) {
	b, sign := &d.breakpoints, d.leaving.sign()
	row, move, dual := d.row.Value, d.move, d.dual
	for _, j := range d.free {
		if rate := sign * row[j]; math.Abs(rate) > minPivot {
			b.add(j, math.Abs(rate), math.Copysign(1, rate)*dual[j], inf)
		}
	}
	if !d.row.IsDense() {
		d.addBreakpoints(d.row.Index, 0, minPivot)
		return
	}
	for from, size := 0, firstChunk; from < len(row); from, size = from+size, min(2*size, lastChunk) {
		to := min(from+size, len(row))
		hits := kernel.DualBreakpoints(b.hits, row[from:to], dual[from:to], move[from:to], sign, minPivot, b.reach)
		d.addBreakpoints(b.hits[:hits], int32(from), minPivot)
	}
}

// addBreakpoints considers the variables base+k for the given k.
func (d *dual) addBreakpoints(places []int32, base int32, minPivot float64) {
	b, sign, row := &d.breakpoints, d.leaving.sign(), d.row.Value
	move, dual := d.move[:len(row)], d.dual[:len(row)]
	for _, k := range places {
		j := base + k
		direction := float64(move[j])
		if rate, gap := sign*direction*row[j], direction*dual[j]; b.within(rate, gap) && rate > minPivot {
			b.add(j, rate, gap, rate*d.span(j))
		}
	}
}

// proveInfeasible is for a row without a breakpoint. If its entries that were
// too small for a pivot cannot make up its infeasibility, ρ is a Farkas ray.
// Otherwise smaller pivots are allowed, and at last the row is rejected.
func (d *dual) proveInfeasible() bool {
	b := &d.breakpoints
	b.begin(inf, d.Tolerance)
	d.collectBreakpoints(lastMinPivot)
	switch {
	case math.Abs(d.leaving.excess)-b.totalDrop() > d.Tolerance:
		d.setFarkas(d.rho.Value, d.leaving.sign())
		return true
	case d.guard.freshMinPivot > lastMinPivot:
		d.guard.freshMinPivot = lastMinPivot
	default:
		d.guard.reject(d.basic[d.leaving.position])
	}
	return false
}
