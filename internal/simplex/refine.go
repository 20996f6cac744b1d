package simplex

import "github.com/parplex/parplex/internal/lp"

// A polish may take one extra pivot for so many rows.
const rowsPerPolishPivot = 8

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

func (s *Solver) briefly(polish func() lp.Status) (status lp.Status, ended bool) {
	return s.Briefly(s.M/rowsPerPolishPivot, polish)
}
