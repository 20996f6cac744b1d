package pipeline

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/refine"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
)

const (
	// Refinement takes new factors, so it is for optima that may have lost digits. The signs
	// are a hint of doubtfulCondition, and a violation of doubtfulShare of the values or the duals.
	doubtfulCondition, doubtfulShare = 1e5, 1e-13
	// The long sums of wide and dense problems round more.
	doubtfulShareOfLarge = 1e-11
	// A small problem is refined anyway: up to fewEntries since presolve may have hidden
	// the signs, and up to someEntries if its method gives no hint.
	fewEntries, someEntries = 64, 10_000
	// Only in the general shape are the factors of more than mostRows known to be within reach.
	mostRows = 100_000
	// notableDrift, relative to the objective, is a tenth of the error that is promised.
	notableDrift = 1e-9
)

// sharpen returns a proven solution, or a better one, and notes if it is fragile.
func (j *job) sharpen(s *lp.Solution) *lp.Solution {
	if isLimit(s.Status) {
		return s
	}
	hasBasis := s.Status == lp.Optimal && s.Basis != nil
	if hasBasis {
		s = j.leaveGiantBounds(s)
	}
	survey := refine.NewSurvey(j.problem, s)
	var found refine.Findings
	if hasBasis && j.isInDoubt(s, survey) {
		s, found = j.pursueDrift(j.refine(s))
		survey = refine.NewSurvey(j.problem, s)
	}
	j.result.Warnings = append(j.result.Warnings, j.fragility(s, survey, found)...)
	return s
}

func (j *job) isInDoubt(s *lp.Solution, survey refine.Survey) bool {
	p, check := j.problem, j.result.Check
	if p.Shape() != lp.General && p.Rows() > mostRows {
		return false
	}
	if p.Shape() == lp.General && j.options.resume == nil && (p.Nonzeros() <= fewEntries || p.Nonzeros() <= someEntries && j.inverseSize == 0) {
		return true
	}
	share := doubtfulShare
	if p.Shape() != lp.General {
		share = doubtfulShareOfLarge
	}
	return !(max(j.inverseSize, survey.Objective) < doubtfulCondition) ||
		exceedsShare(check.PrimalInfeasibility, share, s.ColValue, s.RowValue) || exceedsShare(check.DualInfeasibility, share, s.RowDual, s.ColDual)
}

func exceedsShare(violation, share float64, beside ...[]float64) bool {
	dwarfs := func(v float64) bool { return share*math.Abs(v) > violation }
	return violation > fineTolerance ||
		violation > 0 && !slices.ContainsFunc(beside, func(values []float64) bool { return slices.ContainsFunc(values, dwarfs) })
}

// refine returns the optimum refined, if that is proven too, and otherwise as it is.
func (j *job) refine(s *lp.Solution) (*lp.Solution, refine.Findings) {
	refined, found := refine.Optimum(j.problem, s, func() bool { return j.control.Stopped() != step.Running })
	if refined != nil && j.accepts(refined) {
		return refined, found
	}
	return s, found
}

// accepts verifies another optimum of a problem that has one already.
func (j *job) accepts(other *lp.Solution) bool {
	if other.Status != lp.Optimal {
		return false
	}
	check := j.result.Check
	if j.verify(other) != nil || other.Status != lp.Optimal { // a limit may cut the proof short
		j.result.Check = check
		return false
	}
	return true
}

// magnifiers on the costs, or on the bounds, bring ever smaller violations past the tolerance.
var magnifiers = [...]float64{0x1p7, 0x1p14, 0x1p20}

// pursueDrift pivots on from an optimum whose tolerated violations matter to its objective.
func (j *job) pursueDrift(s *lp.Solution, found refine.Findings) (*lp.Solution, refine.Findings) {
	for _, magnifier := range magnifiers {
		gains, loses := isNotable(found.Gain, s), isNotable(found.Loss, s)
		if !gains && !loses || roomForGeneral(j.problem, j.memoryLimit()) != nil {
			break
		}
		p := j.problem.General()
		scaling := scale.New(p)
		solver := simplex.New(magnified(*scaling.Problem, magnifier, gains, loses), j.control)
		solver.Tolerance = fineTolerance
		solver.SetBasis(s.Basis.Expanded(p))
		if status := solver.PolishBriefly(); isLimit(status) {
			break // a greater magnifier would take still more pivots
		} else if status != lp.Optimal {
			continue
		}
		other := j.pivot(scaling, solver.Basis(), polish, fineTolerance)
		if other.Status != lp.Optimal || !loses && other.Objective > s.Objective {
			continue
		}
		if refined, findings := j.refine(other); refined != other || j.accepts(other) {
			s, found = refined, findings
		}
	}
	return s, found
}

func isNotable(drift refine.Drift, s *lp.Solution) bool {
	return drift.Amount > notableDrift*max(1, math.Abs(s.Objective))
}

// magnified returns a problem with the same optimal bases.
func magnified(p lp.Problem, magnifier float64, costs, bounds bool) *lp.Problem {
	for v, wanted := range map[*[]float64]bool{&p.Cost: costs, &p.ColLower: bounds, &p.ColUpper: bounds, &p.RowLower: bounds, &p.RowUpper: bounds} {
		if wanted {
			*v = slices.Clone(*v)
			for k := range *v {
				(*v)[k] *= magnifier
			}
		}
	}
	return &p
}
