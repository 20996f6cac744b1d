package kernel

// A pair is two vectors stored alternately, so that entry i of both is
// y[2i], y[2i+1] and one load reaches the two.

// AxpyPair adds a0·x and a1·x to the two vectors of the pair y.
func AxpyPair(y, x []float64, a0, a1 float64) {
	need(2*len(x), len(y))
	switch active {
	case avx512:
		axpyPairAVX512(y, x, a0, a1)
	case avx2:
		axpyPairAVX2(y, x, a0, a1)
	default:
		axpyPairPortable(y, x, a0, a1)
	}
}

func axpyPairPortable(y, x []float64, a0, a1 float64) {
	for i, v := range x {
		y[2*i] += a0 * v
		y[2*i+1] += a1 * v
	}
}

// DotPair returns the products of x with the two vectors of the pair y.
func DotPair(y, x []float64) (sum0, sum1 float64) {
	need(2*len(x), len(y))
	switch active {
	case avx512:
		return dotPairAVX512(y, x)
	case avx2:
		return dotPairAVX2(y, x)
	default:
		return dotPairPortable(y, x)
	}
}

func dotPairPortable(y, x []float64) (sum0, sum1 float64) {
	for i, v := range x {
		sum0 += y[2*i] * v
		sum1 += y[2*i+1] * v
	}
	return sum0, sum1
}

// MultiplyPair is Multiply on both vectors of the pair y.
func MultiplyPair(y, x []float64) {
	need(2*len(x), len(y))
	switch active {
	case avx512:
		multiplyPairAVX512(y, x)
	case avx2:
		multiplyPairAVX2(y, x)
	default:
		multiplyPairPortable(y, x)
	}
}

func multiplyPairPortable(y, x []float64) {
	for i, v := range x {
		y[2*i] *= v
		y[2*i+1] *= v
	}
}

// SplitPair moves the pair y into x0 and x1, and leaves y zero.
func SplitPair(x0, x1, y []float64) {
	need(len(x0), min(len(x1), len(y)/2))
	switch active {
	case avx512:
		splitPairAVX512(x0, x1, y)
	case avx2:
		splitPairAVX2(x0, x1, y)
	default:
		splitPairPortable(x0, x1, y)
	}
}

func splitPairPortable(x0, x1, y []float64) {
	x1, y = x1[:len(x0)], y[:2*len(x0)]
	for i := range x0 {
		x0[i], x1[i] = y[2*i], y[2*i+1]
	}
	clear(y)
}
