package plan

import (
	"context"
	"slices"
	"time"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/method/tableau"
)

const (
	// trials is the number of timings of which the median is taken.
	trials = 7
	// The sample of a tableau has at most this many rows and entries: 256 MiB is
	// beyond any cache.
	maxSampleRows, maxSampleEntries = 1 << 15, 1 << 25
	// leastWork is the number of entries that a timing must cover for the clock's
	// grain not to matter, unless that takes more than maxRepeats calls.
	leastWork, maxRepeats = 1 << 23, 10_000
)

// Measure fills in the constants that are zero. Those of the memory depend on how
// much of a tableau the caches hold, so they are measured at its size.
func (c *Machine) Measure(ctx context.Context, t Tableau) error {
	fill := func(constant *float64, measure func() float64) {
		if *constant == 0 && ctx.Err() == nil {
			*constant = measure()
		}
	}
	fill(&c.Multiply, func() float64 { return timeArithmetic(t) })
	fill(&c.Add, timeVectors)
	if c.Memory == 0 || c.Miss == 0 {
		rows := min(max(t.Rows, 1), maxSampleRows)
		s := newSample(rows, min(max(t.Cols, 1), maxSampleEntries/rows), 1)
		fill(&c.Memory, s.timeProduct)
		fill(&c.Miss, s.timeRows)
	}
	if c.Latency != 0 && c.Bandwidth != 0 {
		return ctx.Err()
	}
	return comm.Run(ctx, 2, func(link comm.Comm) error {
		latency, bandwidth, err := TimeLink(link)
		if link.Rank() == 0 {
			fill(&c.Latency, func() float64 { return latency })
			fill(&c.Bandwidth, func() float64 { return bandwidth })
		}
		return err
	})
}

// timeEach returns the seconds for each of the units of work that run does.
func timeEach(units, repeats int, run func()) float64 {
	start := time.Now()
	for range repeats {
		run()
	}
	return max(time.Since(start), time.Nanosecond).Seconds() / float64(units) / float64(repeats)
}

func median(timing func() float64) float64 {
	var times [trials]float64
	for trial := range times {
		times[trial] = timing()
	}
	slices.Sort(times[:])
	return times[trials/2]
}

func medianEach(units, repeats int, run func()) float64 {
	return median(func() float64 { return timeEach(units, repeats, run) })
}

// sample is a tableau with some held pivots.
type sample struct {
	rows    int
	entries []float64
	columns []int32
	held    kernel.OuterProducts
}

func newSample(rows, cols, held int) *sample {
	stride := tableau.PaddedStride(rows)
	s := &sample{rows: rows, entries: make([]float64, stride*cols), columns: make([]int32, cols)}
	kernel.PreferHugePages(s.entries)
	for j := range s.columns {
		s.columns[j] = int32(j)
	}
	small := func(n int) []float64 { return slices.Repeat([]float64{1e-3}, n) }
	s.held = kernel.OuterProducts{U: small(held * stride), V: small(held * cols), Count: held, UStride: stride, VStride: cols}
	s.flush()
	return s
}

func (s *sample) flush() {
	for columns := range slices.Chunk(s.columns, tableau.SweepWidth) {
		s.held.SubtractFrom(s.entries, columns, 0, s.rows)
	}
}

func (s *sample) timeProduct() float64 {
	work := s.rows * len(s.columns) * s.held.Count
	return medianEach(work, min(1+leastWork/work, maxRepeats), s.flush)
}

// timeRows reads rows that are far apart, as pivot rows are, after a pass over the
// tableau has put them out of the nearer caches.
func (s *sample) timeRows() float64 {
	const rowStep, rowsPerTiming = 389, 16
	row, r := make([]float64, len(s.columns)), 0
	return median(func() float64 {
		s.flush()
		return timeEach(len(row), rowsPerTiming, func() {
			r = (r + rowStep) % s.rows
			for j := range row {
				row[j] = s.entries[j*s.held.UStride+r]
			}
		})
	})
}

// timeArithmetic applies as many pivots as t holds back, to a part of it that
// the cache holds.
func timeArithmetic(t Tableau) float64 {
	const rows, cols = 512, 192
	return newSample(min(max(t.Rows, 1), rows), cols, tableau.Delay(t.Rows, t.Cols)).timeProduct()
}

// timeVectors corrects a column by held pivots that fill 2 MiB.
func timeVectors() float64 {
	s := newSample(4096, 1, kernel.MaxOuterProducts)
	h := &s.held
	return medianEach(s.rows*h.Count, 8, func() { kernel.SubtractProduct(s.entries, h.U, h.V, s.rows, 1, h.Count, h.UStride) })
}

// TimeLink times short and long exchanges, with their packing, on every rank.
func TimeLink(link comm.Comm) (latency, bandwidth float64, err error) {
	const long, repeats = 4096, 200
	var out comm.Writer
	exchange := func(numbers []float64) func() {
		root := 0
		return func() {
			out.Reset()
			if root = (root + 1) % link.Size(); root == link.Rank() {
				out.Floats(numbers)
			}
			message, failure := link.Broadcast(root, out.Bytes)
			if in := comm.NewReader(message); failure != nil {
				err = failure
			} else if root != link.Rank() {
				in.Floats(numbers)
			}
		}
	}
	// The long ones come first: they give the system time to move the ranks to two cores.
	bandwidth = numberSize / medianEach(long, repeats, exchange(make([]float64, long)))
	latency = medianEach(1, repeats, exchange(make([]float64, 1)))
	return latency, bandwidth, err
}
