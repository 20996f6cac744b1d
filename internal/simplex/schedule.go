package simplex

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// Schedule is another way through the iterations of the dual or primal method.
// Like those of a step.Engine, it pivots from values just computed until it has
// an outcome other than Pivoted.
type Schedule func() step.Outcome

// Finish tells how a scheduled solve was shared with the serial solver.
type Finish struct {
	// Scheduled is the number of iterations that the schedule made. The others
	// were serial: the clean-up after perturbation, or all from Reason on.
	Scheduled int64
	// Reason says why the schedule was given up, or is empty.
	Reason string
}

const (
	// A schedule has stalled after idleStretches rebuilds without a pivot, or
	// stallIterations for each variable without a change of the point.
	idleStretches, stallIterations = 50, 3
)

// scheduled is the engine that runs a schedule while that goes well.
type scheduled struct {
	*Solver
	dual, primal Schedule
	finish       Finish

	idle       int
	point      [2]float64 // the objective and the infeasibility
	pointSince int64
}

// DualWith is Dual with its iterations made by a schedule.
func (s *Solver) DualWith(schedule Schedule) (lp.Status, Finish) {
	e := &scheduled{Solver: s, dual: schedule}
	return e.solve(s.SolveDual)
}

// PrimalWith is Primal with its iterations made by a schedule.
func (s *Solver) PrimalWith(schedule Schedule) (lp.Status, Finish) {
	e := &scheduled{Solver: s, primal: schedule}
	return e.solve(s.SolvePrimal)
}

func (e *scheduled) solve(method func(step.Engine) lp.Status) (lp.Status, Finish) {
	status := method(e)
	if status == lp.NumericalTrouble && e.finish.Reason == "" {
		e.finish.Reason = e.Trouble()
		status = method(e.Solver)
	}
	return status, e.finish
}

func (e *scheduled) IterateDual() step.Outcome { return e.iterate(e.dual, e.Solver.IterateDual) }

func (e *scheduled) IteratePrimal() step.Outcome { return e.iterate(e.primal, e.Solver.IteratePrimal) }

func (e *scheduled) iterate(schedule, serial Schedule) step.Outcome {
	if e.finish.Reason == "" && e.hasStalled() {
		e.finish.Reason = "the parallel iterations stalled"
	}
	if schedule == nil || e.finish.Reason != "" || !e.factored {
		return serial()
	}
	before := e.Control.Iterations
	outcome := schedule()
	e.finish.Scheduled += e.Control.Iterations - before
	if e.idle++; e.Control.Iterations > before {
		e.idle = 0
	}
	return outcome
}

func (e *scheduled) hasStalled() bool {
	_, infeasibility := e.PrimalInfeasibility()
	if point := [2]float64{e.Objective(), infeasibility}; point != e.point {
		e.point, e.pointSince = point, e.Control.Iterations
	}
	return e.idle > idleStretches || e.Control.Iterations-e.pointSince > stallIterations*int64(e.Variables())
}
