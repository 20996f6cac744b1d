// Package team forks and joins tasks of a few microseconds between threads.
//
// A channel costs more than such a task, so a helper spins on its queue for a
// while before it parks. The goroutine that owns the team never depends on a
// helper to begin: when it needs a task that nobody has claimed, it runs the
// task itself. So results do not depend on the helpers, and the owner is free to
// do without them while the cores are taken.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/parplex/parplex/internal/trace"
)

// Task is a piece of work that can be started again once it has been waited for.
type Task struct {
	// Name names it in a trace.
	Name string
	// Run does the work, and returns how much it counted.
	Run func() int64
	// Long marks one of milliseconds. Waiting for it is no sign of crowded cores, and
	// crowded cores run it no worse than the owner would.
	Long bool

	state  atomic.Uint32
	span   trace.ID
	helper *helper // that it was given to, if any
	_      [cacheLine]byte
}

const (
	idle uint32 = iota
	queued
	claimed
)

const cacheLine = 64

// Team is a goroutine, the owner, and its helpers. Only the owner may call its methods.
type Team struct {
	helpers  []*helper
	exited   sync.WaitGroup
	crowding Crowding
	missed   time.Duration // since when a helper has let the owner do its tasks, or 0

	trace   *trace.Recorder
	segment trace.Span // what the owner has done since it last started or waited
}

// New returns a team of up to the given number of threads, the owner included,
// but of no more than the Go scheduler can run at once. The recorder may be nil.
func New(threads int, recorder *trace.Recorder) *Team {
	t := &Team{trace: recorder}
	t.beginSegment(trace.None, trace.None)
	for i := 1; i < min(threads, runtime.GOMAXPROCS(0)); i++ {
		h := &helper{thread: int32(i), wake: make(chan struct{}, 1)}
		t.helpers = append(t.helpers, h)
		t.exited.Go(func() { h.serve(t) })
	}
	return t
}

// Threads returns the size of the team.
func (t *Team) Threads() int { return len(t.helpers) + 1 }

// Close ends the helpers. Every task must have been waited for.
func (t *Team) Close() {
	if t.trace != nil {
		t.endSegment()
	}
	for _, h := range t.helpers {
		close(h.wake)
		h.closed.Store(true)
	}
	t.exited.Wait()
}

// Start makes a task ready. Tasks of one lane go to one thread, in order, so that
// their data stays in its cache; lane 0 is the owner's, which runs at Wait.
func (t *Team) Start(task *Task, lane int) {
	if t.trace != nil {
		before := t.endSegment()
		task.span = t.trace.Add(trace.Span{Name: task.Name, Lane: int32(lane), Forked: true, After: [2]trace.ID{before, trace.None}})
		t.beginSegment(before, trace.None)
	}
	task.helper = nil
	task.state.Store(queued)
	if lane %= t.Threads(); lane == 0 || !task.Long && t.crowding.IsCrowded() {
		return
	}
	task.helper = t.helpers[lane-1]
	if task.helper.give(task) {
		t.crowding.lose(spinTime)
	}
}

// Wait returns when the task is done, or at once if it was not started.
func (t *Team) Wait(task *Task) {
	if t.trace == nil {
		t.join(task)
	} else if task.span != 0 {
		before := t.endSegment()
		t.join(task)
		t.beginSegment(before, task.span)
		task.span = 0
	}
}

func (t *Team) join(task *Task) {
	if task.state.Load() == queued && t.tryRun(task, 0) {
		t.noteTakenOver(task.helper)
		return
	}
	if task.helper != nil {
		t.missed = 0
	}
	var spin Spin
	for task.state.Load() != idle {
		spin.Pause()
	}
	if !task.Long {
		t.crowding.waitedFor(&spin)
	}
}

// noteTakenOver counts the time for which a helper with nothing to do has left
// its tasks to the owner: it is not being scheduled.
func (t *Team) noteTakenOver(h *helper) {
	if h == nil || h.busy.Load() {
		return
	}
	now := clock()
	if t.missed != 0 {
		t.crowding.lose(min(now-t.missed, spinTime))
	}
	t.missed = now
}

// tryRun runs the task unless another thread has claimed it.
func (t *Team) tryRun(task *Task, thread int32) bool {
	if !task.state.CompareAndSwap(queued, claimed) {
		return false
	}
	start := t.trace.Now()
	work := task.Run()
	if t.trace != nil {
		t.trace.Complete(task.span, thread, start, t.trace.Now(), work)
	}
	task.state.Store(idle)
	return true
}

// RunAll runs the tasks, task i in lane i, and returns when all are done.
func (t *Team) RunAll(tasks []Task) {
	t.StartAll(tasks)
	t.WaitAll(tasks)
}

// RunInTurn runs the tasks on the caller's thread, as a part of its own work.
func RunInTurn(tasks []Task) {
	for i := range tasks {
		tasks[i].Run()
	}
}

// StartAll starts the tasks, task i in lane i.
func (t *Team) StartAll(tasks []Task) {
	for i := range tasks {
		t.Start(&tasks[i], i)
	}
}

// WaitAll waits for tasks that were started with task i in lane i. The owner
// does its own first, and then takes over the others' from the back.
func (t *Team) WaitAll(tasks []Task) {
	t.WaitOwn(tasks)
	for i := len(tasks) - 1; i >= 0; i-- {
		t.Wait(&tasks[i])
	}
}

// WaitOwn does the owner's part of WaitAll.
func (t *Team) WaitOwn(tasks []Task) {
	for i := 0; i < len(tasks); i += t.Threads() {
		t.Wait(&tasks[i])
		if t.trace != nil {
			break // which tasks are the owner's is for the replay to say
		}
	}
}

func (t *Team) beginSegment(before, joined trace.ID) {
	t.segment = trace.Span{Name: "serial", Start: t.trace.Now(), After: [2]trace.ID{before, joined}}
}

func (t *Team) endSegment() trace.ID {
	t.segment.End = t.trace.Now()
	return t.trace.Add(t.segment)
}
