package columns

import (
	"slices"

	"github.com/parplex/parplex/internal/simplex/step"
)

// pick is a candidate to enter the basis.
type pick struct {
	// name is the same on all ranks: a logical's variable, or a column's index
	// counted from the end of the State's variables.
	name   int32
	merit  float64
	place  place    // in a rank's own shortlist
	column *visitor // in that of all ranks, unless it is a logical
}

// precedes is a total order, so the best picks do not depend on who found them.
func (p *pick) precedes(q *pick) bool {
	if p.merit != q.merit {
		return p.merit > q.merit
	}
	return step.Scramble(p.name) < step.Scramble(q.name)
}

// shortlist keeps the best few picks in order. Its capacity is their number.
type shortlist []pick

func (s *shortlist) clear() { *s = (*s)[:0] }

// cutoff returns a merit below which no pick is taken.
func (s *shortlist) cutoff() float64 {
	if len(*s) < cap(*s) {
		return 0
	}
	return (*s)[len(*s)-1].merit
}

func (s *shortlist) offer(p pick) {
	list, at := *s, len(*s)
	for at > 0 && p.precedes(&list[at-1]) {
		at--
	}
	if at < cap(list) {
		*s = slices.Insert(list[:min(len(list), cap(list)-1)], at, p)
	}
}
