package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// partitionShare is the share of the columns, as a divisor, that must be able
// to be basic for it to pay to keep the basic entries of each row apart.
const partitionShare = 8

// rowCopy is A by rows. The entries that PRICE needs come first in each row,
// and if the copy is partitioned, those of the basic columns come after.
type rowCopy struct {
	built, partitioned bool
	row                []rowExtent
	index              []int32
	value              []float64
	end                []int32 // scratch of build
}

type rowExtent struct{ start, priced int32 }

func (c *rowCopy) build(p *pricer) {
	c.built, c.partitioned = true, len(p.columns()) < partitionShare*p.a.Rows
	c.row = sparse.Filled(c.row, p.a.Rows, rowExtent{})
	for _, j := range p.columns() {
		rows, _ := p.a.Column(int(j))
		for _, i := range rows {
			c.row[i].priced++
		}
	}
	total := int32(0)
	c.end = sparse.Resize(c.end, len(c.row))
	end := c.end
	for i, extent := range c.row {
		c.row[i] = rowExtent{total, total}
		total += extent.priced
		end[i] = total
	}
	if int(total) > cap(c.index) {
		c.index, c.value = make([]int32, total), make([]float64, total)
	}
	c.index, c.value = c.index[:total], c.value[:total]
	for _, j := range p.columns() {
		rows, values := p.a.Column(int(j))
		for e, i := range rows {
			var at int32
			if c.partitioned && p.isBasic[j] {
				end[i]--
				at = end[i]
			} else {
				at = c.row[i].priced
				c.row[i].priced++
			}
			c.index[at], c.value[at] = j, values[e]
		}
	}
}

func (c *rowCopy) priced(i int32) ([]int32, []float64) {
	extent := c.row[i]
	return c.index[extent.start:extent.priced], c.value[extent.start:extent.priced]
}

func (c *rowCopy) entriesIn(rows []int32) int {
	count := 0
	for _, i := range rows {
		count += int(c.row[i].priced - c.row[i].start)
	}
	return count
}

// add adds Aᵀy to out.
func (c *rowCopy) add(out []float64, y *sparse.Vector) {
	for _, i := range y.Index {
		columns, values := c.priced(i)
		kernel.ScatterAxpy(out, columns, values, y.Value[i])
	}
}

// addListed sets sum, which is zero, to Aᵀy. It lists and counts the places.
func (c *rowCopy) addListed(sum []float64, list []int32, y *sparse.Vector) (count int) {
	for _, i := range y.Index {
		columns, values := c.priced(i)
		multiple := y.Value[i]
		for k, j := range columns {
			old := sum[j]
			list[count] = j
			if math.Float64bits(old) == 0 {
				count++
			}
			sum[j] = old + multiple*values[k] + sparse.Cancelled
		}
	}
	return count
}

// exchange keeps the partition when one variable enters and another leaves.
func (c *rowCopy) exchange(a *sparse.Matrix, entering, leaving int32) {
	if !c.built || !c.partitioned {
		return
	}
	if entering >= 0 && int(entering) < a.Cols {
		rows, _ := a.Column(int(entering))
		for _, i := range rows {
			c.row[i].priced--
			c.moveTo(c.row[i].priced, entering, c.row[i].start)
		}
	}
	if leaving >= 0 && int(leaving) < a.Cols {
		rows, _ := a.Column(int(leaving))
		for _, i := range rows {
			c.moveTo(c.row[i].priced, leaving, c.row[i].priced)
			c.row[i].priced++
		}
	}
}

// moveTo swaps the entry at a place with the next entry of column j from at on.
func (c *rowCopy) moveTo(place, j, at int32) {
	for c.index[at] != j {
		at++
	}
	c.index[at], c.index[place] = c.index[place], j
	c.value[at], c.value[place] = c.value[place], c.value[at]
}
