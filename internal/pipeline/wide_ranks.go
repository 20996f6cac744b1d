package pipeline

import (
	"context"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/columns"
	"github.com/parplex/parplex/internal/method/primaldual"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
)

// runRanks runs a method on a problem of the wide shape, with a rank for each
// thread. Unscale turns a value of its objective into one of the job's problem.
// It returns nil if the context ends before the method begins.
func (j *job) runRanks(method Method, p *lp.Problem, o sifting.Options, unscale func(float64) float64) *sifting.Solution {
	// The columns of a start have their true bounds, and Columns hands them back to their owners.
	parts := j.split(p, j.threads(), method == Columns && o.Start != nil)
	if j.stopped() != step.Running {
		return nil
	}
	o.Control, o.Pricing, o.Report = j.control, pricingRules[j.options.Pricing], j.watchRanks(method, p, unscale)
	defer func() { j.control.Report = nil }()

	var solution *sifting.Solution
	var err error
	if solve := j.rankSolver(method); !j.share.failed(nil) {
		// The ranks agree on when to stop, so that a limit still leaves a basis.
		err = comm.RunWithin(context.WithoutCancel(j.control.Context), j.share.group(), len(parts), func(c comm.Comm) (err error) {
			options, thread := o, c.Rank()%len(parts)
			if c.Rank() == 0 {
				solution, err = solve(c, &parts[0], &options)
				return err
			}
			options.Control, options.Report = simplex.NewControl(j.control.Context), nil
			_, err = solve(c, &parts[thread], &options)
			return err
		})
	}
	if j.share != nil && !j.share.failed(err) {
		solution, err = j.shareSolution(solution)
	}
	if j.share.failed(err) {
		solution = noSolution(p, lp.Interrupted)
	} else if err != nil {
		solution = noSolution(p, lp.NumericalTrouble)
		solution.Trouble = err.Error()
	}
	j.result.Reason = solution.Trouble
	return solution
}

// shareSolution gives every rank the solution of rank 0, and its count of iterations.
func (j *job) shareSolution(solution *sifting.Solution) (*sifting.Solution, error) {
	if j.share.Comm.Rank() > 0 {
		j.control.Iterations = 0
	}
	j.control.Iterations = int64(j.share.total(int(j.control.Iterations)))
	return sifting.Broadcast(j.share.Comm, j.problem.Rows(), 0, solution)
}

func noSolution(p *lp.Problem, status lp.Status) *sifting.Solution {
	return &sifting.Solution{
		Status: status, RowBasis: slices.Repeat([]lp.BasisStatus{lp.Basic}, p.Rows()),
		RowValue: make([]float64, p.Rows()), RowDual: make([]float64, p.Rows()),
	}
}

// split sets the duplicate columns aside, and gives each rank its part of the problem.
func (j *job) split(p *lp.Problem, ranks int, keepUppers bool) []sifting.Problem {
	j.announce("duplicates", p)
	all := p.Wide.Shard()
	if j.share != nil {
		all.Renumber(j.share.Index)
	}
	if p.Rows() > 0 && !keepUppers {
		all.DropImpliedUppers(slices.Max(p.RowUpper), j.share.total)
	}
	distinct := all.Distinct(j.control.Context, ranks, j.share.total)
	j.result.Threads, j.result.DuplicateColumns = ranks, j.share.total(all.Cols()-distinct.Cols())
	parts, distinctShards := make([]sifting.Problem, ranks), distinct.Split(ranks)
	for rank, shard := range all.Split(ranks) {
		parts[rank] = sifting.Problem{RowLower: p.RowLower, RowUpper: p.RowUpper, All: shard, Distinct: distinctShards[rank]}
	}
	return parts
}

func (j *job) rankSolver(method Method) func(comm.Comm, *sifting.Problem, *sifting.Options) (*sifting.Solution, error) {
	switch {
	case method == Sifting:
		return sifting.Solve
	case method == PrimalDual:
		return primaldual.Solve
	case j.options.Pricing == Greatest:
		return columns.SolveGreatest
	default:
		return columns.Solve
	}
}

// watchRanks passes on the progress of rank 0, and returns the observer of its
// major iterations. The pivots on a subproblem only move the count of iterations.
func (j *job) watchRanks(method Method, p *lp.Problem, unscale func(float64) float64) func(sifting.Progress) {
	now := newProgress(string(method), p)
	shown := func(objective float64) float64 {
		if math.IsInf(objective, 0) {
			return math.NaN()
		}
		return unscale(objective + p.Offset)
	}
	if j.options.Progress != nil {
		j.control.Report = func(pivots simplex.Progress) {
			now := now // a round's figures outlast this report
			if method == Columns || pivots.Phase == sifting.EstimatePhase {
				now.Stage, now.Objective = pivots.Phase, shown(pivots.Objective)
				now.PrimalInfeasibility, now.DualInfeasibility = pivots.PrimalInfeasibility, pivots.DualInfeasibility
			}
			now.Snapshot = j.snapshotOf(pivots.Basis)
			j.report(now)
		}
	}
	j.report(now)
	return func(round sifting.Progress) {
		j.result.MajorIterations++
		now.Round, now.Objective, now.Bound = j.result.MajorIterations, shown(round.Objective), shown(round.Bound)
		now.Snapshot = j.snapshotOf(round.Basis)
		j.report(now)
	}
}
