package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
)

// polish stands for whichever method suits a nearly optimal basis.
const polish Method = "polish"

// fineTolerance is what an optimum is polished to. Violations of the default
// tolerance can add up to an error in the objective's eighth digit.
const fineTolerance = 1e-9

// pivot runs a method on a scaled problem, and returns the unscaled solution.
func (j *job) pivot(scaling *scale.Scaling, start *lp.Basis, method Method, tolerance float64) *lp.Solution {
	if j.options.Progress != nil {
		j.control.Report = func(progress simplex.Progress) {
			progress.Objective = scaling.Objective(progress.Objective)
			j.report(scaling.Problem, progress)
		}
		defer func() { j.control.Report = nil }()
	}
	s := simplex.New(scaling.Problem, j.control)
	s.Pricing, s.Tolerance = pricingRules[j.options.Pricing], tolerance
	if start != nil {
		s.SetBasis(start)
	}
	before := j.control.Iterations
	status := j.run(s, method, start == nil)
	solution := s.Solution(status)
	if status == lp.Optimal && tolerance > fineTolerance {
		s.Tolerance = fineTolerance
		if !s.IsOptimal() {
			// Rounding may put the finer tolerance out of reach, and then the first answer stands.
			if status = s.Polish(); status == lp.Optimal || isLimit(status) {
				solution = s.Solution(status)
			}
		}
	}
	if j.result.Method != Dual && j.result.Method != Primal {
		j.result.SerialIterations += j.control.Iterations - before
	}
	j.result.Reason = s.Trouble()
	scaling.Undo(solution)
	return solution
}

// run runs a method from the solver's basis, which is the logicals' if cold.
func (j *job) run(s *simplex.Solver, method Method, cold bool) lp.Status {
	if cold && (method == Primal || method == Async) {
		s.Crash()
	}
	switch method {
	case polish:
		return s.Polish()
	case Primal:
		return s.Primal()
	case SIP, PAMI, Async:
		return j.runParallel(s, method)
	default:
		return s.Dual()
	}
}
