package step

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// None is the result of a choice that finds nothing.
const None = -1

// Candidates finds the greatest of a set of merits: those of the rows in the
// dual method, and of the columns in the primal.
//
// While few merits change in an iteration it keeps a short list, with a cutoff
// that no unlisted merit exceeds, so the best listed one is the best of all.
// After a change to many it just scans them.
type Candidates struct {
	Merit  []float64
	list   []int32
	listed []bool
	cutoff float64
	valid  bool // the list is up to date
	calm   int  // choices since the last change to many
	size   int  // the length that the list is cut to
	hits   []int32
	ranked []float64
}

const (
	// calmChoices is the run of sparse iterations after which a list pays.
	calmChoices = 3
	// scanChunk is the number of merits filtered before the cutoff may rise.
	scanChunk = 1024
	// stretchesPerChoice makes it rare that two of several best share a stretch.
	stretchesPerChoice = 4
)

// Init makes n merits of zero.
func (c *Candidates) Init(n int) {
	c.Merit = sparse.Filled(c.Merit, n, 0)
	c.listed = sparse.Filled(c.listed, n, false)
	c.size = 16 + int(math.Sqrt(float64(n))/2)
	c.list = sparse.Resize(c.list, n)[:0]
	c.hits = sparse.Resize(c.hits, scanChunk)
	c.ChangedMany()
}

// ChangedMany notes that Merit was written directly.
func (c *Candidates) ChangedMany() { c.valid, c.calm = false, 0 }

// Set changes one merit.
func (c *Candidates) Set(i int32, merit float64) {
	c.Merit[i] = merit
	if merit > c.cutoff && c.valid && !c.listed[i] {
		c.listed[i] = true
		c.list = append(c.list, i)
	}
}

// Best returns a place of the greatest merit, or None if no merit is positive.
func (c *Candidates) Best() int32 {
	if c.calm++; c.calm <= calmChoices {
		return int32(kernel.ArgMaxAbs(c.Merit))
	}
	if c.valid {
		if len(c.list) > 3*c.size {
			c.trim()
		}
		if best := c.bestListed(); best != None || c.cutoff == 0 {
			return best
		}
	}
	c.refill()
	return c.bestListed()
}

// Several returns, in the storage of out, up to count places of positive merit,
// the greater first. The first is the best of all. In a full scan the others are
// the best of equal stretches, which takes one pass and spreads them out.
func (c *Candidates) Several(out []int32, count int) []int32 {
	out = out[:0]
	if c.calm >= calmChoices {
		if c.Best() != None {
			for _, i := range c.list {
				out = c.insert(out, i, count)
			}
		}
		return out
	}
	c.calm++
	length := len(c.Merit)/(stretchesPerChoice*count) + 1
	for from := 0; from < len(c.Merit); from += length {
		if k := kernel.ArgMaxAbs(c.Merit[from:min(from+length, len(c.Merit))]); k != None {
			out = c.insert(out, int32(from+k), count)
		}
	}
	return out
}

// insert adds a place to a list of at most count that is sorted by falling merit.
func (c *Candidates) insert(sorted []int32, i int32, count int) []int32 {
	at := len(sorted)
	for at > 0 && c.Merit[sorted[at-1]] < c.Merit[i] {
		at--
	}
	if at == count {
		return sorted
	}
	return slices.Insert(sorted[:min(len(sorted), count-1)], at, i)
}

// bestListed also drops the entries that have fallen below the cutoff.
func (c *Candidates) bestListed() int32 {
	best, bestMerit, kept := int32(None), 0.0, 0
	floor := Greater(c.cutoff, math.SmallestNonzeroFloat64)
	for _, i := range c.list {
		merit := c.Merit[i]
		if !(merit >= floor) {
			c.listed[i] = false
			continue
		}
		c.list[kept] = i
		kept++
		if merit > bestMerit {
			best, bestMerit = i, merit
		}
	}
	c.list = c.list[:kept]
	return best
}

func (c *Candidates) refill() {
	for _, i := range c.list {
		c.listed[i] = false
	}
	c.list, c.cutoff, c.valid = c.list[:0], 0, true
	for from := 0; from < len(c.Merit); from += scanChunk {
		chunk := c.Merit[from:min(from+scanChunk, len(c.Merit))]
		for _, k := range c.hits[:kernel.Above(c.hits, chunk, c.cutoff)] {
			c.Set(int32(from)+k, chunk[k])
		}
		if len(c.list) > 2*c.size {
			c.trim()
		}
	}
}

// trim raises the cutoff until the list has its proper size.
func (c *Candidates) trim() {
	c.ranked = sparse.Resize(c.ranked, len(c.list))
	ranked := c.ranked
	for k, i := range c.list {
		ranked[k] = -c.Merit[i]
	}
	c.cutoff = Greater(-KthSmallest(ranked, c.size), c.cutoff)
	kept, ties := 0, 0
	for _, i := range c.list {
		if c.Merit[i] == c.cutoff {
			ties++
		}
		if c.Merit[i] > c.cutoff || c.Merit[i] == c.cutoff && ties <= c.size {
			c.list[kept] = i
			kept++
		} else {
			c.listed[i] = false
		}
	}
	c.list = c.list[:kept]
}
