package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) pairKernels() {
	s.axpyPair()
	s.dotPair()
	s.multiplyPair()
	s.splitPair()
}

// half is one of the two vectors of a pair that hold a block's places.
type half struct {
	isa
	address operand.Mem
	live    mask
}

func (h half) load() vector   { return h.loadLanes(h.address, h.live) }
func (h half) store(v vector) { h.storeLanes(h.address, h.live, v) }

// sweepPair visits the places 0 to n-1 of the pair y by blocks.
func (s isa) sweepPair(y array, n reg.Register, body func(block, [2]half)) {
	s.sweepGroups(n, unroll/2, func(group []block) {
		shifted := group[0].shifted(y)
		for _, b := range group {
			body(b, b.halves(shifted))
		}
	})
}

// shifted returns the pair y moved on by i·8. Adding that again gives the scale of 16
// that addresses lack.
func (b block) shifted(y array) array { return array{addressOf(y.element(b.i, floatSize))} }

// halves returns the block's part of a shifted pair.
func (b block) halves(shifted array) (halves [2]half) {
	for part := range halves {
		at := shifted.element(b.i, floatSize).Offset((2*b.slot + part) * b.lanes * floatSize)
		halves[part] = half{isa: b.isa, address: at}
		if b.live != nil {
			halves[part].live = b.firstLanes(addressOf(array{b.remaining}.element(b.remaining, 1)), part)
		}
	}
	return halves
}

// laneOrder loads the control of an AVX-512 permutation.
func laneOrder(name string, lanes ...uint64) vector {
	return avx512.loadLanes(table(name, lanes...), nil)
}

// doubler returns a function that repeats each lane in one half of a vector.
func (s isa) doubler() func(v vector, part int) vector {
	orders := [2]operand.Op{operand.U8(0b01_01_00_00), operand.U8(0b11_11_10_10)}
	if s == avx2 {
		return func(v vector, part int) vector { return s.apply(asm.VPERMPD, v, orders[part]) }
	}
	orders[0] = laneOrder("lowerTwice", 0, 0, 1, 1, 2, 2, 3, 3)
	orders[1] = laneOrder("upperTwice", 4, 4, 5, 5, 6, 6, 7, 7)
	return func(v vector, part int) vector { return s.apply(asm.VPERMPD, orders[part], v) }
}

// splitter returns a function that picks the even lanes of two vectors, for
// parity 0, or the odd ones.
func (s isa) splitter() func(lower, upper vector, parity int) vector {
	if s == avx2 {
		unpack := [2]func(...operand.Op){asm.VUNPCKLPD, asm.VUNPCKHPD}
		return func(lower, upper vector, parity int) vector {
			return s.apply(asm.VPERMPD, s.apply(unpack[parity], lower, upper), operand.U8(0b11_01_10_00))
		}
	}
	orders := [2]vector{
		laneOrder("evenLanes", 0, 2, 4, 6, 8, 10, 12, 14),
		laneOrder("oddLanes", 1, 3, 5, 7, 9, 11, 13, 15),
	}
	return func(lower, upper vector, parity int) vector {
		v := s.vector()
		asm.VMOVAPD(orders[parity], v)
		asm.VPERMI2PD(upper, lower, v)
		return v
	}
}

// scalarPair loads the parameters a0 and a1 into alternate lanes.
func (s isa) scalarPair() vector { return s.apply(asm.VUNPCKLPD, s.scalar("a0"), s.scalar("a1")) }

func (s isa) axpyPair() {
	s.function("axpyPair", "(y, x []float64, a0, a1 float64)")
	x, a, double := slice("x"), s.scalarPair(), s.doubler()
	s.sweepPair(slice("y"), length("x"), func(b block, y [2]half) {
		v := b.load(x)
		for part, h := range y {
			sum := h.load()
			addProduct(sum, a, double(v, part))
			h.store(sum)
		}
	})
	finish()
}

func (s isa) dotPair() {
	s.function("dotPair", "(y, x []float64) (sum0, sum1 float64)")
	x, sums, double := slice("x"), s.zeros(unroll), s.doubler()
	s.sweepPair(slice("y"), length("x"), func(b block, y [2]half) {
		v := b.load(x)
		for part, h := range y {
			addProduct(sums[2*b.slot+part], h.load(), double(v, part))
		}
	})
	pair := s.foldToPair(asm.VADDPD, sums)
	finish(pair, secondLane(pair))
}

func (s isa) multiplyPair() {
	s.function("multiplyPair", "(y, x []float64)")
	x, double := slice("x"), s.doubler()
	s.sweepPair(slice("y"), length("x"), func(b block, y [2]half) {
		v := b.load(x)
		for part, h := range y {
			h.store(s.mul(h.load(), double(v, part)))
		}
	})
	finish()
}

func (s isa) splitPair() {
	s.function("splitPair", "(x0, x1, y []float64)")
	x0, x1, zero, split := slice("x0"), slice("x1"), s.zero(), s.splitter()
	s.sweepPair(slice("y"), length("x0"), func(b block, y [2]half) {
		lower, upper := y[0].load(), y[1].load()
		b.store(x0, split(lower, upper, 0))
		b.store(x1, split(lower, upper, 1))
		y[0].store(zero)
		y[1].store(zero)
	})
	finish()
}
