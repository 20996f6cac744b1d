// Package async is ASYNPLEX (Hall and McKinnon 1998), the asynchronous primal
// simplex method, in a form for shared memory.
//
// The workers agree on one sequence of basis changes, the log, and take these
// jobs as they come:
//
//	column  take a candidate from the pool, FTRAN it on the basis of the moment,
//	        bring it up to date, and check its true reduced cost; if it is still
//	        attractive it gets the ratio test and goes into the log
//	row     BTRAN and PRICE a logged pivot; then, in the log's order, update the
//	        reduced costs and weights, and fill the pool anew
//	invert  factorise the basis of the moment; later pivots are attached to it
//
// So a column is chosen from reduced costs that lack the last pivots, and the
// jobs of neighbouring iterations overlap. Every worker keeps a copy of the factors,
// and attaches the logged pivots to it when it next needs it.
//
// The paper gives every worker whole iterations. Here even workers prefer column
// jobs and odd ones row jobs, so that the basic values stay in one core's cache
// and the reduced costs in another's. The pivots depend on timing.
package async

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
	"github.com/parplex/parplex/internal/trace"
)

// stretchLength is the most iterations before values and reduced costs are
// computed afresh, for which all the workers must stop.
const stretchLength = 1024

// MaxWorkers is the most workers. Each attaches every pivot to factors of its own,
// so more could only add work.
const MaxWorkers = 128

// Method is the state that the workers share.
type Method struct {
	// Stale counts the candidates that were solved for and found unattractive.
	Stale int64

	solver   *simplex.Solver
	workers  []*worker
	crowding team.Crowding
	alone    bool // the cores are crowded, so this stretch has one worker
	trace    tracer

	log     log
	front   front
	back    back
	board   board
	stopped atomic.Bool
}

// New returns the method for s, whose pricing must be Dantzig or Devex. The
// recorder may be nil.
func New(s *simplex.Solver, workers int, recorder *trace.Recorder) *Method {
	m := &Method{solver: s, trace: newTracer(recorder)}
	m.log.rows, m.board.triedAt = s.M, make([]int32, s.Variables())
	for id, row := range s.NewPricers(workers) {
		m.workers = append(m.workers, newWorker(m, id, row))
	}
	return m
}

// Iterate is the method's simplex.Schedule.
func (m *Method) Iterate() step.Outcome {
	s := m.solver
	if !s.MayPivot() {
		return step.LimitReached
	}
	workers := m.workers
	if m.alone {
		workers = workers[:1]
	}
	m.back.begin(s, len(workers))
	m.board.begin(s.Factor, len(workers))
	m.front.begin(s, m.board.current)
	m.log.count.Store(0)
	m.stopped.Store(false)
	m.board.setPool(m.back.candidates(), 0, m.trace.fork())

	var running sync.WaitGroup
	for _, w := range workers[1:] {
		running.Go(w.run)
	}
	m.crowding.Resume()
	workers[0].run()
	running.Wait()
	m.trace.join()

	if m.log.count.Load() > 0 {
		s.BasisReplaced()
	}
	for _, w := range workers {
		s.AddWork(w.takeWork())
	}
	return m.board.outcome
}

// stop ends the stretch. Of two outcomes the first stands.
func (m *Method) stop(outcome step.Outcome) {
	if m.stopped.CompareAndSwap(false, true) {
		m.board.outcome = outcome
		m.board.events.Add(1)
	}
}

// isOversubscribed reports whether the workers must take turns on the threads.
func (m *Method) isOversubscribed() bool { return len(m.workers) > runtime.GOMAXPROCS(0) }
