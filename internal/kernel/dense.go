package kernel

import "math"

// Axpy adds a·x to y. They have the same length.
func Axpy(y, x []float64, a float64) {
	for i, v := range x {
		y[i] += a * v
	}
}

// Dot returns y·x. They have the same length.
func Dot(y, x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += y[i] * v
	}
	return sum
}

// Multiply multiplies each y[i] by x[i].
func Multiply(y, x []float64) {
	for i, v := range x {
		y[i] *= v
	}
}

// Nonzeros zeroes the entries of x of magnitude at most tiny, writes the places
// of the others to index, which is at least as long as x, and counts them.
func Nonzeros(index []int32, x []float64, tiny float64) int {
	n := 0
	for i, v := range x {
		if math.Abs(v) > tiny {
			index[n] = int32(i)
			n++
		} else {
			x[i] = 0
		}
	}
	return n
}

// ArgMaxAbs returns the first place of the greatest magnitude in x, or -1 if
// none is positive.
func ArgMaxAbs(x []float64) int {
	at, best := -1, 0.0
	for i, v := range x {
		if v = math.Abs(v); v > best {
			at, best = i, v
		}
	}
	return at
}

// SubtractProduct subtracts A·B from C, where A is m×k, B is k×n and C is m×n.
// All are stored by columns that lie stride apart.
func SubtractProduct(c, a, b []float64, m, n, k, stride int) {
	for j := range n {
		for l := range k {
			Axpy(c[j*stride:][:m], a[l*stride:][:m], -b[j*stride+l])
		}
	}
}
