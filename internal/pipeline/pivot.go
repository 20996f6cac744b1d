package pipeline

import (
	"cmp"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
)

// pricingRules gives the solver's rule for each name. The default is its zero.
var pricingRules = map[Pricing]step.Pricing{Dantzig: step.Dantzig, Devex: step.Devex, Steepest: step.SteepestEdge}

// pivoting solves the problem of s from its basis, which is the logicals' if cold.
type pivoting func(j *job, s *simplex.Solver, cold bool) lp.Status

// fineTolerance is what an optimum is polished to. Violations of the default
// tolerance can add up to an error in the objective's eighth digit.
const fineTolerance = 1e-9

// solveRevised runs a method of the revised simplex solver on a general problem.
func (j *job) solveRevised() *lp.Solution {
	run := (*job).runMethod
	if cmp.Or(j.options.Method, Auto) == Auto {
		run = (*job).runAuto
	}
	solution := j.pivot(scale.New(j.problem), j.options.Start.Expanded(j.problem), run, simplex.DefaultTolerance)
	if isLimit(solution.Status) {
		return solution
	}
	if err := j.verify(solution); err != nil {
		return j.repair(solution.Basis, err)
	}
	return solution
}

// pivot runs a method on a scaled problem, and returns the unscaled solution.
func (j *job) pivot(scaling *scale.Scaling, start *lp.Basis, run pivoting, tolerance float64) *lp.Solution {
	defer j.observe(scaling)()
	s := simplex.New(scaling.Problem, j.control)
	s.Pricing, s.Tolerance = pricingRules[j.options.Pricing], tolerance
	if start != nil {
		s.SetBasis(start)
	}
	before := j.control.Iterations
	j.scheduled = 0
	solution := s.Refined(run(j, s, start == nil), fineTolerance)
	if j.result.Method != Dual && j.result.Method != Primal {
		j.result.SerialIterations += j.control.Iterations - before - j.scheduled
	}
	j.result.Reason, j.inverseSize = s.Trouble(), s.InverseSize()
	scaling.Undo(solution)
	return solution
}

// runMethod is the pivoting of the job's method.
func (j *job) runMethod(s *simplex.Solver, cold bool) lp.Status {
	switch j.result.Method {
	case Primal:
		return byPrimal(j, s, cold)
	case Async:
		if cold {
			s.Crash()
		}
		return j.count(j.runAsync(s))
	case SIP, PAMI:
		return j.runParallelDual(s)
	default:
		return s.Dual()
	}
}

func byDual(_ *job, s *simplex.Solver, _ bool) lp.Status { return s.Dual() }

func byPrimal(_ *job, s *simplex.Solver, cold bool) lp.Status {
	if cold {
		s.Crash()
	}
	return s.Primal()
}

// polish takes whichever method suits a nearly optimal basis.
func polish(_ *job, s *simplex.Solver, _ bool) lp.Status { return s.Polish() }
