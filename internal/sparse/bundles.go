package sparse

import (
	"slices"

	"github.com/parplex/parplex/internal/kernel"
)

// Bundles is a matrix by columns, sorted by length and interleaved in bundles. The
// columns of a bundle are summed side by side in one loop of a predictable
// length, whereas a loop for each short column would mostly mispredict its end.
type Bundles struct {
	columns, length []int32
	index           []int32
	value           []float64
	small           []int8 // in place of value, if every entry is a small integer
	isSmall         bool
}

// minSmallEntries is the number of entries from which doubles outgrow the cache, and bytes
// are faster. Below it their conversion costs a tenth more.
const minSmallEntries = 1 << 20

// Build stores the given columns of a.
func (c *Bundles) Build(a *Matrix, columns []int32) {
	const width = kernel.SliceWidth
	c.sortByLength(a, columns)
	for len(c.columns)%width != 0 { // a column named twice just gets its product twice
		c.columns = append(c.columns, c.columns[len(c.columns)-1])
	}
	c.length = Resize(c.length, len(c.columns)/width)
	total := 0
	for s := range c.length {
		rows, _ := a.Column(int(c.columns[s*width+width-1]))
		c.length[s] = int32(len(rows))
		total += width * len(rows)
	}
	c.index = Zeroed(c.index, total)
	entries := a.Value[a.Start[0]:a.Start[a.Cols]]
	if c.isSmall = total >= minSmallEntries && !slices.ContainsFunc(entries, func(v float64) bool { return float64(int8(v)) != v }); c.isSmall {
		c.small = interleave(c, a, Zeroed(c.small, total))
	} else {
		c.value = interleave(c, a, Zeroed(c.value, total))
	}
}

// interleave fills in the index, and the value that it returns.
func interleave[V float64 | int8](c *Bundles, a *Matrix, value []V) []V {
	const width = kernel.SliceWidth
	at := 0
	for s, length := range c.length {
		for lane, j := range c.columns[s*width:][:width] {
			rows, values := a.Column(int(j))
			for k, i := range rows {
				c.index[at+k*width+lane], value[at+k*width+lane] = i, V(values[k])
			}
		}
		at += width * int(length)
	}
	return value
}

func (c *Bundles) sortByLength(a *Matrix, columns []int32) {
	start := a.Start
	next := make([]int32, a.Rows+2)
	for _, j := range columns {
		next[start[j+1]-start[j]+1]++
	}
	for length := 1; length < len(next); length++ {
		next[length] += next[length-1]
	}
	c.columns = Resize(c.columns, len(columns))
	for _, j := range columns {
		length := start[j+1] - start[j]
		c.columns[next[length]] = j
		next[length]++
	}
}

// Multiply sets out[j] to the product of y with each stored column j.
func (c *Bundles) Multiply(out, y []float64) {
	if c.isSmall {
		kernel.DotSmallSlices(out, y, c.columns, c.length, c.index, c.small)
	} else {
		kernel.DotSlices(out, y, c.columns, c.length, c.index, c.value)
	}
}
