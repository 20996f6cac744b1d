package parplex

import (
	"iter"
	"slices"
	"sync"

	"github.com/parplex/parplex/internal/lp"
)

// Sense is the direction in which the objective is optimised.
type Sense int

// A new model minimises.
const (
	Minimize Sense = iota
	Maximize
)

// String returns "minimize" or "maximize".
func (s Sense) String() string {
	if s == Maximize {
		return "maximize"
	}
	return "minimize"
}

// Shape is the way in which a model's columns are stored, as the command line
// spells it. Every function and method works on every shape.
type Shape string

// A model that is read takes the shape that suits its size.
const (
	ShapeGeneral  Shape = "general"   // compressed sparse columns
	ShapeWide     Shape = "wide"      // see [NewWideModel]
	ShapeDense    Shape = "dense"     // see [NewDenseModel]
	ShapeTwoStage Shape = "two-stage" // see [NewTwoStageModel]
)

// Column is a variable with its cost and its entries.
type Column struct {
	Cost float64
	// Bounds may be nil, for a lower bound of 0 and no upper bound.
	Bounds *Bounds
	// The column has the coefficient Values[k] in row Rows[k]. Values may be nil,
	// for all ones.
	Rows   []int
	Values []float64
}

// Bounds are those of a column or a row. A missing one is infinite.
type Bounds struct {
	Lower, Upper float64
}

// Model is a linear program. The zero value is an empty minimisation, ready for
// use. A Model must not be copied.
//
// Any number of goroutines may solve, write and inspect one model at once. The
// Add, Set and Delete methods need it to themselves, but do not disturb the results
// and bases that it gave before.
type Model struct {
	// data is the model, except for the entries in rowEntries and overrides.
	data     lp.Model
	warnings []string
	summer   entrySummer

	// mu guards the work that is put off until a reader needs it.
	mu sync.Mutex
	// rowEntries are those that AddRow gave since the last snapshot.
	rowEntries []entry
	overrides  overrides
	// shared says that a snapshot holds the costs and bounds of data.
	shared             bool
	rowIndex, colIndex nameIndex
}

// snapshot returns the model as it stands, without copying its arrays. Later
// edits leave the snapshot alone: they append past its end, or unshare first.
func (m *Model) snapshot() *lp.Model {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.mergeRowEntries()
	m.shared = true
	s := m.data
	s.ColIDs = s.ColIDs.OwnedBy(m)
	return &s
}

// unshare makes it safe to overwrite costs and bounds.
func (m *Model) unshare() {
	if !m.shared {
		return
	}
	d := &m.data
	for _, v := range []*[]float64{&d.Cost, &d.ColLower, &d.ColUpper, &d.RowLower, &d.RowUpper} {
		*v = slices.Clone(*v)
	}
	m.shared = false
}

// generalize gives the model the general shape, for an edit that its own cannot hold.
func (m *Model) generalize() { m.data.Problem = *m.data.General() }

// Name returns the model's name, which may be empty.
func (m *Model) Name() string { return m.data.Name }

// Sense returns the direction of the objective.
func (m *Model) Sense() Sense {
	if m.data.Maximize {
		return Maximize
	}
	return Minimize
}

// Shape returns the way in which the model is stored.
func (m *Model) Shape() Shape { return Shape(m.data.Shape().String()) }

// Offset returns the constant term of the objective.
func (m *Model) Offset() float64 { return m.data.Offset }

// Rows returns the number of constraints. The objective is not one of them.
func (m *Model) Rows() int { return len(m.data.RowLower) }

// Columns returns the number of variables.
func (m *Model) Columns() int {
	if m.data.Shape() != lp.General {
		return m.data.Cols()
	}
	return len(m.data.Cost)
}

// Nonzeros returns the number of entries in the matrix.
func (m *Model) Nonzeros() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return int(m.data.Nonzeros()) + len(m.rowEntries) + m.overrides.gain
}

// Cost returns the objective coefficient of a column.
func (m *Model) Cost(column int) float64 {
	mustBeIndex("column", column, m.Columns())
	if m.data.Cost == nil {
		return m.data.Column(column).Cost
	}
	return m.data.Cost[column]
}

// ColumnBounds returns the bounds of a column. A missing one is infinite.
func (m *Model) ColumnBounds(column int) (lower, upper float64) {
	mustBeIndex("column", column, m.Columns())
	return m.data.ColBounds(column)
}

// RowBounds returns the bounds of a row. A missing one is infinite.
func (m *Model) RowBounds(row int) (lower, upper float64) {
	mustBeIndex("row", row, m.Rows())
	return m.data.RowLower[row], m.data.RowUpper[row]
}

// IsInteger reports whether the model's file marked a column as integer. Such
// a column is solved as continuous, and keeps its mark when it is written.
func (m *Model) IsInteger(column int) bool {
	mustBeIndex("column", column, m.Columns())
	_, found := slices.BinarySearch(m.data.Integer, int32(column))
	return found
}

// ColumnEntries yields the row and value of each nonzero of a column, in no
// particular order. The first call after AddRow takes a pass over the matrix.
func (m *Model) ColumnEntries(column int) iter.Seq2[int, float64] {
	mustBeIndex("column", column, m.Columns())
	m.mu.Lock()
	defer m.mu.Unlock()
	m.mergeRowEntries()
	c := m.data.Column(column)
	return func(yield func(int, float64) bool) {
		for k, i := range c.Rows {
			if !yield(int(i), c.Values[k]) {
				return
			}
		}
	}
}

// AllColumns yields every column with its index, in order and with no field nil
// for a default. It is the quick way through a wide model. A column's slices and
// bounds are valid until the next.
func (m *Model) AllColumns() iter.Seq2[int, Column] {
	model := m.snapshot()
	return func(yield func(int, Column) bool) {
		out := Column{Bounds: new(Bounds), Rows: []int{}, Values: []float64{}}
		for j, c := range model.Columns() {
			out.Cost, *out.Bounds = c.Cost, Bounds{c.Lower, c.Upper}
			out.Rows, out.Values = out.Rows[:0], append(out.Values[:0], c.Values...)
			for _, i := range c.Rows {
				out.Rows = append(out.Rows, int(i))
			}
			if !yield(j, out) {
				return
			}
		}
	}
}

// Warnings returns what was doubtful in the file that the model was read from.
func (m *Model) Warnings() []string { return slices.Clone(m.warnings) }
