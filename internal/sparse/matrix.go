// Package sparse holds the vectors and matrices that the solver computes with.
package sparse

// Matrix is a matrix in compressed sparse columns. Column j has the entries
// Start[j] to Start[j+1]-1 of Index and Value. A column names no row twice and
// stores no zero; its rows may come in any order.
type Matrix struct {
	Rows, Cols int
	Start      []int32
	Index      []int32
	Value      []float64
}

// NewMatrix returns a matrix with no columns and room for the given size.
func NewMatrix(rows, colRoom, nonzeroRoom int) Matrix {
	return Matrix{
		Rows:  rows,
		Start: make([]int32, 1, colRoom+1),
		Index: make([]int32, 0, nonzeroRoom),
		Value: make([]float64, 0, nonzeroRoom),
	}
}

// Reset leaves the matrix with so many rows and no columns, and keeps its storage.
func (a *Matrix) Reset(rows int) {
	*a = Matrix{Rows: rows, Start: append(a.Start[:0], 0), Index: a.Index[:0], Value: a.Value[:0]}
}

// Push adds an entry to the column that the next EndColumn closes.
func (a *Matrix) Push(row int32, value float64) {
	a.Index = append(a.Index, row)
	a.Value = append(a.Value, value)
}

// EndColumn appends a column made of the entries pushed since the last one.
func (a *Matrix) EndColumn() {
	a.Start = append(a.Start, int32(len(a.Index)))
	a.Cols++
}

// Nonzeros returns the number of entries.
func (a *Matrix) Nonzeros() int { return len(a.Index) }

// Column returns the rows and values of column j. They alias the matrix.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// Transpose returns the transpose, with each column's rows in rising order.
func (a *Matrix) Transpose() Matrix {
	t := Matrix{
		Rows: a.Cols, Cols: a.Rows,
		Index: make([]int32, len(a.Index)),
		Value: make([]float64, len(a.Value)),
	}
	// next[i+1] is row i's write position, and ends as the start of row i+1.
	next := make([]int32, a.Rows+2)
	for _, i := range a.Index {
		next[i+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for j := range a.Cols {
		rows, values := a.Column(j)
		for k, i := range rows {
			at := next[i+1]
			next[i+1]++
			t.Index[at], t.Value[at] = int32(j), values[k]
		}
	}
	t.Start = next[:a.Rows+1]
	return t
}
