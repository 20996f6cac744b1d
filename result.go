package parplex

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// Result is a [Solution] and an account of the solve that found it. It never
// changes, even if its model does, and any number of goroutines may read it.
type Result struct {
	Solution
	reason    string
	residuals Residuals
	warnings  []string
	stats     Stats
	counters  map[string]int64
}

// Stats says what a solve did.
type Stats struct {
	// Method is the one that ran, and Threads the number that it used.
	Method     Method
	Threads    int
	Iterations int64
	// Workers is the number of processes that finished a solve on a cluster, each
	// with so many threads, or 0.
	Workers int
	// SerialIterations is the part of Iterations in which the serial solver
	// finished the work of another method. SerialReason is empty, unless it had to
	// take over from one that stalled or met numerical trouble.
	SerialIterations int64
	SerialReason     string
	// MajorIterations is the last count in [Progress].
	MajorIterations int
	// PresolveTime and SolveTime are wall-clock times, and do not overlap.
	PresolveTime, SolveTime time.Duration
}

// Reason explains [NumericalTrouble], a stop for want of memory, or an infeasibility
// that comes from a lower bound above its upper bound. Otherwise it is empty.
func (r *Result) Reason() string { return r.reason }

// Residuals returns the violations of the solution, in the model's own units.
func (r *Result) Residuals() Residuals { return r.residuals }

// Warnings returns what the caller should know before using the result, such
// as the number of integer columns that were solved as continuous.
func (r *Result) Warnings() []string { return slices.Clone(r.warnings) }

// Stats returns the method, the iterations and the times.
func (r *Result) Stats() Stats { return r.stats }

// Counters returns what else the method has counted, such as "duplicate_columns", if it
// is not zero. They are for display: the set of names may change.
func (r *Result) Counters() map[string]int64 { return maps.Clone(r.counters) }

func newResult(model *lp.Model, r *pipeline.Result) *Result {
	result := &Result{
		Solution:  Solution{model: model, data: r.Solution},
		reason:    r.Reason,
		residuals: newResiduals(r.Check, &r.Solution),
		warnings:  relaxationWarnings(model),
		counters:  map[string]int64{"stale_candidates": r.StaleCandidates, "duplicate_columns": int64(r.DuplicateColumns)},
		stats: Stats{
			Method: Method(r.Method), Threads: r.Threads, Workers: r.Workers, Iterations: r.Iterations,
			SerialIterations: r.SerialIterations, SerialReason: r.SerialReason, MajorIterations: r.MajorIterations,
			PresolveTime: r.PresolveTime, SolveTime: r.SolveTime,
		},
	}
	maps.DeleteFunc(result.counters, func(_ string, count int64) bool { return count == 0 })
	if r.Crossed != nil {
		result.reason = scan.Printable(r.Crossed.Named(model))
	}
	for _, warning := range r.Warnings {
		result.warnings = append(result.warnings, scan.Printable(warning(model)))
	}
	if r.SerialReason != "" {
		result.warnings = append(result.warnings, fmt.Sprintf("the serial solver took over from %s: %s", r.Method, r.SerialReason))
	}
	return result
}

func relaxationWarnings(model *lp.Model) []string {
	const consequence = "relaxed: the answer is that of the linear relaxation"
	switch n := len(model.Integer); n {
	case 0:
		return nil
	case 1:
		return []string{"1 integer column is " + consequence}
	default:
		return []string{fmt.Sprintf("%d integer columns are %s", n, consequence)}
	}
}
