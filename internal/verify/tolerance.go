package verify

import "math"

const (
	// feasibility is the customary tolerance on bounds and on the signs of duals.
	// It is absolute for data of size 1 or more, and shrinks with smaller data.
	feasibility = 1e-7

	// gapTolerance is relative to the objective. The duality gap and the error of
	// the stated objective each get half of the 1e-8 that is promised.
	gapTolerance = 5e-9

	// rounding is the error allowed in a sum, relative to the magnitudes of its
	// terms. Some 450 units in the last place cover a backward stable solve, and
	// numbers that were printed with 15 digits.
	rounding = 1e-13

	// roundingCap limits the allowance for terms that cancel, relative to the
	// model's smallest data. Without it the vast values of a nearly singular basis,
	// or of bounds that stand for infinity, would excuse any violation.
	roundingCap = 1e-4

	// dust is what a solve leaves in place of a zero, relative to the model's
	// smallest data. It matters only when all bounds, or all costs, are huge.
	dust = 1e-12
)

// unit is the factor by which data of the given size shrinks a tolerance.
func unit(size float64) float64 {
	if size == 0 || size > 1 {
		return 1
	}
	return size
}

// span is the range of the finite nonzero magnitudes among the bounds or the
// costs. It tells the units of a model that has only small, or only large ones.
type span struct{ least, most float64 }

func (s *span) include(v float64) {
	if v = math.Abs(v); v == 0 || math.IsInf(v, 0) {
		return
	}
	if v < s.least || s.least == 0 {
		s.least = v
	}
	if v > s.most {
		s.most = v
	}
}

func (s *span) merge(t span) {
	s.include(t.least)
	s.include(t.most)
}

// noise is the error excused in a sum that has the given result, and
// coefficients of the given size.
func (s span) noise(total *sum, result, size float64) float64 {
	limit := roundingCap*size*max(s.least, unit(s.most)) + rounding*math.Abs(result)
	return min(rounding*total.terms, limit) + dust*unit(size)*s.least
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
