package pami

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/sparse"
)

// solveColumns computes the columns of the batch, and the vectors for its
// weights and flips, with the old factors. Then it carries each column over the
// pivots before it.
func (e *schedule) solveColumns() {
	parts := len(e.batch) + 1
	if e.splitsPivot() {
		parts++
	}
	if len(e.Change.RHS.Index) == 0 {
		e.SolveFlips()
		parts--
	}
	e.run(e.ftrans[:parts], e.ftranWork)
	var work int64
	for t, c := range e.batch {
		work += c.Column.Stream.LastWork + c.Cross.Stream.LastWork
		for u, earlier := range e.batch[:t] {
			c.entries[u] = carry(c.Column.Result, earlier.Pivot)
		}
	}
	e.ftranWork.Add(work)
}

// splitsPivot reports whether a lone pivot's two solves go to two threads.
func (e *schedule) splitsPivot() bool {
	return len(e.batch) == 1 && e.NeedsCross() && e.shares(e.ftranWork)
}

// solvePart does the solves of pivot k, and then those of the flips.
func (e *schedule) solvePart(k int) int64 {
	switch split := e.splitsPivot(); {
	case split && k == 0:
		return e.Ftran(e.batch[0].Column)
	case split && k == 1:
		return e.Ftran(e.batch[0].Cross)
	case k < len(e.batch):
		e.SolveColumn(e.batch[k].Pivot)
		return e.batch[k].Column.Stream.LastWork
	default:
		return e.SolveFlips()
	}
}

// carry turns B⁻¹b into the same for the basis after a pivot, by the product
// form, and returns its entry at the pivot's position.
func carry(v *sparse.Vector, p *simplex.Pivot) float64 {
	r := p.Position
	if math.Abs(v.Value[r]) <= sparse.Tiny {
		return 0
	}
	multiple := v.Value[r] / p.ColumnEntry()
	v.AddMultiple(p.Column.Result, -multiple)
	v.Add(r, multiple-v.Value[r])
	return multiple
}

func (e *schedule) isBatchSound() bool {
	for t, c := range e.batch {
		if !e.IsSound(c.Pivot, e.Factor.Updates()+t, c.Leaving) {
			return false
		}
	}
	return true
}

// rollBack returns to the basis before the batch. A rebuild restores the rest.
func (e *schedule) rollBack() {
	e.row.Join()
	for _, c := range slices.Backward(e.batch) {
		e.Exchange(c.Position, c.Leaving, c.EnteringValue == e.Upper[c.Entering])
	}
	e.Guard.ForgetBases()
	e.BasisReplaced()
}

func (e *schedule) update() { e.run(e.updates, e.ftranWork) }

// updateRows updates the basic values, the weights and the merits. The flips of
// the whole batch can come first: each pivot then takes its variable to its
// bound from wherever that left it.
func (e *schedule) updateRows() int64 {
	e.ApplyFlips()
	changed := append(make([]*sparse.Vector, 0, batchSize+1), e.Change.Result)
	work := 0
	for t, c := range e.batch {
		for u := 0; u < t && e.NeedsCross(); u++ {
			carry(c.Cross.Result, e.batch[u].Pivot)
		}
		e.UpdateRows(c.Pivot)
		changed = append(changed, c.Column.Result)
		work += len(c.Column.Result.Index)
	}
	e.Rows.RateAlong(changed...)
	return int64(work)
}

func (e *schedule) updateFactor() int64 {
	for t, c := range e.batch {
		e.pending = e.pending[:0]
		for _, later := range e.batch[t+1:] {
			e.pending = append(e.pending, lu.Pending{
				Column: later.Column.Stream, Row: later.Rho.Stream,
				Multiplier: later.entries[t], Entry: c.Column.Result.Value[later.Position],
			})
		}
		e.Factor.UpdateBefore(c.Position, c.ColumnEntry(), c.Column.Stream, c.Rho.Stream, e.pending)
	}
	return 0
}
