package spread

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/parplex/parplex/internal/format/shape"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/trace"
)

// Job is the coordinator's side of one solve, over any number of attempts. It is
// for one goroutine at a time.
type Job struct {
	ctx      context.Context //nolint:containedctx // it lives for one solve
	shipment *Shipment
	problem  *lp.Problem
	progress func(pipeline.Progress)
	began    time.Time
	order    order
	settled  *pipeline.Result
}

// NewJob chooses the method, and ships all of p that the depot lacks. The options
// must be valid, as those of pipeline.WithRemote are.
func (s *Shipment) NewJob(ctx context.Context, p *lp.Problem, o pipeline.Options) (*Job, error) {
	j := &Job{ctx: ctx, shipment: s, problem: p, progress: o.Progress, began: time.Now(), order: order{
		rows: p.Rows(), cols: p.Cols(), nonzeros: p.Nonzeros(), offset: p.Offset, maximize: p.Maximize, shape: p.Shape(),
		method: o.Method, pricing: o.Pricing, threads: o.Threads, iterationLimit: noLimit, start: o.Start,
		noAdvancedStart: o.NoAdvancedStart, traced: trace.From(ctx) != nil,
	}}
	if o.IterationLimit != nil {
		j.order.iterationLimit = *o.IterationLimit
	}
	j.choose()
	if result, crossed := pipeline.Crossed(p); crossed {
		result.Method, j.settled = j.order.method, &result
		return j, nil
	}
	o.Announce("ship", p)
	var err error
	if j.order.shape == lp.TwoStage {
		err = s.shipScenarios(ctx, p.Stages, &j.order)
	} else {
		err = s.shipColumns(ctx, p, &j.order)
	}
	if err == nil {
		err = s.flush(ctx, false)
	}
	if ctx.Err() != nil {
		j.settled, err = new(j.Stopped()), nil
	}
	return j, err
}

// choose sets the method, and the shape that the problem has in one process.
func (j *Job) choose() {
	o, p := &j.order, j.problem
	if p.Wide != nil && p.Wide.Shelf() != nil {
		o.shape = shape.Of(o.rows, int64(o.cols), o.nonzeros)
	}
	if o.method == "" || o.method == pipeline.Auto {
		o.method = pipeline.ChooseSpread(p, o.shape)
	}
	if o.shape == lp.TwoStage && o.method != pipeline.Scenarios {
		o.shape = lp.General
	}
}

// Settled returns the result of a job that needs no workers: its bounds cross, or
// its context ended while it was shipped.
func (j *Job) Settled() (result pipeline.Result, settled bool) {
	if j.settled == nil {
		return pipeline.Result{}, false
	}
	return *j.settled, true
}

// Order returns the message for Worker.Serve, which has the last basis and the time left.
func (j *Job) Order() []byte {
	o := j.order
	if o.timeLeft = noLimit; o.shape == lp.TwoStage {
		o.start = o.start.Expanded(j.problem)
	}
	if deadline, limited := j.ctx.Deadline(); limited {
		o.timeLeft = time.Until(deadline)
	}
	return o.encode()
}

// Resend puts every piece again, for a depot that has lost them.
func (j *Job) Resend(ctx context.Context) error { return j.shipment.flush(ctx, true) }

// Report takes a message of Worker.Report. Late ones do not set the basis back.
func (j *Job) Report(report []byte) error {
	now, basis, err := decodeReport(report, &j.order)
	if err != nil {
		return err
	}
	if basis != nil && now.Iterations >= j.order.iterations {
		j.order.start, j.order.iterations = basis, now.Iterations
		now.Snapshot = func() *pipeline.Snapshot { return &pipeline.Snapshot{Basis: basis, Iterations: now.Iterations} }
	}
	if j.progress != nil {
		j.progress(now)
	}
	return nil
}

// Finish joins the messages that Worker.Serve has returned, in the order of the ranks.
func (j *Job) Finish(parts [][]byte) (result pipeline.Result, err error) {
	outcomes := make([]*outcome, len(parts))
	for rank, part := range parts {
		if outcomes[rank], err = decodeOutcome(part, j.order.cols); err != nil {
			return pipeline.Result{}, err
		}
	}
	if len(parts) == 0 || slices.Contains(outcomes, nil) {
		return j.Stopped(), nil
	}
	if result, err = join(outcomes, &j.order); err != nil {
		return pipeline.Result{}, err
	}
	if result.Status == lp.Interrupted {
		result.Status = j.stopStatus()
	}
	if record := outcomes[0].trace; len(record) > 0 {
		if err := trace.Import(j.ctx, record); err != nil {
			result.Warnings = append(result.Warnings, func(*lp.Model) string { return err.Error() })
		}
	}
	j.complete(&result)
	return result, nil
}

// Stopped returns the result of a job whose context has ended without an outcome.
// It has the last basis that was reported, and no point.
func (j *Job) Stopped() pipeline.Result {
	result := pipeline.Result{Solution: lp.Solution{Status: j.stopStatus(), Basis: j.order.start}, Iterations: j.order.iterations}
	if result.Basis == nil {
		result.Basis = lp.LogicalBasis(j.problem)
	}
	j.complete(&result)
	return result
}

func (j *Job) stopStatus() lp.Status {
	if deadline, limited := j.ctx.Deadline(); errors.Is(j.ctx.Err(), context.DeadlineExceeded) || limited && time.Until(deadline) <= 0 {
		return lp.TimeLimit
	}
	return lp.Interrupted
}

func (j *Job) complete(result *pipeline.Result) {
	result.Method, result.SolveTime = j.order.method, time.Since(j.began)
	if failure := j.shipment.spool.err(); failure != nil {
		result.Warnings = append(result.Warnings, func(*lp.Model) string {
			return "the coordinator held the model in memory, for want of a temporary file (see TMPDIR): " + failure.Error()
		})
	}
}
