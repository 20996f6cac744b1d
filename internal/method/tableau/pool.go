package tableau

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/simplex/step"
)

// poolBreakpoints gives every rank the breakpoints of the whole pivot row that are
// within reach, in the order of their slots, and the reduced costs of their variables.
func (e *engine) poolBreakpoints(excess float64) {
	b, slope := &e.breakpoints, math.Abs(excess)
	e.own.CollectDual(b, &e.row, 0, excess, e.Guard.MinPivot(e.stretch))
	out := e.link.begin()
	for _, p := range withinReach(b.List, slope, e.Tolerance) {
		out.Int(int(e.first + p.ID))
		out.Float(p.Rate)
		out.Float(p.Gap)
		out.Float(e.own.Reduced[p.ID])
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
	e.pool = withinReach(e.pool, slope, e.Tolerance)
	slices.SortFunc(e.pool, func(p, q step.Breakpoint) int { return cmp.Compare(p.ID, q.ID) })
	b.Begin(slope, e.Tolerance)
	for _, p := range e.pool {
		b.Add(e.nonbasic[p.ID], p.Rate, p.Gap, p.Drop)
	}
}

// Steps are counted in bins by their leading bits, four to a factor of two, from
// 2⁻⁴⁰ to 2²⁴. Drops are counted in whole parts of the slope, so that their sums
// are exact.
const (
	binShift   = 50
	firstBin   = (1023 - 40) << (52 - binShift)
	binCount   = 256
	slopeParts = 1 << 30
)

// withinReach drops the breakpoints beyond a step by which the slope is sure to be
// used up. That step depends on the set alone, and a subset's is no shorter. So
// the same breakpoints remain, whichever parts were trimmed before they were joined.
func withinReach(list []step.Breakpoint, slope, tolerance float64) []step.Breakpoint {
	var drops [binCount]int64
	reach, parts := math.Inf(1), slopeParts/slope
	for _, p := range list {
		passedAt := step.Greater(p.Gap+tolerance, 0) / p.Rate
		if p.Drop >= slope {
			reach = min(reach, passedAt)
		} else if bin := int(math.Float64bits(passedAt)>>binShift) - firstBin; bin < binCount {
			drops[max(bin, 0)] += int64(p.Drop * parts)
		}
	}
	var total int64
	for bin, drop := range drops {
		if total += drop; total > slopeParts {
			reach = min(reach, math.Float64frombits(uint64(firstBin+bin+1)<<binShift))
			break
		}
	}
	return slices.DeleteFunc(list, func(p step.Breakpoint) bool { return p.Gap/p.Rate > reach })
}
