package generate

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Frequencies are in cycles per sample, from 0 to 1/2.
const (
	// The pass band ends at a seeded frequency in this range.
	leastCutoff, greatestCutoff = 0.1, 0.2
	// transitionTimesTaps fixes the gap between the bands so that the ripple is
	// near 0.002 at any length, and maxTransition leaves a short filter a stop band.
	transitionTimesTaps, maxTransition = 3, 0.2
)

// Filter returns the minimax design of a low-pass filter with linear phase,
//
//	minimise δ  subject to  -δ ≤ Σ h_k cos(2πkf) - wanted(f) ≤ δ
//
// at rows/2 frequencies f, spread evenly over a pass band, where 1 is wanted, and
// a stop band, where 0 is. The last column is δ, and the others are free.
func Filter(rows, cols int, seed uint64) (*lp.Model, error) {
	if rows%2 != 0 || cols < 2 {
		return nil, fmt.Errorf("a filter has two rows for each frequency, and a column for its ripple: "+
			"ask for an even number of rows and at least 2 columns, not %d and %d", rows, cols)
	}
	m, err := newDense("filter", rows, cols)
	if err != nil {
		return nil, err
	}
	cosines, taps := cols-1, 2*cols-3
	cutoff := rounded(leastCutoff+(greatestCutoff-leastCutoff)*newRandom(seed).Float64(), randomGrain)
	transition := min(transitionTimesTaps/float64(taps), maxTransition)
	for i := 0; i < rows; i += 2 {
		frequency, wanted := (0.5-transition)*float64(i)/float64(max(rows-2, 1)), 1.0
		if frequency > cutoff {
			frequency, wanted = frequency+transition, 0
		}
		for k := range cosines {
			column := m.DenseColumn(k)
			column[i] = rounded(math.Cos(2*math.Pi*float64(k)*frequency), cosineGrain)
			column[i+1] = column[i]
		}
		ripple := m.DenseColumn(cosines)
		ripple[i], m.RowUpper[i] = -1, wanted
		ripple[i+1], m.RowLower[i+1] = 1, wanted
	}
	m.Cost[cosines] = 1
	for k := range cosines {
		m.ColLower[k] = math.Inf(-1)
	}
	return m, nil
}
