package pipeline

import (
	"cmp"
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
