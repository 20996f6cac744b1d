package kernel

import "math"

// A filter lists in ascending order the places that pass a test. It uses the
// list as scratch up to the length of its input: entries past the count are
// arbitrary. NaN passes no test.

// Nonzeros zeroes the entries of x of magnitude at most tiny, writes the places
// of the others to index, which is at least as long as x, and counts them.
func Nonzeros(index []int32, x []float64, tiny float64) int {
	need(len(x), len(index))
	switch active {
	case avx512:
		return nonzerosAVX512(index, x, tiny)
	case avx2:
		return nonzerosAVX2(index, x, tiny)
	default:
		return nonzerosPortable(index, x, tiny)
	}
}

func nonzerosPortable(index []int32, x []float64, tiny float64) int {
	n := 0
	for i, v := range x {
		large := math.Abs(v) > tiny
		x[i] = keepIf(large, v)
		index[n] = int32(i)
		n += oneIf(large)
	}
	return n
}

// EvenNonzeros lists the places i of index at which y[2i] exceeds tiny in magnitude, and
// counts them. The slice y is at least twice as long as index.
func EvenNonzeros(index []int32, y []float64, tiny float64) int {
	need(2*len(index), len(y))
	switch active {
	case avx512:
		return evenNonzerosAVX512(index, y, tiny)
	case avx2:
		return evenNonzerosAVX2(index, y, tiny)
	default:
		return evenNonzerosPortable(index, y, tiny)
	}
}

func evenNonzerosPortable(index []int32, y []float64, tiny float64) int {
	n := 0
	for i, cell := range cellsOf(y)[:len(index)] {
		index[n] = int32(i)
		n += oneIf(math.Abs(cell[0]) > tiny)
	}
	return n
}

// Above writes the places where x exceeds cutoff to hits, which is at least as
// long as x, and counts them.
func Above(hits []int32, x []float64, cutoff float64) int {
	need(len(x), len(hits))
	switch levelFor(len(x)) {
	case avx512:
		return aboveAVX512(hits, x, cutoff)
	case avx2:
		return aboveAVX2(hits, x, cutoff)
	default:
		return abovePortable(hits, x, cutoff)
	}
}

func abovePortable(hits []int32, x []float64, cutoff float64) int {
	n := 0
	for i, v := range x {
		if v > cutoff {
			hits[n] = int32(i)
			n++
		}
	}
	return n
}

// DualBreakpoints finds the places j where the rate t = sign·move[j]·row[j]
// exceeds minPivot and move[j]·dual[j] ≤ step·t. It writes them to hits, which
// is at least as long as row, and counts them. The step may be +Inf.
func DualBreakpoints(hits []int32, row, dual []float64, move []int8, sign, minPivot, step float64) int {
	need(len(row), min(len(hits), len(dual), len(move)))
	switch active {
	case avx512:
		return dualBreakpointsAVX512(hits, row, dual, move, sign, minPivot, step)
	case avx2:
		return dualBreakpointsAVX2(hits, row, dual, move, sign, minPivot, step)
	default:
		return dualBreakpointsPortable(hits, row, dual, move, sign, minPivot, step)
	}
}

func dualBreakpointsPortable(hits []int32, row, dual []float64, move []int8, sign, minPivot, step float64) int {
	dual, move = dual[:len(row)], move[:len(row)]
	n := 0
	for j, a := range row {
		direction := float64(move[j])
		t := sign * direction * a
		hits[n] = int32(j)
		n += oneIf(t > minPivot) & oneIf(direction*dual[j] <= step*t)
	}
	return n
}

// PrimalBreakpoints finds the places i where the rate t = sign·column[i]
// exceeds minPivot in magnitude, and value[i] - step·t is at or past the bound
// that it moves towards. It writes them to hits, which is at least as long as
// column, and counts them. The step is finite.
func PrimalBreakpoints(hits []int32, column, value, lower, upper []float64, sign, minPivot, step float64) int {
	need(len(column), min(len(hits), len(value), len(lower), len(upper)))
	switch active {
	case avx512:
		return primalBreakpointsAVX512(hits, column, value, lower, upper, sign, minPivot, step)
	case avx2:
		return primalBreakpointsAVX2(hits, column, value, lower, upper, sign, minPivot, step)
	default:
		return primalBreakpointsPortable(hits, column, value, lower, upper, sign, minPivot, step)
	}
}

func primalBreakpointsPortable(hits []int32, column, value, lower, upper []float64, sign, minPivot, step float64) int {
	value, lower, upper = value[:len(column)], lower[:len(column)], upper[:len(column)]
	n := 0
	for i, a := range column {
		t := sign * a
		x := value[i] - float64(step*t) // The conversion forbids fusing.
		hits[n] = int32(i)
		n += oneIf(t > minPivot)&oneIf(x <= lower[i]) | oneIf(t < -minPivot)&oneIf(x >= upper[i])
	}
	return n
}
