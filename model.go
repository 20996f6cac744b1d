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

// Model is a linear program. The zero value is an empty minimisation, ready for
// use. A Model must not be copied.
//
// Any number of goroutines may solve, write and inspect one model at once. The
// Add and Set methods need it to themselves, but do not disturb the results and
// bases that it gave before.
type Model struct {
	// data is the model, except for the entries in rowEntries.
	data     lp.Model
	warnings []string
	summer   entrySummer

	// mu guards the work that is put off until a reader needs it.
	mu sync.Mutex
	// rowEntries are those that AddRow gave since the last snapshot.
	rowEntries []entry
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

// Name returns the model's name, which may be empty.
func (m *Model) Name() string { return m.data.Name }

// Sense returns the direction of the objective.
func (m *Model) Sense() Sense {
	if m.data.Maximize {
		return Maximize
	}
	return Minimize
}

// Offset returns the constant term of the objective.
func (m *Model) Offset() float64 { return m.data.Offset }

// Rows returns the number of constraints. The objective is not one of them.
func (m *Model) Rows() int { return len(m.data.RowLower) }

// Columns returns the number of variables.
func (m *Model) Columns() int { return len(m.data.Cost) }

// Nonzeros returns the number of entries in the matrix.
func (m *Model) Nonzeros() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.data.A.Nonzeros() + len(m.rowEntries)
}

// Cost returns the objective coefficient of a column.
func (m *Model) Cost(column int) float64 { return m.data.Cost[column] }

// ColumnBounds returns the bounds of a column. A missing one is infinite.
func (m *Model) ColumnBounds(column int) (lower, upper float64) {
	return m.data.ColLower[column], m.data.ColUpper[column]
}

// RowBounds returns the bounds of a row. A missing one is infinite.
func (m *Model) RowBounds(row int) (lower, upper float64) {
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
	rows, values := m.data.A.Column(column)
	return func(yield func(int, float64) bool) {
		for k, i := range rows {
			if !yield(int(i), values[k]) {
				return
			}
		}
	}
}

// Warnings returns what was doubtful in the file that the model was read from.
func (m *Model) Warnings() []string { return slices.Clone(m.warnings) }
