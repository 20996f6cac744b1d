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
	pool, err := NewPool(c, p)
	if err != nil {
		return nil, err
	}
	err = pool.Lead(0, func() error {
		r := run{pool: pool, options: o}
		if err := r.start(); err != nil {
			return err
		}
		solution, err = r.Sift()
		return err
	})
	return solution, err
}

// Sifter is the loop of sifting, over any source of columns.
type Sifter struct {
	*Subproblem
	// Ask answers queries for columns.
	Ask func(Query) ([]Member, error)
	// Centre is a guess at the optimal duals, and Batch the most columns to add in a round.
	Centre []float64
	Batch  int
	// solved, if it is not nil, is called after each solve.
	solved func() error
}

// Sift solves the problem, starting from the present subproblem.
func (s *Sifter) Sift() (*Solution, error) {
	for {
		status := s.Solve()
		if s.solved != nil {
			if err := s.solved(); err != nil {
				return nil, err
			}
		}
		var entering []Member
		if status == lp.Optimal || status == lp.Infeasible {
			var err error
			if entering, err = s.Ask(s.Query(s.Centre, s.Batch)); err != nil {
				return nil, err
			}
		}
		if len(entering) == 0 && !(status.IsVerdict() && s.HasArtificials()) {
			return s.Result(), nil
		}
		if Knob("DR", 1) == 1 || len(entering) == 0 {
		s.DropArtificials(len(entering) == 0)
		}
		s.Shrink(int(Knob("KEEP", 3) * float64(s.Batch)))
		s.Members = append(s.Members, entering...)
	}
}

// run is the method on rank 0.
type run struct {
	Sifter
	pool       *Pool
	options    *Options
	round      int
	iterations int64 // before this round
	narrowed   bool
}

// BaseSize returns the number of nonbasic columns that suits a subproblem of so many rows.
func BaseSize(rows int) int { return max(200, int(Knob("SZ", 2)*float64(rows))) }

func (r *run) start() (err error) {
	p, size := r.pool.Problem, BaseSize(r.pool.Problem.rows())
	r.Sifter = Sifter{
		Subproblem: NewSubproblem(p.RowLower, p.RowUpper, r.pool.Home, r.options),
		Ask:        r.pool.Ask, Centre: make([]float64, p.rows()), Batch: int(Knob("ADD", 0.5) * float64(size)), solved: r.afterSolve,
	}
	if r.options.Start != nil {
		r.SetStart(r.options.Start)
		return nil
	}
	var estimate []float64
	if !r.options.NoEstimate {
		if estimate, err = r.Estimate(r.pool); err != nil {
			return err
		}
	}
	if estimate != nil {
		r.Centre = estimate
		if a := Knob("AR", 0); a > 0 {
			r.AddArtificials(r.Centre, a*rms(r.Centre))
		}
		if a := Knob("FA", 0); a > 0 {
			more, _ := r.pool.Ask(r.lowestQuery(r.Centre, int(a*float64(size))))
			r.Add(more)
		}
		return nil
	}
	r.Members, err = r.pool.Ask(r.lowestQuery(r.Centre, size))
	return err
}

// skipRatio is the number of batches of columns from which passes skip some, and
// coreBatches the number that they look at in any case.
const skipRatio, coreBatches = 500, 25

func (r *run) afterSolve() error {
	r.round++
	Debug("round %d %v %.10g cols %d its %d", r.round, r.Solution.Status, r.Solution.Objective, len(r.Members), r.options.Control.Iterations)
	if r.options.Report != nil {
		progress := Progress{Objective: math.Inf(1), Bound: math.Inf(-1)}
		if r.Solution.Status == lp.Optimal {
			progress.Objective = r.Solution.Objective
		}
		r.options.Report(progress)
	}
	if r.narrowed || r.Solution.Status != lp.Optimal || r.pool.Cols < skipRatio*r.Batch || Knob("NN", 0) == 1 {
		return nil
	}
	r.narrowed = true
	_, err := r.pool.Ask(Query{Rule: narrow, Count: coreBatches * r.Batch, Duals: r.Centre, objective: r.Solution.Objective})
	return err
}
