package kernel

// A pair is two vectors stored alternately, so that entry i of both is
// y[2i], y[2i+1] and one load reaches the two.

// AxpyPair adds a0·x and a1·x to the two vectors of the pair y.
func AxpyPair(y, x []float64, a0, a1 float64) {
	for i, v := range x {
		y[2*i] += a0 * v
		y[2*i+1] += a1 * v
	}
}

// DotPair returns the products of x with the two vectors of the pair y.
func DotPair(y, x []float64) (sum0, sum1 float64) {
	for i, v := range x {
		sum0 += y[2*i] * v
		sum1 += y[2*i+1] * v
	}
	return sum0, sum1
}

// MultiplyPair is Multiply on both vectors of the pair y.
func MultiplyPair(y, x []float64) {
	for i, v := range x {
		y[2*i] *= v
		y[2*i+1] *= v
	}
}

// SplitPair moves the pair y into x0 and x1, and leaves y zero.
func SplitPair(x0, x1, y []float64) {
	for i := range x0 {
		x0[i], x1[i] = y[2*i], y[2*i+1]
		y[2*i], y[2*i+1] = 0, 0
	}
}
