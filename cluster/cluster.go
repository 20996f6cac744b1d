package cluster

import (
	"context"
	"errors"

	"github.com/parplex/parplex"
)

// ErrNoWorkers marks a solve for which too few workers came, or none is left.
var ErrNoWorkers = errors.New("not enough workers")

// Cluster is a set of workers, from [Start], [Connect], [Host] or [RunMPI]. Its methods may
// be called from many goroutines, and solves that cannot have workers at once take turns.
type Cluster struct{ backend backend }

// backend is NATS or MPI.
type backend interface {
	// do is Cluster.Do, and timeLink returns what measureLink gives on rank 0.
	do(ctx context.Context, work func(context.Context) error) error
	timeLink(ctx context.Context) ([]byte, error)
	serve(ctx context.Context) error
	close() error
}

// Solve is [parplex.Model.Solve] on the workers, without presolve. Beside that
// method's errors it returns those of the cluster, such as [ErrNoWorkers].
func (c *Cluster) Solve(ctx context.Context, model *parplex.Model, o *parplex.Options) (result *parplex.Result, err error) {
	err = c.Do(ctx, func(ctx context.Context) error {
		result, err = model.Solve(ctx, o)
		return err
	})
	return result, err
}

// Do calls work with a context that ties one model to the cluster. Under it
// [parplex.ReadFile] and [parplex.Read] send the columns away as they come, so that the
// model is never whole in this process, and [parplex.Model.Solve] runs on the workers.
// The result can still be read and written after Do has returned: such a model keeps
// its columns in a temporary file, which goes when the model is collected.
func (c *Cluster) Do(ctx context.Context, work func(ctx context.Context) error) error {
	return c.backend.do(ctx, work)
}

// Serve makes this process a worker of the cluster, for one solve after another. It
// returns nil when ctx ends, and outlasts any outage of the server. Under [RunMPI] it is an error.
func (c *Cluster) Serve(ctx context.Context) error { return c.backend.serve(ctx) }

// Close ends the connection, and any server and workers that this Cluster has started.
// A solve that is still running then fails.
func (c *Cluster) Close() error { return c.backend.close() }
