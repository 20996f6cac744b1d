package presolve

import "github.com/parplex/parplex/internal/sparse"

// runningSum is a sum from which terms can be taken out again. It counts the
// infinite terms, and keeps the others in twice the precision, so that a huge term
// leaves no trace once it is gone.
type runningSum struct {
	finite   sparse.Sum
	infinite int32
}

// add puts a term in if sign is 1, and takes it out if sign is -1.
func (s *runningSum) add(term float64, sign int32) {
	switch {
	case term == 0:
	case !isFinite(term):
		s.infinite += sign
	default:
		s.finite.Add(term * float64(sign))
	}
}

// without returns the sum of all terms but the given one, which may be zero.
// If one of them is infinite, it returns infinity.
func (s *runningSum) without(term, infinity float64) float64 {
	switch {
	case s.infinite == 0:
		return (s.finite.High - term) + s.finite.Low
	case s.infinite == 1 && !isFinite(term):
		return s.finite.Value()
	default:
		return infinity
	}
}

// activity is the range of a sum of terms that each lie in an interval.
type activity struct{ least, most runningSum }

func (a *activity) add(term interval, sign int32) {
	a.least.add(term.lo, sign)
	a.most.add(term.hi, sign)
}

func (a *activity) total() interval { return a.without(interval{}) }

func (a *activity) without(term interval) interval {
	return interval{a.least.without(term.lo, -inf), a.most.without(term.hi, inf)}
}

// impliedByRow returns the bounds that e's row, and the bounds of the other
// columns in it, put on e's column.
func (w *workspace) impliedByRow(e entry) interval {
	r := &w.rows[e.row]
	others := r.activity.without(w.cols[e.col].counted.times(e.value))
	return interval{difference(r.lo, others.hi), difference(r.hi, others.lo)}.over(e.value)
}

// mayImplyBounds is false if the row leaves all its columns unbounded.
func (r *row) mayImplyBounds() bool {
	return r.lo > -inf && r.activity.most.infinite <= 1 || r.hi < inf && r.activity.least.infinite <= 1
}

// impliedSides reports whether column j's lower and upper bounds could each be
// dropped, because they are infinite or some row enforces them.
func (w *workspace) impliedSides(j int32) (lower, upper bool) {
	own := w.cols[j].interval
	lower, upper = own.lo == -inf, own.hi == inf
	for _, at := range w.a.col(j) {
		if lower && upper {
			break
		}
		if e := w.a.entries[at]; w.rows[e.row].mayImplyBounds() {
			implied := w.impliedByRow(e)
			lower = lower || atLeast(implied.lo, own.lo)
			upper = upper || atLeast(own.hi, implied.hi)
		}
	}
	return lower, upper
}
