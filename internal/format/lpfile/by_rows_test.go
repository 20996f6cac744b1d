package lpfile

import (
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

func TestBandsOfAnySizeGiveTheTranspose(t *testing.T) {
	zeros := make([]float64, 3)
	p := &lp.Problem{Cost: zeros, ColLower: zeros, ColUpper: zeros, A: sparse.Matrix{
		Rows: 4, Cols: 3, Start: []int32{0, 3, 4, 6}, Index: []int32{3, 0, 2, 2, 2, 0}, Value: []float64{1, 2, 3, 4, 5, 6},
	}}
	want := p.A.Transpose()
	for band := range int64(7) {
		visited := 0
		for i, row := range byRows(p.Columns(), p.Rows(), band) {
			if columns, values := want.Column(visited); i != visited || !slices.Equal(row.columns, columns) || !slices.Equal(row.values, values) {
				t.Errorf("in bands of %d, row %d is %v", band, i, row)
			}
			visited++
		}
		if visited != p.Rows() {
			t.Errorf("bands of %d give %d rows", band, visited)
		}
	}
}
