package verify

// For a minimisation, any y and any feasible x' with activities r',
//
//	c·x - c·x' = d·(x - x') + y·(r - r') ≤ Σ |d_j| |x_j - b_j| + Σ |y_i| |r_i - b_i|,
//
// where b is the lower bound under a positive multiplier and the upper bound
// under a negative one. The right side is the duality gap. Rows and columns
// enter it alike, so one check serves both.

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// cancellation is the residue that a solve may leave in a reduced cost, relative
// to its terms: the accuracy to which the solver polishes. A multiplier that is
// only a residue stays out of the gap, where a distant bound would magnify it.
const cancellation = 1e-9

// multiplier is a reduced cost or a dual, in the model's own sense.
type multiplier struct {
	value float64
	// Up to tolerance it may have either sign; up to noise it counts as zero.
	tolerance, noise float64
}

// duality is the state of the proof that a feasible point is optimal.
type duality struct {
	point
	duals []multiplier
	basis *lp.Basis // nil if there is none to check
	// stated are the reduced costs to compare, if any.
	stated []float64
	// screen is nil, or the duals with which to pass over the columns that are plainly in order.
	screen []float64
	gap    float64
	// dualTerms are the terms of the dual objective, in which the optimum feels the
	// rounding of the data.
	dualTerms float64
	// widest is the site that adds most to the gap, and widestGap what it adds.
	widest    site
	widestGap float64
}

func (pt *point) checkOptimality() {
	if !pt.keep(checkByRow(pt.p.Problem, pt.s.RowDual, "dual")) {
		return
	}
	du := newDuality(pt)
	isWhole := pt.p.parts() == 1
	parts := pass(pt.p, func(some columns) *duality {
		part := *du
		if !isWhole {
			part.duals = slices.Clone(du.duals)
		}
		part.checkColumns(some)
		return &part
	})
	for _, part := range parts {
		du.merge(part)
	}
	pt.p.share.mergeDuality(du)
	du.checkRows()
	du.checkGap()
	*pt = du.point
}

func newDuality(pt *point) *duality {
	p, s := pt.p.Problem, pt.s
	du := &duality{point: *pt, duals: make([]multiplier, p.Rows())}
	if s.Support == nil && du.keep(checkByColumn(p, nil, s.ColDual, "reduced cost")) {
		du.stated = s.ColDual
	}
	if s.Basis != nil && du.keep(checkBasisShape(pt.p, s.Basis)) {
		du.basis = s.Basis
	}
	for i, y := range s.RowDual {
		du.duals[i] = multiplier{y, math.Inf(1), math.Inf(1)}
	}
	if s.Support != nil {
		du.prepareScreen()
	}
	return du
}

func (du *duality) checkColumns(some columns) {
	values, statuses := newValues(du.s), newStatuses(du.basis)
	for j, c := range some {
		value, listed := values.of(j, c)
		status := statuses.of(j, c)
		if !listed && status == lp.AtLower && du.isPlainlyInOrder(c) {
			continue
		}
		du.checkColumn(j, c, value, status, du.reducedCost(c, sum{}, 0))
	}
}

func (du *duality) checkColumn(j int, c *lp.Column, value float64, status lp.BasisStatus, d multiplier) {
	x := du.column(j, value, c.Lower, c.Upper)
	du.limitDuals(c, d)
	if du.stated != nil {
		du.checkStated(x.site, "reduced cost", du.stated[j], d.value, d.tolerance)
	}
	du.checkComplementary(&x, d)
	if du.basis != nil {
		du.checkBasisStatus(&x, d, status)
	}
}

// merge takes in what a part of the columns has found.
func (du *duality) merge(part *duality) {
	du.keep(part.err)
	du.report.DualInfeasibility = max(du.report.DualInfeasibility, part.report.DualInfeasibility)
	du.gap, du.dualTerms = du.gap+part.gap, du.dualTerms+part.dualTerms
	if part.widestGap > du.widestGap {
		du.widest, du.widestGap = part.widest, part.widestGap
	}
	for i, limits := range part.duals {
		y := &du.duals[i]
		y.tolerance, y.noise = min(y.tolerance, limits.tolerance), min(y.noise, limits.noise)
	}
}

func (du *duality) checkRows() {
	for i, y := range du.duals {
		if math.IsInf(y.tolerance, 0) { // no column has limited it
			y.tolerance, y.noise = feasibility*unit(du.costs.most), 0
		}
		r := du.row(i)
		du.checkComplementary(&r, y)
		if du.basis != nil {
			du.checkBasisStatus(&r, y, du.basis.Row[i])
		}
	}
}

// reducedCost computes d_j. Its tolerance shrinks with the costs, and with the
// column if that is small beside the rest of its rows. It goes on from the d and the
// entrySize of any entries that the column has elsewhere.
func (du *duality) reducedCost(c *lp.Column, d sum, entrySize float64) multiplier {
	cost := c.Cost
	d.add(cost, 1)
	for k, i := range c.Rows {
		if y := du.duals[i].value; y != 0 {
			d.add(-c.Values[k], y)
		}
		if a := math.Abs(c.Values[k]) / unit(du.rowSize[i]); a > entrySize {
			entrySize = a
		}
	}
	scale := unit(max(math.Abs(cost), unit(du.costs.most)*min(entrySize, 1)))
	excused := du.costs.noise(&d, cost, entrySize)
	return multiplier{
		value:     d.value(),
		tolerance: feasibility*scale + excused,
		noise:     cancellation*min(scale, d.terms) + dust*scale + excused,
	}
}

// limitDuals applies the rule that a dual is small only if dropping it changes
// each reduced cost of its row little, which holds at any scale of the row.
func (du *duality) limitDuals(c *lp.Column, d multiplier) {
	for k, i := range c.Rows {
		y, a := &du.duals[i], math.Abs(c.Values[k])
		if d.tolerance < y.tolerance*a {
			y.tolerance = d.tolerance / a
		}
		if d.noise < y.noise*a {
			y.noise = d.noise / a
		}
	}
}

// checkComplementary requires v to rest on the bound that the sign of its
// multiplier asks for, and adds its term to the gap.
func (du *duality) checkComplementary(v *variable, m multiplier) {
	size := math.Abs(m.value)
	side, bound, opposite := du.askedFor(v, m.value)
	if !v.restsOn(bound) {
		du.report.DualInfeasibility = max(du.report.DualInfeasibility, size)
		if !(size <= m.tolerance) {
			du.fail(v.site, "the %s %.6g (tolerance %.3g) needs the %s at its %s bound %.12g, but it is %.12g",
				v.dualName(), m.value, m.tolerance, v.valueName(), side, bound, v.value)
		}
	}
	if size > m.noise {
		bound = firstFinite(bound, opposite)
		du.widenGap(v.site, size*math.Abs(v.value-bound))
		du.dualTerms += size * math.Abs(bound)
	}
}

// askedFor returns the bound that the sign of a multiplier asks for, and the other.
func (du *duality) askedFor(v *variable, multiplier float64) (side string, bound, opposite float64) {
	if sense(du.p.Problem)*multiplier < 0 {
		return "upper", v.upper, v.lower
	}
	return "lower", v.lower, v.upper
}

// firstFinite picks the bound that a multiplier meets in the dual objective, and
// a column's home. It is the opposite one if the first is missing, or else 0.
func firstFinite(bound, opposite float64) float64 {
	switch {
	case !math.IsInf(bound, 0):
		return bound
	case !math.IsInf(opposite, 0):
		return opposite
	default:
		return 0
	}
}

func (du *duality) widenGap(at site, term float64) {
	du.gap += term
	if term > du.widestGap {
		du.widest, du.widestGap = at, term
	}
}

// checkGap compares the gap with the objective, which a large offset must not
// inflate. Values that cancel in c·x excuse nothing, there or in the stated
// objective: only an optimum that is itself a small difference is allowed noise.
func (du *duality) checkGap() {
	linear := du.objective.value()
	size := max(min(math.Abs(linear), math.Abs(linear+du.p.Offset)), du.objectiveUnit())
	du.objectiveNoise = min(rounding*du.dualTerms, roundingCap*max(size, du.costs.least*du.bounds.least))
	if tolerance := gapTolerance*size + du.objectiveNoise; !(du.gap <= tolerance) {
		du.fail(du.widest, "adds %.3g to a duality gap of %.3g (tolerance %.3g)", du.widestGap, du.gap, tolerance)
	}
}
