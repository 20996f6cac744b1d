package verify

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

const (
	// feasibility is the customary tolerance on bounds and on the signs of duals.
	// It is absolute for data of size 1 or more, and shrinks with smaller data.
	feasibility = 1e-7

	// gapTolerance is the relative accuracy promised for the objective.
	gapTolerance = 1e-8

	// rounding is the error allowed in a sum, relative to the magnitudes of its
	// terms. Some 450 units in the last place cover a backward stable solve, and
	// numbers that were printed with 15 digits.
	rounding = 1e-13

	// roundingCap limits that allowance, relative to the size of the model's own
	// data. Without it, vast values that cancel, such as a nearly singular basis
	// gives, would excuse any violation.
	roundingCap = 1e-4
)

// unit is the factor by which data of the given size shrinks a tolerance.
func unit(size float64) float64 {
	if size == 0 || size > 1 {
		return 1
	}
	return size
}

// allowance is the rounding error excused in a sum over data of the given size.
func allowance(s *sum, size float64) float64 {
	return min(rounding*s.terms, roundingCap*size)
}

func largest(v []float64) float64 {
	size := 0.0
	for _, x := range v {
		if x = math.Abs(x); x > size {
			size = x
		}
	}
	return size
}

// rowSizes returns the largest magnitude in each row.
func rowSizes(p *lp.Problem) []float64 {
	size := make([]float64, p.Rows())
	for k, i := range p.A.Index {
		if a := math.Abs(p.A.Value[k]); a > size[i] {
			size[i] = a
		}
	}
	return size
}

// valueSize is the largest value of a column that any one bound suggests, and
// at least 1.
func valueSize(p *lp.Problem, rowSize []float64) float64 {
	size := 1.0
	consider := func(bound float64) {
		if bound = math.Abs(bound); bound > size && !math.IsInf(bound, 0) {
			size = bound
		}
	}
	for j := range p.Cols() {
		consider(p.ColLower[j])
		consider(p.ColUpper[j])
	}
	for i, a := range rowSize {
		consider(p.RowLower[i] / a)
		consider(p.RowUpper[i] / a)
	}
	return size
}
