package tableau

import "github.com/parplex/parplex/internal/lp"

// run is one rank's solve.
func (e *engine) run(o Options) *lp.Solution {
	if e.Tolerance = o.Tolerance; o.Start != nil {
		e.SetBasis(o.Start)
	}
	solution := e.solution(e.start(o))
	if e.Tolerance = min(o.Tolerance, o.FineTolerance); solution.Status != lp.Optimal || e.IsOptimal() {
		return solution
	}
	// Rounding may put the finer tolerance out of reach, and then the first answer stands.
	switch fine := e.solution(e.SolveNearby(e)); fine.Status {
	case lp.Infeasible, lp.Unbounded, lp.NumericalTrouble:
		return solution
	default:
		return fine
	}
}

func (e *engine) start(o Options) lp.Status {
	switch {
	case o.Algorithm == Primal:
		return e.SolvePrimal(e)
	case o.Algorithm == Dual, o.Start == nil && !o.Transposed, !e.isFeasible():
		return e.SolveDual(e)
	case o.Start == nil:
		// This is the dual method on the problem itself, which would leave the
		// logicals, here the columns, unperturbed.
		return e.SolveNearby(e)
	default:
		return e.SolvePrimal(e)
	}
}

func (e *engine) isFeasible() bool {
	e.Factorize()
	e.ComputePrimal()
	infeasible, _ := e.PrimalInfeasibility()
	return infeasible == 0
}

func (e *engine) solution(status lp.Status) *lp.Solution {
	if e.watch.abandoned { // the values mean nothing
		status = lp.Interrupted
	}
	return e.Solution(status)
}
