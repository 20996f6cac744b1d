// Package pami is the dual simplex method with parallelism across multiple
// iterations (Huangfu and Hall; see Hall, Huangfu and Lubin 2014).
//
// A major iteration chooses a batch of attractive rows and computes their ρ side
// by side. Minor iterations then pivot within that batch, and keep its values,
// weights and ρ up to date without the factors. At last the columns of all the
// pivots are solved for side by side, and the basis is updated once.
//
// Whatever changes the arithmetic is decided by counted work, so the pivots are
// the same with any number of threads.
package pami

import (
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
)

const (
	// A major iteration chooses from minBatch to maxBatch rows. The best rows are often
	// so alike that a pivot on one spoils the others, whose ρ is then wasted. So every
	// sizingRows rows the size doubles if more than growShare of them became pivots, and
	// halves if fewer than shrinkShare did.
	minBatch, maxBatch, sizingRows = 2, 8, 256
	growShare, shrinkShare         = 0.8, 0.6
	// minSharedWork is the work of a round of solves that repays a fork and a join.
	minSharedWork = 20_000
)

type schedule struct {
	*simplex.Solver
	row   *simplex.SlicedRow
	ahead *simplex.Ahead

	size           int // of the next batch
	chosen, usable int // the rows since it was set, and the pivots among them

	pool       []candidate
	candidates []*candidate // those that are still worth a pivot
	batch      []*candidate // those that were pivoted on, in order
	rows       []int32      // those that the major iteration chose
	cautious   bool         // the last batch failed, so the next has one row

	places         []place
	apart          bool       // the batch's solves for the weights go to other threads
	solves         []lu.Solve // its other solves
	btrans, ftrans []team.Task
	btranWork      simplex.Mean
	load           simplex.SolveLoad
	pending        []lu.Pending
}

// candidate is a row of the batch.
type candidate struct {
	*simplex.Pivot
	value      float64 // of its basic variable
	firstMerit float64
	entries    [maxBatch]float64 // by earlier pivot: the multiple of that pivot's column that its own lost
}

// place has the solves of whichever pivot takes a place in the batch, so that their
// vectors stay in the cache of one thread.
type place struct {
	column, cross lu.Solve
	apart         *simplex.CrossSolve
	started       bool
}

// New returns the schedule for s, which must have a Team.
func New(s *simplex.Solver) simplex.Schedule { return newSchedule(s).iterate }

func newSchedule(s *simplex.Solver) *schedule {
	e := &schedule{Solver: s, row: simplex.NewSlicedRow(s), ahead: simplex.NewAhead(s)}
	e.btrans, e.ftrans = make([]team.Task, maxBatch/2), make([]team.Task, maxBatch+1)
	for k := range e.btrans {
		e.btrans[k].Name, e.btrans[k].Run = "btran", func() int64 { return e.solveRows(k) }
	}
	for k := range e.ftrans {
		e.ftrans[k].Name, e.ftrans[k].Run = "ftran", func() int64 { return e.solvePair(k) }
	}
	e.setSize(minBatch)
	return e
}

func (e *schedule) setSize(size int) {
	e.size, e.chosen, e.usable = size, 0, 0
	for k := len(e.pool); k < size; k++ {
		p := e.NewPivot()
		e.pool = append(e.pool, candidate{Pivot: p})
		e.places = append(e.places, place{column: p.Column, cross: p.Cross, apart: simplex.NewCrossSolve(e.Solver, k)})
	}
}

// resize fits the size of the next batches to the yield of the last.
func (e *schedule) resize() {
	e.chosen, e.usable = e.chosen+e.size, e.usable+len(e.batch)
	switch share := float64(e.usable) / float64(e.chosen); {
	case e.chosen < sizingRows:
	case share > growShare:
		e.setSize(min(2*e.size, maxBatch))
	case share < shrinkShare:
		e.setSize(max(e.size/2, minBatch))
	default:
		e.setSize(e.size)
	}
}

func (e *schedule) iterate() step.Outcome {
	defer e.ahead.Join()
	defer e.join()
	e.row.Begin()
	outcome := e.BeginDualStretch()
	for outcome == step.Pivoted {
		outcome = e.majorIteration()
	}
	return outcome
}

// join waits for what a major iteration leaves running into the next.
func (e *schedule) join() {
	e.row.Join()
	e.awaitPlaces()
}

func (e *schedule) awaitPlaces() {
	for k := range e.places {
		e.places[k].apart.Wait()
	}
}

func (e *schedule) majorIteration() step.Outcome {
	if !e.chooseRows() {
		return step.NoCandidate
	}
	if e.join(); !e.MayPivot() {
		return step.LimitReached
	}
	e.apart = e.ahead.TeamIsFree() && e.NeedsCross() && e.load.RepaysApart()
	e.batch = e.batch[:0]
	e.Change.RHS.Clear()
	for c := e.takeBest(); c != nil; c = e.takeBest() {
		if !e.minorIteration(c) && len(e.batch) == 0 {
			return e.NoColumn(c.Pivot)
		}
	}
	e.solveColumns()
	if e.cautious = !e.isBatchSound(); e.cautious {
		e.rollBack()
		return step.MustRebuild
	}
	e.updateRows()
	e.updateFactor()
	for _, c := range e.batch {
		e.ahead.Note(c.Pivot)
	}
	e.resize()
	return e.ahead.AfterPivot(maxBatch, e.apart || e.row.IsShared())
}

func (e *schedule) run(tasks []team.Task, shared bool) {
	if shared {
		e.Team.RunAll(tasks)
	} else {
		team.RunInTurn(tasks)
	}
}
