package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// substitution is a step of Gaussian elimination. A column whose bounds can be
// ignored was expressed by an equation, and both were removed. It returns basic.
type substitution struct {
	pivot entry
	// The saved row and column lack the pivot.
	rowEntries, colEntries terms
	rhs, cost              float64
}

const (
	// maxFill is the most by which one substitution may grow the matrix.
	maxFill = 10
	// Substitution may search this many entries, in trials and in earnest. The
	// limit keeps time and memory linear when long lines are merged repeatedly.
	substitutionBaseWork     = 1 << 20
	substitutionWorkPerEntry = 40
)

// canSubstitute reports whether elimination on the pivot stays within the
// limits on fill and work, and leaves no entry that is mostly rounding error.
func (w *workspace) canSubstitute(pivot entry) bool {
	rowCount, colCount := w.a.rowCount(pivot.row), w.a.colCount(pivot.col)
	if colCount == 1 {
		return true
	}
	if w.a.searched > w.searchLimit {
		return false
	}
	fill := 1 - rowCount - colCount
	for _, inCol := range w.a.col(pivot.col) {
		target := w.a.entries[inCol]
		if target.row == pivot.row {
			continue
		}
		for _, inRow := range w.a.row(pivot.row) {
			source := w.a.entries[inRow]
			if source.col == pivot.col {
				continue
			}
			if at := w.a.find(target.row, source.col); at < 0 {
				fill++
			} else if _, ok := eliminated(w.a.entries[at].value, target.value/pivot.value*source.value); !ok {
				return false
			}
			if fill > maxFill || w.a.searched > w.searchLimit {
				return false
			}
		}
	}
	return true
}

// eliminated returns value - change, and whether enough of its digits are right.
func eliminated(value, change float64) (float64, bool) {
	result := value - change
	share := math.Abs(result / value)
	if share <= roundoff {
		return 0, true
	}
	return result, share >= cancellation
}

// substitute eliminates the pivot's column by its row, which is an equation.
func (w *workspace) substitute(pivot entry) {
	s := substitution{pivot: pivot, rhs: w.rows[pivot.row].lo, cost: w.cols[pivot.col].cost}
	w.subtractRowFromCost(pivot.row, s.cost/pivot.value)
	w.changeEntry(w.a.find(pivot.row, pivot.col), 0)
	s.rowEntries, s.colEntries = w.saveRow(pivot.row), w.saveColumn(pivot.col)
	push(&w.undo, substitutionRule, &w.undo.substitutions, s)
	w.deleteRow(pivot.row)
	w.deleteColumn(pivot.col)
	w.a.makeRoom(len(s.rowEntries) + len(s.colEntries) + maxFill)
	for _, t := range s.colEntries {
		multiple := t.value / pivot.value
		r := &w.rows[t.index]
		r.shifted = max(r.shifted, math.Abs(multiple)*w.rows[pivot.row].shifted)
		r.shift(multiple * s.rhs)
		w.subtractFromRow(t.index, multiple, s.rowEntries)
	}
}

// subtractFromRow takes a multiple of a saved row off the entries of row i.
func (w *workspace) subtractFromRow(i int32, multiple float64, saved terms) {
	for _, t := range saved {
		change := multiple * t.value
		if at := w.a.find(i, t.index); at >= 0 {
			value, _ := eliminated(w.a.entries[at].value, change)
			w.changeEntry(at, value)
		} else if change != 0 {
			w.insertEntry(entry{i, t.index, -change})
		}
	}
}

// undo solves the equation for the column, and the column's d = 0 for the
// equation's dual. The other reduced costs stay as they are.
func (s *substitution) undo(p *point) {
	x := (s.rhs - s.rowEntries.dot(p.col.value)) / s.pivot.value
	y := (s.cost - s.colEntries.dot(p.row.dual)) / s.pivot.value
	p.col.set(s.pivot.col, x, 0, lp.Basic)
	p.row.set(s.pivot.row, s.rhs, y, favoured(y))
	s.colEntries.addTo(p.row.value, s.rhs/s.pivot.value)
}
