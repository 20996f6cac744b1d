package verify

// A feasible x stays feasible along v if neither v nor Av heads for a finite
// bound. The problem is unbounded if the objective also improves along v.

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

func checkImprovingRay(p *lp.Problem, stated []float64) error {
	if err := checkVector(stated, p.Cols(), Column, "ray entry"); err != nil {
		return err
	}
	weight := make([]float64, p.Cols())
	for j := range weight {
		_, values := p.A.Column(j)
		weight[j] = largest(values)
	}
	v := newRay(stated, weight)
	for j, step := range v.entry {
		side, bound := towards(step, p.ColLower[j], p.ColUpper[j])
		if !math.IsInf(bound, 0) && !v.remove(j, strayEntry) {
			return site{Column, j}.violation("the ray moves it by %.6g towards its %s bound %.12g", stated[j], side, bound)
		}
	}
	return v.prove(func() error { return checkImprovement(p, &v) })
}

// checkImprovement is the proof for a v that heads for no finite column bound.
func checkImprovement(p *lp.Problem, v *ray) error {
	residue := 0.0
	for i, change := range activities(p, v.entry) {
		step := change.value()
		side, bound := towards(step, p.RowLower[i], p.RowUpper[i])
		if step == 0 || (math.IsInf(bound, 0) && !math.IsNaN(step)) {
			continue
		}
		ratio := math.Abs(step) / change.terms
		if !(ratio <= rayResidue) {
			return site{Row, i}.violation("the ray moves it by %.6g (tolerance %.3g) towards its %s bound %.12g",
				step*v.scale, rayResidue*change.terms*v.scale, side, bound)
		}
		residue = max(residue, ratio)
	}
	slope := dot(p.Cost, v.entry)
	gain := -sense(p) * slope.value()
	if required := v.requiredMargin(p.Cost, residue); !(gain > required) {
		return site{}.violation("the ray does not improve the objective: it gains %.6g a step, and must gain over %.3g",
			gain*v.scale, required*v.scale)
	}
	return nil
}
