package presolve

import (
	"math"
	"slices"
)

// Tolerances are relative, so that scaling a row or column changes no decision.
// Those on bounds are also capped, as the answer is judged by absolute errors.
const (
	// roundoff is the relative difference within which two numbers are equal:
	// some thousands of units in the last place.
	roundoff = 1e-12
	// maxRoundoff caps the absolute difference between equal bounds or costs,
	// well below the tolerances of the simplex method.
	maxRoundoff = 1e-9
	// cancellation is the share of its terms below which a sum that is not zero
	// has too few correct digits to divide by or to deduce from.
	cancellation = 1e-7
	// A row that cannot be met by relativeViolation times the size of its terms,
	// or by maxViolation, is infeasible. A smaller miss is put down to rounding
	// in the data. Erring towards infeasible costs only time, because that
	// outcome is decided again on the original problem.
	relativeViolation = 1e-9
	maxViolation      = 1e-8
	// negligibleCost is the reduced cost that may be noise. It proves nothing,
	// least of all that the problem is unbounded.
	negligibleCost = 1e-9
)

var inf = math.Inf(1)

func isFinite(v float64) bool { return math.Abs(v) < inf }

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !isFinite(v) })
}

// snap returns v, or zero if v is only the rounding error of terms of that size.
func snap(v, size float64) float64 {
	if a := math.Abs(v); a <= maxRoundoff && a <= roundoff*size {
		return 0
	}
	return v
}

// difference returns a - b, or zero if they are equal but for rounding.
func difference(a, b float64) float64 { return snap(a-b, math.Abs(a)) }

// atLeast reports whether a ≥ b but for rounding.
func atLeast(a, b float64) bool { return a >= b || difference(a, b) == 0 }

// allowedViolation returns the miss that a row with terms of that size may have.
func allowedViolation(size float64) float64 { return min(relativeViolation*size, maxViolation) }
