package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Control is what the runs of one solve share: their limits, their count of
// iterations and their observer.
type Control struct {
	Context        context.Context //nolint:containedctx // it lives for one solve
	IterationLimit int64
	Iterations     int64
	// Report, if it is not nil, is called at intervals of counted work.
	Report func(Progress)

	sinceReport int64
}

// Progress is a snapshot of a run. Its figures are those of the scaled problem.
type Progress struct {
	Phase                                  string
	Objective                              float64
	PrimalInfeasibility, DualInfeasibility float64
}

// NewControl returns a control with no limit but ctx.
func NewControl(ctx context.Context) *Control {
	return &Control{Context: ctx, IterationLimit: math.MaxInt64}
}

// Stopped returns the status for a context that has ended, and otherwise 0.
func (c *Control) Stopped() lp.Status {
	switch err := c.Context.Err(); {
	case err == nil:
		return running
	case errors.Is(err, context.DeadlineExceeded):
		return lp.TimeLimit
	default:
		return lp.Interrupted
	}
}

// running is the status of a method that has not ended.
const running lp.Status = 0

// A report takes a pass over the variables, so reports are this much counted
// work apart, and this much more for each variable.
const reportWork, reportWorkPerVariable = 50e6, 1000

// limit returns the status of a limit that forbids another pivot, if any does.
func (s *Solver) limit(phase string) lp.Status {
	c := s.Control
	if c.Iterations >= c.IterationLimit {
		return lp.IterationLimit
	}
	if c.sinceReport += s.takeWork(); c.sinceReport > reportWork+reportWorkPerVariable*int64(s.variables()) {
		s.report(phase)
	}
	return c.Stopped()
}

// takeWork returns the work counted since the last call.
func (s *Solver) takeWork() int64 {
	work := s.work
	s.work = 0
	for _, stream := range s.streams.all() {
		work += stream.Work
		stream.Work = 0
	}
	return work
}

func (s *Solver) report(phase string) {
	s.Control.sinceReport = 0
	if s.Control.Report != nil {
		_, primal := s.primalInfeasibility()
		_, dual := s.dualInfeasibility()
		s.Control.Report(Progress{phase, s.objective(), primal, dual})
	}
}

// objective returns the true objective at the present point.
func (s *Solver) objective() float64 {
	sum, cost := s.problem.Offset, s.problem.Cost
	for j, c := range cost {
		sum += c * s.value[j]
	}
	for r, j := range s.basic {
		if int(j) < s.n {
			sum += cost[j] * s.basicValue[r]
		}
	}
	return sum
}
