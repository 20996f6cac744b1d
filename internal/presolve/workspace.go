package presolve

import (
	"context"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// workspace is the problem as the rules have left it so far, in the original
// numbering. Its methods keep activities, locks and queues in step with it.
type workspace struct {
	ctx     context.Context
	outcome Outcome

	a                  matrix
	rows               []row
	cols               []column
	offset             float64
	rowsLeft, colsLeft int

	changedRows, changedCols queue
	laggingCols              queue // long columns whose counted bounds lag
	undo                     stack
	termBlock                terms // where saved lines are cut from

	searchLimit  int64 // the value of a.searched at which substitution stops
	slackBudget  int64 // the entries that canMoveCost may still read
	primal, dual propagation
	classes      classFinder
}

type row struct {
	interval
	activity activity
	// shifted is the largest term that was moved into the bounds, and so the
	// measure of their rounding error.
	shifted float64
	removed bool
}

type column struct {
	interval
	// counted is the bounds as the activities hold them. They may lag behind,
	// looser, while the column is queued: a long column that is tightened many
	// times is then counted again only once.
	counted interval
	cost    float64
	// downLocks and upLocks count the rows that a fall, or a rise, can violate.
	downLocks, upLocks int32
	removed            bool
}

func newWorkspace(ctx context.Context, p *lp.Problem) *workspace {
	w := &workspace{
		ctx:         ctx,
		a:           newMatrix(&p.A),
		rows:        make([]row, p.Rows()),
		cols:        make([]column, p.Cols()),
		offset:      p.Offset,
		rowsLeft:    p.Rows(),
		colsLeft:    p.Cols(),
		changedRows: newQueue(p.Rows()),
		changedCols: newQueue(p.Cols()),
		laggingCols: queue{queued: make([]bool, p.Cols())},
		primal:      newPropagation(p.Cols(), p.Rows()),
		dual:        newPropagation(p.Rows(), p.Cols()),

		searchLimit: substitutionBaseWork + substitutionWorkPerEntry*int64(p.A.Nonzeros()),
		slackBudget: slackWorkPerEntry * int64(p.A.Nonzeros()),
	}
	for i := range w.rows {
		w.rows[i].interval = w.checked(p.RowLower[i], p.RowUpper[i])
	}
	for j := int32(0); int(j) < len(w.cols) && !w.halted(); j++ {
		bounds := w.checked(p.ColLower[j], p.ColUpper[j])
		w.cols[j] = column{interval: bounds, counted: bounds, cost: p.Cost[j]}
		rows, values := p.A.Column(int(j))
		for k, i := range rows {
			e := entry{i, j, values[k]}
			w.a.load(e)
			w.count(e, 1)
		}
	}
	if !w.halted() {
		w.a.listEntries()
	}
	return w
}

// checked returns the interval from lo to hi, and notes if it is empty.
func (w *workspace) checked(lo, hi float64) interval {
	if lo > hi {
		w.outcome = Infeasible
	}
	return interval{lo, hi}
}

// halted reports whether presolve has a verdict or was told to stop.
func (w *workspace) halted() bool { return w.outcome != Reduced || w.ctx.Err() != nil }

func (w *workspace) size() int { return w.rowsLeft + w.colsLeft }

// liveRows yields the rows that remain, until presolve halts.
func (w *workspace) liveRows(yield func(int32) bool) {
	for i := range w.rows {
		if !w.rows[i].removed && (w.halted() || !yield(int32(i))) {
			return
		}
	}
}

// liveColumns is as liveRows.
func (w *workspace) liveColumns(yield func(int32) bool) {
	for j := range w.cols {
		if !w.cols[j].removed && (w.halted() || !yield(int32(j))) {
			return
		}
	}
}

// count adds e to its row's activity and its column's locks if sign is 1, and
// takes it out of them if sign is -1.
func (w *workspace) count(e entry, sign int32) {
	r, c := &w.rows[e.row], &w.cols[e.col]
	r.activity.add(c.counted.times(e.value), sign)
	c.lock(r.interval, e.value, sign)
}

// lock counts the locks of an entry in a row with the given bounds.
func (c *column) lock(bounds interval, value float64, sign int32) {
	down, up := bounds.lo > -inf, bounds.hi < inf
	if value < 0 {
		down, up = up, down
	}
	if down {
		c.downLocks += sign
	}
	if up {
		c.upLocks += sign
	}
}

func (w *workspace) insertEntry(e entry) {
	w.a.insert(e)
	w.count(e, 1)
	w.touch(e)
}

// changeEntry sets an entry to a value, and deletes it if that is zero.
func (w *workspace) changeEntry(at int32, value float64) {
	e := &w.a.entries[at]
	w.count(*e, -1)
	w.touch(*e)
	if value == 0 {
		w.a.delete(at)
		return
	}
	e.value = value
	w.count(*e, 1)
}

func (w *workspace) touch(e entry) {
	w.changedRows.push(e.row)
	w.changedCols.push(e.col)
}

func (w *workspace) deleteRow(i int32) {
	r := &w.rows[i]
	for _, at := range w.a.row(i) {
		e := w.a.entries[at]
		w.cols[e.col].lock(r.interval, e.value, -1)
		w.changedCols.push(e.col)
		w.a.delete(at)
	}
	r.removed = true
	w.rowsLeft--
}

func (w *workspace) deleteColumn(j int32) {
	c := &w.cols[j]
	for _, at := range w.a.col(j) {
		e := w.a.entries[at]
		w.rows[e.row].activity.add(c.counted.times(e.value), -1)
		w.changedRows.push(e.row)
		w.a.delete(at)
	}
	c.removed = true
	w.colsLeft--
}

// tightenColumn narrows column j's bounds, and leaves the counting for later.
func (w *workspace) tightenColumn(j int32, bounds interval) {
	w.cols[j].interval = bounds
	w.changedCols.push(j)
}

// setColumnBounds gives column j any bounds, wider ones included.
func (w *workspace) setColumnBounds(j int32, bounds interval) {
	w.tightenColumn(j, bounds)
	w.recountBounds(j)
}

// recountBounds brings the activities up to date with column j's bounds.
func (w *workspace) recountBounds(j int32) {
	c := &w.cols[j]
	if c.counted == c.interval {
		return
	}
	for _, at := range w.a.col(j) {
		e := w.a.entries[at]
		a := &w.rows[e.row].activity
		a.add(c.counted.times(e.value), -1)
		a.add(c.times(e.value), 1)
		w.changedRows.push(e.row)
	}
	c.counted = c.interval
}

func (w *workspace) setRowBounds(i int32, bounds interval) {
	r := &w.rows[i]
	if isFinite(r.lo) != isFinite(bounds.lo) || isFinite(r.hi) != isFinite(bounds.hi) {
		for _, at := range w.a.row(i) {
			e := w.a.entries[at]
			w.cols[e.col].lock(r.interval, e.value, -1)
			w.cols[e.col].lock(bounds, e.value, 1)
			w.changedCols.push(e.col)
		}
	}
	r.interval = bounds
	w.changedRows.push(i)
}

// shift moves a constant term of the row over to its bounds.
func (r *row) shift(term float64) {
	r.shifted = max(r.shifted, math.Abs(term))
	r.interval = interval{snap(r.lo-term, r.shifted), snap(r.hi-term, r.shifted)}
}

// subtractRowFromCost takes multiple times equation i off the objective, which
// lowers its dual by that much and changes nothing else.
func (w *workspace) subtractRowFromCost(i int32, multiple float64) {
	if multiple == 0 {
		return
	}
	w.offset += multiple * w.rows[i].lo
	for _, at := range w.a.row(i) {
		e := w.a.entries[at]
		w.cols[e.col].cost = difference(w.cols[e.col].cost, multiple*e.value)
		w.changedCols.push(e.col)
	}
}
