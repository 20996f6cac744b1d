package pipeline

import (
	"cmp"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/async"
	"github.com/parplex/parplex/internal/method/pami"
	"github.com/parplex/parplex/internal/method/sip"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
)

// runParallelDual runs the job's method, which is SIP or PAMI.
func (j *job) runParallelDual(s *simplex.Solver) lp.Status {
	defer j.formTeam(s)()
	if j.result.Method == PAMI {
		return j.count(s.DualWith(pami.New(s)))
	}
	return j.count(s.DualWith(sip.New(s)))
}

// count notes how a schedule ended, and passes its status on.
func (j *job) count(status lp.Status, finish simplex.Finish) lp.Status {
	j.scheduled += finish.Scheduled
	j.result.SerialReason = cmp.Or(j.result.SerialReason, finish.Reason)
	return status
}

// formTeam gives s a team until dismiss is called.
func (j *job) formTeam(s *simplex.Solver) (dismiss func()) {
	s.Team = team.New(j.threads(), j.options.Trace)
	j.result.Threads = s.Team.Threads()
	return func() {
		s.Team.Close()
		s.Team = nil
	}
}

func (j *job) runAsync(s *simplex.Solver) (lp.Status, simplex.Finish) {
	if s.Pricing == step.AutoPricing {
		s.Pricing = step.Devex
	}
	j.result.Threads = min(j.threads(), async.MaxWorkers)
	workers := async.New(s, j.result.Threads, j.options.Trace)
	status, finish := s.PrimalWith(workers.Iterate)
	j.result.StaleCandidates += workers.Stale
	return status, finish
}
