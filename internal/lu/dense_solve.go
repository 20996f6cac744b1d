package lu

import (
	"slices"

	"github.com/parplex/parplex/internal/kernel"
)

// solve sweeps x, which is indexed by slot and holds one vector or two interleaved ones,
// through one part of the tail. It goes by strips of columns, each a small triangle on the
// diagonal and a rectangle below or above that. The parts that go by columns skip zeros,
// and those that go by rows are products with the same stored columns.
func (t *denseTail) solve(part part, x []float64, lanes int) {
	const width = kernel.StripWidth
	x = x[lanes*t.from:][:lanes*t.size]
	strips, shift, first := (t.size+width-1)/width, 0, 0
	if !part.isLower() { // the narrow strip must be the one without a rectangle
		shift = strips*width - t.size
	}
	if part == upperByRow {
		first = max(slices.IndexFunc(x, isNonzero), 0) / lanes &^ (width - 1)
	}
	for k := first / width; k < strips; k++ {
		strip := k
		if part.isBackward() {
			strip = strips - 1 - k
		}
		from, to := max(strip*width-shift, 0), min((strip+1)*width-shift, t.size)
		top, bottom := min(first, from), from
		if part.isLower() {
			top, bottom = to, t.size
		}
		rectangle := kernel.Strip{Value: t.value[from*t.stride+top:], Rows: bottom - top, Stride: t.stride}
		own, others := x[lanes*from:lanes*to], x[lanes*top:lanes*bottom]
		if part.isByRow() {
			gather(rectangle, own, others, lanes)
			t.solveTriangle(part, own, from, lanes)
		} else if slices.ContainsFunc(own, isNonzero) {
			t.solveTriangle(part, own, from, lanes)
			scatter(rectangle, own, others, lanes)
		}
	}
}

func isNonzero(v float64) bool { return v != 0 }

func gather(rectangle kernel.Strip, own, others []float64, lanes int) {
	switch {
	case rectangle.Rows == 0:
	case lanes == 1:
		rectangle.SubtractTransposed(own, others)
	default:
		rectangle.SubtractTransposedPair(own, others)
	}
}

func scatter(rectangle kernel.Strip, own, others []float64, lanes int) {
	switch {
	case rectangle.Rows == 0:
	case lanes == 1:
		rectangle.Subtract(others, own)
	default:
		rectangle.SubtractPair(others, own)
	}
}

// solveTriangle solves with the block on the diagonal that begins at from. In the order of
// the sweep it is unit lower triangular, with the entry (i, j) at start + i·down + j·across.
func (t *denseTail) solveTriangle(part part, x []float64, from, lanes int) {
	n, start, down, across, at, next := len(x)/lanes, from*t.stride+from, 1, t.stride, 0, lanes
	if part.isByRow() {
		down, across = across, down
	}
	if part.isBackward() {
		start, down, across, at, next = start+(n-1)*(t.stride+1), -down, -across, len(x)-lanes, -lanes
	}
	a := t.value
	if n < kernel.StripWidth {
		for lane := at; lane < at+lanes; lane++ {
			for i := range n {
				for j := range i {
					x[lane+i*next] -= a[start+i*down+j*across] * x[lane+j*next]
				}
			}
		}
		return
	}
	a10, a20, a30 := a[start+down], a[start+2*down], a[start+3*down]
	a21, a31, a32 := a[start+2*down+across], a[start+3*down+across], a[start+3*down+2*across]
	for lane := at; lane < at+lanes; lane++ {
		x0 := x[lane]
		x1 := x[lane+next] - a10*x0
		x2 := x[lane+2*next] - a20*x0 - a21*x1
		x3 := x[lane+3*next] - a30*x0 - a31*x1 - a32*x2
		x[lane+next], x[lane+2*next], x[lane+3*next] = x1, x2, x3
	}
}

// work is the counted work of one sweep through one part.
func (t *denseTail) work() int { return t.size * (t.size/6 + 30) }

// retire removes the row and the column of a slot from U.
func (t *denseTail) retire(slot int) {
	k := slot - t.from
	if k < 0 || k >= t.size {
		return
	}
	clear(t.column(k)[:k])
	for j := k + 1; j < t.size; j++ {
		t.value[j*t.stride+k] = 0
	}
}
