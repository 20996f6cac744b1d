package presolve

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// A column is implied free if the rows enforce its bounds. Any row that is
// tight at an optimum can then express it; the undo is that of the substitution.

// minPivot is the least size of a pivot, as a share of the largest entry of its
// row or else of its column. Either keeps the growth of the entries bounded.
const minPivot = 0.01

// substituteFreeColumns eliminates implied free columns, those first that
// promise the least fill.
func (w *workspace) substituteFreeColumns() {
	var candidates []uint64 // the Markowitz count above the column
	for j := range w.liveColumns {
		if !w.isImpliedFree(j) {
			continue
		}
		if pivot, _, ok := w.choosePivot(j); ok {
			count := int64(w.a.rowCount(pivot.row)-1) * int64(w.a.colCount(j)-1)
			candidates = append(candidates, uint64(min(count, math.MaxUint32))<<32|uint64(j))
		}
	}
	slices.Sort(candidates)
	for _, candidate := range candidates {
		if w.halted() {
			return
		}
		if j := int32(candidate & math.MaxInt32); !w.cols[j].removed && w.substituteIfFree(j) {
			w.drainQueues()
		}
	}
}

func (w *workspace) isImpliedFree(j int32) bool {
	lower, upper := w.impliedSides(j)
	return lower && upper
}

// substituteIfFree eliminates column j if it is implied free and has a good pivot.
func (w *workspace) substituteIfFree(j int32) bool {
	if !w.isImpliedFree(j) {
		return false
	}
	pivot, side, ok := w.choosePivot(j)
	if !ok || !w.canSubstitute(pivot) {
		return false
	}
	w.makeTight(pivot.row, side)
	w.substitute(pivot)
	return true
}

// choosePivot returns the entry of free column j in the shortest row that is
// tight and stable to pivot on, and the side at which that row is tight.
func (w *workspace) choosePivot(j int32) (pivot entry, side lp.BasisStatus, ok bool) {
	largest := w.largest(w.a.col(j))
	for _, at := range w.a.col(j) {
		e := w.a.entries[at]
		if ok && w.a.rowCount(e.row) >= w.a.rowCount(pivot.row) {
			continue
		}
		if s, tight := w.tightSide(e); tight && w.isStable(e, largest) {
			pivot, side, ok = e, s, true
		}
	}
	return pivot, side, ok
}

func (w *workspace) isStable(pivot entry, largestInColumn float64) bool {
	limit := math.Abs(pivot.value) / minPivot
	if largestInColumn <= limit {
		return true
	}
	w.a.searched += int64(w.a.rowCount(pivot.row))
	return w.a.searched <= w.searchLimit && w.largest(w.a.row(pivot.row)) <= limit
}

// largest returns the greatest magnitude among the entries at the positions.
func (w *workspace) largest(positions []int32) float64 {
	largest := 0.0
	for _, at := range positions {
		largest = max(largest, math.Abs(w.a.entries[at].value))
	}
	return largest
}
