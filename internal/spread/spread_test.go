package spread

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/generate"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/verify"
)

var columnMethods = []pipeline.Method{pipeline.Columns, pipeline.Sifting, pipeline.PrimalDual, pipeline.Tableau}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newShipment has short stretches, so that a small problem has many.
func newShipment(t testing.TB, depot Depot, workers int) *Shipment {
	s := NewShipment(context.Background(), depot, workers)
	s.stretchBytes = 512
	t.Cleanup(s.Close)
	return s
}

func newJob(t testing.TB, p *lp.Problem, o pipeline.Options, workers int) *Job {
	t.Helper()
	job, err := newShipment(t, new(memoryDepot), workers).NewJob(context.Background(), p, o)
	check(t, err)
	return job
}

// attempt serves the job's order on so many ranks, and returns their parts.
func attempt(ctx context.Context, job *Job, ranks int) ([][]byte, error) {
	order, parts := job.Order(), make([][]byte, ranks)
	return parts, comm.Run(context.WithoutCancel(ctx), ranks, func(c comm.Comm) (err error) {
		var malformed error
		w := &Worker{Depot: job.shipment.depot, Report: func(report []byte, _ bool) { malformed = errors.Join(malformed, job.Report(report)) }}
		parts[c.Rank()], err = w.Serve(ctx, c, order)
		return errors.Join(err, malformed)
	})
}

func finish(t testing.TB, job *Job, ranks int) pipeline.Result {
	t.Helper()
	if result, settled := job.Settled(); settled {
		return result
	}
	parts, err := attempt(context.Background(), job, ranks)
	check(t, err)
	result, err := job.Finish(parts)
	check(t, err)
	return result
}

// requireProven checks the joined solution on the whole problem.
func requireProven(t testing.TB, p *lp.Problem, got *pipeline.Result, want lp.Status) {
	t.Helper()
	if got.Status != want {
		t.Fatalf("the status is %s (%s), not %s", got.Status, got.Reason, want)
	}
	_, err := verify.Check(p, &got.Solution)
	check(t, err)
}

func TestAnyGroupProvesThePlantedVerdict(t *testing.T) {
	seed := uint64(0)
	for _, kind := range lptest.Kinds() {
		for _, method := range columnMethods {
			for _, shape := range lptest.Shapes() {
				seed++
				workers, ranks, threads := 1+int(seed%4), 1+int(seed%5), 1+int(seed/2%2)
				t.Run(fmt.Sprintf("%v/%s/%s/%d", kind, method, shape, seed), func(t *testing.T) {
					c := lptest.Generate(kind, 3+int(seed%23), seed)
					p := lptest.InShape(c.Problem, shape)
					result := finish(t, newJob(t, p, pipeline.Options{Method: method, Threads: threads}, workers), ranks)
					requireProven(t, p, &result, c.Answer.Status)
					if result.Method != method {
						t.Errorf("the method %s ran", result.Method)
					}
				})
			}
		}
	}
}

func crew(t testing.TB, rows, cols int) *lp.Problem {
	t.Helper()
	generator, err := generate.NewCrew(rows, cols, 1)
	check(t, err)
	path := filepath.Join(t.TempDir(), "crew.spp")
	_, err = format.StreamFile(context.Background(), path, generator.Outline(), generator.Columns(), format.Auto)
	check(t, err)
	m, _, err := format.ReadFile(context.Background(), path, format.Auto)
	check(t, err)
	return m.AsWide()
}

func packing(t testing.TB, rows, cols int) *lp.Problem {
	t.Helper()
	m, err := generate.Packing(rows, cols, 1, 1)
	check(t, err)
	return m.AsDense()
}

func TestPivotsAreThoseOfOneProcess(t *testing.T) {
	for method, p := range map[pipeline.Method]*lp.Problem{
		pipeline.Columns: crew(t, 60, 3000), pipeline.Sifting: crew(t, 60, 3000), pipeline.Tableau: packing(t, 40, 150),
	} {
		o := pipeline.Options{Method: method, Threads: 1}
		want, err := pipeline.Solve(t.Context(), p, o)
		check(t, err)
		for ranks := 1; ranks <= 4; ranks++ {
			got := finish(t, newJob(t, p, o, 2), ranks)
			if got.Iterations != want.Iterations || got.DuplicateColumns != want.DuplicateColumns || got.Workers != ranks ||
				!reflect.DeepEqual(got.Basis, want.Basis) || math.Abs(got.Objective-want.Objective) > 1e-9*math.Abs(want.Objective) {
				t.Errorf("%s on %d ranks: %v after %d pivots with %d duplicates, but in one process %v, %d and %d", method, ranks,
					got.Objective, got.Iterations, got.DuplicateColumns, want.Objective, want.Iterations, want.DuplicateColumns)
			}
		}
	}
}

func TestAnotherGroupGoesOnFromTheLastBasis(t *testing.T) {
	for _, method := range columnMethods {
		p := crew(t, 60, 3000)
		if method == pipeline.Tableau {
			p = packing(t, 40, 150)
		}
		o := pipeline.Options{Method: method, Threads: 1}
		whole := finish(t, newJob(t, p, o, 3), 3)
		job := newJob(t, p, o, 3)
		check(t, job.Report(encodeReport(&pipeline.Progress{Iterations: 1000}, whole.Basis)))
		check(t, job.Report(encodeReport(&pipeline.Progress{Iterations: 999}, lp.LogicalBasis(p))))
		again := finish(t, job, 2)
		requireProven(t, p, &again, lp.Optimal)
		if more := again.Iterations - 1000; more < 0 || more > whole.Iterations/2 {
			t.Errorf("%s takes %d pivots from the optimum, and %d from nothing", method, more, whole.Iterations)
		}
	}
}

func TestLimitsLeaveABasis(t *testing.T) {
	p := crew(t, 60, 3000)
	for _, method := range columnMethods {
		got := finish(t, newJob(t, p, pipeline.Options{Method: method, Threads: 1, IterationLimit: new(int64(5))}, 3), 3)
		if got.Status != lp.IterationLimit || got.Iterations != 5 || got.Basis.Cols() != p.Cols() || !got.HasPoint() {
			t.Errorf("%s ends as %s after %d pivots", method, got.Status, got.Iterations)
		}
		ctx, cancel := context.WithCancel(t.Context())
		job := newJob(t, p, pipeline.Options{Method: method, Threads: 1}, 3)
		cancel()
		parts, err := attempt(ctx, job, 3)
		check(t, err)
		if got, err = job.Finish(parts); err != nil || got.Status != lp.Interrupted || got.Basis.Cols() != p.Cols() {
			t.Errorf("%s ends as %s when it is cancelled: %v", method, got.Status, err)
		}
	}
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	job, err := newShipment(t, new(memoryDepot), 2).NewJob(ctx, p, pipeline.Options{})
	check(t, err)
	if got, settled := job.Settled(); !settled || got.Status != lp.TimeLimit {
		t.Errorf("without time the job ends as %s", got.Status)
	}
}

func TestRelayNeedsNoDepot(t *testing.T) {
	p := crew(t, 40, 1000)
	crossed := *p.General()
	crossed.ColLower[7], crossed.ColUpper[7] = 2, 1
	for problem, want := range map[*lp.Problem]lp.Status{p: lp.Optimal, packing(t, 20, 60): lp.Optimal, &crossed: lp.Infeasible} {
		job, err := newShipment(t, nil, 2).NewJob(t.Context(), problem, pipeline.Options{})
		check(t, err)
		var result pipeline.Result
		check(t, comm.Run(t.Context(), 3, func(c comm.Comm) (err error) {
			if c.Rank() > 0 {
				return Follow(t.Context(), c, 1)
			}
			result, err = job.RunWith(t.Context(), c, 2)
			return err
		}))
		requireProven(t, problem, &result, want)
	}
}

// namedModel has names, bounds and an integer column, which come after the entries.
func namedModel(t *testing.T) string {
	t.Helper()
	m := &lp.Model{Problem: *lptest.Sparse(30, 6000, 3, 1), Integer: []int32{4}}
	for j := range m.Cols() {
		m.ColNames.Append(fmt.Appendf(nil, "take%x", 7*j))
	}
	path := filepath.Join(t.TempDir(), "named.mps")
	_, err := format.WriteFile(path, m, format.Auto)
	check(t, err)
	return path
}

func TestAStreamedModelWritesTheSameFiles(t *testing.T) {
	path := namedModel(t)
	whole, _, err := format.ReadFile(t.Context(), path, format.Auto)
	check(t, err)
	depot := new(memoryDepot)
	s := newShipment(t, depot, 3)
	streamed, _, err := format.ReadFile(s.Reading(t.Context()), path, format.Auto)
	check(t, err)
	if s.puts.Wait(); s.shelfOf(&streamed.Problem) == nil || len(depot.pieces) == 0 {
		t.Fatal("the columns have not left with the reading")
	}
	job, err := s.NewJob(t.Context(), &streamed.Problem, pipeline.Options{Method: pipeline.Columns, Threads: 1})
	check(t, err)
	clear(depot.pieces)
	check(t, job.Resend(t.Context()))
	result := finish(t, job, 3)
	requireProven(t, &whole.Problem, &result, lp.Optimal)
	s.Close()
	files := func(m *lp.Model) (all string) {
		dir := t.TempDir()
		_, err := format.WriteFile(filepath.Join(dir, "m.mps"), m, format.Auto)
		check(t, errors.Join(err, format.WriteSolutionFile(filepath.Join(dir, "s.csv"), m, &result.Solution),
			format.WriteBasisFile(filepath.Join(dir, "b.bas"), m, result.Basis)))
		for _, name := range []string{"m.mps", "s.csv", "b.bas"} {
			text, err := os.ReadFile(filepath.Join(dir, name))
			check(t, err)
			all += string(text)
		}
		return all
	}
	if got := files(streamed); got != files(whole) || !strings.Contains(got, "take26f") {
		t.Error("the files differ from those of the whole model")
	}
}

func TestALostTemporaryFileIsAnError(t *testing.T) {
	s := newShipment(t, new(memoryDepot), 2)
	m, _, err := format.ReadFile(s.Reading(t.Context()), namedModel(t), format.Auto)
	check(t, err)
	p := &m.Problem
	job, err := s.NewJob(t.Context(), p, pipeline.Options{Threads: 1})
	check(t, err)
	result := finish(t, job, 2)
	check(t, s.spool.file.Truncate(s.spool.size/2))

	if _, err := verify.Check(p, &result.Solution); err == nil {
		t.Error("the optimum is proven without half of the columns")
	}
	_, here := pipeline.RemoteOr(t.Context(), pipeline.Solve)(t.Context(), p, pipeline.Options{})
	_, elsewhere := newShipment(t, new(memoryDepot), 2).NewJob(t.Context(), p, pipeline.Options{})
	for use, err := range map[string]error{
		"the store": p.Wide.Err(), "a solve here": here, "another shipment": elsewhere, "sending again": job.Resend(t.Context()),
	} {
		if err == nil || !strings.Contains(err.Error(), "cannot read the model's temporary file") {
			t.Errorf("%s gives %v", use, err)
		}
	}
}

func TestWithoutATemporaryFileTheModelStaysInMemory(t *testing.T) {
	p, missing := packing(t, 10, 30), filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	job := newJob(t, p, pipeline.Options{}, 2)
	check(t, job.Resend(t.Context()))
	result := finish(t, job, 2)
	if requireProven(t, p, &result, lp.Optimal); len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0](nil), "TMPDIR") {
		t.Errorf("there are %d warnings", len(result.Warnings))
	}
}

func TestFaultsAreToldApart(t *testing.T) {
	p := packing(t, 10, 30)
	for want, spoil := range map[string]func(context.Context, *memoryDepot) context.Context{
		"belongs to another job": func(ctx context.Context, d *memoryDepot) context.Context { d.pieces["0"] = d.pieces["2"]; return ctx },
		"cannot fetch":           func(ctx context.Context, d *memoryDepot) context.Context { delete(d.pieces, "1"); return ctx },
		"memory":                 func(ctx context.Context, _ *memoryDepot) context.Context { return memory.WithLimit(ctx, 100) },
	} {
		depot := new(memoryDepot)
		job, err := newShipment(t, depot, 2).NewJob(t.Context(), p, pipeline.Options{})
		check(t, err)
		_, err = attempt(spoil(t.Context(), depot), job, 2)
		if err == nil || !strings.Contains(err.Error(), want) || errors.As(err, new(*Refusal)) != (want != "cannot fetch") {
			t.Errorf("the error is %v, not %q", err, want)
		}
	}
	var later comm.Writer
	later.Int(Version + 1)
	if _, err := new(Worker).Serve(t.Context(), nil, later.Bytes); err == nil || !strings.Contains(err.Error(), fmt.Sprint("has version ", Version+1)) {
		t.Errorf("an order of a later version gives %v", err)
	}
}

// Each rank in turn is stopped alone, at a later collective each time.
func TestOneRankStopsAllInGoodOrder(t *testing.T) {
	staged, _ := lptest.GenerateStages(lptest.CompleteRecourse, 6, 6, 1)
	for _, method := range pipeline.SpreadMethods() {
		p := map[pipeline.Method]*lp.Problem{pipeline.Scenarios: staged, pipeline.Tableau: packing(t, 12, 40)}[method]
		if p == nil {
			p = crew(t, 20, 400)
		}
		job := newJob(t, p, pipeline.Options{Method: method, Threads: 1}, 2)
		for calls := 0; calls < 300; calls += 1 + calls/4 {
			order, parts := job.Order(), make([][]byte, 2)
			check(t, comm.Run(t.Context(), 2, func(c comm.Comm) (err error) {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				if c.Rank() == calls%2 {
					c = &countdown{Comm: c, left: calls, stop: cancel}
				}
				parts[c.Rank()], err = (&Worker{Depot: job.shipment.depot}).Serve(ctx, c, order)
				return err
			}))
			got, err := job.Finish(parts)
			check(t, err)
			switch {
			case got.Status != lp.Interrupted:
				requireProven(t, p, &got, lp.Optimal)
			case got.Basis.Cols() != p.Cols() || len(got.Basis.Row) != p.Rows():
				t.Fatalf("%s has no basis when it is stopped after %d collectives", method, calls)
			case p.Shape() == lp.Wide && got.Basis.Support == nil:
				t.Fatalf("%s sends a status for every column when it is stopped after %d collectives", method, calls)
			}
		}
	}
}

type countdown struct {
	comm.Comm
	left int
	stop func()
}

func (c *countdown) AllGather(data []byte) ([][]byte, error) {
	if c.left--; c.left < 0 {
		c.stop()
	}
	return c.Comm.AllGather(data)
}
