package lu

import "github.com/parplex/parplex/internal/kernel"

// A dense sweep applies every step of a triangle without looking at x. It does
// more arithmetic than one that skips zeros, but has no branch to mispredict,
// and a second vector rides along almost free. This is its counted work.
const denseSlotWork, denseEntryWork = 1.5, 2.0

// eliminate applies steps to one vector, or to two interleaved ones.
func eliminate(x []float64, lanes int, steps []kernel.Entry, s *Stream) {
	if lanes == 1 {
		kernel.Eliminate(x, steps)
	} else {
		kernel.EliminatePair(x, steps)
	}
	s.Work += int64(denseEntryWork * float64(len(steps)))
}

func (f *Factor) solveTail(t *triangle, x []float64, lanes int, s *Stream) {
	f.tail.solve(t.part, x, lanes)
	s.Work += int64(f.tail.work())
}

// forwardDense sweeps through the slots from first on. It must not start inside
// the tail, whose slots have no sparse steps in a forward part.
func (f *Factor) forwardDense(t *triangle, x []float64, lanes, first int, s *Stream) {
	eliminate(x, lanes, t.steps[t.edge[first]:], s)
	f.solveTail(t, x, lanes, s)
	s.Work += int64(denseSlotWork * float64(f.m))
}

// backwardDense sweeps through the slots below end, the tail first if end is m.
func (f *Factor) backwardDense(t *triangle, x []float64, lanes, end int, s *Stream) {
	if end == f.m {
		f.solveTail(t, x, lanes, s)
	}
	eliminate(x, lanes, t.steps[t.edge[end]:], s)
	s.Work += int64(denseSlotWork * float64(f.m))
}

// forwardBorderDense subtracts from each slot past m its vector's product with x.
func (f *Factor) forwardBorderDense(b *border, x []float64, s *Stream) {
	for k := range b.vectors {
		v := &b.vectors[k]
		index, value := b.indexed(v)
		sum := kernel.GatherDot(x, index, value)
		if run := b.run(v); len(run) > 0 {
			sum += kernel.Dot(x[v.runSlot:][:len(run)], run)
		}
		x[f.m+k] -= sum
	}
	s.chargeUpdates(b.work)
}

// backwardBorderDense subtracts the multiples of the first count vectors from x.
func (f *Factor) backwardBorderDense(b *border, x []float64, count int, s *Stream) {
	work := 2 * count
	for k := count - 1; k >= 0; k-- {
		a := x[f.m+k]
		if isNoise(a) {
			continue
		}
		v := &b.vectors[k]
		index, value := b.indexed(v)
		kernel.ScatterAxpy(x, index, value, -a)
		if run := b.run(v); len(run) > 0 {
			kernel.Axpy(x[v.runSlot:][:len(run)], run, -a)
		}
		work += v.work()
	}
	s.chargeUpdates(work)
}
