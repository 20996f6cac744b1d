package lu

import "github.com/parplex/parplex/internal/kernel"

// solve sweeps x, which is indexed by slot, through one part of the tail. The
// parts that go by columns skip zeros, and those that go by rows are products
// with the same stored columns.
func (t *denseTail) solve(part part, x []float64) {
	x = x[t.from:][:t.size]
	switch part {
	case lowerByColumn:
		for j, v := range x {
			if v != 0 {
				kernel.Axpy(x[j+1:], t.column(j)[j+1:], -v)
			}
		}
	case upperByColumn:
		for j := len(x) - 1; j > 0; j-- {
			if x[j] != 0 {
				kernel.Axpy(x[:j], t.column(j)[:j], -x[j])
			}
		}
	case upperByRow:
		first := 0
		for first < len(x) && x[first] == 0 {
			first++
		}
		for j := first + 1; j < len(x); j++ {
			x[j] -= kernel.Dot(x[first:j], t.column(j)[first:j])
		}
	case lowerByRow:
		for j := len(x) - 2; j >= 0; j-- {
			x[j] -= kernel.Dot(x[j+1:], t.column(j)[j+1:])
		}
	}
}

// solvePair is solve for two interleaved vectors.
func (t *denseTail) solvePair(part part, x []float64) {
	x = x[2*t.from:][:2*t.size]
	for k := range t.size {
		j := k
		if part.isBackward() {
			j = t.size - 1 - k
		}
		y, column := x[:2*j], t.column(j)[:j]
		if part == lowerByColumn || part == lowerByRow {
			y, column = x[2*j+2:], t.column(j)[j+1:]
		}
		if part.isByRow() {
			sum0, sum1 := kernel.DotPair(y, column)
			x[2*j] -= sum0
			x[2*j+1] -= sum1
		} else if x[2*j] != 0 || x[2*j+1] != 0 {
			kernel.AxpyPair(y, column, -x[2*j], -x[2*j+1])
		}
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
