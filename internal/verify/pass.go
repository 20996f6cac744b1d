package verify

import (
	"iter"
	"sync"
	"sync/atomic"

	"github.com/parplex/parplex/internal/lp"
)

// A part of a pass has enough entries to repay a goroutine, and the arrays by
// row that it keeps for itself.
const partEntries, partEntriesPerRow, maxParts = 1 << 19, 64, 64

// model is a problem, and the number of threads that may pass over it.
type model struct {
	*lp.Problem
	threads int
	share   *Share  // nil unless other ranks have more of the columns
	cutoff  *cutoff // nil unless the passes may be cut short
}

// columns visits some consecutive columns in order.
type columns = iter.Seq2[int, *lp.Column]

// pass visits all columns, in parts that run at once, and returns the parts'
// results in order. The parts depend on the problem alone, so a proof does not
// depend on the number of threads.
func pass[T any](m model, visit func(columns) T) []T {
	parts := m.parts()
	return inParts(m.threads, parts, func(part int64) T { return visit(m.ColumnRange(m.cutoff.rangeOf(part, parts, m.Cols()))) })
}

func (m model) parts() int64 {
	entries := int64(len(m.Dense))
	if m.Shape() != lp.Dense {
		entries = m.Nonzeros()
	}
	return min(maxParts, 1+entries/max(partEntries, partEntriesPerRow*int64(m.Rows())))
}

// inParts runs so many parts on up to so many threads, and returns their results in order.
func inParts[T any](threads int, parts int64, run func(part int64) T) []T {
	results := make([]T, parts)
	var taken atomic.Int64
	work := func() {
		for end := taken.Add(1); end <= parts; end = taken.Add(1) {
			results[end-1] = run(end - 1)
		}
	}
	var helpers sync.WaitGroup
	for range min(int64(threads), parts) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return results
}

// cursor finds the places in a support of columns that come in rising order.
type cursor struct {
	support     *lp.Support
	place, next int // next is the column at that place, or 0 at first
}

func (c *cursor) find(j int) (place int, listed bool) {
	if j < c.next {
		return 0, false
	}
	c.place, listed = c.support.Find(j)
	c.next = c.support.Column(c.place)
	return c.place, listed
}

// checkSupport requires a support to list columns of p in rising order, and
// returns how many it speaks of.
func checkSupport(p *lp.Problem, s *lp.Support) (int, error) {
	if s == nil {
		return p.Cols(), nil
	}
	if s.Cols != p.Cols() {
		return 0, site{}.violation("the model has %d columns, but the solution is for %d", p.Cols(), s.Cols)
	}
	last := -1
	for _, j := range s.Index {
		if j <= last || j >= p.Cols() {
			return 0, site{}.violation("the solution lists column %d out of order, or past the last", j)
		}
		last = j
	}
	return len(s.Index), nil
}
