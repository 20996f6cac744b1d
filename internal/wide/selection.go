package wide

import (
	"cmp"
	"math"
	"slices"
)

// Selection keeps the best few of a stream of picks. Ties go by a hash of the
// index, so the outcome does not depend on the order of the stream, and equal
// columns from all over the problem get their turn.
type Selection struct {
	count   int
	exclude []int
	picks   []Pick
	worst   Pick // no pick after it can be among the best
}

// Reset starts a selection of count picks, none of which may have an index from
// the sorted list to exclude.
func (s *Selection) Reset(count int, exclude []int) {
	s.count, s.exclude, s.picks, s.worst = count, exclude, s.picks[:0], Pick{Score: math.Inf(1)}
}

// cutoff returns the least score that has no chance.
func (s *Selection) cutoff() float64 {
	if s.worst.Block == nil {
		return math.Inf(1)
	}
	return math.Nextafter(s.worst.Score, math.Inf(1))
}

// Offer adds a pick to the stream.
func (s *Selection) Offer(p Pick) {
	if s.worst.Block != nil && !p.precedes(s.worst) {
		return
	}
	if _, excluded := slices.BinarySearch(s.exclude, p.Index()); excluded {
		return
	}
	if s.picks = append(s.picks, p); len(s.picks) >= 2*s.count {
		s.Best()
	}
}

// Best returns the best picks so far, in no order.
func (s *Selection) Best() []Pick {
	if len(s.picks) > s.count {
		partition(s.picks, s.count)
		s.picks, s.worst = s.picks[:s.count], s.picks[s.count]
	}
	return s.picks
}

func (p Pick) precedes(q Pick) bool {
	if p.Score != q.Score {
		return p.Score < q.Score
	}
	return Order(0, p.Index(), 0, q.Index()) < 0
}

// Order compares two columns, by score and index, as a Selection ranks them.
func Order(score float64, index int, otherScore float64, otherIndex int) int {
	if score != otherScore {
		return cmp.Compare(score, otherScore)
	}
	return cmp.Compare(Scramble(uint64(index)), Scramble(uint64(otherIndex)))
}

// partition moves the pick of rank k to place k, with the better ones before it.
func partition(picks []Pick, k int) {
	for low, high := 0, len(picks)-1; low < high; {
		pivot := picks[low+int(Scramble(uint64(low+high))%uint64(high-low+1))]
		i, j := low, high
		for i <= j {
			for picks[i].precedes(pivot) {
				i++
			}
			for pivot.precedes(picks[j]) {
				j--
			}
			if i <= j {
				picks[i], picks[j] = picks[j], picks[i]
				i, j = i+1, j-1
			}
		}
		if k > j {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// Scramble is a one-to-one hash: the output function of SplitMix64.
func Scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Chance returns a number in [0, 1) that is random in a column's index and a
// seed, and the same on whichever rank holds the column.
func Chance(index int, seed uint64) float64 {
	return float64(int64(Scramble(uint64(index)^seed<<40)>>11)) * 0x1p-53
}
