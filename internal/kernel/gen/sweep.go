package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unroll is the number of vectors in a turn of a main loop: enough independent
// sums to cover the latency of a fused multiply-add that loads two operands.
const unroll = 4

// block is one vector's worth of places in a sweep, from i + slot·lanes on.
type block struct {
	isa
	i    reg.Register
	slot int

	// In the partial block that ends a sweep, remaining counts the places and
	// live selects their lanes. Both are nil in a full block.
	remaining reg.Register
	live      mask
}

// sweep visits the places 0 to n-1 by blocks.
func (s isa) sweep(n reg.Register, body func(block)) {
	s.sweepGroups(n, unroll, func(group []block) {
		for _, b := range group {
			body(b)
		}
	})
}

// sweepGroups visits the places 0 to n-1 in groups of size blocks, then in
// single blocks, and last in a partial one.
func (s isa) sweepGroups(n reg.Register, size int, body func([]block)) {
	i := counter()
	group := make([]block, size)
	for slot := range group {
		group[slot] = block{isa: s, i: i, slot: slot}
	}
	advance(i, n, size*s.lanes, func() { body(group) })
	advance(i, n, s.lanes, func() { body(group[:1]) })

	done := newLabel("done")
	remaining := clone(n)
	asm.SUBQ(i, remaining)
	asm.JEQ(done)
	body([]block{{isa: s, i: i, remaining: remaining, live: s.firstLanes(remaining, 0)}})
	place(done)
}

// firstLanes selects the lanes of vector number part, 0 or 1, that are among the
// first count lanes of two vectors.
func (s isa) firstLanes(count reg.Register, part int) mask {
	if s == avx512 {
		bits, m := asm.GP64(), asm.K()
		asm.MOVQ(operand.I32(-1), bits)
		asm.BZHIQ(count, bits, bits)
		if part > 0 {
			asm.SHRQ(operand.U8(s.lanes), bits)
		}
		asm.KMOVB(bits.As32(), m)
		return m
	}
	// The mask is a window on ones followed by zeros.
	ones := slices.Repeat([]uint64{math.MaxUint64}, 2*s.lanes)
	edge := table("maskEdge", append(ones, make([]uint64, len(ones))...)...)
	back, m := clone(count), s.vector()
	asm.NEGQ(back)
	asm.VMOVUPD(array{addressOf(edge)}.element(back, floatSize).Offset((len(ones)+part*s.lanes)*floatSize), m)
	return m
}

func (b block) address(a array, size uint8) operand.Mem {
	return a.element(b.i, size).Offset(b.slot * b.lanes * int(size))
}

// load returns the block of a, with zeros past the end.
func (b block) load(a array) vector { return b.loadLanes(b.address(a, floatSize), b.live) }

// read is load for a value that may stay in memory, as a last operand may.
func (b block) read(a array) operand.Op {
	if b.live == nil {
		return b.address(a, floatSize)
	}
	return b.load(a)
}

func (b block) store(a array, v vector) { b.storeLanes(b.address(a, floatSize), b.live, v) }

// loadLanes loads the live lanes, or all if live is nil, and zeroes the rest.
func (s isa) loadLanes(from operand.Mem, live mask) vector {
	v := s.vector()
	switch {
	case live == nil:
		asm.VMOVUPD(from, v)
	case s == avx512:
		asm.VMOVUPD_Z(from, live, v)
	default:
		asm.VMASKMOVPD(from, live, v)
	}
	return v
}

// storeLanes stores the live lanes, or all if live is nil.
func (s isa) storeLanes(to operand.Mem, live mask, v vector) {
	switch {
	case live == nil:
		asm.VMOVUPD(v, to)
	case s == avx512:
		asm.VMOVUPD(v, live, to)
	default:
		asm.VMASKMOVPD(v, live, to)
	}
}

// loadInt8 converts the block of an int8 array. Lanes past the end are arbitrary.
func (b block) loadInt8(a array) vector {
	from, v := b.address(a, 1), b.vector()
	if b.isa == avx512 {
		if b.live == nil {
			asm.VPMOVSXBQ(from, v)
		} else {
			asm.VPMOVSXBQ_Z(from, b.live, v)
		}
		asm.VCVTQQ2PD(v, v)
		return v
	}
	if b.live == nil {
		asm.VPMOVSXBD(from, v.AsX())
	} else {
		asm.VPMOVSXBD(fewBytes(from, b.remaining), v.AsX())
	}
	asm.VCVTDQ2PD(v.AsX(), v)
	return v
}

// fewBytes loads n bytes, 1 to 3. AVX2 cannot mask bytes, but places 0, n/2 and
// n-1 are in range and list them in order.
func fewBytes(from operand.Mem, n reg.Register) reg.Register {
	bytes, half, v := array{addressOf(from)}, clone(n), asm.XMM()
	asm.SHRQ(operand.U8(1), half)
	asm.VPBROADCASTB(from, v)
	asm.VPINSRB(operand.U8(1), bytes.element(half, 1), v, v)
	asm.VPINSRB(operand.U8(2), bytes.element(n, 1).Offset(-1), v, v)
	return v
}
