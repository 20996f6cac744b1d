package pipeline

import (
	"cmp"
	"context"

	"github.com/parplex/parplex/internal/lp"
)

// Route is a way to solve a problem: Solve, or one that leads to other processes.
type Route = func(context.Context, *lp.Problem, Options) (Result, error)

// Failure is the error of a Route that neither the problem nor the options are to blame for.
type Failure struct{ Err error }

func (f *Failure) Error() string { return f.Err.Error() }

// Unwrap returns the cause.
func (f *Failure) Unwrap() error { return f.Err }

type remoteKey struct{}

// WithRemote returns a context under which problems are to be solved elsewhere.
// The route gets valid options, with Auto or one of the SpreadMethods, and
// Scenarios only for a two-stage problem.
func WithRemote(ctx context.Context, remote Route) context.Context {
	return context.WithValue(ctx, remoteKey{}, remote)
}

// RemoteOr returns the route of WithRemote, if the context has one, and else the local one.
func RemoteOr(ctx context.Context, local Route) Route {
	remote, found := ctx.Value(remoteKey{}).(Route)
	if !found {
		return offTheShelf(local)
	}
	return func(ctx context.Context, p *lp.Problem, o Options) (Result, error) {
		if o.snapshot != nil { // ranks do not presolve
			o.Start, o.snapshot = o.snapshot.Basis, nil
		}
		if err := cmp.Or(o.Validate(), CheckSpreads(o.Method), checkStart(o.Start, p)); err != nil {
			return Result{}, err
		}
		var result Result
		var err error
		if o.Method == Scenarios && p.Shape() != lp.TwoStage {
			result, err = remoteInBlocks(ctx, remote, p, o)
		} else {
			result, err = remote(ctx, p, o)
		}
		if err != nil {
			return Result{}, &Failure{err}
		}
		return result, nil
	}
}

// offTheShelf gives a local route the columns in memory, of a model that was read for workers.
func offTheShelf(local Route) Route {
	return func(ctx context.Context, p *lp.Problem, o Options) (Result, error) {
		if shelved := p.Wide; shelved != nil && shelved.Shelf() != nil {
			p = new(*p)
			if p.Wide = shelved.InMemory(); shelved.Err() != nil {
				return Result{}, &Failure{shelved.Err()}
			}
		}
		return local(ctx, p, o)
	}
}
