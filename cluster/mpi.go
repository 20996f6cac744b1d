package cluster

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"sync"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/comm/mpicomm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/spread"
)

// RunMPI makes a cluster of the processes of an MPI job, each of which must call it, once
// in its life. Rank 0 runs lead, and the others work for it until that returns. Of
// the options only Threads counts. It needs cgo and the build tag "mpi".
//
// MPI ends a job that loses a rank, so a long solve should have a checkpoint.
func RunMPI(ctx context.Context, o *Options, lead func(*Cluster) error) (err error) {
	if o, err = o.settled(); err != nil {
		return err
	}
	// The group outlives ctx, so that a solve can stop in good order.
	group, finalize, err := mpicomm.Init(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, finalize()) }()
	w := &world{group: group, threads: o.Threads}
	switch err := w.meet(); {
	case group.Rank() == 0 && err == nil:
		return lead(&Cluster{backend: w})
	case group.Rank() == 0:
		return err
	case err == nil:
		return w.follow(ctx)
	}
	return nil // rank 0 has the same error, and reports it
}

// world is the back end over MPI. Rank 0 broadcasts a command before each task.
type world struct {
	group   comm.Comm
	threads int
	// The mutex is held through a task.
	mutex sync.Mutex
}

// introduction is what the ranks first tell each other.
type introduction struct {
	Version version `json:"version"`
	// Cores is the same for the ranks that compete for the same ones.
	Cores string `json:"cores"`
}

// meet compares the versions, and divides the cores among the ranks that share them.
func (w *world) meet() error {
	host, _ := os.Hostname()
	status, _ := os.ReadFile("/proc/self/status") // elsewhere ranks are not bound to cores
	own := encode(introduction{ownVersion(), host + string(regexp.MustCompile(`Cpus_allowed:.*`).Find(status))})
	all, err := w.group.AllGather(own)
	if err != nil {
		return err
	}
	sharing, others := 0, make([]introduction, len(all))
	for rank, part := range all {
		if json.Unmarshal(part, &others[rank]) != nil || !others[0].Version.suits(others[rank].Version) {
			return fmt.Errorf("version mismatch: rank %d runs %v, and rank 0 runs %v; install one version on all machines",
				rank, others[rank].Version, others[0].Version)
		}
		if bytes.Equal(part, own) {
			sharing++
		}
	}
	w.threads = cmp.Or(w.threads, max(1, runtime.GOMAXPROCS(0)/sharing))
	return nil
}

// follow does the tasks of rank 0, until that leaves.
func (w *world) follow(ctx context.Context) error {
	for {
		next, err := w.group.Broadcast(0, nil)
		switch {
		case err != nil:
		case command(next) == timeLink:
			_, err = measureLink(w.group)
		default:
			err = spread.Follow(ctx, w.group, w.threads)
		}
		if errors.Is(err, comm.ErrAbandoned) {
			return nil
		}
		if err != nil && !errors.As(err, new(*spread.Refusal)) { // rank 0 reports a refusal
			return fmt.Errorf("rank %d: %w", w.group.Rank(), err)
		}
	}
}

func (w *world) do(ctx context.Context, work func(context.Context) error) error {
	shipment := spread.NewShipment(ctx, nil, w.group.Size())
	defer shipment.Close()
	return work(pipeline.WithRemote(shipment.Reading(ctx), func(ctx context.Context, p *lp.Problem, o pipeline.Options) (pipeline.Result, error) {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		solving, err := shipment.NewJob(ctx, p, o)
		if err != nil {
			return pipeline.Result{}, err
		}
		if _, err := w.group.Broadcast(0, []byte(solve)); err != nil {
			return pipeline.Result{}, err
		}
		return solving.RunWith(ctx, w.group, w.threads)
	}))
}

func (w *world) timeLink(context.Context) ([]byte, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if _, err := w.group.Broadcast(0, []byte(timeLink)); err != nil {
		return nil, err
	}
	return measureLink(w.group)
}

func (w *world) serve(context.Context) error {
	return invalid("the ranks of an MPI job are its workers already")
}

// close has nothing to do: RunMPI ends the job.
func (w *world) close() error { return nil }
