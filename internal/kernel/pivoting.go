package kernel

// SteepestEdge sets weight[i] to weight[i] + a[i]·(p·a[i] + q·cross[i]), or to
// floor if that is greater.
func SteepestEdge(weight, a, cross []float64, p, q, floor float64) {
	for i, v := range a {
		weight[i] = max(floor, weight[i]+v*(p*v+q*cross[i]))
	}
}

// Devex raises weight[i] to p·a[i]² where that is greater.
func Devex(weight, a []float64, p float64) {
	for i, v := range a {
		weight[i] = max(weight[i], p*v*v)
	}
}

// RowMerits sets merit[i] to v²/weight[i], where v is the distance from
// value[i] to its bounds, or to 0 if v is at most tolerance.
func RowMerits(merit, value, lower, upper, weight []float64, tolerance float64) {
	for i, x := range value {
		merit[i] = 0
		if v := max(lower[i]-x, x-upper[i]); v > tolerance {
			merit[i] = v * v / weight[i]
		}
	}
}

// ColumnMerits sets merit[j] to v²/weight[j], where v = -move[j]·dual[j], or to
// 0 if v is at most tolerance.
func ColumnMerits(merit, dual []float64, move []int8, weight []float64, tolerance float64) {
	for j, d := range dual {
		merit[j] = 0
		if v := -float64(move[j]) * d; v > tolerance {
			merit[j] = v * v / weight[j]
		}
	}
}

// Above writes the places where x exceeds cutoff to hits, which is at least as
// long as x, and counts them.
func Above(hits []int32, x []float64, cutoff float64) int {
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
	n := 0
	for j, a := range row {
		direction := float64(move[j])
		if t := sign * direction * a; t > minPivot && direction*dual[j] <= step*t {
			hits[n] = int32(j)
			n++
		}
	}
	return n
}

// PrimalBreakpoints finds the places i where the rate t = sign·column[i]
// exceeds minPivot in magnitude, and value[i] - step·t is at or past the bound
// that it moves towards. It writes them to hits, which is at least as long as
// column, and counts them. The step is finite.
func PrimalBreakpoints(hits []int32, column, value, lower, upper []float64, sign, minPivot, step float64) int {
	n := 0
	for i, a := range column {
		t := sign * a
		if x := value[i] - step*t; t > minPivot && x <= lower[i] || t < -minPivot && x >= upper[i] {
			hits[n] = int32(i)
			n++
		}
	}
	return n
}
