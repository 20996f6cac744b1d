package simplex

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// bundles is A by columns, sorted by length and interleaved in bundles. The
// columns of a bundle are summed side by side in one loop of a predictable
// length, whereas a loop for each short column would mostly mispredict its end.
type bundles struct {
	built           bool
	columns, length []int32
	index           []int32
	value           []float64
}

func (c *bundles) build(p *pricer) {
	const width = kernel.SliceWidth
	c.built = true
	c.sortByLength(p)
	for len(c.columns)%width != 0 { // a column named twice just gets its product twice
		c.columns = append(c.columns, c.columns[len(c.columns)-1])
	}
	c.length = sparse.Resize(c.length, len(c.columns)/width)
	total := 0
	for s := range c.length {
		rows, _ := p.a.Column(int(c.columns[s*width+width-1]))
		c.length[s] = int32(len(rows))
		total += width * len(rows)
	}
	if total > cap(c.index) {
		c.index, c.value = make([]int32, total), make([]float64, total)
	}
	c.index, c.value = sparse.Filled(c.index, total, 0), sparse.Filled(c.value, total, 0)
	at := 0
	for s, length := range c.length {
		for lane, j := range c.columns[s*width:][:width] {
			rows, values := p.a.Column(int(j))
			for k, i := range rows {
				c.index[at+k*width+lane], c.value[at+k*width+lane] = i, values[k]
			}
		}
		at += width * int(length)
	}
}

func (c *bundles) sortByLength(p *pricer) {
	start := p.a.Start
	next := make([]int32, p.a.Rows+2)
	for _, j := range p.columns() {
		next[start[j+1]-start[j]+1]++
	}
	for length := 1; length < len(next); length++ {
		next[length] += next[length-1]
	}
	c.columns = sparse.Resize(c.columns, len(p.columns()))
	for _, j := range p.columns() {
		length := start[j+1] - start[j]
		c.columns[next[length]] = j
		next[length]++
	}
}

func (c *bundles) multiply(out, y []float64) {
	kernel.DotSlices(out, y, c.columns, c.length, c.index, c.value)
}
