package simplex

import "github.com/parplex/parplex/internal/lp"

// A polish may take minPolishPivots, and one more for every rowsPerPolishPivot. One
// that needs more is chasing the rounding of an ill-conditioned basis.
const minPolishPivots, rowsPerPolishPivot = 200, 8

// Refined is Solution, but first polishes an optimum to a finer tolerance. If
// rounding puts that out of reach it polishes the values alone, which mostly decide
// the objective's last digits. If that fails too, the optimum stands as it is.
func (s *Solver) Refined(status lp.Status, tolerance float64) *lp.Solution {
	solution, coarse := s.Solution(status), s.Tolerance
	if status != lp.Optimal || tolerance >= coarse {
		return solution
	}
	defer func() { s.Tolerance = coarse }()
	if s.Tolerance = tolerance; s.IsOptimal() {
		return solution
	}
	if status, ended := s.briefly(s.Polish); ended {
		return s.Solution(status)
	}
	s.SetBasis(solution.Basis)
	s.Tolerance = coarse
	if status, ended := s.briefly(func() lp.Status { return s.SharpenValues(s, tolerance) }); ended {
		return s.Solution(status)
	}
	s.SetBasis(solution.Basis)
	return solution
}

// PolishBriefly is Polish, but ends with IterationLimit after its share of pivots.
func (s *Solver) PolishBriefly() lp.Status {
	status, _ := s.briefly(s.Polish)
	return status
}

// briefly runs a polish within its share of pivots, and reports whether it ended at
// an optimum or at one of the solve's own limits.
func (s *Solver) briefly(polish func() lp.Status) (status lp.Status, ended bool) {
	c := s.Control
	limit := c.IterationLimit
	c.IterationLimit = min(limit, c.Iterations+int64(minPolishPivots+s.M/rowsPerPolishPivot))
	status = polish()
	if c.IterationLimit = limit; status == lp.IterationLimit && c.Iterations < limit {
		return status, false
	}
	return status, status == lp.Optimal || status == s.Limit
}
