package parplex

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// SparseData describes a model whose matrix is in compressed arrays.
type SparseData struct {
	Rows, Columns int

	// Column j has the coefficient Value[k] in row Index[k], for each k from
	// Start[j] to Start[j+1]-1. With ByRows, rows and columns change places.
	ByRows       bool
	Start, Index []int
	Value        []float64

	// Each of these has an element per column, or is nil for a default: no
	// cost, a lower bound of 0, no upper bound, no name.
	Cost, ColumnLower, ColumnUpper []float64
	ColumnNames                    []string

	// Each of these has an element per row, or is nil for no bound, or no name.
	RowLower, RowUpper []float64
	RowNames           []string
}

// NewSparseModel returns a minimisation with a copy of the data. The rules of
// [Model.AddColumn] apply, and an error is a [*ModelError].
func NewSparseModel(d SparseData) (*Model, error) {
	if err := cmp.Or(d.checkLengths(), d.checkStart()); err != nil {
		return nil, &ModelError{Row: -1, Column: -1, Err: err}
	}
	m := new(Model)
	steps := []func(*Model) error{d.addRows, d.addColumns}
	if d.ByRows {
		slices.Reverse(steps)
		m.rowEntries = make([]entry, 0, len(d.Index))
	} else {
		m.data.A = sparse.NewMatrix(0, d.Columns, len(d.Index))
	}
	for _, add := range steps {
		if err := add(m); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// newModelOfSize is NewSparseModel for data with no matrix yet.
func newModelOfSize(d SparseData) (*Model, error) {
	if err := d.checkLengths(); err != nil {
		return nil, &ModelError{Row: -1, Column: -1, Err: err}
	}
	d.Start = make([]int, d.Columns+1)
	return NewSparseModel(d)
}

func (d *SparseData) checkLengths() error {
	if d.Rows < 0 || d.Columns < 0 {
		return fmt.Errorf("there cannot be %d rows and %d columns", d.Rows, d.Columns)
	}
	if len(d.Index) != len(d.Value) {
		return fmt.Errorf("len(Index) is %d, but len(Value) is %d", len(d.Index), len(d.Value))
	}
	return cmp.Or(
		checkSize(int64(d.Rows), int64(d.Columns), int64(len(d.Index))),
		checkOptional("Cost", d.Cost, d.Columns),
		checkOptional("ColumnLower", d.ColumnLower, d.Columns),
		checkOptional("ColumnUpper", d.ColumnUpper, d.Columns),
		checkOptional("ColumnNames", d.ColumnNames, d.Columns),
		checkOptional("RowLower", d.RowLower, d.Rows),
		checkOptional("RowUpper", d.RowUpper, d.Rows),
		checkOptional("RowNames", d.RowNames, d.Rows),
	)
}

func checkOptional[T any](field string, list []T, want int) error {
	if list != nil && len(list) != want {
		return fmt.Errorf("len(%s) is %d, but must be %d", field, len(list), want)
	}
	return nil
}

func (d *SparseData) checkStart() error {
	kind, count := "columns", d.Columns
	if d.ByRows {
		kind, count = "rows", d.Rows
	}
	if len(d.Start)-1 != count {
		return fmt.Errorf("len(Start) is %d, but must be one more than the %d %s", len(d.Start), count, kind)
	}
	if d.Start[0] != 0 || d.Start[count] != len(d.Index) || !slices.IsSorted(d.Start) {
		return fmt.Errorf("the elements of Start must rise from 0 to len(Index), which is %d", len(d.Index))
	}
	return nil
}

func (d *SparseData) addRows(m *Model) error {
	for i := range d.Rows {
		columns, values := d.entries(i, d.ByRows)
		lower, upper := elementOr(d.RowLower, i, math.Inf(-1)), elementOr(d.RowUpper, i, math.Inf(1))
		if _, err := m.AddRow(elementOr(d.RowNames, i, ""), lower, upper, columns, values); err != nil {
			return err
		}
	}
	return nil
}

func (d *SparseData) addColumns(m *Model) error {
	for j := range d.Columns {
		rows, values := d.entries(j, !d.ByRows)
		name, cost := elementOr(d.ColumnNames, j, ""), elementOr(d.Cost, j, 0)
		lower, upper := elementOr(d.ColumnLower, j, 0), elementOr(d.ColumnUpper, j, math.Inf(1))
		if _, err := m.AddColumn(name, cost, lower, upper, rows, values); err != nil {
			return err
		}
	}
	return nil
}

// entries returns those of row or column k, if the matrix is stored that way.
func (d *SparseData) entries(k int, stored bool) ([]int, []float64) {
	if !stored {
		return nil, nil
	}
	from, to := d.Start[k], d.Start[k+1]
	return d.Index[from:to], d.Value[from:to]
}

// elementOr returns list[i], or the fallback if there is no list.
func elementOr[T any](list []T, i int, fallback T) T {
	if list == nil {
		return fallback
	}
	return list[i]
}
