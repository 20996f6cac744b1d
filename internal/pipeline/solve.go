// Package pipeline takes a problem the one way through the solver:
//
//	presolve → scale → choose → pivot → unscale → postsolve → verify
//	                              ↑                              │
//	                              └──── repair from the basis ───┘
//
// No verdict leaves it without passing verify on the original data.
package pipeline

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/presolve"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/verify"
)

// job is one solve. Until finish, its solutions are those of the minimisation.
type job struct {
	options  Options
	original *lp.Problem
	problem  *lp.Problem // the original as a minimisation
	control  *simplex.Control
	result   Result
}

// Solve solves p, which it does not change. The only errors are bad options.
func Solve(ctx context.Context, p *lp.Problem, o Options) (Result, error) {
	if err := o.validate(p); err != nil {
		return Result{}, err
	}
	start := time.Now()
	j := &job{options: o, original: p, problem: p.Minimization(), control: simplex.NewControl(ctx)}
	if o.IterationLimit != nil {
		j.control.IterationLimit = *o.IterationLimit
	}
	j.result.Method, j.result.Threads = o.Method, 1
	if o.Method == "" || o.Method == Auto {
		j.result.Method, _ = Choose(p)
	}
	j.finish(j.solve())
	j.result.SolveTime = time.Since(start) - j.result.PresolveTime
	return j.result, nil
}

func (j *job) solve() *lp.Solution {
	if j.result.Reason = crossedBounds(j.problem); j.result.Reason != "" {
		return &lp.Solution{Status: lp.Infeasible, Farkas: make([]float64, j.problem.Rows())}
	}
	if j.options.NoPresolve || j.options.Start != nil {
		return j.solveOriginal(j.options.Start)
	}
	j.announce("presolve", j.problem)
	start := time.Now()
	reduction, err := presolve.Reduce(j.control.Context, j.problem)
	j.result.PresolveTime = time.Since(start)
	switch {
	case err != nil:
		return &lp.Solution{Status: j.control.Stopped(), Basis: lp.LogicalBasis(j.problem)}
	case reduction.Outcome != presolve.Reduced:
		// What presolve found has no proof, so the simplex method must find it again.
		return j.solveOriginal(nil)
	}
	reduced := j.pivot(scale.New(reduction.Problem), nil, j.result.Method, simplex.DefaultTolerance)
	j.announce("postsolve", j.problem)
	solution := reduction.Restore(reduced)
	solution.Status = reduced.Status
	if isLimit(solution.Status) || solution.Status == lp.Optimal && j.verify(solution) == nil {
		return solution
	}
	if solution.Status == lp.Optimal {
		return j.repair(solution.Basis, nil)
	}
	return j.solveOriginal(solution.Basis)
}

// solveOriginal runs the method on the whole problem.
func (j *job) solveOriginal(start *lp.Basis) *lp.Solution {
	solution := j.pivot(scale.New(j.problem), start, j.result.Method, simplex.DefaultTolerance)
	if isLimit(solution.Status) {
		return solution
	}
	err := j.verify(solution)
	if err == nil {
		return solution
	}
	return j.repair(solution.Basis, err)
}

func isLimit(s lp.Status) bool { return !s.IsVerdict() && s != lp.NumericalTrouble }

// verify proves a verdict on the problem as given, but for the objective's sign.
func (j *job) verify(solution *lp.Solution) (err error) {
	if solution.Status == lp.NumericalTrouble {
		return troubleError(j.result.Reason)
	}
	j.announce("verify", j.problem)
	j.result.Check, err = verify.Check(j.problem, solution)
	if err != nil {
		return fmt.Errorf("the solution looks %s but fails its check: %w", solution.Status, err)
	}
	j.result.Reason = ""
	return nil
}

type troubleError string

func (e troubleError) Error() string { return string(e) }

// finish keeps what the status defines, in the sense of the original problem.
func (j *job) finish(s *lp.Solution) {
	if s.Status == lp.Infeasible {
		s.ColValue, s.RowValue, s.Objective, j.result.Check = nil, nil, 0, verify.Report{}
	} else if !s.Status.IsVerdict() {
		j.result.Check, _ = verify.Check(j.problem, s) // only the residuals are wanted
	}
	if s.Status == lp.Infeasible || s.Status == lp.Unbounded {
		s.ColDual, s.RowDual = nil, nil
	}
	if j.original.Maximize {
		s.Objective = 0 - s.Objective
		for _, duals := range [][]float64{s.ColDual, s.RowDual} {
			for i, d := range duals {
				duals[i] = 0 - d // not -d, which would turn 0 into -0
			}
		}
	}
	if s.Status != lp.NumericalTrouble && s.Status != lp.Infeasible {
		j.result.Reason = ""
	}
	j.result.Solution, j.result.Iterations = *s, j.control.Iterations
}

// crossedBounds names a column or row whose bounds cross, if there is one.
func crossedBounds(p *lp.Problem) string {
	for j, lower := range p.ColLower {
		if lower > p.ColUpper[j] {
			return fmt.Sprintf("the lower bound %g of column %d exceeds its upper bound %g", lower, j, p.ColUpper[j])
		}
	}
	for i, lower := range p.RowLower {
		if lower > p.RowUpper[i] {
			return fmt.Sprintf("the lower bound %g of row %d exceeds its upper bound %g", lower, i, p.RowUpper[i])
		}
	}
	return ""
}

// announce reports the start of a stage that does not pivot.
func (j *job) announce(stage string, p *lp.Problem) {
	j.report(p, simplex.Progress{Phase: stage, Objective: math.NaN(), PrimalInfeasibility: math.NaN(), DualInfeasibility: math.NaN()})
}

func (j *job) report(p *lp.Problem, progress simplex.Progress) {
	if j.options.Progress == nil {
		return
	}
	if j.original.Maximize {
		progress.Objective = 0 - progress.Objective
	}
	j.options.Progress(Progress{
		Stage: progress.Phase, Rows: p.Rows(), Cols: p.Cols(), Nonzeros: p.A.Nonzeros(),
		Iterations: j.control.Iterations, Objective: progress.Objective,
		PrimalInfeasibility: progress.PrimalInfeasibility, DualInfeasibility: progress.DualInfeasibility,
	})
}
