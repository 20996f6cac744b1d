package parplex

import (
	"errors"
	"fmt"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/sparse"
)

// Matrix is a matrix that can be read entry by entry. Those of gonum are such.
type Matrix interface {
	Dims() (rows, columns int)
	At(row, column int) float64
}

// DenseData describes a model whose matrix is given in full.
type DenseData struct {
	// The coefficient of row i and column j is Value[j*Rows+i], or with ByRows
	// Value[i*Columns+j].
	Rows, Columns int
	ByRows        bool
	Value         []float64
	// Matrix, unless it is nil, takes the place of those four.
	Matrix Matrix

	// Each of these has an element per column, or is nil for a default: no
	// cost, a lower bound of 0, no upper bound, no name.
	Cost, ColumnLower, ColumnUpper []float64
	ColumnNames                    []string

	// Each of these has an element per row, or is nil for no bound, or no name.
	RowLower, RowUpper []float64
	RowNames           []string
}

// NewDenseModel returns a minimisation with a copy of the data, at 8 bytes for
// each coefficient. The rules of [Model.AddColumn] apply, and an error is a
// [*ModelError], which wraps [ErrTooLarge] if the copy of a Matrix would not fit.
func NewDenseModel(d DenseData) (*Model, error) {
	if err := d.settleSize(); err != nil {
		return nil, &ModelError{Row: -1, Column: -1, Err: err}
	}
	m, err := newModelOfSize(SparseData{
		Rows: d.Rows, RowLower: d.RowLower, RowUpper: d.RowUpper, RowNames: d.RowNames,
		Columns: d.Columns, Cost: d.Cost, ColumnLower: d.ColumnLower, ColumnUpper: d.ColumnUpper, ColumnNames: d.ColumnNames,
	})
	if err != nil {
		return nil, err
	}
	m.data.A, m.data.Dense = sparse.Matrix{Rows: d.Rows, Cols: d.Columns}, make([]float64, d.Rows*d.Columns)
	kernel.PreferHugePages(m.data.Dense)
	for j := range d.Columns {
		if err := d.copyColumn(m.data.DenseColumn(j), j); err != nil {
			return nil, &ModelError{Row: -1, Column: j, Name: elementOr(d.ColumnNames, j, ""), Err: err}
		}
	}
	return m, nil
}

// settleSize takes the size from the matrix, if there is one, and checks it.
func (d *DenseData) settleSize() error {
	if d.Matrix != nil {
		if d.Value != nil {
			return errors.New("give Matrix or Value, not both")
		}
		d.Rows, d.Columns = d.Matrix.Dims()
	}
	entries := float64(d.Rows) * float64(d.Columns)
	switch {
	case d.Rows < 0 || d.Columns < 0:
		return fmt.Errorf("there cannot be %d rows and %d columns", d.Rows, d.Columns)
	case d.Matrix == nil && float64(len(d.Value)) != entries:
		return fmt.Errorf("len(Value) is %d, but must be %d × %d", len(d.Value), d.Rows, d.Columns)
	case d.Matrix != nil: // which may itself be sparse, or computed
		return publicError(memory.Limit{}.Check("the matrix", 8*entries, "use NewSparseModel"))
	}
	return nil
}

func (d *DenseData) copyColumn(column []float64, j int) error {
	for i := range column {
		switch {
		case d.Matrix != nil:
			column[i] = d.Matrix.At(i, j)
		case d.ByRows:
			column[i] = d.Value[i*d.Columns+j]
		default:
			column[i] = d.Value[j*d.Rows+i]
		}
		if err := checkFinite("coefficient", column[i]); err != nil {
			return fmt.Errorf("in row %d, %w", i, err)
		}
	}
	return nil
}
