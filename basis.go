package parplex

import (
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// BasisStatus says where a column's value, or a row's activity, rests.
type BasisStatus string

// A nonbasic row or column whose bounds are equal may be AtLower or AtUpper.
const (
	Basic   BasisStatus = "basic"
	AtLower BasisStatus = "lower"
	AtUpper BasisStatus = "upper"
	AtZero  BasisStatus = "zero" // nonbasic, with neither bound
)

var basisStatuses = [...]BasisStatus{lp.Basic: Basic, lp.AtLower: AtLower, lp.AtUpper: AtUpper, lp.AtZero: AtZero}

// Basis is a simplex basis, from [Solution.Basis] or [Model.ReadBasisFile]. It
// never changes, and can start another solve through [Options].
type Basis struct {
	model *lp.Model
	data  *lp.Basis
}

// Column returns the status of a column.
func (b *Basis) Column(column int) BasisStatus {
	mustBeIndex("column", column, b.data.Cols())
	return basisStatuses[b.data.ColStatus(&b.model.Problem, column)]
}

// Row returns the status of a row.
func (b *Basis) Row(row int) BasisStatus {
	mustBeIndex("row", row, len(b.data.Row))
	return basisStatuses[b.data.Row[row]]
}

// extendedTo returns the basis for a problem that may have gained rows and
// columns. New rows are basic and new columns are not, so it stays nonsingular.
// The model that the basis came from may also have lost some.
func (b *Basis) extendedTo(p *lp.Problem) (*lp.Basis, error) {
	if b.data == nil {
		return nil, fmt.Errorf("%w: the start basis comes from neither a solution nor a file", ErrInvalidOption)
	}
	if p.ColIDs.Owner() == b.model.ColIDs.Owner() {
		if edit := p.Since(&b.model.Problem); edit.Deletes() {
			return edit.Carry(b.data.Expanded(&b.model.Problem)), nil
		}
	}
	rows, cols := len(b.data.Row), b.data.Cols()
	if rows > p.Rows() || cols > p.Cols() {
		return nil, fmt.Errorf("%w: the start basis has %d rows and %d columns, but the model only %d and %d",
			ErrInvalidOption, rows, cols, p.Rows(), p.Cols())
	}
	listed := b.data.Listed(&b.model.Problem)
	return &lp.Basis{
		Row: slices.Concat(listed.Row, slices.Repeat([]lp.BasisStatus{lp.Basic}, p.Rows()-rows)),
		Col: listed.Col, Support: &lp.Support{Cols: p.Cols(), Index: listed.Support.Index},
	}, nil
}
