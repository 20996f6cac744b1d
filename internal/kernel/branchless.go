package kernel

import "math"

// oneIf compiles to a flag instruction, and so cannot be mispredicted.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// keepIf returns v or 0, without a branch.
func keepIf(condition bool, v float64) float64 {
	return math.Float64frombits(math.Float64bits(v) & uint64(-oneIf(condition)))
}
