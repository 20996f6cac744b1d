package simplex

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// Counted work of PRICE: by rows, for each row and entry, with the result
// listed on the way or afterwards; and by slices, for each entry and column.
var (
	priceRowWork, listedEntryWork, scatterEntryWork = 25, 8, 2
	sliceEntryWork, sliceColumnWork                 = 1, 1
)

// pricer computes products with [A I], by rows or by columns as the counted
// work says. Each of its two copies of A is built when it is first needed.
type pricer struct {
	a       *sparse.Matrix
	isBasic []bool
	window  []int32 // the columns that partial pricing keeps, or nil for all
	byRow   rowCopy
	sliced  slicedCopy
}

func (p *pricer) init(a *sparse.Matrix, isBasic []bool) { p.a, p.isBasic = a, isBasic }

// invalidate notes that the basis changed other than by exchange.
func (p *pricer) invalidate() { p.byRow.built = false }

// setWindow restricts multiply to some columns, which include the basic ones.
// With nil it lifts the restriction.
func (p *pricer) setWindow(columns []int32) {
	if columns != nil || p.window != nil {
		p.window, p.byRow.built, p.sliced.built = columns, false, false
	}
}

// columnCount returns the number of columns that multiply covers, and
// columnAt the k-th of them.
func (p *pricer) columnCount() int {
	if p.window != nil {
		return len(p.window)
	}
	return p.a.Cols
}

func (p *pricer) columnAt(k int) int {
	if p.window != nil {
		return int(p.window[k])
	}
	return k
}

// multiply sets out to [A I]ᵀy, but for the basic variables, whose entries mean
// nothing. It returns the counted work.
func (p *pricer) multiply(out, y *sparse.Vector) int64 {
	if !p.byRow.built {
		p.byRow.build(p)
	}
	n, m := p.a.Cols, p.a.Rows
	sliceWork := sliceEntryWork*len(p.byRow.index) + sliceColumnWork*p.columnCount()
	entries := 0
	if priceRowWork*len(y.Index) < sliceWork {
		entries = p.byRow.entriesIn(y.Index)
	}
	rowWork := priceRowWork*len(y.Index) + scatterEntryWork*entries
	passWork := (n + m) / 2

	if (listedEntryWork-scatterEntryWork)*entries+4*len(y.Index) < passWork && rowWork < sliceWork {
		out.Clear()
		p.byRow.addListed(out, y)
		for _, i := range y.Index {
			out.Set(int32(n)+i, y.Value[i])
		}
		return int64(rowWork + listedEntryWork*entries)
	}
	if rowWork < sliceWork {
		out.Clear()
		p.byRow.add(out.Value, y)
	} else {
		if p.window != nil {
			out.Clear()
		}
		p.multiplySliced(out.Value, y.Value)
	}
	copy(out.Value[n:], y.Value)
	out.Relist()
	return int64(min(rowWork, sliceWork) + passWork)
}

func (p *pricer) multiplySliced(out, y []float64) {
	if !p.sliced.built {
		p.sliced.build(p)
	}
	p.sliced.multiply(out, y)
}

// multiplyAll sets out to [A I]ᵀy for every variable, whatever the window.
func (p *pricer) multiplyAll(out, y []float64) {
	if p.window == nil && p.sliced.built {
		p.sliced.multiply(out, y)
	} else {
		start, index, value := p.a.Start, p.a.Index, p.a.Value
		for j := range p.a.Cols {
			sum := 0.0
			for at := start[j]; at < start[j+1]; at++ {
				sum += y[index[at]] * value[at]
			}
			out[j] = sum
		}
	}
	copy(out[p.a.Cols:], y)
}

// multiplyWhere sets out to [A I]ᵀy at least at the places that pattern lists.
func (p *pricer) multiplyWhere(out, y []float64, pattern *sparse.Vector) {
	n := p.a.Cols
	if len(pattern.Index)*5 > p.columnCount()+p.a.Rows {
		p.multiplySliced(out, y)
		copy(out[n:], y)
		return
	}
	for _, j := range pattern.Index {
		if int(j) >= n {
			out[j] = y[int(j)-n]
		} else {
			rows, values := p.a.Column(int(j))
			out[j] = kernel.GatherDot(y, rows, values)
		}
	}
}
