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

// runParallel runs a parallel schedule of the revised method. The caller counts
// all iterations as serial, so the schedule's own are taken off here.
func (j *job) runParallel(s *simplex.Solver, method Method) (status lp.Status) {
	threads := j.threads()
	var finish simplex.Finish
	switch method {
	case Async:
		status, finish = j.runAsync(s, threads)
	case PAMI:
		status, finish = j.runOnTeam(s, threads, pami.New)
	default:
		status, finish = j.runOnTeam(s, threads, sip.New)
	}
	j.result.SerialIterations -= finish.Scheduled
	j.result.SerialReason = cmp.Or(j.result.SerialReason, finish.Reason)
	return status
}

func (j *job) runOnTeam(s *simplex.Solver, threads int, schedule func(*simplex.Solver) simplex.Schedule) (lp.Status, simplex.Finish) {
	s.Team = team.New(threads, j.options.Trace)
	defer func() {
		s.Team.Close()
		s.Team = nil
	}()
	j.result.Threads = s.Team.Threads()
	return s.DualWith(schedule(s))
}

func (j *job) runAsync(s *simplex.Solver, threads int) (lp.Status, simplex.Finish) {
	if s.Pricing == step.AutoPricing {
		s.Pricing = step.Devex
	}
	j.result.Threads = min(threads, async.MaxWorkers)
	workers := async.New(s, j.result.Threads, j.options.Trace)
	status, finish := s.PrimalWith(workers.Iterate)
	j.result.StaleCandidates += workers.Stale
	return status, finish
}
