// Package sip is the dual simplex method with single iteration parallelism
// (Huangfu and Hall; see Hall, Huangfu and Lubin 2014). It makes the iterations
// of the serial method, and runs side by side what does not depend on each other:
//
//	BTRAN ─┬─ PRICE and ratio test, by slices ─┬─ FTRAN of the column ─┬─ update
//	       │                                   ├─ FTRAN of the flips ──┤
//	       │                                   └─ update of the duals ─│── next PRICE
//	       └─ FTRAN for the weights ───────────────────────────────────┘
//
// Work too small to share stays on one thread, which leaves another free to make
// the next factors meanwhile. Whatever changes the arithmetic is decided by counted work, so the pivots are
// the same with any number of threads.
package sip

import (
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/team"
)

// The lanes of the two solves that the caller does not do itself. With two
// threads the flips fall to the caller, whose own solve is the shorter.
const crossLane, flipLane = 3, 2

// minApartWork is the work of the solve for the weights from which it is faster on
// another core than in the column's pass over the factors.
const minApartWork = 200_000

type schedule struct {
	*simplex.Solver
	pivot        *simplex.Pivot
	row          *simplex.SlicedRow
	ahead        *simplex.Ahead
	cross, flips team.Task
	crossScratch sparse.Vector

	columnWork, crossWork simplex.Mean
}

// New returns the schedule for s, which must have a Team.
func New(s *simplex.Solver) simplex.Schedule {
	e := &schedule{Solver: s, pivot: s.NewPivot(), row: simplex.NewSlicedRow(s), ahead: simplex.NewAhead(s), crossScratch: s.Factor.NewVector()}
	e.cross.Name, e.cross.Run = "ftran weights", e.solveCross
	e.flips.Name, e.flips.Run = "ftran flips", s.SolveFlips
	return e.iterate
}

// solveCross solves in a vector that stays with its thread, and hands over a copy.
func (e *schedule) solveCross() int64 {
	solve := e.pivot.Cross
	solve.Result = &e.crossScratch
	solve.RHS.Fetch()
	work := e.Ftran(solve)
	e.pivot.Cross.Result.CopyFrom(&e.crossScratch)
	return work
}

func (e *schedule) iterate() step.Outcome {
	e.row.Begin()
	outcome := e.BeginDualStretch()
	for outcome == step.Pivoted {
		outcome = e.iteration(e.pivot)
	}
	e.row.Join()
	e.Team.Wait(&e.cross)
	e.Team.Wait(&e.flips)
	e.ahead.Join()
	return outcome
}

func (e *schedule) iteration(p *simplex.Pivot) step.Outcome {
	if !e.ChooseRow(p) {
		return step.NoCandidate
	}
	if e.row.Join(); !e.MayPivot() {
		return step.LimitReached
	}
	// The solve for the weights needs only ρ. It starts at once unless its thread
	// has a slice to price first.
	free := !e.ahead.IsRunning()
	apart := free && e.NeedsCross() && min(e.crossWork, e.columnWork*4) > minApartWork
	early := apart && (!e.row.IsSliced() || e.Team.Threads() > crossLane)
	if early {
		e.Team.Start(&e.cross, crossLane)
	}
	e.row.Price(p, free)
	if apart && !early {
		e.Team.Start(&e.cross, crossLane)
	}
	e.Change.RHS.Clear()
	if _, found := e.ChooseColumn(p); !found {
		return e.NoColumn(p)
	}
	e.solveColumns(p, apart)
	if !e.IsSound(p, e.Factor.Updates(), p.Leaving) {
		return step.MustRebuild
	}
	e.row.StartUpdate(p)
	e.Team.Wait(&e.flips)
	e.ExchangeDual(p)
	e.ApplyFlips()
	e.row.UpdateOwn()
	e.Team.Wait(&e.cross)
	e.crossWork.Add(p.Cross.Stream.LastWork)
	e.UpdateRows(p)
	e.Rows.RateAlong(p.Column.Result, e.Change.Result)
	e.UpdateFactor(p)
	e.ahead.Note(p)
	return e.ahead.AfterPivot(1)
}

func (e *schedule) solveColumns(p *simplex.Pivot, apart bool) {
	if apart {
		e.Team.Start(&e.flips, flipLane)
		e.Ftran(p.Column)
	} else {
		e.SolveColumn(p)
		e.SolveFlips()
	}
	e.columnWork.Add(p.Column.Stream.LastWork)
}
