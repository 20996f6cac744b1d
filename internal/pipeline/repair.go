package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
)

// remedy is a way to go on from a basis whose verdict failed its check.
type remedy struct {
	scaled    bool
	method    Method
	tolerance float64
	afresh    bool // forget the basis
}

// remedies are tried in order, each from the basis that the last one left. A
// violation that scaling hides shows without it; the primal method's Farkas ray
// has the widest margin there is; and a basis may be too ill conditioned to leave.
var remedies = [...]remedy{
	{scaled: true, method: polish, tolerance: fineTolerance},
	{scaled: false, method: polish, tolerance: fineTolerance},
	{scaled: true, method: Primal, tolerance: fineTolerance},
	{scaled: true, method: polish, tolerance: fineTolerance / 100},
	{scaled: false, method: Primal, tolerance: simplex.DefaultTolerance / 2},
	{scaled: true, method: Dual, tolerance: fineTolerance, afresh: true},
	{scaled: false, method: Primal, tolerance: fineTolerance, afresh: true},
}

// repair pivots on the original problem until a verdict passes its check. The
// failure is that of the given basis, if it is known.
func (j *job) repair(basis *lp.Basis, failure error) *lp.Solution {
	var solution *lp.Solution
	scaled := scale.New(j.problem)
	for _, r := range remedies {
		scaling := scaled
		if !r.scaled {
			scaling = scale.None(j.problem)
		}
		if r.afresh {
			basis = nil
		}
		simplex.Stat[8]++
		if solution = j.pivot(scaling, basis, r.method, r.tolerance); isLimit(solution.Status) {
			return solution
		}
		err := j.verify(solution)
		if err == nil {
			return solution
		}
		if failure == nil {
			failure = err
		}
		basis = solution.Basis
	}
	solution.Status, solution.Farkas, solution.Ray = lp.NumericalTrouble, nil, nil
	j.result.Reason = failure.Error()
	return solution
}
