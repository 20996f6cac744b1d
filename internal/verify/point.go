package verify

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// point is a solution's values with the activities recomputed from them. Its
// checks go on after a violation, to complete the report, and keep the first.
type point struct {
	p model
	s *lp.Solution
	survey
	image
	// objectiveNoise is the rounding error excused in the objective.
	objectiveNoise float64

	report Report
	err    error
}

// variable is a column's value or a row's activity, with its bounds.
type variable struct {
	site
	value, lower, upper float64
	// tolerance is how far it may be from a bound that it rests on.
	tolerance float64
}

func newPoint(p model, s *lp.Solution) *point {
	pt := &point{p: p, s: s}
	pt.survey, pt.image = measure(p, s)
	pt.objectiveNoise = rounding * pt.objective.terms
	return pt
}

func (pt *point) column(j int, x, lower, upper float64) variable {
	tolerance := feasibility*unit(pt.bounds.most) + rounding*math.Abs(x) + dust*pt.bounds.least
	return variable{site{Column, j}, x, lower, upper, tolerance}
}

func (pt *point) row(i int) variable {
	r, size := &pt.activity[i], pt.rowSize[i]
	tolerance := feasibility*unit(size*unit(pt.bounds.most)) + pt.bounds.noise(r, r.value(), size)
	return variable{site{Row, i}, r.value(), pt.p.RowLower[i], pt.p.RowUpper[i], tolerance}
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

// checkBounds checks the listed columns, and the rows. Any other column is at
// its home, which is within its bounds unless they cross.
func (pt *point) checkBounds() {
	for k, x := range pt.s.ColValue {
		j := pt.s.Support.Column(k)
		lower, upper := pt.p.ColBounds(j)
		pt.checkWithinBounds(pt.column(j, x, lower, upper))
	}
	if pt.crossed && pt.s.Support != nil {
		pt.fail(site{}, "the bounds of a column cross, so there is no feasible point")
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
	if !pt.keep(checkByRow(pt.p.Problem, pt.s.RowValue, "activity")) {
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
	size := max(math.Abs(total.value()), pt.objectiveUnit())
	noise := pt.objectiveNoise + rounding*math.Abs(pt.p.Offset)
	pt.checkStated(site{}, "objective", pt.s.Objective, total.value(), gapTolerance*size+noise)
}

// objectiveUnit is the size below which the objective's accuracy is absolute.
func (pt *point) objectiveUnit() float64 { return unit(pt.costs.most) * unit(pt.bounds.most) }

func (pt *point) checkStated(at site, name string, stated, computed, tolerance float64) {
	if off := math.Abs(stated - computed); !(off <= tolerance) {
		pt.fail(at, "the %s is stated as %.12g but computes to %.12g, off by %.3g (tolerance %.3g)",
			name, stated, computed, off, tolerance)
	}
}
