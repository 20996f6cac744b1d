package lu

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// Solve is one of two solves that may share a pass over the factors.
type Solve struct {
	Result, RHS *sparse.Vector
	Stream      *Stream
}

// NewSolve returns a solve with vectors and a stream of its own.
func (f *Factor) NewSolve(forUpdate bool) Solve {
	result, rhs := f.NewVector(), f.NewVector()
	return Solve{&result, &rhs, f.NewStream(forUpdate)}
}

// sharePass reports whether either solve is expected to sweep all the factors.
func sharePass(first, second Solve) bool {
	return expect(first.Stream.denseAtEnd) || expect(second.Stream.denseAtEnd)
}

// FtranPair is Ftran for two right-hand sides.
func (f *Factor) FtranPair(first, second Solve) {
	if !sharePass(first, second) {
		f.Ftran(first.Result, first.RHS, first.Stream)
		f.Ftran(second.Result, second.RHS, second.Stream)
		return
	}
	f.solvePair(f.ftranRoute(), first, second, first.Result.Value, second.Result.Value)
	f.finishDenseFtran(first.Result, first.Stream)
	f.finishDenseFtran(second.Result, second.Stream)
}

// BtranPair is Btran for two right-hand sides.
func (f *Factor) BtranPair(first, second Solve) {
	if !sharePass(first, second) {
		f.Btran(first.Result, first.RHS, first.Stream)
		f.Btran(second.Result, second.RHS, second.Stream)
		return
	}
	f.solvePair(f.btranRoute(), first, second, first.Stream.scratch(), second.Stream.scratch())
	for _, solve := range [...]Solve{first, second} {
		f.finishDenseBtran(solve.Result, solve.Stream.scratch(), solve.Stream)
	}
}

// solvePair takes both right-hand sides along a route, interleaved, and leaves
// the results by slot in x0 and x1.
func (f *Factor) solvePair(r route, first, second Solve, x0, x1 []float64) {
	s, n := first.Stream, f.m+f.Updates()
	x, before := s.pairScratch()[:2*n+1], s.Work
	r.load(x, 2, first.RHS)
	r.load(x[1:], 2, second.RHS)
	f.forwardDense(r.forward, x, 2, 0, s)
	f.forwardBorderPair(r.forwardBorder, x, s)
	kernel.MultiplyPair(x, f.inversePivot[:n])
	s.keepHalfOfPair(x, n)
	second.Stream.keepHalfOfPair(x[1:], n)
	f.backwardBorderPair(r.backwardBorder, x, s)
	f.backwardDense(r.backward, x, 2, f.m, s)
	kernel.SplitPair(x0[:n], x1[:n], x)
	s.LastWork = s.Work - before
	second.Stream.LastWork = s.LastWork
}

// keepHalfOfPair stores the first n even entries of pair for Update.
func (s *Stream) keepHalfOfPair(pair []float64, n int) {
	if s.keepsHalf {
		s.list = s.list[:kernel.EvenNonzeros(s.list[:n], pair, sparse.Tiny)]
		s.keepHalf(pair, 2)
	}
}

// forwardBorderPair is forwardBorderDense for two interleaved vectors.
func (f *Factor) forwardBorderPair(b *border, x []float64, s *Stream) {
	for k := range b.vectors {
		v := &b.vectors[k]
		index, value := b.indexed(v)
		sum0, sum1 := kernel.GatherDotPair(x, index, value)
		if run := b.run(v); len(run) > 0 {
			run0, run1 := kernel.DotPair(x[2*v.runSlot:][:2*len(run)], run)
			sum0, sum1 = sum0+run0, sum1+run1
		}
		x[2*(f.m+k)] -= sum0
		x[2*(f.m+k)+1] -= sum1
	}
	s.chargeUpdates(b.work)
}

// backwardBorderPair is backwardBorderDense for two interleaved vectors.
func (f *Factor) backwardBorderPair(b *border, x []float64, s *Stream) {
	work := 2 * len(b.vectors)
	for k := len(b.vectors) - 1; k >= 0; k-- {
		a0, a1 := x[2*(f.m+k)], x[2*(f.m+k)+1]
		if isNoise(a0) && isNoise(a1) {
			continue
		}
		v := &b.vectors[k]
		index, value := b.indexed(v)
		kernel.ScatterAxpyPair(x, index, value, -a0, -a1)
		if run := b.run(v); len(run) > 0 {
			kernel.AxpyPair(x[2*v.runSlot:][:2*len(run)], run, -a0, -a1)
		}
		work += v.work()
	}
	s.chargeUpdates(work)
}
