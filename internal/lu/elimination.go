package lu

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

const (
	unpivoted   = -1 // the step of a row without a pivot
	logical     = -1 // the column of a logical's pivot
	noWorkLimit = math.MaxInt64

	// minPivot is the magnitude below which a column counts as dependent.
	minPivot = 1e-10
)

type pivot struct {
	row, col int32
	value    float64
}

// elimination is Gaussian elimination on some columns of a matrix. Its rows are
// those of the matrix, and its column c is column columns[c] of the matrix.
type elimination struct {
	a         *sparse.Matrix
	columns   []int32
	threshold float64
	workLimit int64
	stop      func() bool
	onlyRank  bool // the factors are not wanted, so they and their space are let go

	pivots             []pivot
	columnSingletonEnd int // the pivots before it changed no entry
	stepOfRow          []int32
	colDone            []bool
	lower              []kernel.Entry // Target is a row, Source a step
	upper              []kernel.Entry // Target is a step, Source a column
	work               int64

	singletons singletons
	nucleus    nucleus
}

// begin starts on a with no columns and no pivots.
func (e *elimination) begin(a *sparse.Matrix) {
	e.a = a
	e.columns, e.lower, e.upper = e.columns[:0], e.lower[:0], e.upper[:0]
	e.pivots = sparse.Resize(e.pivots, a.Rows)[:0]
	e.stepOfRow = sparse.Filled(e.stepOfRow, a.Rows, unpivoted)
}

// record takes a pivot and returns its step.
func (e *elimination) record(row, col int32, value float64) int32 {
	step := int32(len(e.pivots))
	e.pivots = append(e.pivots, pivot{row, col, value})
	e.stepOfRow[row] = step
	if col != logical {
		e.colDone[col] = true
	}
	return step
}

func (e *elimination) column(c int32) ([]int32, []float64) { return e.a.Column(int(e.columns[c])) }

func (e *elimination) stopped() bool { return e.stop != nil && e.stop() }
