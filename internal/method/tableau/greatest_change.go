package tableau

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
)

// The rule of greatest change makes a ratio test for every candidate, and takes
// the one whose step gains most. That needs the whole tableau, so no pivot is held
// back. Each limit may be overstepped by the tolerance, which keeps every gain
// positive and so ranks the degenerate steps too.

// room returns the distance that may be gone towards a limit at the given gap.
func (e *engine) room(gap float64) float64 { return step.Greater(gap, 0) + e.Tolerance }

// rateColumnsByChange turns the merits of the attractive columns into their
// gains. One that cannot beat a column before it gets 0.
func (e *engine) rateColumnsByChange(merit []float64) {
	// A little less than the step that would draw level, so that rounding drops no winner.
	const caution = 1 - 1e-9
	m := e.M
	e.weights.scratch = append(e.weights.scratch[:0], make([]float64, 3*m)...)
	origin, down, up := e.weights.scratch[:m], e.weights.scratch[m:2*m], e.weights.scratch[2*m:]
	for i, x := range e.BasicValue {
		down[i], up[i] = -e.room(x-e.BasicLower[i]), e.room(e.BasicUpper[i]-x)
	}
	best := 0.0
	e.block.flush(func(k int, column []float64) {
		if merit[k] == 0 {
			return
		}
		slope, direction := math.Abs(e.own.Reduced[k]), -math.Copysign(1, e.own.Reduced[k])
		level := min(caution*best/slope, math.MaxFloat64)
		if merit[k] = 0; kernel.PrimalBreakpoints(e.block.rowList, column, origin, down, up, direction, 0, level) == 0 {
			merit[k] = slope * longestStep(column, direction, down, up, e.own.Span(int32(k)))
			best = max(best, merit[k])
		}
	})
}

// longestStep returns how far -direction·column goes between down and up.
func longestStep(column []float64, direction float64, down, up []float64, limit float64) float64 {
	for i, v := range column {
		if rate := -direction * v; rate > 0 {
			limit = min(limit, up[i]/rate)
		} else if rate < 0 {
			limit = min(limit, down[i]/rate)
		}
	}
	return limit
}

// rateRowsByChange turns the merits of the infeasible rows into their gains.
func (e *engine) rateRowsByChange(merit []float64) {
	rows := e.block.rowList[:kernel.Above(e.block.rowList, merit, 0)]
	e.weights.scratch = append(e.weights.scratch[:0], make([]float64, 2*len(rows))...)
	// haste is the greatest rate over room in a row: the inverse of its dual's gain.
	perExcess, haste := e.weights.scratch[:len(rows)], e.weights.scratch[len(rows):]
	for at, r := range rows {
		perExcess[at] = 1 / e.Excess(r, e.BasicValue[r])
	}
	e.block.flush(func(k int, column []float64) {
		raise := func(direction float64) {
			perRoom := direction / e.room(direction*e.own.Reduced[k])
			for at, r := range rows {
				haste[at] = step.Greater(column[r]*perExcess[at]*perRoom, haste[at])
			}
		}
		if e.own.IsFree(int32(k)) {
			raise(1)
			raise(-1)
		} else if move := e.own.Move[k]; move != 0 {
			raise(float64(move))
		}
	})
	e.link.allReduce(haste, math.Max)
	for at, r := range rows {
		merit[r] = 1 / haste[at]
	}
}
