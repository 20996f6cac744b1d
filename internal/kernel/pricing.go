package kernel

// SteepestEdge sets weight[i] to weight[i] + a[i]·(p·a[i] + q·cross[i]), or to
// floor if that is greater.
func SteepestEdge(weight, a, cross []float64, p, q, floor float64) {
	need(len(a), min(len(weight), len(cross)))
	switch levelFor(len(a)) {
	case avx512:
		steepestEdgeAVX512(weight, a, cross, p, q, floor)
	case avx2:
		steepestEdgeAVX2(weight, a, cross, p, q, floor)
	default:
		steepestEdgePortable(weight, a, cross, p, q, floor)
	}
}

func steepestEdgePortable(weight, a, cross []float64, p, q, floor float64) {
	weight, cross = weight[:len(a)], cross[:len(a)]
	for i, v := range a {
		w := weight[i] + v*(p*v+q*cross[i])
		if floor > w {
			w = floor
		}
		weight[i] = w
	}
}

// Devex raises weight[i] to p·a[i]² where that is greater.
func Devex(weight, a []float64, p float64) {
	need(len(a), len(weight))
	switch levelFor(len(a)) {
	case avx512:
		devexAVX512(weight, a, p)
	case avx2:
		devexAVX2(weight, a, p)
	default:
		devexPortable(weight, a, p)
	}
}

func devexPortable(weight, a []float64, p float64) {
	weight = weight[:len(a)]
	for i, v := range a {
		if w := p * v * v; w > weight[i] {
			weight[i] = w
		}
	}
}

// RowMerits sets merit[i] to v²/weight[i], where v is the distance from
// value[i] to its bounds, or to 0 if v is at most tolerance.
func RowMerits(merit, value, lower, upper, weight []float64, tolerance float64) {
	need(len(value), min(len(merit), len(lower), len(upper), len(weight)))
	switch levelFor(len(value)) {
	case avx512:
		rowMeritsAVX512(merit, value, lower, upper, weight, tolerance)
	case avx2:
		rowMeritsAVX2(merit, value, lower, upper, weight, tolerance)
	default:
		rowMeritsPortable(merit, value, lower, upper, weight, tolerance)
	}
}

func rowMeritsPortable(merit, value, lower, upper, weight []float64, tolerance float64) {
	n := len(value)
	merit, lower, upper, weight = merit[:n], lower[:n], upper[:n], weight[:n]
	for i, x := range value {
		below, v := lower[i]-x, x-upper[i]
		if !(below > tolerance || v > tolerance) {
			merit[i] = 0
			continue
		}
		if below > v {
			v = below
		}
		merit[i] = v * v / weight[i]
	}
}

// ColumnMerits sets merit[j] to v²/weight[j], where v = -move[j]·dual[j], or to
// 0 if v is at most tolerance.
func ColumnMerits(merit, dual []float64, move []int8, weight []float64, tolerance float64) {
	need(len(dual), min(len(merit), len(move), len(weight)))
	switch active {
	case avx512:
		columnMeritsAVX512(merit, dual, move, weight, tolerance)
	case avx2:
		columnMeritsAVX2(merit, dual, move, weight, tolerance)
	default:
		columnMeritsPortable(merit, dual, move, weight, tolerance)
	}
}

func columnMeritsPortable(merit, dual []float64, move []int8, weight []float64, tolerance float64) {
	merit, move, weight = merit[:len(dual)], move[:len(dual)], weight[:len(dual)]
	for j, d := range dual {
		v := -float64(move[j]) * d
		merit[j] = keepIf(v > tolerance, v*v/weight[j])
	}
}

// UpdateSketch subtracts x·cᵀ from the matrix y, whose len(c) columns lie stride
// apart, and sets norm[i] to floor plus the squared length of its row i. There is
// at least one column.
func UpdateSketch(norm, y, x, c []float64, stride int, floor float64) {
	need(len(x), len(norm))
	need(1, len(c))
	needMatrix(y, len(x), len(c), stride)
	switch active {
	case avx512:
		updateSketchAVX512(norm, y, x, c, stride, floor)
	case avx2:
		updateSketchAVX2(norm, y, x, c, stride, floor)
	default:
		updateSketchPortable(norm, y, x, c, stride, floor)
	}
}

func updateSketchPortable(norm, y, x, c []float64, stride int, floor float64) {
	norm = norm[:len(x)]
	for i := range norm {
		norm[i] = floor
	}
	for l, multiplier := range c {
		column := y[l*stride:][:len(x)]
		for i, v := range x {
			v = column[i] - multiplier*v
			column[i] = v
			norm[i] += v * v
		}
	}
}
