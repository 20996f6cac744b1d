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
	cells := cellsOf(x)
	for i := range steps {
		e := &steps[i]
		target, source, v := &cells[e.Target], &cells[e.Source], e.Value
		target[0], target[1] = target[0]-v*source[0], target[1]-v*source[1]
	}
}

// ScatterAxpy adds a·value[k] to y[index[k]]. No index occurs twice.
func ScatterAxpy(y []float64, index []int32, value []float64, a float64) {
	need(len(index), len(value))
	needIndices(len(y), index...)
	if levelFor(len(index)) >= avx2 {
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
	if levelFor(len(index)) >= avx2 {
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
	cells := cellsOf(y)
	for k, v := range value[:len(index)] {
		cell := &cells[index[k]]
		cell[0] += a0 * v
		cell[1] += a1 * v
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
	cells := cellsOf(y)
	for k, v := range value[:len(index)] {
		cell := &cells[index[k]]
		sum0 += cell[0] * v
		sum1 += cell[1] * v
	}
	return sum0, sum1
}
