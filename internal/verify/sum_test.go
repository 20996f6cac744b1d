package verify

import "testing"

// dot sums the first product and the rest apart, and merges them.
func dot(a, b []float64) sum {
	var first, rest sum
	first.add(a[0], b[0])
	for k := 1; k < len(a); k++ {
		rest.add(a[k], b[k])
	}
	first.merge(rest)
	return first
}

func TestSumKeepsWhatPlainArithmeticLoses(t *testing.T) {
	if s := dot([]float64{1e20, 3, -1e20}, []float64{1, 1, 1}); s.value() != 3 {
		t.Errorf("1e20 + 3 - 1e20 = %g", s.value())
	}
	const e = 0x1p-30
	if s := dot([]float64{1 + e, -1}, []float64{1 - e, 1}); s.value() != -e*e {
		t.Errorf("(1+e)(1-e) - 1 = %g, want %g", s.value(), -e*e)
	}
}
