package simplex

import "math"

// residualScale lifts a residual clear of what the solves drop as noise.
const residualScale = 0x1p40

// refineFarkas takes a step of iterative refinement on the Farkas ray y. Its
// product with each basic column should be exactly -1, 0 or 1, and a proof must
// outweigh what those products miss by.
func (s *Solver) refineFarkas() {
	y, residual := s.Farkas, s.Change.RHS
	residual.Clear()
	for r, j := range s.Basic {
		sum, correction := s.exactColumnDot(y, j)
		residual.Value[r] = (math.Round(sum) - sum - correction) * residualScale
	}
	residual.Relist()
	s.Btran(s.Change)
	s.Change.Result.AddTo(y, 1/residualScale)
	s.SetFarkas(y, 1)
}

// exactColumnDot is ColumnDot in twice the precision (Ogita, Rump and Oishi 2005).
func (s *Solver) exactColumnDot(y []float64, j int32) (sum, correction float64) {
	if int(j) >= s.N {
		return y[int(j)-s.N], 0
	}
	rows, values := s.A.Column(int(j))
	for k, i := range rows {
		product := float64(y[i] * values[k]) // the conversion forbids fusing
		next := sum + product
		taken := next - sum
		correction += math.FMA(y[i], values[k], -product) + (sum - (next - taken)) + (product - taken)
		sum = next
	}
	return sum, correction
}
