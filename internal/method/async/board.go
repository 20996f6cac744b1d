package async

import (
	"sync/atomic"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/team"
	"github.com/parplex/parplex/internal/trace"
)

// A version is a number of logged iterations, and so names a basis.

type jobKind uint8

const (
	noJob jobKind = iota
	columnJob
	rowJob
	invertJob
	refillJob // the whole pool was tried on the present basis, in vain
)

type job struct {
	kind      jobKind
	factors   *factors
	version   int32 // of the pivot to price, or of the reduced costs behind the candidate
	logged    int32 // the version on which to solve for the candidate
	doesRows  bool  // the worker may get the row job of its own pivot
	candidate candidate
	after     trace.ID
}

// candidate is a variable that looked attractive, with its estimated weight and reduced cost.
type candidate struct {
	variable        int32
	weight, reduced float64
}

// board hands out the jobs.
type board struct {
	events  atomic.Uint32 // rises whenever there may be a new job
	priced  atomic.Int32  // the version of the reduced costs
	outcome step.Outcome

	lock team.SpinLock
	// Even workers take column jobs, and odd ones row jobs. An odd one stands in
	// while the only even one inverts, and a lone worker does both.
	free [2]int32
	lead int32 // the most pivots that may be waiting for their row job

	maxEtas int32 // the most iterations that can be attached to one set of factors

	pool      []candidate
	poolSpan  trace.ID
	next      int     // in pool
	triedAt   []int32 // by variable: the reduced costs of an earlier version say nothing about it
	nextRow   int32
	trying    int32 // column and refill jobs that are running
	inverting bool

	current         *factors
	oldFactorsUntil int32 // the pivots before this version use the factors before current
	own             [2]factors
}

func (b *board) begin(first *lu.Factor, workers int) {
	b.free = [2]int32{int32(workers+1) / 2, int32(workers) / 2}
	b.lead, b.maxEtas = int32(workers), int32(first.Room())
	b.nextRow, b.trying, b.inverting, b.oldFactorsUntil = 0, 0, false, 0
	b.current = &factors{Factor: first, span: trace.None}
	b.own[0].readers, b.own[1].readers = 0, 0
	clear(b.triedAt)
}

// take returns a job for a worker.
func (b *board) take(id int, l *log) job {
	b.lock.Lock()
	defer b.lock.Unlock()
	role, logged := id%2, l.count.Load()
	doesColumns, doesRows := role == 0 || b.free[0] == 0, role == 1 || b.free[1] == 0
	switch priced := b.priced.Load(); {
	case doesRows && b.nextRow < logged:
		b.nextRow++
		return job{kind: rowJob, version: b.nextRow - 1}
	case !doesColumns:
		return job{}
	case b.isInvertDue(logged, priced):
		b.inverting = true
		b.free[role]--
		b.events.Add(1)
		return job{kind: invertJob, factors: b.spare()}
	case b.trying > 0 && !b.triesOverlap():
		return job{}
	case logged+b.trying-priced < b.lead && logged+b.trying-b.current.version < b.maxEtas:
		return b.takeCandidate(logged, priced, doesRows)
	default:
		return job{}
	}
}

func (b *board) takeCandidate(logged, priced int32, doesRows bool) job {
	for b.next < len(b.pool) {
		c := b.pool[b.next]
		if b.next++; b.triedAt[c.variable] <= priced {
			b.triedAt[c.variable] = stretchLength + 1
			b.current.readers++
			b.trying++
			return job{kind: columnJob, factors: b.current, version: priced, logged: logged, doesRows: doesRows, candidate: c, after: b.poolSpan}
		}
	}
	if b.trying > 0 || priced < logged {
		return job{}
	}
	b.trying++
	return job{kind: refillJob}
}

// finishColumn ends a column job whose candidate was last measured, or pivoted on, at a version.
func (b *board) finishColumn(j *job, version int32, etaWork int64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.triedAt[j.candidate.variable] = version
	j.factors.readers--
	j.factors.etaWork += etaWork
	b.trying--
	b.events.Add(1)
}

// triesOverlap reports whether two column jobs can run at once.
func (b *board) triesOverlap() bool { return b.lead > 2 }

func (b *board) finishRefill() {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.trying--
	b.events.Add(1)
}

// setPool offers candidates from the reduced costs of a version.
func (b *board) setPool(candidates []candidate, version int32, span trace.ID) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.pool, b.next, b.poolSpan = append(b.pool[:0], candidates...), 0, span
	b.priced.Store(version)
	b.events.Add(1)
}
