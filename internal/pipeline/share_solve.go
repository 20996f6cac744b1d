package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/method/tableau"
	"github.com/parplex/parplex/internal/simplex"
)

// ChooseSpread returns the one of the SpreadMethods that Auto takes for p, which has the given shape on the ranks.
func ChooseSpread(p *lp.Problem, shape lp.Shape) Method {
	switch {
	case shape == lp.TwoStage:
		return Scenarios
	case shape == lp.Dense, shape == lp.General && passesCrossover(p) && !hasManyColumns(p):
		return Tableau
	default:
		return Sifting
	}
}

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

// RoomForShare refuses a method if its work on a share of the given size would not fit.
func RoomForShare(method Method, rows, cols int, limit memory.Limit) error {
	what := fmt.Sprintf("the method %s on a worker's %d rows and %d columns", method, rows, cols)
	switch method {
	case Tableau:
		return limit.Check(what, tableau.Bytes(rows, cols), "use more workers, or the sifting method")
	case Scenarios:
		return limit.Check(what, scenarioRowBytes*float64(rows)+scenarioColumnBytes*float64(cols), "use more workers")
	default:
		return nil
	}
}
