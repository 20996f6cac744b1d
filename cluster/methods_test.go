package cluster_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/cluster"
)

// fiveMethods returns a problem for each.
func fiveMethods(t *testing.T) []*problem {
	crew := generate(t, "crew.spp", "crew --rows 40 --columns 3000")
	return []*problem{
		newProblem(t, "columns", crew), newProblem(t, "sifting", crew), newProblem(t, "primal-dual", crew),
		newProblem(t, "tableau", generate(t, "packing.mps", "packing --rows 40 --columns 160")),
		newProblem(t, "scenarios", filepath.Join("..", "examples", "orchard.cor")),
	}
}

// everyCount solves each problem on 1, 2 and 4 workers, and has the solution checked on the model's file.
func everyCount(t *testing.T, solve func(t *testing.T, p *problem, workers int, more ...string) *process) {
	for _, p := range fiveMethods(t) {
		for _, workers := range []int{1, 2, 4} {
			if testing.Short() && workers != 2 {
				continue
			}
			t.Run(fmt.Sprintf("%s/%d", p.method, workers), func(t *testing.T) {
				solution := filepath.Join(t.TempDir(), "solution.json")
				got := solve(t, p, workers, "--solution", solution).reaches(p.answer, workers)
				if len(got.Warnings) > len(p.Warnings) {
					t.Errorf("warnings: %q", got.Warnings)
				}
				if slices.Contains([]string{"columns", "scenarios"}, p.method) && got.Iterations != p.Iterations {
					t.Errorf("%d iterations, and %d in one process", got.Iterations, p.Iterations)
				}
				run(t, "check", p.path, solution).exits(0)
			})
		}
	}
}

func TestMethodsOnTheEmbeddedServer(t *testing.T) {
	t.Parallel()
	everyCount(t, func(t *testing.T, p *problem, workers int, more ...string) *process {
		return p.solve(t, fmt.Sprint("--threads 1 --workers ", workers), more...)
	})
}

// The payloads are small, so that pieces and frames are split.
func TestMethodsOnTheSystemsServer(t *testing.T) {
	t.Parallel()
	s := newNATSServer(t, "max_payload: 8192")
	s.workers(4, s.address)
	everyCount(t, func(t *testing.T, p *problem, workers int, more ...string) *process {
		return p.solve(t, fmt.Sprint("--cluster ", s.address, " --workers ", workers), append(more, s.access...)...)
	})
}

func TestJobsAtOnceDoNotMix(t *testing.T) {
	t.Parallel()
	s := newHost(t)
	s.workers(3, s.address)
	var problems []*problem
	for seed := range 4 {
		problems = append(problems, newProblem(t, "columns", generate(t, "crew.spp", fmt.Sprint("crew --rows 60 --columns 3000 --seed ", seed+1))))
	}
	// Two of them fit side by side, and the others must take turns.
	counts, solves := []int{2, 2, 3, 3}, []*process{}
	for k, p := range problems {
		solves = append(solves, s.solve(p, fmt.Sprint("--workers ", counts[k])))
	}
	for k, p := range problems {
		solves[k].reaches(p.answer, counts[k])
	}
	s.solve(problems[0], "--wait 1m --workers 4").reaches(problems[0].answer, 4)
}

func TestPlanMeasuresTheTransport(t *testing.T) {
	t.Parallel()
	expectTransport(t, run(t, "plan --rows 50 --columns 200 --json --workers 2"), "NATS")
}

func expectTransport(t *testing.T, plan *process, transport string) {
	var got struct {
		Transport string
		Machine   struct{ Latency, Bandwidth float64 }
	}
	plan.exits(0)
	must(t, json.Unmarshal([]byte(plan.out.String()), &got))
	if got.Transport != transport || got.Machine.Latency <= 0 || got.Machine.Bandwidth <= 0 {
		t.Errorf("got %+v", got)
	}
}

func TestLibrary(t *testing.T) {
	t.Parallel()
	p := newProblem(t, "sifting", generate(t, "crew.spp", "crew --rows 40 --columns 3000"))
	model, err := parplex.ReadFile(t.Context(), p.path, nil)
	must(t, err)
	c, err := cluster.Start(t.Context(), &cluster.Options{Workers: 2, Command: []string{os.Args[0], "worker", "--child"}})
	must(t, err)
	defer func() { must(t, c.Close()) }()

	cold, err := c.Solve(t.Context(), model, nil)
	must(t, err)
	if math.Abs(cold.Objective()-p.Objective) > 1e-9*p.Objective || cold.Stats().Workers != 2 {
		t.Errorf("%v by %+v, want %v", cold.Objective(), cold.Stats(), p.Objective)
	}
	must(t, c.Do(t.Context(), func(ctx context.Context) error {
		streamed, err := parplex.ReadFile(ctx, p.path, nil)
		must(t, err)
		stopped, err := streamed.Solve(ctx, &parplex.Options{Method: parplex.MethodColumns, IterationLimit: new(int64(5))})
		must(t, err)
		resumed, err := streamed.Solve(ctx, &parplex.Options{Method: parplex.MethodColumns, Start: stopped.Basis()})
		if err == nil && (stopped.Status() != parplex.IterationLimit || resumed.Status() != parplex.Optimal) {
			t.Errorf("two solves of one model end as %v and %v", stopped.Status(), resumed.Status())
		}
		return err
	}))
	if _, err := c.Solve(t.Context(), model, &parplex.Options{Method: parplex.MethodDual}); !errors.Is(err, parplex.ErrInvalidOption) {
		t.Errorf("a method of one process ends with %v", err)
	}
	expired, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if late, err := c.Solve(expired, model, nil); err != nil || late.Status() != parplex.TimeLimit {
		t.Errorf("a solve past its deadline gives %v and %v", late, err)
	}
}

func TestWorkersThatCannotStartAreNamed(t *testing.T) {
	t.Parallel()
	c, err := cluster.Start(t.Context(), &cluster.Options{Workers: 2, Command: []string{os.Args[0], "nonsense"}})
	must(t, err)
	defer func() { must(t, c.Close()) }()
	_, _, err = c.MeasureLink(t.Context())
	if !errors.Is(err, cluster.ErrNoWorkers) || !strings.Contains(err.Error(), "unknown command") {
		t.Errorf("got %v", err)
	}
}
