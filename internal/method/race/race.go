// Package race sets a rival against the dual simplex method: a first-order estimate of
// the solution, and a crossover from that. On a degenerate problem the dual needs many
// pivots for each row, and the rival about one. On others the estimate never gets close,
// and the structure of a problem does not tell which it will be. Where the dual diverges and
// the estimate is no help, the rival tries the primal method.
//
// The race goes by legs of the dual's counted work. In each the rival gets a share of
// that, by how it is doing: on another thread if there is one, and else in turn. So the
// outcome does not depend on timing.
package race

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/pdhg"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
)

const (
	// A leg is minLegWork, or one part in legShare of the work so far.
	minLegWork, legShare = 20e6, 24
	// The rival starts when the dual's work would have paid for startSteps. An estimate
	// takes some thousands.
	startSteps = 6000
	// fullLeg is the rival's least work in a leg on its own thread, over the dual's. It is
	// below 1 so that an error in the counts seldom makes the dual wait.
	fullLeg = 0.85
)

// effort gives the rival's work over the dual's.
type effort struct {
	byStanding [standings]float64
	// divergent holds against a dual that diverges, until the rival has nothing left to try.
	divergent float64
}

// In turn, all the rival's work delays the dual. Beside it, the dual loses only its helper,
// and waits only for a rival that is likely to win.
var (
	effortInTurn = effort{[standings]float64{open: 0.35, hopeless: 0.03, promising: 1.5, pivoting: 4}, 16}
	effortBeside = effort{[standings]float64{open: fullLeg, hopeless: 0.05, promising: 1.2, pivoting: 1.5}, 2}
)

type race struct {
	solver   *simplex.Solver
	effort   effort
	beside   bool
	stepWork int64
	outlook  outlook

	rival *rival
	leg   team.Task

	// Where the present leg began and where it ends.
	work, iterations, end int64
	credit                float64 // work that is due to the rival
}

// Winner says whose basis ended a race.
type Winner uint8

// The winners.
const (
	Dual Winner = iota
	Crossover
	Primal
)

// Run runs the dual method on s, which is at the basis of logicals. If the rival wins, s goes
// on from its basis, and the iterations are those of both. With beside, the rival runs on
// the solver's team.
func Run(s *simplex.Solver, dual func() lp.Status, beside bool) (lp.Status, Winner) {
	r := &race{solver: s, beside: beside, stepWork: pdhg.StepWork(s.Problem), outlook: newOutlook(s)}
	r.iterations, r.end = s.Control.Iterations, minLegWork
	if r.effort = effortInTurn; beside {
		r.effort = effortBeside
	}
	r.leg.Name, r.leg.Long, r.leg.Run = "first-order estimate", true, func() int64 { return r.rival.runLeg() }
	if status, rivalWon := r.run(dual); !rivalWon {
		return status, Dual
	}
	s.Control.Iterations += r.rival.iterations
	s.Limit = step.Running
	s.SetBasis(r.rival.optimum)
	return s.Polish(), r.rival.method
}

func (r *race) run(dual func() lp.Status) (status lp.Status, rivalWon bool) {
	r.solver.Pace = r.pace
	defer func() {
		if r.solver.Pace = nil; r.rival != nil {
			r.rival.abandoned.Store(true)
			r.join()
			r.rival.close()
		}
	}()
	status = dual()
	// A leg that is still running ends after the dual did, and does not count.
	return status, r.rival != nil && !r.solver.TeamIsLent && r.hasWon()
}

// pace ends a leg and begins the next, when that is due. It stops the dual if it has lost.
func (r *race) pace(work int64) bool {
	if r.outlook.watch(); work < r.end {
		return true
	}
	r.join()
	s, length := r.solver, max(minLegWork, work/legShare)
	sweep := (work - r.work) / max(s.Control.Iterations-r.iterations, 1) * int64(s.M)
	r.work, r.iterations, r.end = work, s.Control.Iterations, work+length
	if r.rival == nil {
		if !r.outlook.diverges && (work < startSteps*r.stepWork || !r.outlook.runsLong()) {
			return true
		}
		r.rival = newRival(s)
	}
	if r.rival.dualDiverges = r.outlook.diverges; r.rival.optimum == nil {
		r.startLeg(float64(length), sweep)
	}
	return s.TeamIsLent || !r.hasWon()
}

// startLeg gives the rival its due. Beside the dual, that is saved up for a full leg.
func (r *race) startLeg(length float64, sweep int64) {
	if r.outlook.diverges && (r.rival.standing != hopeless || !r.rival.triedPrimal) {
		r.credit += r.effort.divergent * length
	} else {
		r.credit += r.effort.byStanding[r.rival.standing] * length
	}
	if r.beside && r.credit < fullLeg*length {
		return
	}
	r.rival.allow(int64(r.credit), sweep)
	if r.credit = 0; r.beside {
		r.solver.TeamIsLent = true
		r.solver.Team.Start(&r.leg, 1)
	} else {
		r.leg.Run()
	}
}

func (r *race) join() {
	if r.solver.TeamIsLent {
		r.solver.Team.Wait(&r.leg)
		r.solver.TeamIsLent = false
	}
}

func (r *race) hasWon() bool {
	c := r.solver.Control
	return r.rival.optimum != nil && r.rival.iterations <= c.IterationLimit-c.Iterations
}
