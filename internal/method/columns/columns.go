// Package columns is the column-partitioned primal simplex method (Kilgore 1993).
//
// Every rank keeps the basis and its factors, and owns some of the columns. It
// prices those by steepest edge, and one all-reduce picks the entering column
// of all. Then every rank makes the same pivot, and refactorises at the same
// iteration. The notation is that of package step, which runs the phases.
//
// The pivots do not depend on the number of ranks, because a column's figures
// come from the same operations whoever owns it, ties go by its index, and all
// else is computed from what the ranks have in common.
package columns

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/wide"
)

const (
	// maxColumns leaves room in 32 bits for the names of the State's variables.
	maxColumns = math.MaxInt32 / 2
	// maxRounds is the number of runs that may each leave shifted bounds behind.
	maxRounds = 10
)

// Solve is a rank's part in a solve. Every rank returns the solution.
func Solve(c comm.Comm, p *sifting.Problem, o *sifting.Options) (*sifting.Solution, error) {
	return solve(c, p, o, 1)
}

// SolveGreatest is Solve under the rule of greatest decrease.
func SolveGreatest(c comm.Comm, p *sifting.Problem, o *sifting.Options) (*sifting.Solution, error) {
	return solve(c, p, o, trialCount)
}

// solve pivots without the duplicate columns first, and gives a verdict only on all.
func solve(c comm.Comm, p *sifting.Problem, o *sifting.Options, picks int) (*sifting.Solution, error) {
	cols := []float64{float64(p.All.Cols()), float64(p.Distinct.Cols())}
	if err := comm.AllReduce(c, cols, comm.Sum); err != nil {
		return nil, err
	}
	if size := int(cols[0]) + len(p.RowLower); size >= maxColumns {
		return nil, fmt.Errorf("the columns method takes fewer than %d rows and columns, not %d: use sifting", maxColumns, size)
	}
	start := o.Start
	if start == nil && cols[1] < cols[0] {
		first, err := solveOn(c, p, p.Distinct, nil, o, picks)
		if err != nil || !first.Status.IsVerdict() {
			return first, err
		}
		start = first
	}
	return solveOn(c, p, p.All, start, o, picks)
}

func solveOn(c comm.Comm, p *sifting.Problem, shard *wide.Shard, start *sifting.Solution, o *sifting.Options, picks int) (_ *sifting.Solution, err error) {
	defer comm.Catch(&err)
	e, err := newEngine(c, p, shard, o, picks)
	if err != nil {
		return nil, err
	}
	if start != nil {
		e.startFrom(start)
		e.goOnFrom(start.Status)
	}
	solution := e.solveTo(o.Tolerance)
	if e.limits != nil {
		e.limits.Iterations = e.Control.Iterations
	}
	return solution, nil
}

// solveTo solves at the usual tolerance, and then at one that may be finer. If
// rounding puts that out of reach, the first answer stands.
func (e *engine) solveTo(tolerance float64) *sifting.Solution {
	e.Tolerance = max(e.Tolerance, tolerance)
	first := e.settle(true)
	if !first.Status.IsVerdict() || tolerance == e.Tolerance {
		return first
	}
	e.Tolerance = tolerance
	e.goOnFrom(first.Status)
	if finer := e.settle(false); finer.Status == first.Status || finer.Status == e.Limit {
		return finer
	}
	return first
}

// goOnFrom keeps the costs from leading phase 1 away from a proof of infeasibility.
func (e *engine) goOnFrom(status lp.Status) {
	if status == lp.Infeasible {
		e.typicalCost = math.Inf(1)
	}
}

// settle runs the primal method until its status holds on the true bounds. The
// reduced costs do not depend on those, so only the point needs a second look.
func (e *engine) settle(perturb bool) *sifting.Solution {
	for round := range maxRounds {
		status := e.RunPrimal(e, perturb && round == 0, e.typicalCost)
		e.seats.removePerturbation()
		e.RestoreBounds(e, status)
		if infeasible, _ := e.PrimalInfeasibility(); infeasible == 0 || status != lp.Optimal && status != lp.Unbounded {
			return e.solution(status)
		}
	}
	solution := e.solution(lp.NumericalTrouble)
	solution.Trouble = "the point does not stay feasible once its bounds are restored"
	return solution
}
