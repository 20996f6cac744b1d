package tableau

import "github.com/parplex/parplex/internal/kernel"

// The squared length of a row is a sum over all ranks, which must not depend on
// how its terms are grouped. Added to a number between 2³⁶ and 2³⁷, a square is
// rounded to a multiple of 2⁻¹⁶, and from then on every sum is exact. There is
// never a tie to round, since no square is an odd multiple of 2⁻¹⁷. A sum that
// leaves the range does so in any order, and is cut back to squareBase.
const squareBase = 0x1p36

func startSquares(sums []float64) {
	for i := range sums {
		sums[i] = squareBase
	}
}

// finishSquares leaves sums that may be added to each other in any order.
func finishSquares(sums []float64) {
	for i := range sums {
		sums[i] -= squareBase
	}
}

// cutSquares returns the value of a whole sum.
func cutSquares(sum float64) float64 { return min(sum, squareBase) }

// sumSquares returns the share that x has in such a sum.
func sumSquares(x []float64) (sum float64) {
	var lanes [128]float64
	startSquares(lanes[:])
	for from := 0; from < len(x); from += len(lanes) {
		kernel.AddSquares(lanes[:], x[from:min(from+len(lanes), len(x))])
	}
	for _, lane := range lanes {
		sum += lane - squareBase
	}
	return sum
}
