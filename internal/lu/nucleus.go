package lu

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// Counted work in the nucleus: per entry touched, and per line visited.
const nucleusEntryWork, nucleusLineWork = 3, 90

// pollWork is the counted work between two polls for a stop: some milliseconds.
const pollWork = 20e6

// nucleus is the active submatrix that the singletons leave, renumbered from 0.
// It has values by columns and a pattern by rows, and is eliminated by
// right-looking steps.
type nucleus struct {
	rows, cols   lines
	rowID, colID []int32 // the elimination's numbers
	localRow     []int32
	activeRows   int
	activeCols   int
	nonzeros     int
	largest      []float64 // by column: its greatest magnitude, or unknown
	multiplier   []float64 // by row: the pivot column over the pivot, else 0
	seen         []int32   // by row: the stamp of the last column found to hold it
	stamp        int32
	pivotCol     []int32 // the rows that have a multiplier
}

const unknown = -1

// reduceNucleus eliminates what the singletons left, and hands the rest to tail
// once it is dense, unless tail is nil. It reports false if it gave up.
func (e *elimination) reduceNucleus(tail *denseTail) bool {
	n := &e.nucleus
	e.loadNucleus()
	if tail != nil {
		tail.size, tail.from = 0, e.a.Rows
	}
	for nextPoll := e.work + pollWork; n.nonzeros > 0; {
		if e.work > e.workLimit {
			return false
		}
		if e.work > nextPoll {
			if nextPoll = e.work + pollWork; e.stopped() {
				return false
			}
		}
		if tail != nil && n.isDense() {
			return e.finishDense(tail)
		}
		if row, col := e.choosePivot(); row == none {
			e.discardColumn(col)
		} else {
			e.pivotOn(row, col)
		}
		if e.onlyRank {
			e.lower, e.upper = e.lower[:0], e.upper[:0]
			n.rows.compact()
			n.cols.compact()
		}
	}
	return true
}

func (e *elimination) loadNucleus() {
	n := &e.nucleus
	n.rowID, n.colID = n.rowID[:0], n.colID[:0]
	n.localRow = sparse.Resize(n.localRow, e.a.Rows)
	for i, step := range e.stepOfRow {
		if step == unpivoted {
			n.localRow[i] = int32(len(n.rowID))
			n.rowID = append(n.rowID, int32(i))
		}
	}
	for c, done := range e.colDone {
		if !done {
			n.colID = append(n.colID, int32(c))
		}
	}
	n.activeRows, n.activeCols, n.nonzeros, n.stamp = len(n.rowID), len(n.colID), 0, 0
	n.cols.hasValues = true
	n.rows.reset(n.activeRows, n.activeCols)
	n.cols.reset(n.activeCols, n.activeRows)
	n.largest = sparse.Filled(n.largest, n.activeCols, unknown)
	n.multiplier = sparse.Filled(n.multiplier, n.activeRows, 0)
	n.seen = sparse.Filled(n.seen, n.activeRows, 0)

	for i, id := range n.rowID {
		n.rows.line[i].count = 0
		n.rows.allocate(int32(i), e.singletons.rowCount[id])
	}
	for j := range int32(n.activeCols) {
		e.loadColumn(j)
	}
	for i := range int32(n.activeRows) {
		n.rows.file(i)
	}
	e.work += int64(4*nucleusEntryWork*n.nonzeros + nucleusLineWork*n.activeCols)
}

func (e *elimination) loadColumn(j int32) {
	n := &e.nucleus
	n.cols.line[j].count = 0
	n.cols.allocate(j, e.singletons.colCount[n.colID[j]])
	rows, values := e.column(n.colID[j])
	for k, id := range rows {
		if e.stepOfRow[id] == unpivoted {
			i := n.localRow[id]
			n.cols.value[n.cols.push(j, i)] = values[k]
			n.rows.push(i, j)
			n.nonzeros++
		}
	}
	n.cols.file(j)
}

// discardColumn removes a column that is too small to hold a pivot.
func (e *elimination) discardColumn(col int32) {
	n := &e.nucleus
	n.cols.unfile(col)
	for _, i := range n.cols.indices(col) {
		n.rows.unfile(i)
		n.rows.drop(i, col)
		n.rows.file(i)
		n.nonzeros--
	}
	n.cols.line[col].count = 0
	n.activeCols--
}

// pivotOn makes one step of the elimination.
func (e *elimination) pivotOn(row, col int32) {
	n := &e.nucleus
	rows, values := n.cols.indices(col), n.cols.values(col)
	value := values[find(rows, row)]
	step := e.record(n.rowID[row], n.colID[col], value)
	inverse := 1 / value

	n.cols.unfile(col)
	n.pivotCol = n.pivotCol[:0]
	fill := n.rows.line[row].count - 1
	for k, i := range rows {
		n.rows.unfile(i)
		n.rows.drop(i, col)
		if i != row {
			n.multiplier[i] = values[k] * inverse
			n.pivotCol = append(n.pivotCol, i)
			n.rows.reserve(i, fill)
			e.lower = append(e.lower, kernel.Entry{Target: n.rowID[i], Source: step, Value: n.multiplier[i]})
			e.work += int64(nucleusLineWork + n.rows.line[i].count)
		}
	}
	n.nonzeros -= len(rows)

	for _, j := range n.rows.indices(row) {
		n.cols.unfile(j)
		entry := n.updateColumn(j, row)
		n.cols.file(j)
		e.upper = append(e.upper, kernel.Entry{Target: step, Source: n.colID[j], Value: entry * inverse})
		e.work += int64(nucleusLineWork + nucleusEntryWork*(int(n.cols.line[j].count)+len(rows)))
	}
	for _, i := range n.pivotCol {
		n.multiplier[i] = 0
		n.rows.file(i)
	}
	n.rows.line[row].count, n.cols.line[col].count = 0, 0
	n.activeRows--
	n.activeCols--
}

// updateColumn removes the pivot row's entry from column j, subtracts that
// multiple of the multipliers from the rest, and returns the entry.
func (n *nucleus) updateColumn(j, row int32) float64 {
	rows, values := n.cols.indices(j), n.cols.values(j)
	before, last := len(rows), len(rows)-1
	at := find(rows, row)
	entry := values[at]
	rows[at], values[at] = rows[last], values[last]
	n.cols.line[j].count--
	n.largest[j] = unknown

	if len(n.pivotCol) > 0 {
		cancelled := n.subtractFromPresent(rows[:last], values[:last], entry)
		n.addFill(j, entry)
		if cancelled {
			n.dropCancelled(j)
		}
	}
	n.nonzeros += int(n.cols.line[j].count) - before
	return entry
}

// subtractFromPresent updates the entries that a column has, stamps their rows,
// and reports whether any cancelled.
func (n *nucleus) subtractFromPresent(rows []int32, values []float64, entry float64) (cancelled bool) {
	n.stamp++
	stamp, multiplier := n.stamp, n.multiplier
	seen := n.seen[:len(multiplier)]
	values = values[:len(rows)]
	for k, i := range rows {
		v := values[k] - entry*multiplier[i]
		values[k], seen[i] = v, stamp
		if v*v < sparse.Tiny*sparse.Tiny {
			cancelled = true
		}
	}
	return cancelled
}

// addFill appends the entries of the pivot column's rows that column j lacks.
func (n *nucleus) addFill(j int32, entry float64) {
	n.cols.reserve(j, int32(len(n.pivotCol)))
	ln := &n.cols.line[j]
	rows, values := n.cols.index[ln.start+ln.count:], n.cols.value[ln.start+ln.count:]
	stamp, seen, count := n.stamp, n.seen, 0
	for _, i := range n.pivotCol {
		rows[count] = i
		if seen[i] != stamp {
			count++
		}
	}
	for k, i := range rows[:count] {
		values[k] = -entry * n.multiplier[i]
		n.rows.push(i, j)
	}
	ln.count += int32(count)
}

// dropCancelled removes the noise from column j. It spares the rows that this
// step did not change, because they are filed under their present length.
func (n *nucleus) dropCancelled(j int32) {
	rows, values := n.cols.indices(j), n.cols.values(j)
	kept := 0
	for k, i := range rows {
		if math.Abs(values[k]) < sparse.Tiny && n.multiplier[i] != 0 {
			n.rows.drop(i, j)
			continue
		}
		rows[kept], values[kept] = i, values[k]
		kept++
	}
	n.cols.line[j].count = int32(kept)
}
