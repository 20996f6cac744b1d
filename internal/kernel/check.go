package kernel

import "math/bits"

const (
	shortSlice = "kernel: a slice is too short"
	badIndex   = "kernel: an index is out of range"
)

// need panics unless a slice of the given length has n entries.
func need(n, length int) {
	if length < n {
		panic(shortSlice)
	}
}

// needIndices panics, under checkIndices, unless each index is one of places.
func needIndices(places int, index ...int32) {
	if !checkIndices {
		return
	}
	for _, i := range index {
		if i < 0 || int(i) >= places {
			panic(badIndex)
		}
	}
}

// needSteps is needIndices for the targets and sources of steps.
func needSteps(places int, steps []Entry) {
	if !checkIndices {
		return
	}
	for _, e := range steps {
		needIndices(places, e.Target, e.Source)
	}
}

// needMatrix panics unless a holds a matrix, of at least one entry, whose columns
// lie stride apart.
func needMatrix(a []float64, rows, columns, stride int) {
	need(rows, len(a))
	overflow, lastColumn := bits.Mul(uint(columns-1), uint(stride))
	if overflow != 0 || lastColumn > uint(len(a)-rows) {
		panic(shortSlice)
	}
}
