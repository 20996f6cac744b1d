package kernel

import "math"

// Axpy adds a·x to y. They have the same length.
func Axpy(y, x []float64, a float64) {
	need(len(x), len(y))
	switch levelFor(len(x)) {
	case avx512:
		axpyAVX512(y, x, a)
	case avx2:
		axpyAVX2(y, x, a)
	default:
		axpyPortable(y, x, a)
	}
}

func axpyPortable(y, x []float64, a float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// Dot returns y·x. They have the same length.
func Dot(y, x []float64) float64 {
	need(len(x), len(y))
	switch active {
	case avx512:
		return dotAVX512(y, x)
	case avx2:
		return dotAVX2(y, x)
	default:
		return dotPortable(y, x)
	}
}

func dotPortable(y, x []float64) float64 {
	y = y[:len(x)]
	// Four sums hide the latency of an addition.
	var s0, s1, s2, s3 float64
	i := 0
	for ; i < len(x)-3; i += 4 {
		s0 += y[i] * x[i]
		s1 += y[i+1] * x[i+1]
		s2 += y[i+2] * x[i+2]
		s3 += y[i+3] * x[i+3]
	}
	for ; i < len(x); i++ {
		s0 += y[i] * x[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Multiply multiplies each y[i] by x[i].
func Multiply(y, x []float64) {
	need(len(x), len(y))
	switch levelFor(len(x)) {
	case avx512:
		multiplyAVX512(y, x)
	case avx2:
		multiplyAVX2(y, x)
	default:
		multiplyPortable(y, x)
	}
}

func multiplyPortable(y, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] *= v
	}
}

// AddSquares adds x[i]² to each y[i], with a single rounding at every level.
func AddSquares(y, x []float64) {
	need(len(x), len(y))
	switch active {
	case avx512:
		addSquaresAVX512(y, x)
	case avx2:
		addSquaresAVX2(y, x)
	default:
		addSquaresPortable(y, x)
	}
}

func addSquaresPortable(y, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] = math.FMA(v, v, y[i])
	}
}

// ArgMaxAbs returns the first place of the greatest magnitude in x, or -1 if
// none is positive.
func ArgMaxAbs(x []float64) int {
	switch active {
	case avx512:
		return argMaxAbsAVX512(x)
	case avx2:
		return argMaxAbsAVX2(x)
	default:
		return argMaxAbsPortable(x)
	}
}

func argMaxAbsPortable(x []float64) int {
	at, best := -1, 0.0
	for i, v := range x {
		if v > best || -v > best {
			at, best = i, math.Abs(v)
		}
	}
	return at
}
