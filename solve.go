package parplex

import (
	"context"
	"errors"
	"fmt"

	"github.com/parplex/parplex/internal/checkpoint"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// Solve solves the model, with the default options if o is nil. The same model
// and options give the same pivots on every run, by every method but [MethodAsync].
//
// An error means that the solve could not start, and wraps [ErrInvalidOption] or
// [ErrTooLarge], or is about [Options.Checkpoint]. However the solve ends, the
// result's status tells: a model without an optimum is no error, and nor is a context
// that expires ([TimeLimit]) or is cancelled ([Interrupted]).
func (m *Model) Solve(ctx context.Context, o *Options) (*Result, error) {
	return solve(ctx, m.snapshot(), o, pipeline.Solve)
}

// solve takes a route through the pipeline: from nothing, or from where a [Solver] stands.
func solve(ctx context.Context, model *lp.Model, o *Options, run pipeline.Route) (*Result, error) {
	ctx, watch := startWatch(ctx, model, o)
	defer watch.stop()
	options, err := watch.forPipeline(&model.Problem)
	if err != nil {
		return nil, err
	}
	r, err := checkpoint.Keep(watch.Checkpoint, pipeline.RemoteOr(ctx, run))(ctx, &model.Problem, options)
	if errors.As(err, new(*pipeline.SizeError)) {
		return nil, fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	if failure, ok := errors.AsType[*pipeline.Failure](err); ok {
		return nil, publicError(failure.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalidOption, err)
	}
	return watch.finish(ctx, newResult(model, &r)), nil
}

// ChooseMethod returns the method that [MethodAuto] takes for the model on all threads,
// and the reason in words. If presolve then reduces the model, a solve chooses again.
func (m *Model) ChooseMethod() (method Method, reason string) {
	chosen, reason := pipeline.Choose(&m.snapshot().Problem)
	return Method(chosen), reason
}
