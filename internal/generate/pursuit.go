package generate

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// measurementsPerSpike is the number of rows for each nonzero of the signal.
// Five recover it from a dictionary of up to about ten times as many atoms as rows.
const measurementsPerSpike = 5

// Pursuit returns the basis pursuit model of Chen, Donoho and Saunders (1998),
//
//	minimise ‖s‖₁  subject to  D s = b
//
// where D is Gaussian and b measures a sparse signal. Columns 2k and 2k+1 are the
// positive and the negative part of s_k, so their number is even.
func Pursuit(rows, cols int, seed uint64) (*lp.Model, error) {
	if cols%2 != 0 {
		return nil, fmt.Errorf("a pursuit model has two columns for each atom: ask for an even number, not %d", cols)
	}
	m, err := newDense("pursuit", rows, cols)
	if err != nil {
		return nil, err
	}
	random := newRandom(seed)
	for j := 0; j < cols; j += 2 {
		m.Cost[j], m.Cost[j+1] = 1, 1
		positive, negative := m.DenseColumn(j), m.DenseColumn(j+1)
		for i := range positive {
			positive[i] = rounded(random.NormFloat64(), randomGrain)
			negative[i] = 0 - positive[i]
		}
	}
	clear(m.RowLower)
	atoms := random.Perm(cols / 2)
	for _, atom := range atoms[:min(len(atoms), 1+(rows-1)/measurementsPerSpike)] {
		// Whole amplitudes keep b on the grain, so that rounding it adds no noise.
		amplitude := math.Copysign(float64(1+random.IntN(9)), random.Float64()-0.5)
		for i, v := range m.DenseColumn(2 * atom) {
			m.RowLower[i] = rounded(m.RowLower[i]+amplitude*v, randomGrain)
		}
	}
	copy(m.RowUpper, m.RowLower)
	return m, nil
}
