package acceptance

import (
	"context"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// forEachMethod runs a test on each model under every method.
func forEachMethod(t *testing.T, models []bench.Model, test func(*testing.T, bench.Model, *lp.Problem, pipeline.Options)) {
	for _, m := range models {
		p := &read(t, m.Files[0]).Problem
		for _, s := range slices.Concat(serialMethods(), onEach(otherMethods, 2)) {
			t.Run(m.Label()+"/"+s.name, func(t *testing.T) {
				t.Parallel() // solves that share a problem must not disturb each other
				test(t, m, p, s.options)
			})
		}
	}
}

// Equal counts, bases and bits, halfway and at the end, stand for equal pivots.
func TestSamePivotsOnEveryRun(t *testing.T) {
	models := append(netlib(t, "degen2", "perold", "ship04l"), publicModels(t, "infeasible/klein2.")...)
	forEachMethod(t, models, func(t *testing.T, _ bench.Model, p *lp.Problem, options pipeline.Options) {
		if options.Method == pipeline.Async {
			t.Skip("its path depends on timing")
		}
		compareRuns := func() int64 {
			first := solve(t.Context(), t, p, options)
			calls, watched := 0, options
			watched.Progress = func(pipeline.Progress) { calls++ }
			for name, o := range map[string]pipeline.Options{"a second run": options, "a run with a callback": watched} {
				r := solve(t.Context(), t, p, o)
				if r.Iterations != first.Iterations || !reflect.DeepEqual(r.Solution, first.Solution) {
					t.Errorf("%s differs: %s after %d iterations, against %s after %d",
						name, r.Status, r.Iterations, first.Status, first.Iterations)
				}
			}
			if calls == 0 {
				t.Error("progress was never reported")
			}
			return first.Iterations
		}
		options.IterationLimit = new(compareRuns() / 2)
		compareRuns()
	})
}

func TestSamePivotsOnAnyThreads(t *testing.T) {
	for _, m := range append(netlib(t, "degen2", "boeing1", "ship04l"), publicModels(t, "infeasible/klein2.")...) {
		p := &read(t, m.Files[0]).Problem
		for _, method := range []pipeline.Method{pipeline.SIP, pipeline.PAMI, pipeline.Columns, pipeline.Tableau} {
			t.Run(m.Label()+"/"+string(method), func(t *testing.T) {
				first := solve(t.Context(), t, p, on(method, 1).options)
				for _, threads := range []int{2, 3} {
					r := solve(t.Context(), t, p, on(method, threads).options)
					if r.Iterations != first.Iterations || !reflect.DeepEqual(r.Basis, first.Basis) {
						t.Errorf("%d threads end elsewhere than 1: after %d iterations, against %d", threads, r.Iterations, first.Iterations)
					}
				}
			})
		}
	}
}

func TestIterationLimitIsObeyedAndResumed(t *testing.T) {
	models := append(netlib(t, "bandm", "israel"), publicModels(t, "infeasible/klein1.", "readers/gas11.")...)
	forEachMethod(t, models, func(t *testing.T, m bench.Model, p *lp.Problem, options pipeline.Options) {
		needed := solve(t.Context(), t, p, options).Iterations
		for _, limit := range []int64{0, 1, needed / 10, needed / 2, max(needed-1, 0)} {
			limited := options
			limited.IterationLimit = &limit
			r := solve(t.Context(), t, p, limited)
			if r.Iterations > limit || (r.Status != lp.IterationLimit && !r.Status.IsVerdict()) {
				t.Fatalf("limit %d: %s after %d iterations", limit, r.Status, r.Iterations)
			}
			if r.Status == lp.IterationLimit {
				r = resume(t, p, r, options)
			}
			requireAnswer(t, m.Name, p, r, m)
		}
	})
}

func resume(t *testing.T, p *lp.Problem, stopped *pipeline.Result, options pipeline.Options) *pipeline.Result {
	t.Helper()
	if stopped.Basis == nil {
		t.Fatalf("%s after %d iterations left no basis", stopped.Status, stopped.Iterations)
	}
	options.Start = stopped.Basis
	return solve(t.Context(), t, p, options)
}

func TestPastDeadlineIsATimeLimit(t *testing.T) {
	forEachMethod(t, netlib(t, "bandm"), func(t *testing.T, _ bench.Model, p *lp.Problem, options pipeline.Options) {
		ctx, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
		defer cancel()
		if r := solve(ctx, t, p, options); r.Status != lp.TimeLimit || r.Iterations != 0 {
			t.Errorf("%s after %d iterations", r.Status, r.Iterations)
		}
	})
}

func TestInterruptIsObeyedAndResumed(t *testing.T) {
	forEachMethod(t, netlib(t, "25fv47"), func(t *testing.T, m bench.Model, p *lp.Problem, options pipeline.Options) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		watched := options
		watched.Progress = func(progress pipeline.Progress) {
			if progress.Iterations > 0 {
				cancel()
			}
		}
		r := solve(ctx, t, p, watched)
		if r.Status != lp.Interrupted {
			t.Fatalf("%s after %d iterations", r.Status, r.Iterations)
		}
		requireAnswer(t, m.Name, p, resume(t, p, r, options), m)
	})
}
