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
	needSteps(len(x), steps)
	if active >= avx2 {
		eliminateAVX2(x, steps)
	} else {
		eliminatePortable(x, steps)
	}
}

func eliminatePortable(x []float64, steps []Entry) {
	for i := range steps {
		e := &steps[i]
		x[e.Target] -= e.Value * x[e.Source]
	}
}

// EliminatePair is Eliminate on both vectors of the pair x.
func EliminatePair(x []float64, steps []Entry) {
	needSteps(len(x)/2, steps)
	if active >= avx2 {
		eliminatePairAVX2(x, steps)
	} else {
		eliminatePairPortable(x, steps)
	}
}

func eliminatePairPortable(x []float64, steps []Entry) {
	for _, e := range steps {
		target, source := 2*int(e.Target), 2*int(e.Source)
		x[target] -= e.Value * x[source]
		x[target+1] -= e.Value * x[source+1]
	}
}

// ScatterAxpy adds a·value[k] to y[index[k]]. No index occurs twice.
func ScatterAxpy(y []float64, index []int32, value []float64, a float64) {
	need(len(index), len(value))
	needIndices(len(y), index...)
	if active >= avx2 {
		scatterAxpyAVX2(y, index, value, a)
	} else {
		scatterAxpyPortable(y, index, value, a)
	}
}

func scatterAxpyPortable(y []float64, index []int32, value []float64, a float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[i] += a * value[k]
	}
}

// GatherDot returns the sum of value[k]·y[index[k]].
func GatherDot(y []float64, index []int32, value []float64) float64 {
	need(len(index), len(value))
	needIndices(len(y), index...)
	if active >= avx2 {
		return gatherDotAVX2(y, index, value)
	}
	return gatherDotPortable(y, index, value)
}

func gatherDotPortable(y []float64, index []int32, value []float64) float64 {
	value = value[:len(index)]
	sum := 0.0
	for k, i := range index {
		sum += y[i] * value[k]
	}
	return sum
}

// ScatterAxpyPair is ScatterAxpy on both vectors of the pair y.
func ScatterAxpyPair(y []float64, index []int32, value []float64, a0, a1 float64) {
	need(len(index), len(value))
	needIndices(len(y)/2, index...)
	if active >= avx2 {
		scatterAxpyPairAVX2(y, index, value, a0, a1)
	} else {
		scatterAxpyPairPortable(y, index, value, a0, a1)
	}
}

func scatterAxpyPairPortable(y []float64, index []int32, value []float64, a0, a1 float64) {
	for k, v := range value[:len(index)] {
		i := 2 * int(index[k])
		y[i] += a0 * v
		y[i+1] += a1 * v
	}
}

// GatherDotPair is GatherDot on both vectors of the pair y.
func GatherDotPair(y []float64, index []int32, value []float64) (sum0, sum1 float64) {
	need(len(index), len(value))
	needIndices(len(y)/2, index...)
	if active >= avx2 {
		return gatherDotPairAVX2(y, index, value)
	}
	return gatherDotPairPortable(y, index, value)
}

func gatherDotPairPortable(y []float64, index []int32, value []float64) (sum0, sum1 float64) {
	for k, v := range value[:len(index)] {
		i := 2 * int(index[k])
		sum0 += y[i] * v
		sum1 += y[i+1] * v
	}
	return sum0, sum1
}
