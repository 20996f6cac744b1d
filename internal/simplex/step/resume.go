package step

import "github.com/parplex/parplex/internal/lp"

// A re-solve makes plainPivots without perturbation. Most need no more, and are
// spared its clean-up; a longer one may be stalling.
const plainPivots = 50

// Reload takes up the costs and bounds that the Problem has now. The basis stays,
// and each nonbasic variable keeps its side if it can.
func (s *State) Reload() {
	s.restoreCosts()
	s.restoreBounds()
}

// SuitsPrimal computes the solution of the present basis, and reports whether it
// is feasible but not optimal, as new costs or columns leave it.
func (s *State) SuitsPrimal(e Engine) bool {
	e.Factorize()
	e.ComputeDual()
	s.computePrimal(e)
	primal, _ := s.PrimalInfeasibility()
	return primal == 0 && !s.IsOptimal()
}

// Resume is SolvePrimal or SolveDual for a basis that was optimal before an edit.
func (s *State) Resume(e Engine, primal bool) lp.Status {
	run := s.runDual
	if primal {
		run = s.runPrimal
	}
	s.Guard.reset()
	status, cutShort := s.Control.within(plainPivots, func() lp.Status { return run(e, false) })
	if cutShort {
		s.Limit = Running
		s.Reload()
		status = run(e, true)
	}
	return s.settle(e, status)
}
