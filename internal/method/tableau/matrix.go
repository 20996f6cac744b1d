package tableau

import (
	"slices"
	"sort"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// matrix is a view of the original data, scaled and perhaps transposed. A copy
// would take as much memory as the tableau.
type matrix struct {
	rows int
	// The entry in row i of line k is in sparse, or is dense[i·down + k·across],
	// where one of the two steps is 1.
	dense        []float64
	down, across int
	sparse       *sparse.Matrix
	// Column j is line[j] times colScale[j], and row i is scaled by rowScale[i].
	// The line ^i has a single 1, in row i.
	line               []int32
	rowScale, colScale []float64
}

// newMatrix views the matrix of p. A nil scale stands for ones.
func newMatrix(p *lp.Problem, rowScale, colScale []float64) *matrix {
	a := &matrix{rows: p.Rows(), line: make([]int32, p.Cols()), rowScale: rowScale, colScale: colScale}
	if a.dense, a.down, a.across = p.Dense, 1, p.Rows(); a.dense == nil {
		a.sparse = &p.A
	}
	for j := range a.line {
		a.line[j] = int32(j)
	}
	if rowScale == nil {
		a.rowScale, a.colScale = slices.Repeat([]float64{1}, p.Rows()), slices.Repeat([]float64{1}, p.Cols())
	}
	return a
}

// transposedLines returns a view with no columns yet, whose lines are the rows of a.
func (a *matrix) transposedLines() *matrix {
	t := &matrix{rows: len(a.line), dense: a.dense, down: a.across, across: a.down, rowScale: a.colScale}
	if a.sparse != nil {
		transpose := a.sparse.Transpose()
		t.sparse = &transpose
	}
	return t
}

// nonzeros returns the number of entries that are stored for column j.
func (a *matrix) nonzeros(j int) int {
	switch k := int(a.line[j]); {
	case k < 0:
		return 1
	case a.sparse != nil:
		return int(a.sparse.Start[k+1] - a.sparse.Start[k])
	default:
		return a.rows
	}
}

// scaleRows applies the row factors, which addColumns and dots leave out so that
// many calls can share them.
func (a *matrix) scaleRows(y []float64) { kernel.Multiply(y, a.rowScale) }

// crosswise returns how many of some columns, which rise, lie across the storage.
// They come first, and are read together, a row at a time.
func (a *matrix) crosswise(columns []int32) int {
	if a.sparse != nil || a.down == 1 {
		return 0
	}
	return sort.Search(len(columns), func(at int) bool { return a.line[columns[at]] < 0 })
}

// load writes some columns, which rise, to the places that out gives.
func (a *matrix) load(columns []int32, out func(j int32) []float64) {
	const together = 32 // few enough for a line of each to stay in the cache
	count := a.crosswise(columns)
	for group := range slices.Chunk(columns[:count], together) {
		var to [together][]float64
		for at, j := range group {
			to[at] = out(j)
		}
		for i, factor := range a.rowScale {
			row := a.dense[i*a.down:]
			for at, j := range group {
				to[at][i] = row[a.line[j]] * a.colScale[j] * factor
			}
		}
	}
	for _, j := range columns[count:] {
		clear(out(j))
		a.addColumn(out(j), j, 1)
		a.scaleRows(out(j))
	}
}

// addColumns adds x[j] times column j to y, for some columns, which rise.
func (a *matrix) addColumns(y []float64, columns []int32, x []float64) {
	count := a.crosswise(columns)
	for i := 0; i < a.rows && count > 0; i++ {
		row, sum := a.dense[i*a.down:], y[i]
		for _, j := range columns[:count] {
			sum += x[j] * a.colScale[j] * row[a.line[j]]
		}
		y[i] = sum
	}
	for _, j := range columns[count:] {
		a.addColumn(y, j, x[j])
	}
}

func (a *matrix) addColumn(y []float64, j int32, multiple float64) {
	multiple *= a.colScale[j]
	switch k := int(a.line[j]); {
	case k < 0:
		y[^k] += multiple
	case a.sparse != nil:
		rows, values := a.sparse.Column(k)
		kernel.ScatterAxpy(y, rows, values, multiple)
	default:
		kernel.Axpy(y, a.dense[k*a.across:][:a.rows], multiple)
	}
}

// dots sets out[j] to the product of y with column j, for some columns, which rise.
// Scratch is as long as their range.
func (a *matrix) dots(out, y, scratch []float64, columns []int32) {
	count := a.crosswise(columns)
	if count > 0 {
		a.dotsCrosswise(out, y, scratch, columns[:count])
	}
	for _, j := range columns[count:] {
		out[j] = a.dot(y, int(a.line[j]))
	}
	for _, j := range columns {
		out[j] *= a.colScale[j]
	}
}

// dotsCrosswise multiplies by all the lines between the first and the last, which
// is quicker than picking some out.
func (a *matrix) dotsCrosswise(out, y, scratch []float64, columns []int32) {
	const together = 8 // streams that a prefetcher can follow
	first := int(a.line[columns[0]])
	negated := scratch[:int(a.line[columns[len(columns)-1]])+1-first]
	clear(negated)
	for i := 0; i < a.rows; i += together {
		kernel.SubtractProduct(negated, a.dense[i*a.down+first:], y[i:], len(negated), 1, min(together, a.rows-i), a.down)
	}
	for _, j := range columns {
		out[j] = 0 - negated[int(a.line[j])-first]
	}
}

func (a *matrix) dot(y []float64, line int) float64 {
	switch {
	case line < 0:
		return y[^line]
	case a.sparse != nil:
		rows, values := a.sparse.Column(line)
		return kernel.GatherDot(y, rows, values)
	default:
		return kernel.Dot(y, a.dense[line*a.across:][:a.rows])
	}
}
