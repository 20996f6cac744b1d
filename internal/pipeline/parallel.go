package pipeline

import (
	"cmp"
	"github.com/parplex/parplex/internal/method/async"
	"github.com/parplex/parplex/internal/simplex/step"
	"runtime"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/pami"
	"github.com/parplex/parplex/internal/method/sip"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/team"
)

func (j *job) runParallel(s *simplex.Solver, method Method) (status lp.Status) {
	threads := j.options.Threads
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var finish simplex.Finish
	if method == Async {
		if s.Pricing == step.AutoPricing {
			s.Pricing = step.Devex
		}
		workers := async.New(s, threads, j.options.Trace)
		status, finish = s.PrimalWith(workers.Iterate)
		j.result.StaleCandidates += workers.Stale
		simplex.Stat[9], simplex.Stat[10] = workers.Stale, workers.Tried
	} else {
		s.Team = team.New(threads, j.options.Trace)
		schedule := sip.New
		if method == PAMI {
			schedule = pami.New
		}
		status, finish = s.DualWith(schedule(s))
		threads = s.Team.Threads()
		s.Team.Close()
		s.Team = nil
	}
	j.result.Threads = threads
	j.result.SerialIterations -= finish.Scheduled
	j.result.SerialReason = cmp.Or(j.result.SerialReason, finish.Reason)
	return status
}
