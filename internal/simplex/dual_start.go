package simplex

import (
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
)

const (
	// Exact weights for a given basis cost a solve for each row. They pay when
	// more than one row in exactStartShare is infeasible.
	exactStartShare = 20
	// weighParts is the number of tasks that compute them.
	weighParts = 8
)

// StartDual picks the pricing rule, and sets the weights for the present basis.
func (s *Solver) StartDual() {
	rule, logical := s.Pricing, s.IsLogicalBasis()
	if rule == step.AutoPricing {
		rule = step.SteepestEdge
		if infeasible, _ := s.PrimalInfeasibility(); !s.exactRows && !logical && infeasible*exactStartShare < s.M {
			rule = step.Devex
		}
	}
	if rule == step.SteepestEdge && s.exactRows {
		return
	}
	s.Rows.Start(s.State, rule)
	if s.exactRows = rule == step.SteepestEdge; s.exactRows && !logical && s.factored {
		s.weighRows()
	}
}

// weighRows computes the steepest-edge weights, on the team if there is one.
func (s *Solver) weighRows() {
	tasks := make([]team.Task, weighParts)
	for part := range tasks {
		tasks[part].Name, tasks[part].Run = "edge weights", func() int64 {
			return s.weighRange(s.M*part/weighParts, s.M*(part+1)/weighParts)
		}
	}
	if s.Team != nil {
		s.Team.RunAll(tasks)
	} else {
		team.RunInTurn(tasks)
	}
}

func (s *Solver) weighRange(from, to int) int64 {
	unit, rho, stream := s.Factor.NewVector(), s.Factor.NewVector(), s.Factor.NewStream(false)
	for r := from; r < to && s.mayWeigh(stream); r++ {
		unit.Clear()
		unit.Set(int32(r), 1)
		s.Factor.Btran(&rho, &unit, stream)
		s.Rows.Weight[r] = rho.Dot(&rho)
	}
	return stream.Work
}

// mayWeigh reports whether to go on. Off a team it also counts the work, for the Pace.
func (s *Solver) mayWeigh(stream *lu.Stream) bool {
	if s.Team != nil {
		return !s.stopRequested()
	}
	s.work += stream.TakeWork()
	return s.MayPivot()
}
