package kernel

import "unsafe"

// A pair is two vectors stored alternately, so that entry i of both is
// y[2i], y[2i+1] and one load reaches the two.

// cellsOf views the pair y so that one bounds check covers entry i of both vectors.
func cellsOf(y []float64) [][2]float64 {
	if len(y) < 2 {
		return nil
	}
	return unsafe.Slice((*[2]float64)(unsafe.Pointer(unsafe.SliceData(y))), len(y)/2)
}

// AxpyPair adds a0·x and a1·x to the two vectors of the pair y.
func AxpyPair(y, x []float64, a0, a1 float64) {
	need(2*len(x), len(y))
	switch levelFor(len(x)) {
	case avx512:
		axpyPairAVX512(y, x, a0, a1)
	case avx2:
		axpyPairAVX2(y, x, a0, a1)
	default:
		axpyPairPortable(y, x, a0, a1)
	}
}

func axpyPairPortable(y, x []float64, a0, a1 float64) {
	cells := cellsOf(y)[:len(x)]
	for i, v := range x {
		cells[i][0] += a0 * v
		cells[i][1] += a1 * v
	}
}

// DotPair returns the products of x with the two vectors of the pair y.
func DotPair(y, x []float64) (sum0, sum1 float64) {
	need(2*len(x), len(y))
	switch levelFor(len(x)) {
	case avx512:
		return dotPairAVX512(y, x)
	case avx2:
		return dotPairAVX2(y, x)
	default:
		return dotPairPortable(y, x)
	}
}

func dotPairPortable(y, x []float64) (sum0, sum1 float64) {
	cells := cellsOf(y)[:len(x)]
	for i, v := range x {
		sum0 += cells[i][0] * v
		sum1 += cells[i][1] * v
	}
	return sum0, sum1
}

// MultiplyPair is Multiply on both vectors of the pair y.
func MultiplyPair(y, x []float64) {
	need(2*len(x), len(y))
	switch levelFor(len(x)) {
	case avx512:
		multiplyPairAVX512(y, x)
	case avx2:
		multiplyPairAVX2(y, x)
	default:
		multiplyPairPortable(y, x)
	}
}

func multiplyPairPortable(y, x []float64) {
	cells := cellsOf(y)[:len(x)]
	for i, v := range x {
		cells[i][0] *= v
		cells[i][1] *= v
	}
}

// SplitPair moves the pair y into x0 and x1, and leaves y zero.
func SplitPair(x0, x1, y []float64) {
	need(len(x0), min(len(x1), len(y)/2))
	switch levelFor(len(x0)) {
	case avx512:
		splitPairAVX512(x0, x1, y)
	case avx2:
		splitPairAVX2(x0, x1, y)
	default:
		splitPairPortable(x0, x1, y)
	}
}

func splitPairPortable(x0, x1, y []float64) {
	cells, x1 := cellsOf(y)[:len(x0)], x1[:len(x0)]
	for i := range cells {
		x0[i], x1[i] = cells[i][0], cells[i][1]
	}
	clear(cells)
}
