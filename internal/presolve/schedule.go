package presolve

import "github.com/parplex/parplex/internal/lp"

// sweep is a rule that reads the whole matrix.
type sweep struct {
	apply func()
	// due is the size of the problem at or below which it is worth running.
	due int
}

// A sweep runs again once the problem has shrunk by a share of its rows and
// columns, its own removals included. The share is larger if it removed little.
// The sizes fall geometrically, which bounds the cost of all sweeps together.
const (
	shrinkAfterSuccess = 0.005
	shrinkAfterFailure = 0.1
	littleGain         = 0.001
)

// reduce applies the rules until they stop paying.
func (w *workspace) reduce() {
	sweeps := []sweep{
		{w.applyPrimalBounds, w.size()},
		{w.applyDualBounds, w.size()},
		{w.substituteFreeColumns, w.size()},
		{w.mergeParallelRows, w.size()},
		{w.mergeParallelColumns, w.size()},
	}
	w.drainQueues()
	w.runSweeps(sweeps)
	if w.halted() {
		return
	}
	w.removeDependentEquations()
	w.drainQueues()
	w.runSweeps(sweeps)
}

// runSweeps runs the sweeps in turn until none is due.
func (w *workspace) runSweeps(sweeps []sweep) {
	for k, idle := 0, 0; idle < len(sweeps) && !w.halted(); k = (k + 1) % len(sweeps) {
		s, before := &sweeps[k], w.size()
		if idle++; before > s.due {
			continue
		}
		w.a.collectGarbage()
		s.apply()
		w.drainQueues()
		shrink := shrinkAfterSuccess
		if float64(before-w.size()) <= littleGain*float64(before) {
			shrink = shrinkAfterFailure
		}
		s.due, idle = before-1-int(shrink*float64(before)), 0
	}
}

// longColumn is the length from which a column's new bounds are counted only
// when nothing else is queued. A chain of reductions may tighten it at every link.
const longColumn = 64

// drainQueues examines the changed rows and columns until none is left. An
// examination that removes nothing takes about constant time, however long the line.
func (w *workspace) drainQueues() {
	for !w.halted() {
		switch {
		case w.changedRows.pending() || w.changedCols.pending():
			w.runWave(&w.changedRows, w.examineRow)
			w.runWave(&w.changedCols, w.examineColumn)
		case w.laggingCols.pending():
			w.runWave(&w.laggingCols, w.recountBounds)
		default:
			return
		}
	}
}

func (w *workspace) runWave(q *queue, visit func(int32)) {
	for k := range q.wave {
		if w.halted() {
			return
		}
		visit(k)
	}
}

func (w *workspace) examineRow(i int32) {
	switch {
	case w.rows[i].removed:
	case w.a.rowCount(i) == 1:
		w.removeSingletonRow(i)
	case w.removeIfForcing(i):
	case w.removeIfRedundant(i):
	case w.a.rowCount(i) == 2 && w.rows[i].isPoint():
		w.removeDoubletonEquation(i)
	}
}

func (w *workspace) examineColumn(j int32) {
	switch {
	case w.cols[j].removed:
	case w.cols[j].isPoint():
		w.fixColumn(j, lp.AtLower)
	case w.removeIfUnlocked(j):
	case w.a.colCount(j) >= longColumn:
		w.laggingCols.push(j)
	default:
		w.recountBounds(j)
		if w.a.colCount(j) == 1 {
			w.removeSingletonColumn(j)
		}
	}
}
