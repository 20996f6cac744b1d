package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/spread"
)

// maxFruitless is how many epochs in a row may fail without a saved basis. A fault
// that every epoch meets must end the solve, even if its workers are restarted.
const maxFruitless = 6

// job is a coordinator's dealings with the cluster over one model.
type job struct {
	*network
	depot ownDepot
	began time.Time
	// close deletes the depot.
	close func()

	// The mutex is held through a task. epochs counts those of all tasks.
	mutex  sync.Mutex
	epochs uint32
}

func (n *network) newJob(ctx context.Context) (*job, error) {
	d := &depot{Options: n.Options, conn: n.conn, job: newJobID()}
	var now time.Time
	err := d.persist(ctx, func(ctx context.Context) (err error) { now, err = d.create(ctx); return err })
	if err != nil && ctx.Err() == nil { // for a solve, the end of its context is a status and no error
		return nil, n.explain(err)
	}
	open, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var keeping sync.WaitGroup
	keeping.Go(func() {
		n.conn.sweep(open, now)
		d.keep(open)
	})
	return &job{network: n, depot: ownDepot{d}, began: time.Now(), close: func() { cancel(); keeping.Wait() }}, nil
}

func (n *network) do(ctx context.Context, work func(context.Context) error) error {
	j, err := n.newJob(ctx)
	if err != nil {
		return err
	}
	defer j.close()
	expected := n.Workers
	if expected == 0 {
		listed, _ := n.conn.listWorkers(ctx) // the count only sizes the pieces
		expected = max(1, len(listed))
	}
	shipment := spread.NewShipment(ctx, j.depot, expected)
	defer shipment.Close()
	return work(pipeline.WithRemote(shipment.Reading(ctx), func(ctx context.Context, p *lp.Problem, o pipeline.Options) (pipeline.Result, error) {
		return j.solve(ctx, shipment, p, o)
	}))
}

func (j *job) solve(ctx context.Context, shipment *spread.Shipment, p *lp.Problem, o pipeline.Options) (pipeline.Result, error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	solving, err := shipment.NewJob(ctx, p, o)
	if err != nil {
		return pipeline.Result{}, err
	}
	if result, done := solving.Settled(); done {
		return result, nil
	}
	outcomes, setbacks, err := j.perform(ctx, cmp.Or(j.Workers, 1), cmp.Or(j.Workers, maxRanks), task{
		command: solve, order: solving.Order, report: solving.Report, restock: solving.Resend,
	})
	var result pipeline.Result
	switch {
	case err == nil:
		result, err = solving.Finish(outcomes)
	case ctx.Err() != nil:
		result, err = solving.Stopped(), nil
	}
	for _, s := range setbacks {
		result.Warnings = append(result.Warnings, func(*lp.Model) string { return "the solve was restarted, because " + s.cause })
	}
	return result, err
}

func (n *network) timeLink(ctx context.Context) ([]byte, error) {
	j, err := n.newJob(ctx)
	if err != nil {
		return nil, err
	}
	defer j.close()
	outcomes, _, err := j.perform(ctx, linkRanks, linkRanks, task{
		command: timeLink, order: func() []byte { return nil }, report: func([]byte) error { return nil },
		restock: func(context.Context) error { return nil },
	})
	if err != nil {
		return nil, err
	}
	return outcomes[0], nil
}

// perform runs epochs until one has the outcome of every rank. The first has from
// least to most workers, and each later one as many as can be had, up to that one's.
func (j *job) perform(ctx context.Context, least, most int, t task) (outcomes [][]byte, setbacks []*setback, err error) {
	c, err := j.newCrew(j.depot.job)
	if err != nil {
		return nil, nil, err
	}
	defer c.disband()
	for fruitless := 0; ; {
		j.epochs++
		e := &epoch{crew: c, task: t, depot: j.depot, began: j.began, number: j.epochs}
		if e.ranks, err = c.recruit(ctx, least, most); err != nil {
			if len(setbacks) > 0 && errors.Is(err, ErrNoWorkers) {
				err = fmt.Errorf("no worker is left: %w", err)
			}
			return nil, setbacks, err
		}
		j.inform("job %016x, epoch %d: a group of %d", c.job, e.number, len(e.ranks))
		if len(setbacks) == 0 {
			least, most = 1, len(e.ranks)
		}
		outcomes, err = e.run(ctx)
		s, mayGoOn := errors.AsType[*setback](err)
		if !mayGoOn || ctx.Err() != nil {
			return outcomes, setbacks, err
		}
		if fruitless++; e.saved > 0 {
			fruitless = 0
		}
		if setbacks = append(setbacks, s); fruitless == maxFruitless {
			return nil, setbacks, fmt.Errorf("the solve has failed %d times in a row, last because %w", fruitless, s)
		}
		j.warn("%v: going on from the last saved basis", s)
		if !s.lost {
			if err := t.restock(ctx); err != nil {
				return nil, setbacks, err
			}
		}
	}
}
