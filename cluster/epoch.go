package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

// Once a solve must stop, the ranks have maxGrace for their outcomes. After a time limit
// they have minGrace, or one part in graceShare of the job's time, so that it is kept.
const minGrace, maxGrace, graceShare = 250 * time.Millisecond, 10 * time.Second, 25

// graceFor returns that time, for a job of some age whose context has ended for a cause.
func graceFor(cause error, age time.Duration) time.Duration {
	if !errors.Is(cause, context.DeadlineExceeded) {
		return maxGrace
	}
	return min(max(age/graceShare, minGrace), maxGrace)
}

// epoch is one try at a task, by one group of ranks.
type epoch struct {
	*crew
	task
	depot  ownDepot
	began  time.Time // when the job did
	number uint32
	ranks  []*contact
	// saved counts the bases of rank 0 up to the last that was fetched.
	saved uint64
}

// task is what a group is formed for.
type task struct {
	command command
	// order returns what the ranks start from, and report takes in the news of rank 0.
	order  func() []byte
	report func([]byte) error
	// restock puts the model into the depot again.
	restock func(context.Context) error
}

// setback ends an epoch, but need not end the solve.
type setback struct {
	cause string
	// lost says that a worker is. Any other cause may lie in the depot.
	lost bool
}

func (s *setback) Error() string { return s.cause }

// run returns the outcome of each rank. When ctx ends it has them stop in good order.
func (e *epoch) run(ctx context.Context) ([][]byte, error) {
	// Progress that finds no room is dropped, as is any that is lost on the way.
	const progressRoom = 256
	progress := make(chan *nats.Msg, progressRoom)
	subscription, err := e.conn.ChanSubscribe(progressSubject(e.job, e.number), progress)
	if err != nil {
		return nil, err
	}
	defer subscription.Unsubscribe() //nolint:errcheck // it fails only if the connection is gone
	if err := e.depot.Put(ctx, orderName(e.number), e.order()); err != nil {
		return nil, err
	}
	e.direct(e.ranks, e.number, e.command)

	grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	for stop, lastConnected := ctx.Done(), e.now(); err == nil; {
		select {
		case <-stop:
			e.direct(e.ranks, e.number, stopSolving)
			time.AfterFunc(graceFor(ctx.Err(), time.Since(e.began)), cancel)
			stop = nil
		case <-grace.Done():
			return nil, ctx.Err()
		case report := <-progress:
			err = e.report(report.Data)
		case <-e.changed:
			if e.conn.IsConnected() {
				lastConnected = e.now()
			} else if e.now()-lastConnected > e.Wait || e.conn.IsClosed() || ctx.Err() != nil {
				return nil, e.shortage(muster{}, 1)
			}
			saved, over, fault := e.survey()
			if err = errors.Join(e.fetchBasis(grace, saved), fault); err == nil && over {
				return e.fetchOutcomes(grace)
			}
		}
	}
	return nil, err
}

// survey reads the ranks' leases. It returns the count of saved bases, whether all
// have finished, and the fault that ends the epoch, if there is one.
func (e *epoch) survey() (saved uint64, over bool, fault error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	ended, done := 0, 0
	for rank, w := range e.ranks {
		var s standing
		if w.Job == e.job && w.Epoch == e.number {
			s = w.standing
		}
		if rank == 0 {
			saved = s.Saved
		}
		if s.End != "" {
			ended++
		}
		cause := fmt.Sprintf("the worker %s: %s", w.Name, s.Cause)
		switch {
		case s.End == finished:
			done++
		case s.End == refused:
			return saved, false, errors.New(cause)
		case w.isLost():
			fault = &setback{cause: fmt.Sprintf("the worker %s is lost", w.Name), lost: true}
		case fault == nil && s.End != "" && s.End != abandoned:
			fault = &setback{cause: cause}
		}
	}
	if over = done == len(e.ranks); fault == nil && !over && ended == len(e.ranks) {
		fault = &setback{cause: "the workers are out of step"}
	}
	return saved, over, fault
}

func (e *epoch) fetchBasis(ctx context.Context, saved uint64) error {
	if saved <= e.saved {
		return nil
	}
	e.saved = saved
	report, err := e.depot.Get(ctx, basisName(e.number, saved))
	if errors.Is(err, errMissing) { // a later one is being written over it
		return nil
	}
	if err != nil {
		return err
	}
	return e.report(report)
}

func (e *epoch) fetchOutcomes(ctx context.Context) (outcomes [][]byte, err error) {
	outcomes = make([][]byte, len(e.ranks))
	for rank := 0; rank < len(outcomes) && err == nil; rank++ {
		outcomes[rank], err = e.depot.Get(ctx, outcomeName(e.number, rank))
	}
	if errors.Is(err, errMissing) {
		err = &setback{cause: err.Error()}
	}
	return outcomes, err
}
