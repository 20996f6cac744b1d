package lptest

import (
	"github.com/parplex/parplex/internal/sparse"
)

// Matrix returns the matrix that has the given rows, each of cols entries.
func Matrix(cols int, rows ...[]float64) sparse.Matrix {
	a := sparse.NewMatrix(len(rows), cols, 0)
	for j := range cols {
		for i, row := range rows {
			if row[j] != 0 {
				a.Push(int32(i), row[j])
			}
		}
		a.EndColumn()
	}
	return a
}
