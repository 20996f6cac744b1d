package parplex

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/wide"
)

// WideData describes a model whose columns come one by one.
type WideData struct {
	Rows int
	// Each of these has an element per row, or is nil for no bound, or no name.
	RowLower, RowUpper []float64
	RowNames           []string
	// Columns is run once. It may reuse a column's slices and bounds for the next.
	Columns iter.Seq[Column]
}

// NewWideModel returns a minimisation in the shape for millions of columns. A
// column of ones takes 12 bytes and 2 for each entry, if there are at most 65,536
// rows and its neighbours have its bounds. The rules of [Model.AddColumn] apply,
// and an error is a [*ModelError].
func NewWideModel(d WideData) (*Model, error) {
	if d.Columns == nil {
		return nil, &ModelError{Row: -1, Column: -1, Err: errors.New("the iterator of columns is nil")}
	}
	m, err := newModelOfSize(SparseData{Rows: d.Rows, RowLower: d.RowLower, RowUpper: d.RowUpper, RowNames: d.RowNames})
	if err != nil {
		return nil, err
	}
	feed := columnFeed{builder: wide.NewBuilder(d.Rows), rows: d.Rows}
	for c := range d.Columns {
		if err := feed.add(&c); err != nil {
			return nil, &ModelError{Row: -1, Column: feed.builder.Cols(), Err: err}
		}
	}
	m.data.SetWide(feed.builder.Finish())
	return m, nil
}

// columnFeed checks columns on their way into a store.
type columnFeed struct {
	builder *wide.Builder
	rows    int
	summer  entrySummer
	ones    []float64
}

func (f *columnFeed) add(c *Column) error {
	bounds, values := Bounds{0, math.Inf(1)}, c.Values
	if c.Bounds != nil {
		bounds = *c.Bounds
	}
	if values == nil {
		if len(f.ones) < len(c.Rows) {
			f.ones = slices.Repeat([]float64{1}, 2*len(c.Rows))
		}
		values = f.ones[:len(c.Rows)]
	}
	if err := cmp.Or(
		checkSize(int64(f.rows), int64(f.builder.Cols())+1, 0),
		checkFinite("cost", c.Cost),
		checkBounds(bounds.Lower, bounds.Upper),
		f.summer.sum("row", f.rows, c.Rows, values),
	); err != nil {
		return err
	}
	f.builder.Add(c.Cost, lp.Bound(bounds.Lower), lp.Bound(bounds.Upper), f.summer.index, f.summer.value)
	return nil
}
