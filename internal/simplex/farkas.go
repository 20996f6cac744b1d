package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/sparse"
)

// residualScale lifts a residual clear of what the solves drop as noise.
const residualScale = 0x1p40

// refineFarkas takes a step of iterative refinement on the Farkas ray y. Its
// product with each basic column should be exactly -1, 0 or 1, and a proof must
// outweigh what those products miss by.
func (s *Solver) refineFarkas() {
	y, residual := s.Farkas, s.Change.RHS
	residual.Clear()
	for r, j := range s.Basic {
		sum := s.exactColumnDot(y, j)
		residual.Value[r] = (math.Round(sum.High) - sum.High - sum.Low) * residualScale
	}
	residual.Relist()
	s.Btran(s.Change)
	s.Change.Result.AddTo(y, 1/residualScale)
	s.SetFarkas(y, 1)
}

// exactColumnDot is ColumnDot in twice the precision.
func (s *Solver) exactColumnDot(y []float64, j int32) (sum sparse.Sum) {
	if int(j) >= s.N {
		return sparse.Sum{High: y[int(j)-s.N]}
	}
	rows, values := s.A.Column(int(j))
	for k, i := range rows {
		sum.AddProduct(y[i], values[k])
	}
	return sum
}
