package verify

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// point is a solution's values with the activities recomputed from them. Its
// checks go on after a violation, to complete the report, and keep the first.
type point struct {
	p         *lp.Problem
	s         *lp.Solution
	activity  []sum
	objective sum // without the offset
	rowSize   []float64
	valueSize float64

	report Report
	err    error
}

// variable is a column's value or a row's activity, with its bounds.
type variable struct {
	site
	value, lower, upper float64
	// tolerance is how far it may pass a bound, of which noise is for rounding.
	tolerance, noise float64
}

func newPoint(p *lp.Problem, s *lp.Solution) *point {
	pt := &point{p: p, s: s, activity: activities(p, s.ColValue), objective: dot(p.Cost, s.ColValue), rowSize: rowSizes(p)}
	pt.valueSize = valueSize(p, pt.rowSize)
	return pt
}

func activities(p *lp.Problem, x []float64) []sum {
	r := make([]sum, p.Rows())
	for j, v := range x {
		if v == 0 {
			continue
		}
		rows, values := p.A.Column(j)
		for k, i := range rows {
			r[i].add(values[k], v)
		}
	}
	return r
}

func (pt *point) column(j int) variable {
	x := pt.s.ColValue[j]
	noise := rounding * math.Abs(x)
	return variable{site{Column, j}, x, pt.p.ColLower[j], pt.p.ColUpper[j], feasibility + noise, noise}
}

func (pt *point) row(i int) variable {
	r, size := &pt.activity[i], pt.rowSize[i]
	noise := allowance(r, size*pt.valueSize)
	return variable{site{Row, i}, r.value(), pt.p.RowLower[i], pt.p.RowUpper[i], feasibility*unit(size) + noise, noise}
}

func (v *variable) restsOn(bound float64) bool { return math.Abs(v.value-bound) <= v.tolerance }

// keep records err if it is the first violation, and reports whether it is nil.
func (pt *point) keep(err error) bool {
	if pt.err == nil {
		pt.err = err
	}
	return err == nil
}

func (pt *point) fail(at site, format string, args ...any) {
	if pt.err == nil {
		pt.err = at.violation(format, args...)
	}
}

func (pt *point) checkBounds() {
	for j := range pt.p.Cols() {
		pt.checkWithinBounds(pt.column(j))
	}
	for i := range pt.p.Rows() {
		pt.checkWithinBounds(pt.row(i))
	}
}

func (pt *point) checkWithinBounds(v variable) {
	excess, side, bound := v.lower-v.value, "below its lower", v.lower
	if above := v.value - v.upper; above > excess {
		excess, side, bound = above, "above its upper", v.upper
	}
	if excess > pt.report.PrimalInfeasibility {
		pt.report.PrimalInfeasibility = excess
	}
	if !(excess <= v.tolerance) {
		pt.fail(v.site, "the %s %.12g is %s bound %.12g by %.3g (tolerance %.3g)",
			v.valueName(), v.value, side, bound, excess, v.tolerance)
	}
}

func (pt *point) checkStatedActivities() {
	if !pt.keep(checkVector(pt.s.RowValue, pt.p.Rows(), Row, "activity")) {
		return
	}
	for i, stated := range pt.s.RowValue {
		r := pt.row(i)
		pt.checkStated(r.site, "activity", stated, r.value, r.tolerance)
	}
}

func (pt *point) checkStatedObjective() {
	total := pt.objective
	total.add(pt.p.Offset, 1)
	size := max(math.Abs(total.value()), unit(largest(pt.p.Cost)))
	pt.checkStated(site{}, "objective", pt.s.Objective, total.value(), gapTolerance*size+rounding*total.terms)
}

func (pt *point) checkStated(at site, name string, stated, computed, tolerance float64) {
	if off := math.Abs(stated - computed); !(off <= tolerance) {
		pt.fail(at, "the %s is stated as %.12g but computes to %.12g, off by %.3g (tolerance %.3g)",
			name, stated, computed, off, tolerance)
	}
}
