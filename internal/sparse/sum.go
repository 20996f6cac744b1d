package sparse

import "math"

// Sum is a sum in twice the working precision (Ogita, Rump and Oishi 2005). High is
// the sum as rounded, and Low collects what each rounding lost.
type Sum struct{ High, Low float64 }

// Add adds a term.
func (s *Sum) Add(v float64) { s.add(v, 0) }

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing
	s.add(product, math.FMA(a, b, -product))
}

// add is Knuth's two-sum, for a term that is known to lack a small rest.
func (s *Sum) add(v, rest float64) {
	high := s.High + v
	taken := high - s.High
	s.Low += rest + (s.High - (high - taken)) + (v - taken)
	s.High = high
}

// Value returns the sum, rounded once.
func (s Sum) Value() float64 { return s.High + s.Low }
