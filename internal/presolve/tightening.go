package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// tightening says which bounds of a variable were taken over from a constraint
// that was then removed. If the variable ends up resting on such a bound, the
// constraint is the one that binds: the two swap roles in the basis.
type tightening struct {
	lower, upper bool
	point        bool // the bounds met
}

// tighten returns the intersection of own with given. The latter is the range
// that row source allows to coefficient times the variable.
func (w *workspace) tighten(own, given interval, coefficient float64, source int32) (interval, tightening) {
	given = given.over(coefficient)
	t := tightening{lower: !atLeast(own.lo, given.lo), upper: !atLeast(given.hi, own.hi)}
	if t.lower {
		own.lo = given.lo
	}
	if t.upper {
		own.hi = given.hi
	}
	if !atLeast(own.lo, own.hi) {
		return own, t
	}
	size := max(w.rows[source].shifted, math.Abs(coefficient*own.lo))
	if (own.lo-own.hi)*math.Abs(coefficient) > allowedViolation(size) {
		w.outcome = Infeasible
	}
	t.point = true
	if t.lower {
		return interval{own.hi, own.hi}, t
	}
	return interval{own.lo, own.lo}, t
}

// binds reports whether a variable rests on a bound that it took over. Between
// bounds that met, it first moves the status to the side that the dual favours.
func (t tightening) binds(status *lp.BasisStatus, dual float64) bool {
	if *status == lp.Basic {
		return false
	}
	if t.point {
		*status = favoured(dual)
	}
	return t.lower && *status == lp.AtLower || t.upper && *status == lp.AtUpper
}
