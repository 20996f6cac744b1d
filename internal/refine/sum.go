package refine

import (
	"math"

	"github.com/parplex/parplex/internal/sparse"
)

// sum is a sum of products in twice the precision, with the sum of their magnitudes.
type sum struct {
	sparse.Sum
	terms float64
}

func sumFrom(first float64) sum { return sum{Sum: sparse.Sum{High: first}} }

func (s *sum) add(a, b float64) {
	s.AddProduct(a, b)
	s.terms += math.Abs(float64(a * b))
}

// less returns s less the product of a sparse vector with x.
func (s sum) less(indices []int32, values, x []float64) sum {
	for k, i := range indices {
		s.add(-values[k], x[i])
	}
	return s
}

func (s sum) times(powerOfTwo float64) sum {
	return sum{sparse.Sum{High: s.High * powerOfTwo, Low: s.Low * powerOfTwo}, s.terms * powerOfTwo}
}
