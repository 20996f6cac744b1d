// Package sip is the dual simplex method with single iteration parallelism
// (Huangfu and Hall; see Hall, Huangfu and Lubin 2014). It makes the iterations
// of the serial method, and runs side by side what does not depend on each other:
//
//	BTRAN ─┬─ PRICE and ratio test, by slices ─┬─ FTRAN of the column ─┬─ update
//	       │                                   ├─ FTRAN of the flips ──┤
//	       │                                   └─ update of the duals ─│── next PRICE
//	       └─ FTRAN for the weights ───────────────────────────────────┘
//
// Whatever changes the arithmetic is decided by counted work, so the pivots are
// the same with any number of threads.
package sip

import (
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
)

// The lanes of the two solves that the caller does not do itself. With two
// threads the flips fall to the caller, whose own solve is the shorter.
const crossLane, flipLane = 3, 2

type schedule struct {
	*simplex.Solver
	pivot        *simplex.Pivot
	row          *simplex.SlicedRow
	cross, flips team.Task

	columnWork, crossWork simplex.Mean
}

// New returns the schedule for s, which must have a Team.
func New(s *simplex.Solver) simplex.Schedule {
	e := &schedule{Solver: s, pivot: s.NewPivot(), row: simplex.NewSlicedRow(s)}
	e.cross.Name, e.cross.Run = "ftran weights", func() int64 { return s.Ftran(e.pivot.Cross) }
	e.flips.Name, e.flips.Run = "ftran flips", s.SolveFlips
	return e.iterate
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
	return outcome
}

func (e *schedule) iteration(p *simplex.Pivot) step.Outcome {
	if !e.ChooseRow(p) {
		return step.NoCandidate
	}
	if e.row.Join(); !e.MayPivot() {
		return step.LimitReached
	}
	// The solve for the weights needs only ρ. If it is long it starts at once, and
	// the caller takes over the slices of its thread; if not it follows them.
	apart := e.NeedsCross() && min(e.crossWork, e.columnWork*4) > simplex.Mean(simplex.Tune[11])
	early := apart && (e.crossWork-e.columnWork > e.row.PriceWork*simplex.Mean(simplex.Tune[12]) || e.Team.Threads() > crossLane)
	if early {
		e.Team.Start(&e.cross, crossLane)
	}
	e.row.Price(p)
	if apart && !early {
		e.Team.Start(&e.cross, crossLane)
	}
	e.Change.Rhs.Clear()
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
	return e.AfterPivot(1)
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
