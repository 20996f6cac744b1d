package verify

// For a minimisation, any y and any feasible x' with activities r',
//
//	c·x - c·x' = d·(x - x') + y·(r - r') ≤ Σ |d_j| |x_j - b_j| + Σ |y_i| |r_i - b_i|,
//
// where b is the lower bound under a positive multiplier and the upper bound
// under a negative one. The right side is the duality gap. Rows and columns
// enter it alike, so one check serves both.

import "math"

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
	*point
	duals []multiplier
	gap   float64
	// dualTerms are the terms of the dual objective, in which the optimum feels the
	// rounding of the data.
	dualTerms float64
	// widest is the site that adds most to the gap, and widestGap what it adds.
	widest    site
	widestGap float64
}

func (pt *point) checkOptimality() {
	p, s := pt.p, pt.s
	if !pt.keep(checkVector(s.RowDual, p.Rows(), Row, "dual")) {
		return
	}
	hasReducedCosts := pt.keep(checkVector(s.ColDual, p.Cols(), Column, "reduced cost"))
	hasBasis := s.Basis != nil && pt.keep(checkBasisShape(p, s.Basis))

	du := newDuality(pt)
	for j := range p.Cols() {
		x, d := pt.column(j), du.reducedCost(j)
		du.limitDuals(j, d)
		if hasReducedCosts {
			pt.checkStated(x.site, "reduced cost", s.ColDual[j], d.value, d.tolerance)
		}
		du.checkComplementary(&x, d)
		if hasBasis {
			pt.checkBasisStatus(&x, d, s.Basis.Col[j])
		}
	}
	for i, y := range du.duals {
		if math.IsInf(y.tolerance, 0) { // the row is empty
			y.tolerance, y.noise = feasibility*unit(pt.costs.most), 0
		}
		r := pt.row(i)
		du.checkComplementary(&r, y)
		if hasBasis {
			pt.checkBasisStatus(&r, y, s.Basis.Row[i])
		}
	}
	du.checkGap()
}

func newDuality(pt *point) *duality {
	du := &duality{point: pt, duals: make([]multiplier, pt.p.Rows())}
	for i, y := range pt.s.RowDual {
		du.duals[i] = multiplier{y, math.Inf(1), math.Inf(1)}
	}
	return du
}

// reducedCost computes d_j. Its tolerance shrinks with the costs, and with the
// column if that is small beside the rest of its rows.
func (du *duality) reducedCost(j int) multiplier {
	cost := du.p.Cost[j]
	d := sum{high: cost, terms: math.Abs(cost)}
	entrySize := 0.0
	rows, values := du.p.A.Column(j)
	for k, i := range rows {
		d.add(-values[k], du.duals[i].value)
		if a := math.Abs(values[k]) / unit(du.rowSize[i]); a > entrySize {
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
func (du *duality) limitDuals(j int, d multiplier) {
	rows, values := du.p.A.Column(j)
	for k, i := range rows {
		y, a := &du.duals[i], math.Abs(values[k])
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
	side, bound, opposite := "lower", v.lower, v.upper
	if sense(du.p)*m.value < 0 {
		side, bound, opposite = "upper", v.upper, v.lower
	}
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

// firstFinite picks the bound that a multiplier meets in the dual objective. A
// tolerated wrong sign meets the opposite bound, or 0 if the variable is free.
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
