package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// interval is a pair of bounds, each of which may be infinite.
type interval struct{ lo, hi float64 }

func (v interval) isPoint() bool { return v.lo == v.hi }

func (v interval) isFree() bool { return v.lo == -inf && v.hi == inf }

// times returns the range of a·x for x in v. The conversions forbid a fused
// multiply-add, so that a term leaves a sum exactly as it entered.
func (v interval) times(a float64) interval {
	if a > 0 {
		return interval{float64(a * v.lo), float64(a * v.hi)}
	}
	return interval{float64(a * v.hi), float64(a * v.lo)}
}

// over returns the range of x/a for x in v.
func (v interval) over(a float64) interval {
	if a > 0 {
		return interval{v.lo / a, v.hi / a}
	}
	return interval{v.hi / a, v.lo / a}
}

// plus returns the range of x + z for x in v and z in u.
func (v interval) plus(u interval) interval {
	return interval{difference(v.lo, -u.lo), difference(v.hi, -u.hi)}
}

// at returns the value of a nonbasic variable with bounds v.
func (v interval) at(status lp.BasisStatus) float64 {
	switch status {
	case lp.AtLower:
		return v.lo
	case lp.AtUpper:
		return v.hi
	default:
		return 0
	}
}

// rest returns the nonbasic status that puts a variable nearest to zero.
func (v interval) rest() lp.BasisStatus {
	switch {
	case v.isFree():
		return lp.AtZero
	case math.Abs(v.lo) <= math.Abs(v.hi):
		return lp.AtLower
	default:
		return lp.AtUpper
	}
}

// scaledStatus returns the status of a·x when x has the given one.
func scaledStatus(status lp.BasisStatus, a float64) lp.BasisStatus {
	switch {
	case a < 0 && status == lp.AtLower:
		return lp.AtUpper
	case a < 0 && status == lp.AtUpper:
		return lp.AtLower
	default:
		return status
	}
}

// favoured returns the bound on which a variable with that dual is optimal.
func favoured(dual float64) lp.BasisStatus {
	if dual < 0 {
		return lp.AtUpper
	}
	return lp.AtLower
}
