package verify

import "math"

// sum accumulates products as if in twice the working precision, by keeping the
// exact error of each product and addition (Ogita, Rump and Oishi's Dot2).
type sum struct {
	high, low float64
	// terms is the sum of the products' magnitudes.
	terms float64
}

func (s *sum) add(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing it into the next line
	total := s.high + product
	part := total - s.high
	s.low += (s.high - (total - part)) + (product - part) + math.FMA(a, b, -product)
	s.high = total
	s.terms += math.Abs(product)
}

func (s *sum) value() float64 { return s.high + s.low }

func (s *sum) merge(t sum) {
	terms := s.terms + t.terms
	s.add(t.high, 1)
	s.low, s.terms = s.low+t.low, terms
}
