// Package sifting solves a problem with far more columns than rows by solving a
// subproblem of a few of them, pricing the rest with its duals, and exchanging
// the subproblem's worst columns for the best of the rest (Forrest's SPRINT).
//
// Each rank holds some of the columns, and prices them. Rank 0 holds the
// subproblem, and gives a verdict only when no column at all would change it.
package sifting

import (
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
)

// Solve solves a problem by sifting. Every rank must call it, and rank 0 gets the solution.
func Solve(c comm.Comm, p *Problem, o *Options) (solution *Solution, err error) {
	pool, err := NewPool(c, p, o.Control)
	if err != nil {
		return nil, err
	}
	err = pool.Lead(0, func() error {
		r := run{pool: pool}
		r.Sifter = Sifter{
			Subproblem: NewSubproblem(p.RowLower, p.RowUpper, pool.Home, o), Ask: pool.Ask,
			Centre: make([]float64, p.rows()), Batch: BaseBatch(p.rows()), afterSolve: r.review,
		}
		if err := r.start(); err != nil {
			return err
		}
		solution, err = r.Sift()
		return err
	})
	return solution, err
}

// BaseBatch returns the number of columns to add at a time to a subproblem of so
// many rows: enough for a whole basis, and to be worth setting up a solve.
func BaseBatch(rows int) int {
	const minBatch = 100
	return max(minBatch, rows)
}

// Sifter is the loop of sifting, over any source of columns.
type Sifter struct {
	*Subproblem
	// Ask answers queries for columns.
	Ask func(Query) ([]Member, error)
	// Centre is a guess at the optimal duals, and Batch the columns to add in a round.
	Centre []float64
	Batch  int

	afterSolve func() error // may be nil
}

// keptBatches is the room for members at home. Those dropped too soon come back.
const keptBatches = 3

// Sift solves the problem, starting from the present subproblem.
func (s *Sifter) Sift() (*Solution, error) {
	for {
		status := s.Solve()
		if s.afterSolve != nil {
			if err := s.afterSolve(); err != nil {
				return nil, err
			}
		}
		if status != lp.Optimal && status != lp.Infeasible || s.NoteStop() {
			return s.Result(), nil
		}
		// Columns at their far bounds can be most of all, so a round may double them.
		batch := s.Batch + s.countAtFarBound()
		entering, err := s.Ask(s.Query(s.Centre, batch))
		if err != nil || s.NoteStop() || len(entering) == 0 {
			return s.Result(), err
		}
		s.Shrink(keptBatches * batch)
		s.Members = append(s.Members, entering...)
	}
}

// run is the method on rank 0.
type run struct {
	Sifter
	pool       *Pool
	iterations int64 // before this round
	estimated  bool
	narrowed   bool
}

// start forms the first subproblem: from a basis, or an estimate, or else the cheapest columns.
func (r *run) start() (err error) {
	r.iterations = r.options.Control.Iterations
	if r.options.Start != nil {
		r.SetStart(r.options.Start)
		return nil
	}
	if !r.options.NoEstimate {
		estimate, err := r.Estimate(r.pool)
		if r.estimated = estimate != nil; r.estimated || err != nil {
			r.Centre = estimate
			return err
		}
	}
	r.Members, err = r.pool.Ask(r.lowestQuery(r.Centre, 2*r.Batch))
	return err
}

// Passes skip columns if there are skipBatches batches of them, but look at
// coreBatches batches in any case.
const skipBatches, coreBatches = 2000, 200

// review reports on a round, and fits the next ones to it.
func (r *run) review() error {
	feasible := r.Solution.Status == lp.Optimal
	if r.options.Report != nil {
		progress := Progress{Objective: math.Inf(1), Bound: math.Inf(-1), Basis: r.Basis}
		if feasible {
			progress.Objective = r.Solution.Objective
		}
		r.options.Report(progress)
	}
	r.resize()
	if !feasible || r.isStopped() || !r.estimated || r.narrowed || r.pool.cols < skipBatches*BaseBatch(r.rows()) {
		return nil
	}
	r.narrowed = true
	_, err := r.pool.Ask(Query{Rule: narrow, Count: coreBatches * BaseBatch(r.rows()), Duals: r.Centre, objective: r.Solution.Objective})
	return err
}

// A pivot costs about as much as pricing pivotWeight times the subproblem's
// columns. A batch stays within maxBatchGrowth times its base.
const pivotWeight, maxBatchGrowth = 10, 8

// resize balances the work of the passes and the pivots. A greater batch saves
// passes while the objective falls, and a smaller one makes pivots cheaper.
func (r *run) resize() {
	pivots := r.options.Control.Iterations - r.iterations
	r.iterations += pivots
	base := BaseBatch(r.rows())
	if r.hasImproved() && pivotWeight*pivots*int64(len(r.Members)) < int64(r.pool.cols) {
		r.Batch = min(2*r.Batch, maxBatchGrowth*base)
	} else {
		r.Batch = max(r.Batch/2, base)
	}
}
