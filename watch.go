package parplex

import (
	"context"
	"log/slog"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// watch stands between a solve and those who follow it: the callback and the logger.
type watch struct {
	// Options are the caller's, with the watch in the place of their Progress.
	Options
	stop context.CancelFunc
}

// startWatch returns the context for a solve and its watch, which must be stopped.
func startWatch(ctx context.Context, model *lp.Model, o *Options) (context.Context, *watch) {
	w := new(watch)
	ctx, w.stop = context.WithCancel(ctx)
	if o != nil {
		w.Options = *o
	}
	if w.logs(ctx, slog.LevelInfo) {
		w.Logger.InfoContext(ctx, "solve started", "model", model.Name, "rows", model.Rows(), "columns", model.Cols())
	}
	callback, logsProgress := w.Progress, w.logs(ctx, slog.LevelDebug)
	if callback != nil || logsProgress {
		w.Progress = func(p Progress) {
			if logsProgress {
				w.logProgress(ctx, &p)
			}
			if p.watch = w; callback != nil {
				callback(p)
			}
		}
	}
	return ctx, w
}

func (w *watch) logs(ctx context.Context, level slog.Level) bool {
	return w.Logger != nil && w.Logger.Enabled(ctx, level)
}

func (w *watch) logProgress(ctx context.Context, p *Progress) {
	w.Logger.DebugContext(ctx, "solve progress", "stage", p.Stage, "iterations", p.Iterations,
		number("objective", p.Objective), number("bound", p.Bound),
		number("primal_infeasibility", p.PrimalInfeasibility), number("dual_infeasibility", p.DualInfeasibility))
}

// finish logs the result, and returns it.
func (w *watch) finish(ctx context.Context, r *Result) *Result {
	if w.Logger == nil {
		return r
	}
	for _, warning := range r.warnings {
		w.Logger.WarnContext(ctx, warning)
	}
	var objective, reason slog.Attr
	if r.Status() == Optimal {
		objective = number("objective", r.Objective())
	}
	if r.reason != "" {
		reason = slog.String("reason", r.reason)
	}
	w.Logger.InfoContext(ctx, "solve ended", "status", string(r.Status()), objective, reason,
		"method", string(r.stats.Method), "iterations", r.stats.Iterations, "time", r.stats.PresolveTime+r.stats.SolveTime)
	return r
}

// number returns an attribute, which handlers leave out if it is not finite: JSON has
// no such numbers.
func number(key string, v float64) slog.Attr {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return slog.Attr{}
	}
	return slog.Float64(key, v)
}
