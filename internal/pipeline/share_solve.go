package pipeline

import (
	"cmp"
	"context"
	"time"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex"
)

// Crossed returns the result for a problem in which some bounds cross.
func Crossed(p *lp.Problem) (result Result, crossed bool) {
	if result.Crossed = crossedBounds(p); result.Crossed == nil {
		return Result{}, false
	}
	result.Solution, result.Reason = lp.Solution{Status: lp.Infeasible, Farkas: make([]float64, p.Rows())}, result.Crossed.Error()
	return result, true
}

// SolveShare is Solve for a rank's own part of a problem in which no bounds cross.
// Every rank must call it, with the same threads and one of the SpreadMethods. The
// limits that count are rank 0's, and only its snapshots are of the whole problem.
func SolveShare(ctx context.Context, own *lp.Problem, share *Share, o Options) (Result, error) {
	if err := cmp.Or(o.Validate(), checkStart(o.Start, own)); err != nil {
		return Result{}, err
	}
	start := time.Now()
	j := &job{options: o, original: own, problem: own.Minimization(), control: simplex.NewControl(ctx), share: share}
	if j.control.Iterations = share.Iterations; o.IterationLimit != nil {
		j.control.IterationLimit = *o.IterationLimit
	}
	j.result.Method = o.Method
	j.finish(j.solveWhole())
	j.result.Warnings = j.review()
	j.result.SolveTime = time.Since(start)
	return j.result, share.failure
}
