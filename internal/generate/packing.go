package generate

import (
	"fmt"

	"github.com/parplex/parplex/internal/lp"
)

// profitSpread is the range of the profits above 1. It is narrow, so that all
// columns compete and the optimal basis is large.
const profitSpread = 0.1

// Packing returns the model
//
//	maximise c·x  subject to  A x ≤ b,  x ≥ 0
//
// Each entry of A is uniform in (0, 1] with the probability density, and
// otherwise zero. Every column has an entry, so there is an optimum. The model
// has the dense shape at any density.
func Packing(rows, cols int, density float64, seed uint64) (*lp.Model, error) {
	if !(density > 0 && density <= 1) {
		return nil, fmt.Errorf("the density is %g: it must be above 0 and at most 1", density)
	}
	m, err := newDense("packing", rows, cols)
	if err != nil {
		return nil, err
	}
	m.Maximize = true
	random := newRandom(seed)
	for j := range cols {
		m.Cost[j] = rounded(1+profitSpread*random.Float64(), randomGrain)
		column, certain := m.DenseColumn(j), random.IntN(rows)
		for i := range column {
			if i == certain || random.Float64() < density {
				column[i] = float64(1+random.IntN(randomGrain)) / randomGrain
			}
		}
	}
	for i := range m.RowUpper {
		m.RowUpper[i] = float64(cols)
	}
	return m, nil
}
