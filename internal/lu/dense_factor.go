package lu

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

const (
	// tailDensity is the density from which the nucleus is finished as a dense
	// matrix. It would fill in soon, and vector instructions handle a dense entry
	// several times faster than an indexed one, in the solves too.
	tailDensity = 0.25
	// minTail is the size below which a dense tail does not repay its set-up.
	minTail = 32
	// panelWidth is the number of pivots that one matrix product applies, and
	// stripWidth the same within a panel's rows of U.
	panelWidth, stripWidth = 32, 8
)

// denseTail is the last block of the factors, stored by columns with L below
// the diagonal and U above it.
type denseTail struct {
	from, size int // its first slot, and its order
	stride     int
	value      []float64
	rows, cols []int32   // the elimination's numbers, in pivot order
	inverse    []float64 // of the pivots
	swaps      [panelWidth]int
}

func (t *denseTail) column(j int) []float64 { return t.value[j*t.stride:][:t.size] }

func (n *nucleus) isDense() bool {
	return n.activeCols >= minTail && float64(n.nonzeros) >= tailDensity*float64(n.activeRows)*float64(n.activeCols)
}

// finishDense eliminates the rest of the nucleus by blocked LU with partial
// pivoting. It reports false if it was stopped.
func (e *elimination) finishDense(t *denseTail) bool {
	e.loadTail(t)
	done, usable := 0, len(t.cols)
	for done < usable {
		end := min(done+panelWidth, usable)
		pivoted := t.factorPanel(done, end)
		t.applyPanel(done, pivoted, end, usable)
		for k := done; k < pivoted; k++ {
			e.record(t.rows[k], t.cols[k], t.column(k)[k])
		}
		if done = pivoted; pivoted < end {
			usable--
			t.swapColumns(pivoted, usable)
		}
		if e.stopped() {
			return false
		}
	}
	if done == t.size {
		t.normaliseUpper()
	}
	size := int64(t.size)
	e.work += size*size*size/30 + 10*size*size
	return true
}

func (e *elimination) loadTail(t *denseTail) {
	n := &e.nucleus
	t.from, t.size = len(e.pivots), n.activeRows
	t.stride = (t.size+7)&^7 | 8 // an odd number of cache lines, so that columns do not collide in the cache
	t.rows, t.cols = t.rows[:0], t.cols[:0]
	place := n.seen
	for i, id := range n.rowID {
		if e.stepOfRow[id] == unpivoted {
			place[i] = int32(len(t.rows))
			t.rows = append(t.rows, id)
		}
	}
	t.value = sparse.Resize(t.value, t.stride*t.size)
	clear(t.value)
	// Short columns go first, which keeps some zeros in the early pivots.
	for _, first := range n.cols.first[1:] {
		for j := first; j != none; j = n.cols.line[j].next {
			column, values := t.column(len(t.cols)), n.cols.values(j)
			for k, i := range n.cols.indices(j) {
				column[place[i]] = values[k]
			}
			t.cols = append(t.cols, n.colID[j])
		}
	}
}

// factorPanel eliminates within the columns from to end-1, and returns the
// first of them that has no pivot, or end.
func (t *denseTail) factorPanel(from, end int) int {
	for k := from; k < end; k++ {
		column := t.column(k)
		at := k + kernel.ArgMaxAbs(column[k:])
		if at < k || math.Abs(column[at]) < minPivot {
			return k
		}
		t.swaps[k-from] = at
		t.rows[k], t.rows[at] = t.rows[at], t.rows[k]
		for j := from; j < end; j++ {
			other := t.column(j)
			other[k], other[at] = other[at], other[k]
		}
		inverse := 1 / column[k]
		for i := k + 1; i < len(column); i++ {
			column[i] *= inverse
		}
		for j := k + 1; j < end; j++ {
			if other := t.column(j); other[k] != 0 {
				kernel.Axpy(other[k+1:], column[k+1:], -other[k])
			}
		}
	}
	return end
}

// applyPanel carries the pivots from to to-1 of the panel that ends at end over
// to the other columns below usable.
func (t *denseTail) applyPanel(from, to, end, usable int) {
	for j := range usable {
		if j < from || j >= end {
			column := t.column(j)
			for k, at := range t.swaps[:to-from] {
				column[from+k], column[at] = column[at], column[from+k]
			}
		}
	}
	if end == usable || to == from {
		return
	}
	for strip := from; strip < to; strip += stripWidth {
		stripEnd := min(strip+stripWidth, to)
		t.solveStrip(strip, stripEnd, end, usable)
		t.subtractProduct(stripEnd, to, strip, stripEnd, end, usable)
	}
	t.subtractProduct(to, t.size, from, to, end, usable)
}

// solveStrip turns the rows from to to-1 of the columns first to last-1 into rows of U.
func (t *denseTail) solveStrip(from, to, first, last int) {
	var lower [stripWidth][stripWidth]float64
	for k := from; k < to; k++ {
		copy(lower[k-from][:], t.column(k)[from:to])
	}
	for j := first; j < last; j++ {
		x := t.column(j)[from:to]
		for k, v := range x {
			l := lower[k&(stripWidth-1)][:len(x)]
			for i := k + 1; i < len(x); i++ {
				x[i] -= l[i] * v
			}
		}
	}
}

// subtractProduct applies the pivots from to to-1 to a block of rows and columns.
func (t *denseTail) subtractProduct(top, bottom, from, to, first, last int) {
	if top < bottom {
		at := func(i, j int) []float64 { return t.value[j*t.stride+i:] }
		kernel.SubtractProduct(at(top, first), at(top, from), at(from, first), bottom-top, last-first, to-from, t.stride)
	}
}

func (t *denseTail) swapColumns(j, k int) {
	t.cols[j], t.cols[k] = t.cols[k], t.cols[j]
	a, b := t.column(j), t.column(k)
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}

// normaliseUpper divides each row of U by its pivot.
func (t *denseTail) normaliseUpper() {
	t.inverse = sparse.Resize(t.inverse, t.size)
	for j := range t.size {
		column := t.column(j)
		kernel.Multiply(column[:j], t.inverse[:j])
		t.inverse[j] = 1 / column[j]
	}
}
