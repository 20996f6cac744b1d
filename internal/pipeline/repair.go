package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
)

// remedy is a way to go on from a basis whose verdict failed its check.
type remedy struct {
	prepare   func(*lp.Problem) *scale.Scaling
	run       pivoting
	tolerance float64
	afresh    bool // forget the basis
}

// remedies are tried in order, each from the basis that the last one left. A
// violation that scaling hides shows without it; the primal method's Farkas ray
// has the widest margin there is; and a basis may be too ill conditioned to leave.
// Whatever problem a remedy solves, the verdict is checked on the true one.
var remedies = [...]remedy{
	{prepare: scale.New, run: polish, tolerance: fineTolerance},
	{prepare: scale.None, run: polish, tolerance: fineTolerance},
	{prepare: scale.New, run: byPrimal, tolerance: fineTolerance},
	{prepare: scale.New, run: polish, tolerance: fineTolerance / 100},
	{prepare: scale.None, run: byPrimal, tolerance: simplex.DefaultTolerance / 2},
	{prepare: withoutGiantBounds, run: byDual, tolerance: fineTolerance, afresh: true},
	{prepare: scale.None, run: byPrimal, tolerance: fineTolerance, afresh: true},
}

// repair pivots on the original problem until a verdict passes its check. The
// failure is that of the given basis, if it is known.
func (j *job) repair(basis *lp.Basis, failure error) *lp.Solution {
	var solution *lp.Solution
	for _, r := range remedies {
		if r.afresh {
			basis = nil
		}
		if solution = j.pivot(r.prepare(j.problem), basis, r.run, r.tolerance); isLimit(solution.Status) {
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
