package spread

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// frozenBlock has a column of ones, a full one, an empty one and another.
func frozenBlock() lp.Problem {
	inf := math.Inf(1)
	return lp.Problem{
		A: lptest.Matrix(4, []float64{1, 2, 0, 0}, []float64{0, -3, 0, 0.1}, []float64{1, 1, 0, 0}), Cost: []float64{3, 2, 0, 0.7},
		ColLower: []float64{0, 0, -1, -inf}, ColUpper: []float64{inf, inf, 1, 9}, RowLower: []float64{1, -2, -inf}, RowUpper: []float64{4, 6, 5},
	}
}

// frozenJobs are those of the sample in testdata, which changes only with the Version.
func frozenJobs(t testing.TB) (jobs []*Job) {
	block, staged := frozenBlock(), new(lp.Problem)
	b := lp.NewStagesBuilder(&block)
	template := b.AddTemplate(&lp.Recourse{Problem: block, T: lptest.Matrix(4, []float64{1, 0, 0, 0}, make([]float64, 4), make([]float64, 4))})
	for _, v := range []float64{2, 3} {
		b.AddScenario(template, 0.25, []lp.Change{{Part: lp.PartRowLower, Value: v}, {Part: lp.PartW, Place: lp.Place{Row: 1, Col: 2}, Value: v}})
	}
	b.AddScenario(template, 0.5, nil)
	staged.SetStages(b.Finish())
	for _, p := range []*lp.Problem{&block, block.AsWide(), block.AsDense(), staged} {
		jobs = append(jobs, newJob(t, p, pipeline.Options{Threads: 1, IterationLimit: new(int64(100)), Start: lp.LogicalBasis(p)}, 2))
	}
	return jobs
}

func piecesOf(t testing.TB, job *Job) (all [][]byte) {
	for number := range job.shipment.sent {
		data, err := job.shipment.spool.read(number)
		check(t, err)
		all = append(all, data)
	}
	return all
}

func TestTheEncodingChangesOnlyWithItsVersion(t *testing.T) {
	var got []byte
	for _, job := range frozenJobs(t) {
		got = fmt.Appendf(got, "order %x\n", job.Order())
		for _, data := range piecesOf(t, job) {
			got = fmt.Appendf(got, "piece %x\n", data)
		}
		result := finish(t, job, 2)
		requireProven(t, job.problem, &result, lp.Optimal)
	}
	want, err := os.ReadFile(filepath.Join("testdata", fmt.Sprintf("version%d.txt", Version)))
	if check(t, err); !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r"), nil)) {
		t.Errorf("the encoding is now\n%s", got)
	}
}

func columnsOf(p *lp.Problem) (all []wide.Column) {
	for _, c := range p.Columns() {
		all = append(all, wide.Column{Cost: c.Cost, Lower: c.Lower, Upper: c.Upper, Rows: append([]int32{}, c.Rows...), Values: append([]float64{}, c.Values...)})
	}
	return all
}

func TestEveryDealGivesEachColumnOnceAndFetchesLittleElse(t *testing.T) {
	const workers = 4
	for _, p := range []*lp.Problem{lptest.Sparse(20, 600, 3, 1), lptest.Sparse(70_000, 600, 3, 2)} {
		want := columnsOf(p)
		for _, method := range []pipeline.Method{pipeline.Sifting, pipeline.Tableau} {
			job := newJob(t, p, pipeline.Options{Method: method}, workers)
			for ranks := 1; ranks <= 6; ranks++ {
				got, fetched := make([]wide.Column, len(want)), 0
				for rank := range ranks {
					own, index, err := loadColumns(&job.order, rank, ranks, func(p piece) ([]byte, error) {
						if slices.ContainsFunc(job.order.stretches, func(s stretch) bool { return slices.Contains(s.buckets, p) }) {
							fetched++
						}
						return job.shipment.spool.fetch(p)
					})
					check(t, err)
					for k, c := range columnsOf(own) {
						if got[index[k]].Rows != nil {
							t.Fatalf("column %d is dealt twice", index[k])
						}
						got[index[k]] = c
					}
				}
				if all := workers * len(job.order.stretches); !reflect.DeepEqual(got, want) || fetched > all*(workers+ranks-1)/workers {
					t.Errorf("%s on %d ranks: %d fetches of %d pieces, or the columns differ", method, ranks, fetched, all)
				}
			}
		}
	}
}

func TestRecordsThatBreakTheRulesOfAProblemAreRefused(t *testing.T) {
	for name, c := range map[string]wide.Column{
		"a row twice":      {Rows: []int32{1, 1}},
		"a row past all":   {Rows: []int32{3}},
		"a zero":           {Rows: []int32{0}, Values: []float64{0}},
		"an infinite cost": {Cost: math.Inf(1)},
		"no number":        {Rows: []int32{0}, Values: []float64{math.NaN()}},
	} {
		codec := records{rows: 3}
		if r, _, ok := codec.cut(codec.append(nil, c.Cost, c.Rows, c.Values)); !ok || codec.open(&r) != nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func requireSound(t *testing.T, a *sparse.Matrix) {
	t.Helper()
	for j := range a.Cols {
		rows, values := a.Column(j)
		if len(slices.Compact(slices.Sorted(slices.Values(rows)))) != len(rows) || slices.Contains(values, 0) ||
			slices.ContainsFunc(rows, func(i int32) bool { return i < 0 || int(i) >= a.Rows }) {
			t.Fatalf("column %d is %v %v", j, rows, values)
		}
	}
}

// FuzzShards puts the bytes in the place of one message of a job: a piece, past its
// checksum; the order; a report; or an outcome.
func FuzzShards(f *testing.F) {
	jobs := frozenJobs(f)
	messages := make([][][]byte, len(jobs))
	for n, job := range jobs {
		parts, err := attempt(f.Context(), job, 2)
		check(f, err)
		report := encodeReport(&pipeline.Progress{Stage: "dual"}, lp.LogicalBasis(job.problem))
		messages[n] = append([][]byte{job.Order(), report, parts[0], parts[1]}, piecesOf(f, job)...)
		for k, message := range messages[n] {
			f.Add(uint8(n), uint8(k), message)
		}
	}
	f.Fuzz(func(t *testing.T, n, k uint8, data []byte) {
		job, changed := *jobs[int(n)%len(jobs)], slices.Clone(messages[int(n)%len(jobs)])
		which := int(k) % len(changed)
		changed[which] = data
		var err error
		switch which {
		case 1:
			err = job.Report(data)
		case 2, 3:
			var result pipeline.Result
			if result, err = job.Finish(changed[2:4]); err == nil {
				result.Expanded(job.problem)
			}
		default:
			err = serveUnchecked(t, changed[0], changed[4:])
		}
		if err != nil && !errors.As(err, new(*Refusal)) {
			t.Errorf("the error is no refusal: %v", err)
		}
	})
}

// serveUnchecked loads a third of a problem, and solves all of it, whatever the checksums.
func serveUnchecked(t *testing.T, message []byte, pieces [][]byte) error {
	t.Helper()
	const largest = 1000
	o, err := decodeOrder(message)
	if err != nil || max(int64(o.rows), int64(o.cols), o.nonzeros) > largest {
		return err
	}
	fetch := func(p piece) ([]byte, error) { return pieces[p.number%len(pieces)], nil }
	mend := func(p *piece) { p.checksum = checksum(pieces[p.number%len(pieces)]) }
	mend(&o.head)
	for s := range o.stretches {
		mend(&o.stretches[s].bounds)
		for b := range o.stretches[s].buckets {
			mend(&o.stretches[s].buckets[b])
		}
	}
	if third, err := load(t.Context(), o, 1, 3, fetch); err == nil {
		requireSound(t, &third.problem.General().A)
	}
	o.iterationLimit, o.iterations = min(o.iterationLimit, largest), min(o.iterations, largest)
	return comm.Run(t.Context(), 1, func(c comm.Comm) error {
		_, err := (&Worker{Threads: 1}).serve(t.Context(), c, o, func(ctx context.Context) (*share, error) { return load(ctx, o, 0, 1, fetch) })
		return err
	})
}
