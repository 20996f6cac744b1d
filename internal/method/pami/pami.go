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
	// batchSize is the number of rows that a major iteration chooses. The best rows
	// are so alike that a batch of 4 gives two pivots, and one of 8 hardly three.
	batchSize = 4
	// minSharedWork is the work of a round of solves that repays a fork and a join.
	minSharedWork = 20_000
)

type schedule struct {
	*simplex.Solver
	row   *simplex.SlicedRow
	ahead *simplex.Ahead

	pool       []candidate
	candidates []*candidate // those that are still worth a pivot
	batch      []*candidate // those that were pivoted on, in order
	rows       []int32      // those that the major iteration chose
	cautious   bool         // the last batch failed, so the next has one row

	btrans, ftrans, updates []team.Task
	btranWork, ftranWork    simplex.Mean
	pending                 []lu.Pending
}

// candidate is a row of the batch.
type candidate struct {
	*simplex.Pivot
	value      float64 // of its basic variable
	firstMerit float64
	entries    []float64 // by earlier pivot: the multiple of that pivot's column that its own lost
}

// New returns the schedule for s, which must have a Team.
func New(s *simplex.Solver) simplex.Schedule { return newSchedule(s).iterate }

func newSchedule(s *simplex.Solver) *schedule {
	e := &schedule{Solver: s, row: simplex.NewSlicedRow(s), ahead: simplex.NewAhead(s), pool: make([]candidate, batchSize)}
	for k := range e.pool {
		e.pool[k] = candidate{Pivot: s.NewPivot(), entries: make([]float64, batchSize)}
	}
	e.makeTasks()
	return e
}

func (e *schedule) iterate() step.Outcome {
	e.row.Begin()
	outcome := e.BeginDualStretch()
	for outcome == step.Pivoted {
		outcome = e.majorIteration()
	}
	e.row.Join()
	e.ahead.Join()
	return outcome
}

func (e *schedule) majorIteration() step.Outcome {
	if !e.chooseRows() {
		return step.NoCandidate
	}
	if e.row.Join(); !e.MayPivot() {
		return step.LimitReached
	}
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
	e.update()
	for _, c := range e.batch {
		e.ahead.Note(c.Pivot)
	}
	return e.ahead.AfterPivot(batchSize)
}

// shares reports whether tasks of the given recent work go to the team.
func (e *schedule) shares(work simplex.Mean) bool {
	return work > minSharedWork && !e.ahead.IsRunning()
}

func (e *schedule) run(tasks []team.Task, work simplex.Mean) {
	if e.shares(work) {
		e.Team.RunAll(tasks)
		return
	}
	for k := range tasks {
		tasks[k].Run()
	}
}

func (e *schedule) makeTasks() {
	e.btrans, e.ftrans, e.updates = make([]team.Task, (batchSize+1)/2), make([]team.Task, batchSize+2), make([]team.Task, 2)
	for k := range e.btrans {
		e.btrans[k].Name, e.btrans[k].Run = "btran", func() int64 { return e.solveRows(k) }
	}
	for k := range e.ftrans {
		e.ftrans[k].Name, e.ftrans[k].Run = "ftran", func() int64 { return e.solvePart(k) }
	}
	e.updates[0].Name, e.updates[0].Run = "update rows", e.updateRows
	e.updates[1].Name, e.updates[1].Run = "update factors", e.updateFactor
}
