package lpfile

import (
	"iter"

	"github.com/parplex/parplex/internal/format/emit"
)

// bandEntries bounds the memory for turning columns into rows, to 200 MB.
const bandEntries = 1 << 24

type rowEntries struct {
	columns []int32
	values  []float64
}

// byRows visits the rows in order. It makes a pass over the columns for each band
// of rows, which is one row or has at most so many entries.
func byRows(source emit.Columns, rows int, bandEntries int64) iter.Seq2[int, rowEntries] {
	return func(yield func(int, rowEntries) bool) {
		start := rowStarts(source, rows)
		var band rowEntries
		for from := 0; from < rows; {
			to := from + 1
			for to < rows && start[to+1]-start[from] <= bandEntries {
				to++
			}
			band.gather(source, from, start[from:to+1])
			for i := from; i < to; i++ {
				first, last := start[i]-start[from], start[i+1]-start[from]
				if !yield(i, rowEntries{band.columns[first:last], band.values[first:last]}) {
					return
				}
			}
			from = to
		}
	}
}

// rowStarts returns the number of entries before each row, and that of all.
func rowStarts(source emit.Columns, rows int) []int64 {
	start := make([]int64, rows+1)
	for _, c := range source {
		for _, i := range c.Rows {
			start[i+1]++
		}
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	return start
}

// gather collects the rows from the given one on, which have the given starts.
func (b *rowEntries) gather(source emit.Columns, from int, start []int64) {
	next := make([]int64, len(start)-1)
	for k := range next {
		next[k] = start[k] - start[0]
	}
	if size := start[len(next)] - start[0]; size > int64(len(b.columns)) {
		b.columns, b.values = make([]int32, size), make([]float64, size)
	}
	for j, c := range source {
		for e, i := range c.Rows {
			if k := int(i) - from; uint(k) < uint(len(next)) {
				b.columns[next[k]], b.values[next[k]] = int32(j), c.Values[e]
				next[k]++
			}
		}
	}
}
