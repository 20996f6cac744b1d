package wide

import (
	"context"
	"iter"
)

// Shelf keeps the costs and entries of a Store outside memory, in stretches of
// consecutive columns. The bounds stay in the Store.
type Shelf interface {
	// Add takes the next column. Nil values stand for ones.
	Add(cost float64, rows []int32, values []float64)
	// Finish follows the last column.
	Finish()
	// Stretch returns the stretch that has column j, and the index of its first
	// column. Any number of goroutines may call it at once.
	// If they cannot be read, each has NaN for its cost and its one entry.
	Stretch(j int) (first int, columns *Store)
	// Err returns the first failure of Stretch.
	Err() error
}

// Shelves opens a Shelf for columns with so many rows. It is nil where columns
// are to stay in memory.
type Shelves func(rows int) Shelf

type shelvesKey struct{}

// WithShelves returns a context under which a reader puts a model's columns on a shelf.
func WithShelves(ctx context.Context, open Shelves) context.Context {
	return context.WithValue(ctx, shelvesKey{}, open)
}

// ShelvesOf returns those of WithShelves, or nil.
func ShelvesOf(ctx context.Context) Shelves {
	open, _ := ctx.Value(shelvesKey{}).(Shelves)
	return open
}

// NewBuilder returns a builder whose one store is on a new shelf.
func (open Shelves) NewBuilder(rows int) *Builder {
	b := NewBuilder(rows)
	if open != nil {
		b.store.shelf = open(rows)
	}
	return b
}

// Shelf returns where the columns are, or nil if they are in memory as they were added.
func (s *Store) Shelf() Shelf {
	if s.negated {
		return nil
	}
	return s.shelf
}

// Err returns nil unless some columns could not be read from the shelf, so that what
// was made of them is void. The store may be nil.
func (s *Store) Err() error {
	if s == nil || s.shelf == nil {
		return nil
	}
	return s.shelf.Err()
}

func (s *Store) shelve(cost float64, rows []int32, values []float64) {
	s.shelf.Add(cost, rows, values)
	s.cols++
	s.nonzeros += int64(len(rows))
}

// complete adds what the shelf does not know of column j.
func (s *Store) complete(j int, c *Column) {
	if c.Lower, c.Upper = s.Bounds(j); s.negated {
		c.Cost = 0 - c.Cost
	}
}

func (s *Store) shelvedColumn(j int, c *Column) {
	first, stretch := s.shelf.Stretch(j)
	stretch.Column(j-first, c)
	s.complete(j, c)
}

func (s *Store) shelvedRange(from, to int) iter.Seq2[int, *Column] {
	return func(yield func(int, *Column) bool) {
		for next := from; next < to; {
			first, stretch := s.shelf.Stretch(next)
			for k, c := range stretch.Range(next-first, to-first) {
				if s.complete(first+k, c); !yield(first+k, c) {
					return
				}
			}
			next = first + stretch.cols
		}
	}
}

// InMemory returns s, or a copy that is on no shelf.
func (s *Store) InMemory() *Store {
	if s.shelf == nil {
		return s
	}
	b := NewBuilder(s.rows)
	for _, c := range s.All() {
		b.Add(c.Cost, c.Lower, c.Upper, c.Rows, c.Values)
	}
	return b.Finish()
}
