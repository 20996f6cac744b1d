package simplex

import "github.com/parplex/parplex/internal/lp"

// undecided is the status of a method that needs the other one to go on.
const undecided lp.Status = 255

// maxRounds is the number of times that the methods may hand over to each other.
const maxRounds = 20

// Dual solves the problem from the present basis by the dual simplex method.
// The primal method cleans up after the perturbation, and settles a problem
// whose dual is infeasible.
func (s *Solver) Dual() lp.Status {
	s.guard.reset()
	return s.settle(s.runDual(true))
}

// Primal solves the problem from the present basis by the primal simplex
// method. The dual method cleans up after the perturbation.
func (s *Solver) Primal() lp.Status {
	s.guard.reset()
	return s.settle(s.runPrimal(true))
}

// Polish solves the problem from a basis that is nearly optimal, with no
// perturbation at first, by whichever method the basis suits.
func (s *Solver) Polish() lp.Status {
	s.guard.reset()
	s.Factorize()
	return s.settle(lp.Optimal)
}

// IsOptimal reports whether the solution of the last run is within the tolerance.
func (s *Solver) IsOptimal() bool {
	primal, _ := s.primalInfeasibility()
	dual, _ := s.dualInfeasibility()
	return primal == 0 && dual == 0
}

// settle takes the status of a run on changed costs or bounds, and pivots on
// until it holds for the true ones.
func (s *Solver) settle(status lp.Status) lp.Status {
	Stat[7] = s.Control.Iterations
	for range maxRounds {
		s.restore()
		primal, _ := s.primalInfeasibility()
		dual, _ := s.dualInfeasibility()
		switch {
		case status == undecided:
			status = s.runPrimal(true)
		case status == lp.Optimal && primal == 0 && dual > 0:
			status = s.runPrimal(false)
		case status == lp.Optimal && primal > 0:
			status = s.runDual(false)
		case status == lp.Unbounded && primal > 0:
			// The ray stands, but it needs a point within the true bounds.
			clear(s.cost)
			if status = s.runDual(true); status == lp.Optimal {
				status = lp.Unbounded
			}
		default:
			return status
		}
	}
	s.restore()
	return s.giveUp("the primal and dual methods keep undoing each other's feasibility")
}

// restore returns to the true costs and bounds, and recomputes the solution.
func (s *Solver) restore() {
	s.pricer.setWindow(nil)
	s.restoreCosts()
	if s.boundsChanged {
		s.restoreBounds()
	}
	if !s.factored {
		s.Factorize()
	}
	s.computeDual()
	s.computePrimal()
}

func (s *Solver) giveUp(reason string) lp.Status {
	s.trouble = reason
	return lp.NumericalTrouble
}
