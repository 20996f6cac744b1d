package tableau

import (
	"cmp"
	"context"
	"runtime"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// collectFrom is the size of a tableau for which the garbage is collected first,
// so that it takes the place of an earlier one, or of a reader's buffers.
const collectFrom = 16 << 20

// solveOnRanks runs this process's ranks as goroutines, and returns the result of the first.
func solveOnRanks(p *lp.Problem, a *matrix, o Options, control *step.Control) (result Result, err error) {
	if Bytes(p.Rows(), p.Cols()) >= collectFrom {
		runtime.GC()
	}
	others := *control
	others.Report = nil
	err = comm.RunWithin(context.WithoutCancel(control.Context), o.Group, o.Ranks, func(c comm.Comm) (err error) {
		if c.Rank()%o.Ranks == 0 {
			result, err = solveRank(c, p, a, o, control)
		} else {
			_, err = solveRank(c, p, a, o, new(others))
		}
		return err
	})
	return result, err
}

// solveRank gives every rank the same result. While it runs, the control's context
// is one that ends at the same step on all of them.
func solveRank(c comm.Comm, p *lp.Problem, a *matrix, o Options, control *step.Control) (result Result, err error) {
	defer comm.Catch(&err)
	l := link{comm: c, told: control.Context}
	control.Context, l.stop = context.WithCancel(context.Background())
	defer func() {
		l.stop()
		if control.Context = l.told; result.Solution != nil && result.Status == lp.Interrupted {
			result.Status = cmp.Or(control.Stopped(), lp.Interrupted)
		}
	}()
	e := newEngine(step.NewState(p, control), l, a, &o)
	result.Solution = e.run(o)
	result.Trouble = e.Trouble()
	if o.MeasureInverse && result.Status == lp.Optimal {
		result.InverseSize = e.inverseSize()
	}
	return result, nil
}
