package lu

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// route is the way of a solve through the factors.
type route struct {
	forward, backward             *triangle
	forwardBorder, backwardBorder *border
	slotOf                        []int32 // by index of the right-hand side
}

func (f *Factor) ftranRoute() route {
	return route{&f.lowerByColumn, &f.upperByColumn, &f.etas, &f.spikes, f.slotOfRow}
}

func (f *Factor) btranRoute() route {
	return route{&f.upperByRow, &f.lowerByRow, &f.spikes, &f.etas, f.slotOfPosition}
}

// Ftran sets x, by position, to the solution of B x = b, where b is by row.
func (f *Factor) Ftran(x, b *sparse.Vector, s *Stream) {
	x.Clear()
	if f.solve(f.ftranRoute(), x.Value, b, s) {
		f.finishDenseFtran(x, s)
		return
	}
	x.Index = append(x.Index, s.list...)
	for k, slot := range x.Index { // falling, so the slots past m come first
		if int(slot) < f.m {
			break
		}
		position := f.positionOfSlot[slot]
		x.Index[k] = position
		x.Value[position], x.Value[slot] = x.Value[slot], 0
	}
	remember(&s.denseAtEnd, len(x.Index) > f.denseCount)
}

// finishDenseFtran moves the entries past m to their positions, and lists x.
func (f *Factor) finishDenseFtran(x *sparse.Vector, s *Stream) {
	for slot := f.m; slot < f.m+f.Updates(); slot++ {
		x.Value[f.positionOfSlot[slot]] += x.Value[slot]
		x.Value[slot] = 0
	}
	x.Index = x.Index[:kernel.Nonzeros(x.Index[:f.m], x.Value[:f.m], sparse.Tiny)]
	remember(&s.denseAtEnd, len(x.Index) > f.denseCount)
}

// Btran sets y, by row, to the solution of Bᵀy = c, where c is by position.
func (f *Factor) Btran(y, c *sparse.Vector, s *Stream) {
	x := s.scratch()
	if f.solve(f.btranRoute(), x, c, s) {
		f.finishDenseBtran(y, x, s)
		return
	}
	y.Clear()
	list := s.list
	for len(list) > 0 && int(list[0]) >= f.m {
		x[list[0]] = 0
		list = list[1:]
	}
	y.Index = y.Index[:len(list)]
	index, value, rowOfSlot := y.Index, y.Value, f.rowOfSlot
	for k, slot := range list {
		row := rowOfSlot[slot]
		index[k], value[row] = row, x[slot]
		x[slot] = 0
	}
	remember(&s.denseAtEnd, len(list) > f.denseCount)
}

// finishDenseBtran moves x from its slots to the rows of y. It writes y in order,
// which is what makes it cheap when another core has read y before.
func (f *Factor) finishDenseBtran(y *sparse.Vector, x []float64, s *Stream) {
	value := y.Value[:len(f.slotOfRow)]
	for row, slot := range f.slotOfRow {
		value[row] = x[slot]
	}
	clear(x[:f.m+f.Updates()])
	y.Index = y.Index[:kernel.Nonzeros(y.Index[:f.m], value, sparse.Tiny)]
	remember(&s.denseAtEnd, len(y.Index) > f.denseCount)
}

// loadShare is the share of nonzeros, as a divisor, from which a right-hand side
// is read in order and not by its list.
const loadShare = 3

// load puts b into every stride-th place of x, by slot.
func (r route) load(x []float64, stride int, b *sparse.Vector) {
	value := b.Value[:len(r.slotOf)]
	if len(b.Index)*loadShare > len(value) {
		for i, slot := range r.slotOf {
			x[stride*int(slot)] = value[i]
		}
		return
	}
	for _, i := range b.Index {
		x[stride*int(r.slotOf[i])] = value[i]
	}
}

// solve takes b along a route, and leaves the result by slot in x, which was
// zero. Unless it reports that it ended dense, s.list names the nonzeros in
// falling order.
func (f *Factor) solve(r route, x []float64, b *sparse.Vector, s *Stream) (dense bool) {
	before := s.Work
	f.sweepHalf(r, x, b, s)
	dense = f.sweepBack(r, x, s)
	s.LastWork = s.Work - before
	return dense
}

// sweepHalf takes b as far as the diagonal, and lists the nonzeros in rising order.
func (f *Factor) sweepHalf(r route, x []float64, b *sparse.Vector, s *Stream) {
	r.load(x, 1, b)
	s.Work += int64(3 * len(b.Index))
	dense := expect(s.denseHalfway) || len(b.Index) > f.denseCount
	if dense {
		f.forwardDense(r.forward, x, 1, 0, s)
	} else {
		for _, i := range b.Index {
			s.mark(r.slotOf[i])
		}
		dense = f.forwardSparse(r.forward, x, s)
	}
	f.forwardBorder(r.forwardBorder, x, dense, s)

	f.applyDiagonal(x, dense, s)
	remember(&s.denseHalfway, len(s.list) > f.denseCount)
	s.keepHalf(x, 1)
}

// sweepBack takes the listed vector from the diagonal to the end of a route.
func (f *Factor) sweepBack(r route, x []float64, s *Stream) (dense bool) {
	if expect(s.denseAtEnd) || len(s.list) > f.denseCount {
		f.backwardBorderDense(r.backwardBorder, x, f.Updates(), s)
		f.backwardDense(r.backward, x, 1, f.m, s)
		return true
	}
	for _, slot := range s.list {
		s.mark(slot)
	}
	return f.backwardSparse(r.backward, r.backwardBorder, x, s)
}

// applyDiagonal multiplies x by D⁻¹, and leaves its nonzeros in s.list.
func (f *Factor) applyDiagonal(x []float64, dense bool, s *Stream) {
	if dense {
		n := f.m + f.Updates()
		kernel.Multiply(x[:n], f.inversePivot[:n])
		s.list = s.list[:kernel.Nonzeros(s.list[:n], x[:n], sparse.Tiny)]
		return
	}
	kept := 0
	for _, slot := range s.list {
		x[slot] *= f.inversePivot[slot]
		s.list[kept] = slot
		if x[slot] != 0 {
			kept++
		}
	}
	s.list = s.list[:kept]
}
