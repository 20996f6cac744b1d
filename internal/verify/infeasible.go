package verify

// Every x has y·(Ax) = z·x with z = Aᵀy. So no x is feasible if the least y·r
// within the row bounds exceeds the greatest z·x within the column bounds.

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

func checkInfeasible(p *lp.Problem, farkas []float64) error {
	if crossed(p.ColLower, p.ColUpper) || crossed(p.RowLower, p.RowUpper) {
		return nil
	}
	if err := checkVector(farkas, p.Rows(), Row, "Farkas multiplier"); err != nil {
		return err
	}
	y := newRay(farkas, rowSizes(p))
	for i, v := range y.entry {
		side, bound := towards(-v, p.RowLower[i], p.RowUpper[i])
		if math.IsInf(bound, 0) && !y.remove(i, strayEntry) {
			return site{Row, i}.violation("the Farkas multiplier %.6g needs a finite %s bound", farkas[i], side)
		}
	}
	return y.prove(func() error { return checkContradiction(p, &y) })
}

func crossed(lower, upper []float64) bool {
	for k, l := range lower {
		if l > upper[k] {
			return true
		}
	}
	return false
}

// checkContradiction is the proof for a y that meets only finite row bounds.
func checkContradiction(p *lp.Problem, y *ray) error {
	var margin sum
	load := make([]float64, p.Rows())
	for i, v := range y.entry {
		if v != 0 {
			_, bound := towards(-v, p.RowLower[i], p.RowUpper[i])
			margin.add(v, bound)
			load[i] = math.Abs(bound)
		}
	}
	residue := 0.0
	for j := range p.Cols() {
		combined := combine(p, j, y.entry)
		if combined.terms == 0 {
			continue
		}
		z, lower, upper := combined.value(), p.ColLower[j], p.ColUpper[j]
		side, bound := towards(z, lower, upper)
		ratio := math.Abs(z) / combined.terms
		switch infinite := math.IsInf(bound, 0); {
		case ratio <= rounding || (infinite && ratio <= rayResidue):
			residue = max(residue, ratio)
			bound = min(max(0, lower), upper) // as z_j counts as 0, any value serves
		case infinite:
			return site{Column, j}.violation(
				"the Farkas multipliers give it the coefficient %.6g (tolerance %.3g), which needs a finite %s bound",
				z*y.scale, rayResidue*combined.terms*y.scale, side)
		}
		margin.add(-z, bound)
		rows, values := p.A.Column(j)
		for k, i := range rows {
			load[i] += math.Abs(values[k] * bound)
		}
	}
	if required := y.requiredMargin(load, residue); !(margin.value() > required) {
		return site{}.violation("the Farkas multipliers show no contradiction: their margin is %.6g, and must exceed %.3g",
			margin.value()*y.scale, required*y.scale)
	}
	return nil
}

// combine returns z_j.
func combine(p *lp.Problem, j int, y []float64) sum {
	var z sum
	rows, values := p.A.Column(j)
	for k, i := range rows {
		if y[i] != 0 {
			z.add(values[k], y[i])
		}
	}
	return z
}
