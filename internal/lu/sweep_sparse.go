package lu

import (
	"math/bits"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// A hyper-sparse sweep visits only the slots that can be nonzero. They are
// marked in a bitmap, whose order is the pivot order, so the next one is found
// by counting zero bits and no symbolic search is needed. A sweep that finds
// too many nonzeros finishes as a dense one. This is its counted work.
const sparseSlotWork, sparseEntryWork = 30.0, 4.0

// linkShare is the share of nonzeros, as a divisor, up to which following a
// border's chains beats the products with all its vectors.
const linkShare = 20

func isNoise(v float64) bool { return v*v <= sparse.Tiny*sparse.Tiny }

// nextMarked returns the first word from w on that has a mark, or len(marks).
func nextMarked(marks []uint64, w int) int {
	for w+4 <= len(marks) && marks[w]|marks[w+1]|marks[w+2]|marks[w+3] == 0 {
		w += 4
	}
	for w < len(marks) && marks[w] == 0 {
		w++
	}
	return w
}

// previousMarked returns the last word up to w that has a mark, or -1.
func previousMarked(marks []uint64, w int) int {
	for w >= 3 && marks[w]|marks[w-1]|marks[w-2]|marks[w-3] == 0 {
		w -= 4
	}
	for w >= 0 && marks[w] == 0 {
		w--
	}
	return w
}

// spread applies steps whose source has the value v, and marks their targets.
func spread(x []float64, marks []uint64, steps []kernel.Entry, v float64) {
	for _, e := range steps {
		x[e.Target] -= e.Value * v
		marks[e.Target>>6] |= 1 << (e.Target & 63)
	}
}

// visit unmarks a slot, and lists it and returns its value unless that is noise.
func (s *Stream) visit(x []float64, slot int32) float64 {
	s.marks[slot>>6] &^= 1 << (slot & 63)
	v := x[slot]
	if isNoise(v) {
		x[slot] = 0
		return 0
	}
	s.list = append(s.list, slot)
	return v
}

func (s *Stream) chargeSparse(entries int) {
	s.Work += int64(sparseSlotWork*float64(len(s.list))+sparseEntryWork*float64(entries)) + int64(len(s.marks)/2)
}

// solveMarkedTail solves with the dense tail, and marks its slots.
func (f *Factor) solveMarkedTail(t *triangle, x []float64, s *Stream) {
	f.solveTail(t, x, 1, s)
	for slot := f.tail.from; slot < f.m; slot++ {
		s.mark(int32(slot))
	}
}

// forwardSparse sweeps through the marked slots below m, and lists the nonzeros
// in rising order unless it reports that it finished dense.
func (f *Factor) forwardSparse(t *triangle, x []float64, s *Stream) (dense bool) {
	s.list = s.list[:0]
	marks, entries := s.marks, 0
	tailFrom, m := int32(f.tail.from), int32(f.m)
	for w := nextMarked(marks, 0); w < len(marks); {
		slot := int32(w<<6 + bits.TrailingZeros64(marks[w]))
		if slot >= tailFrom {
			if slot >= m {
				break
			}
			f.solveMarkedTail(t, x, s)
			w, tailFrom = nextMarked(marks, int(tailFrom>>6)), m
			continue
		}
		if len(s.list) > f.denseCount && int(slot) < f.tail.from {
			s.chargeSparse(entries)
			clear(marks)
			f.forwardDense(t, x, 1, int(slot), s)
			return true
		}
		if v := s.visit(x, slot); v != 0 {
			steps := t.steps[t.edge[slot]:t.edge[slot+1]]
			spread(x, marks, steps, v)
			entries += len(steps)
		}
		if marks[w] == 0 {
			w = nextMarked(marks, w+1)
		}
	}
	s.chargeSparse(entries)
	return false
}

// forwardBorder continues a forward sweep through a border, and extends s.list
// unless the sweep is dense.
func (f *Factor) forwardBorder(b *border, x []float64, dense bool, s *Stream) {
	switch {
	case dense:
		f.forwardBorderDense(b, x, s)
	case len(b.runs) > 0 || len(s.list)*linkShare > f.m:
		f.forwardBorderDense(b, x, s)
		for k := range b.vectors {
			s.visit(x, int32(f.m+k))
		}
	default:
		f.forwardBorderSparse(b, x, s)
	}
}

func (f *Factor) forwardBorderSparse(b *border, x []float64, s *Stream) {
	m, followed, w := int32(f.m), 0, f.m>>6
	for next := 0; ; next++ {
		for next == len(s.list) {
			if w = nextMarked(s.marks, w); w == len(s.marks) {
				s.chargeUpdates(linkWork * followed)
				return
			}
			s.visit(x, int32(w<<6+bits.TrailingZeros64(s.marks[w])))
		}
		slot := s.list[next]
		v := x[slot]
		for at := b.last[slot]; at != none; at = b.links[at].previous {
			target := m + b.links[at].vector
			x[target] -= b.value[at] * v
			s.mark(target)
			followed++
		}
	}
}

// backwardSparse sweeps through the marked slots of a border and its triangle,
// and lists the nonzeros in falling order unless it reports that it finished dense.
func (f *Factor) backwardSparse(t *triangle, b *border, x []float64, s *Stream) (dense bool) {
	s.list = s.list[:0]
	if left := f.backwardBorderSparse(b, x, s); left > 0 {
		clear(s.marks)
		f.backwardBorderDense(b, x, left, s)
		f.backwardDense(t, x, 1, f.m, s)
		return true
	}
	marks, entries := s.marks, 0
	w := previousMarked(marks, f.m>>6)
	if w >= 0 && w<<6+bits.Len64(marks[w]) > f.tail.from {
		f.solveMarkedTail(t, x, s)
		w = (f.m - 1) >> 6
	}
	for w >= 0 {
		slot := int32(w<<6 + bits.Len64(marks[w]) - 1)
		if len(s.list) > f.denseCount && int(slot)+1 < f.m {
			s.chargeSparse(entries)
			clear(marks)
			f.backwardDense(t, x, 1, int(slot)+1, s)
			return true
		}
		if v := s.visit(x, slot); v != 0 {
			steps := t.steps[t.edge[slot+1]:t.edge[slot]]
			spread(x, marks, steps, v)
			entries += len(steps)
		}
		if marks[w] == 0 {
			w = previousMarked(marks, w-1)
		}
	}
	s.chargeSparse(entries)
	return false
}

// backwardBorderSparse sweeps through the marked slots past m. If it meets a
// dense run it stops, and returns the number of vectors that are left.
func (f *Factor) backwardBorderSparse(b *border, x []float64, s *Stream) (left int) {
	work, base := 0, f.m>>6
	marks := s.marks[base:]
	for w := previousMarked(marks, len(marks)-1); w >= 0; w = previousMarked(marks, w) {
		slot := (base+w)<<6 + bits.Len64(marks[w]) - 1
		if slot < f.m {
			break
		}
		vector := &b.vectors[slot-f.m]
		if vector.runTo > vector.runFrom {
			left = slot - f.m + 1
			break
		}
		if v := s.visit(x, int32(slot)); v != 0 {
			index, value := b.indexed(vector)
			for k, target := range index {
				x[target] -= value[k] * v
				s.mark(target)
			}
			work += 2 * vector.work()
		}
	}
	s.chargeUpdates(work)
	return left
}
