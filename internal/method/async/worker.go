package async

import (
	"runtime"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/team"
)

// worker is a goroutine with its scratch.
type worker struct {
	*Method
	id         int
	takesTurns bool
	work       int64

	trials [trialsPerJob]trial
	row    *simplex.Slice
	rho    lu.Solve
	unit   sparse.Vector // the right-hand side of rho, by position
}

func newWorker(m *Method, id int, row *simplex.Slice) *worker {
	f := m.solver.Factor
	w := &worker{Method: m, id: id, row: row, rho: f.NewSolve(false), unit: f.NewVector()}
	for k := range w.trials {
		w.trials[k] = trial{solve: f.NewSolve(false), column: f.NewVector()}
	}
	return w
}

func (w *worker) takeWork() int64 {
	work := w.work
	w.work = 0
	return work
}

// run takes jobs until the stretch ends.
func (w *worker) run() {
	w.takesTurns = w.isOversubscribed()
	for !w.stopped.Load() {
		seen, before := w.board.events.Load(), w.work
		switch j := w.board.take(w.id, &w.log); j.kind {
		case columnJob:
			w.tryColumns(j)
		case rowJob:
			w.priceRow(j)
		case invertJob:
			w.invert(j)
		case refillJob:
			w.refillPool()
		default:
			w.await(func() bool { return w.board.events.Load() != seen })
		}
		if w.id == 0 && !w.takesTurns && len(w.workers) > 1 {
			w.watchCrowding(w.work - before)
		}
	}
}

// watchCrowding ends the stretch when the next should have one worker, or all again.
func (w *worker) watchCrowding(work int64) {
	if w.crowding.Worked(work); w.crowding.IsCrowded() != w.alone {
		w.alone = !w.alone
		w.stop(step.MustRebuild)
	}
}

// await waits for a condition, and reports false if the stretch ends first.
func (w *worker) await(done func() bool) bool {
	var spin team.Spin
	for !done() {
		if w.stopped.Load() {
			return false
		}
		if w.takesTurns {
			runtime.Gosched()
		} else {
			spin.Pause()
		}
	}
	return true
}
