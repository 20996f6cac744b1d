package lu

import (
	"github.com/parplex/parplex/internal/sparse"
)

// Stream is the scratch and the memory of one kind of solve, such as the BTRAN
// of the pivot row. Results of a kind have similar density, so its history
// picks the sweeps for the next one.
type Stream struct {
	// Work is the counted work of the solves so far, and UpdateWork the part of
	// it that a fresh factorisation would have saved. The owner may reset that.
	Work, UpdateWork int64
	// LastWork is that of the last solve. Two that shared a pass each have all of it.
	LastWork int64
	taken    int64

	// The running shares of solves that were dense halfway and at the end.
	denseHalfway, denseAtEnd float64

	keepsHalf bool
	half      packed // the last solve, after the diagonal
	spare     packed

	marks  []uint64 // the slots that a sparse sweep has yet to visit
	list   []int32  // the nonzero slots that it found
	bySlot []float64
	pair   []float64
	_      [64]byte // keeps two threads' streams off one cache line
}

// NewStream returns a stream for solves with f, or with any factor of its size.
// Only the solves of one made forUpdate can be handed to Update.
func (f *Factor) NewStream(forUpdate bool) *Stream {
	return &Stream{keepsHalf: forUpdate, marks: make([]uint64, f.Slots()/64+1), list: make([]int32, 0, f.Slots())}
}

// TakeWork returns the counted work of the solves since the last call.
func (s *Stream) TakeWork() int64 {
	work := s.Work - s.taken
	s.taken = s.Work
	return work
}

// Forget makes the next solves independent of earlier ones, whose density would
// pick their sweeps, and so the order of their sums.
func (s *Stream) Forget() { s.denseHalfway, s.denseAtEnd = 0, 0 }

// memory is the weight of the newest solve in a stream's history.
const memory = 0.1

func remember(share *float64, dense bool) {
	*share *= 1 - memory
	if dense {
		*share += memory
	}
}

// expect reports whether a share of dense solves is enough to start the next
// one dense. A sparse sweep can still turn dense, so a wrong "no" costs less
// than a wrong "yes".
func expect(share float64) bool { return share > 0.6 }

func (s *Stream) chargeUpdates(work int) {
	s.Work += int64(work)
	s.UpdateWork += int64(work)
}

func (s *Stream) mark(slot int32) { s.marks[slot>>6] |= 1 << (slot & 63) }

// scratch returns a zero array by slot, which the caller must leave zero.
func (s *Stream) scratch() []float64 {
	if s.bySlot == nil {
		s.bySlot = make([]float64, cap(s.list))
	}
	return s.bySlot
}

// pairScratch is scratch for two interleaved vectors. One more place lets the second
// be read as the even entries of a pair.
func (s *Stream) pairScratch() []float64 {
	if s.pair == nil {
		s.pair = make([]float64, 2*cap(s.list)+1)
	}
	return s.pair
}

// keepHalf stores the listed entries of x, which lie stride apart, for Update.
func (s *Stream) keepHalf(x []float64, stride int) {
	if !s.keepsHalf {
		return
	}
	s.half.slots = append(s.half.slots[:0], s.list...)
	s.half.values = sparse.Resize(s.half.values, len(s.list))
	values := s.half.values[:len(s.list)]
	for k, slot := range s.list {
		values[k] = x[stride*int(slot)]
	}
}
