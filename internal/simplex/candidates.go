package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// none is the result of a choice that finds nothing.
const none = -1

// candidates finds the greatest of a set of merits: those of the rows in the
// dual method, and of the columns in the primal.
//
// While few merits change in an iteration it keeps a short list, with a cutoff
// that no unlisted merit exceeds, so the best listed one is the best of all.
// After a change to many it just scans them.
type candidates struct {
	merit  []float64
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
)

func (c *candidates) init(n int) {
	c.merit = sparse.Filled(c.merit, n, 0)
	c.listed = sparse.Filled(c.listed, n, false)
	c.size = 16 + int(math.Sqrt(float64(n))/2)
	c.list = sparse.Resize(c.list, n)[:0]
	c.hits = sparse.Resize(c.hits, scanChunk)
	c.ranked = sparse.Resize(c.ranked, n)
	c.changedMany()
}

// changedMany notes that merit was written directly.
func (c *candidates) changedMany() { c.valid, c.calm = false, 0 }

func (c *candidates) set(i int32, merit float64) {
	c.merit[i] = merit
	if merit > c.cutoff && c.valid && !c.listed[i] {
		c.listed[i] = true
		c.list = append(c.list, i)
	}
}

// best returns a place of the greatest merit, or none if no merit is positive.
func (c *candidates) best() int32 {
	if c.calm++; c.calm <= calmChoices {
		return int32(kernel.ArgMaxAbs(c.merit))
	}
	if c.valid {
		if len(c.list) > 3*c.size {
			c.trim()
		}
		if best := c.bestListed(); best != none || c.cutoff == 0 {
			return best
		}
	}
	c.refill()
	return c.bestListed()
}

// bestListed also drops the entries that have fallen below the cutoff.
func (c *candidates) bestListed() int32 {
	best, bestMerit, kept := int32(none), 0.0, 0
	floor := greater(c.cutoff, math.SmallestNonzeroFloat64)
	for _, i := range c.list {
		merit := c.merit[i]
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

func (c *candidates) refill() {
	for _, i := range c.list {
		c.listed[i] = false
	}
	c.list, c.cutoff, c.valid = c.list[:0], 0, true
	for from := 0; from < len(c.merit); from += scanChunk {
		chunk := c.merit[from:min(from+scanChunk, len(c.merit))]
		for _, k := range c.hits[:kernel.Above(c.hits, chunk, c.cutoff)] {
			c.set(int32(from)+k, chunk[k])
		}
		if len(c.list) > 2*c.size {
			c.trim()
		}
	}
}

// trim raises the cutoff until the list has its proper size.
func (c *candidates) trim() {
	ranked := c.ranked[:len(c.list)]
	for k, i := range c.list {
		ranked[k] = -c.merit[i]
	}
	c.cutoff = greater(-kthSmallest(ranked, c.size), c.cutoff)
	kept, ties := 0, 0
	for _, i := range c.list {
		if c.merit[i] == c.cutoff {
			ties++
		}
		if c.merit[i] > c.cutoff || c.merit[i] == c.cutoff && ties <= c.size {
			c.list[kept] = i
			kept++
		} else {
			c.listed[i] = false
		}
	}
	c.list = c.list[:kept]
}

// kthSmallest returns the value that has k others before it in sorted order,
// by Hoare's selection. It reorders x.
func kthSmallest(x []float64, k int) float64 {
	for left, right := 0, len(x)-1; left < right; {
		pivot, i, j := x[left+(right-left)/2], left, right
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for x[j] > pivot {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			right = j
		case k >= i:
			left = i
		default:
			return x[k]
		}
	}
	return x[k]
}
