package lp

import (
	"math"
	"slices"
)

// Support names the few columns of which a solution or a basis speaks, so that
// neither needs an array of all. Any other column is nonbasic at its home, and
// has no part in a ray. A nil *Support stands for all columns, in order.
type Support struct {
	// Cols is the number of columns in the problem.
	Cols int
	// Index lists the columns in rising order.
	Index []int
}

// Find returns the place of column j in the list, and whether it is there.
func (s *Support) Find(j int) (place int, listed bool) {
	if s == nil {
		return j, true
	}
	return slices.BinarySearch(s.Index, j)
}

// Column returns the column at a place of the list, or math.MaxInt past its end.
func (s *Support) Column(place int) int {
	switch {
	case s == nil:
		return place
	case place < len(s.Index):
		return s.Index[place]
	default:
		return math.MaxInt
	}
}

// expand returns an entry for every column, from those of the listed ones.
func expand[T any](s *Support, listed []T, other func(j int) T) []T {
	all := make([]T, s.Cols)
	for j := range all {
		all[j] = other(j)
	}
	for k, j := range s.Index {
		all[j] = listed[k]
	}
	return all
}
