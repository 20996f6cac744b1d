// Package verify proves the verdict of a solution on the original data. It
// shares no arithmetic with the solver and trusts nothing in the solution.
// docs/verification.md states what is proven.
//
// Notation: x are the values, r = Ax the activities, y the duals and
// d = c - Aᵀy the reduced costs. Every test is written so that NaN fails it.
package verify

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Check returns a nil error if s proves the verdict in s.Status for p, and
// otherwise a *Violation. A status that is no verdict is an error too. The
// report is filled whenever s has a point.
func Check(p *lp.Problem, s *lp.Solution) (Report, error) {
	if s == nil {
		return Report{}, site{}.violation("there is no solution")
	}
	switch s.Status {
	case lp.Optimal:
		return checkPoint(p, s, true)
	case lp.Infeasible:
		return Report{}, checkInfeasible(p, s.Farkas)
	case lp.Unbounded:
		report, err := checkPoint(p, s, false)
		if err != nil {
			return report, err
		}
		return report, checkImprovingRay(p, s.Ray)
	default:
		report, _ := checkPoint(p, s, s.RowDual != nil) // only the measurements matter
		return report, site{}.violation("the status %s is no verdict, so nothing is proven", s.Status)
	}
}

// checkPoint proves the point of s feasible and, if asked, optimal.
func checkPoint(p *lp.Problem, s *lp.Solution, optimal bool) (Report, error) {
	if err := checkVector(s.ColValue, p.Cols(), Column, "value"); err != nil {
		return Report{}, err
	}
	pt := newPoint(p, s)
	pt.checkBounds()
	if optimal {
		pt.checkOptimality()
	}
	pt.checkStatedActivities()
	pt.checkStatedObjective()
	return pt.report, pt.err
}

// checkVector requires one finite number for each row or column.
func checkVector(v []float64, size int, place Place, name string) error {
	if len(v) != size {
		unit := "columns"
		if place == Row {
			unit = "rows"
		}
		return site{}.violation("the model has %d %s, but the solution gives the %s of %d", size, unit, name, len(v))
	}
	for k, x := range v {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return site{place, k}.violation("the %s is %g", name, x)
		}
	}
	return nil
}

// sense is the factor that turns p into a minimisation.
func sense(p *lp.Problem) float64 {
	if p.Maximize {
		return -1
	}
	return 1
}
