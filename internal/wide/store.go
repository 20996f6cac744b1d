// Package wide stores the columns of a problem that has millions of them, and
// prices them.
//
// A Store is a list of chunks of consecutive columns. Within a chunk, columns of
// one length form blocks, which need no offset for each column, keep their rows
// in 16 bits and leave out entries that are all 1. Such a column costs 2 bytes
// an entry and 12 more. No offset spans chunks, so the number of entries is
// limited by memory alone.
package wide

import (
	"iter"
	"math"
	"slices"
	"sort"
)

// Store holds the columns of a problem with their costs and bounds. Any number
// of goroutines may read it at once.
type Store struct {
	rows, cols   int
	nonzeros     int64
	chunks       []chunk
	lower, upper pagedNumbers
	// A store on a shelf has no chunks. Negated says that its costs are the opposite of the shelf's.
	shelf   Shelf
	negated bool
}

// chunk holds the columns first to first+cols-1.
type chunk struct {
	first, cols int
	blocks      []Block
}

func newStore(rows int) *Store {
	return &Store{rows: rows, upper: pagedNumbers{initial: math.Inf(1)}}
}

// Rows returns the number of rows.
func (s *Store) Rows() int { return s.rows }

// Cols returns the number of columns.
func (s *Store) Cols() int { return s.cols }

// Nonzeros returns the number of entries.
func (s *Store) Nonzeros() int64 { return s.nonzeros }

// Bounds returns the bounds of column j.
func (s *Store) Bounds(j int) (lower, upper float64) { return s.lower.at(j), s.upper.at(j) }

// SetBounds changes the bounds of column j, for a format that gives them after
// the columns. Nothing else may be using the store.
func (s *Store) SetBounds(j int, lower, upper float64) {
	s.lower.set(j, lower)
	s.upper.set(j, upper)
}

// Column copies column j into c, whose storage it reuses. It has to search, so
// All is the way to visit many.
func (s *Store) Column(j int, c *Column) {
	if s.shelf != nil {
		s.shelvedColumn(j, c)
		return
	}
	home := &s.chunks[s.chunkOf(j)]
	for b := range home.blocks {
		block := &home.blocks[b]
		if k, found := slices.BinarySearch(block.offset, uint32(j-home.first)); found {
			block.Column(k, c)
			c.Lower, c.Upper = s.Bounds(j)
			return
		}
	}
}

// chunkOf returns the number of the chunk that holds column j.
func (s *Store) chunkOf(j int) int {
	return sort.Search(len(s.chunks), func(k int) bool { return s.chunks[k].first+s.chunks[k].cols > j })
}

// All visits the columns in order, each with its index. A column is valid until
// the next, and has its entries in the order in which they were added.
func (s *Store) All() iter.Seq2[int, *Column] { return s.Range(0, s.cols) }

// Range is All for the columns from one index up to another.
func (s *Store) Range(from, to int) iter.Seq2[int, *Column] {
	if s.shelf != nil {
		return s.shelvedRange(from, to)
	}
	return func(yield func(int, *Column) bool) {
		var c Column
		places := make([]place, min(s.cols, chunkCols))
		for _, ch := range s.chunks[s.chunkOf(from):] {
			if ch.first >= to {
				return
			}
			ch.locate(places)
			for j := max(from, ch.first); j < min(to, ch.first+ch.cols); j++ {
				at := places[j-ch.first]
				ch.blocks[at.block].Column(int(at.column), &c)
				c.Lower, c.Upper = s.Bounds(j)
				if !yield(j, &c) {
					return
				}
			}
		}
	}
}

// place is where a column lies in its chunk.
type place struct{ block, column uint16 }

func (c *chunk) locate(places []place) {
	for b := range c.blocks {
		for k, offset := range c.blocks[b].offset {
			places[offset] = place{uint16(b), uint16(k)}
		}
	}
}

// Negated returns a store with the opposite costs, which shares all else with s.
func (s *Store) Negated() *Store {
	negated := *s
	negated.chunks, negated.negated = slices.Clone(s.chunks), !s.negated
	for c := range negated.chunks {
		blocks := slices.Clone(s.chunks[c].blocks)
		for b := range blocks {
			cost := make([]float64, blocks[b].Len())
			for k, v := range blocks[b].cost {
				cost[k] = 0 - v // not -v, which would turn 0 into -0
			}
			blocks[b].cost = cost
		}
		negated.chunks[c].blocks = blocks
	}
	return &negated
}

// appendChunk adds blocks whose offsets count from the present last column.
func (s *Store) appendChunk(blocks []Block) {
	c := chunk{first: s.cols, blocks: blocks}
	for b := range blocks {
		blocks[b].base = c.first
		c.cols += blocks[b].Len()
		s.nonzeros += int64(blocks[b].Len()) * int64(blocks[b].length)
	}
	s.chunks = append(s.chunks, c)
	s.cols += c.cols
}
