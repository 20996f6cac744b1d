package kernel

// Entry is an off-diagonal entry of a triangular factor, as the step of a solve
// that subtracts Value times x[Source] from x[Target].
type Entry struct {
	Target, Source int32
	Value          float64
}

// Eliminate applies the steps to x in order. A step may read what the one
// before it wrote.
func Eliminate(x []float64, steps []Entry) {
	for _, e := range steps {
		x[e.Target] -= e.Value * x[e.Source]
	}
}

// EliminatePair is Eliminate on both vectors of the pair x.
func EliminatePair(x []float64, steps []Entry) {
	for _, e := range steps {
		x[2*e.Target] -= e.Value * x[2*e.Source]
		x[2*e.Target+1] -= e.Value * x[2*e.Source+1]
	}
}

// ScatterAxpy adds a·value[k] to y[index[k]]. No index occurs twice.
func ScatterAxpy(y []float64, index []int32, value []float64, a float64) {
	for k, i := range index {
		y[i] += a * value[k]
	}
}

// GatherDot returns the sum of value[k]·y[index[k]].
func GatherDot(y []float64, index []int32, value []float64) float64 {
	sum := 0.0
	for k, i := range index {
		sum += y[i] * value[k]
	}
	return sum
}

// ScatterAxpyPair is ScatterAxpy on both vectors of the pair y.
func ScatterAxpyPair(y []float64, index []int32, value []float64, a0, a1 float64) {
	for k, i := range index {
		y[2*i] += a0 * value[k]
		y[2*i+1] += a1 * value[k]
	}
}

// GatherDotPair is GatherDot on both vectors of the pair y.
func GatherDotPair(y []float64, index []int32, value []float64) (sum0, sum1 float64) {
	for k, i := range index {
		sum0 += y[2*i] * value[k]
		sum1 += y[2*i+1] * value[k]
	}
	return sum0, sum1
}

// SliceWidth is the number of columns in a slice.
const SliceWidth = 8

// DotSlices multiplies y by columns that are stored in slices. Slice s has the
// SliceWidth columns named by columns[SliceWidth·s:], each padded to length[s]
// entries, which may be 0; index and value hold the first entry of each, then
// the second of each, and so on. The product for column j goes to out[j].
func DotSlices(out, y []float64, columns, length, index []int32, value []float64) {
	at := 0
	for s, n := range length {
		var sum [SliceWidth]float64
		for range n {
			for lane := range sum {
				sum[lane] += y[index[at+lane]] * value[at+lane]
			}
			at += SliceWidth
		}
		for lane, j := range columns[s*SliceWidth:][:SliceWidth] {
			out[j] = sum[lane]
		}
	}
}
