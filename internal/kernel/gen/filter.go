package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The filters round after each operation, as their twins do, so that every level
// finds the same places.
func (s isa) filterKernels() {
	s.nonzeros()
	s.evenNonzeros()
	s.above()
	s.dualBreakpoints()
	s.primalBreakpoints()
}

func (s isa) nonzeros() {
	s.function("nonzeros", "(hits []int32, x []float64, tiny float64) int")
	x, tiny, magnitude := slice("x"), s.scalar("tiny"), s.magnitudeBits()
	s.filter("x", func(b block) mask {
		v := b.load(x)
		large := s.where(s.and(v, magnitude), greater, tiny)
		b.store(x, s.keep(large, v))
		return large
	})
}

func (s isa) evenNonzeros() {
	s.function("evenNonzeros", "(hits []int32, y []float64, tiny float64) int")
	y, tiny, magnitude, split := slice("y"), s.scalar("tiny"), s.magnitudeBits(), s.splitter()
	s.filter("hits", func(b block) mask {
		halves := b.halves(b.shifted(y))
		return s.where(s.and(split(halves[0].load(), halves[1].load(), 0), magnitude), greater, tiny)
	})
}

func (s isa) above() {
	s.function("above", "(hits []int32, x []float64, cutoff float64) int")
	x, cutoff := slice("x"), s.scalar("cutoff")
	s.filter("x", func(b block) mask { return s.where(cutoff, less, b.read(x)) })
}

func (s isa) dualBreakpoints() {
	s.function("dualBreakpoints", "(hits []int32, row, dual []float64, move []int8, sign, minPivot, step float64) int")
	row, dual, move := slice("row"), slice("dual"), slice("move")
	sign, minPivot, step := s.scalar("sign"), s.scalar("minPivot"), s.scalar("step")
	s.filter("row", func(b block) mask {
		direction := b.loadInt8(move)
		t := s.mul(s.mul(sign, direction), b.read(row))
		return s.andWhere(s.where(t, greater, minPivot), s.mul(direction, b.read(dual)), atMost, s.mul(step, t))
	})
}

func (s isa) primalBreakpoints() {
	s.function("primalBreakpoints", "(hits []int32, column, value, lower, upper []float64, sign, minPivot, step float64) int")
	column, value, lower, upper := slice("column"), slice("value"), slice("lower"), slice("upper")
	sign, minPivot, step := s.scalar("sign"), s.scalar("minPivot"), s.scalar("step")
	negated := s.sub(s.zero(), minPivot)
	s.filter("column", func(b block) mask {
		t := s.mul(sign, b.read(column))
		x := s.sub(b.load(value), s.mul(step, t))
		falls := s.andWhere(s.where(t, greater, minPivot), x, atMost, b.read(lower))
		rises := s.andWhere(s.where(t, less, negated), x, atLeast, b.read(upper))
		return s.either(falls, rises)
	})
}

// filter ends a kernel that writes to hits the places of the named slice that
// pass the test, and counts them.
//
// It does not branch on the data: each turn packs the passing places at the
// front of a vector, and stores all of it at hits[count:]. That stays in range,
// since count is at most the turn's first place.
func (s isa) filter(over string, test func(block) mask) {
	hits, count := slice("hits"), counter()
	p := s.newPacker()
	s.sweepGroups(length(over), 2, func(group []block) {
		var passed []mask
		for _, b := range group {
			passed = append(passed, test(b))
		}
		bits := p.pack(hits.element(count, indexSize), group[0], passed)
		asm.POPCNTQ(bits, bits)
		asm.ADDQ(bits, count)
	})
	finish(count)
}

// packer lists the places that one or two consecutive masks select. It sees the
// blocks of a sweep in order.
type packer struct {
	isa
	// places holds int32 lanes: the next places with AVX-512, and copies of the
	// next place with AVX2.
	places vector
	// strides[n-1] moves places on by n blocks.
	strides [2]vector
	// setBits, with AVX2, lists for each byte the numbers of its set bits.
	setBits array
}

func (s isa) newPacker() packer {
	const bothHalves = 1<<32 | 1
	p := packer{isa: s}
	for n := range p.strides {
		stride := uint64((n + 1) * s.lanes)
		p.strides[n] = s.broadcast(table(fmt.Sprint("stride", stride), stride*bothHalves))
	}
	if s == avx2 {
		p.places, p.setBits = s.zero(), array{addressOf(table("setBits", setBits()...))}
		return p
	}
	ascending := make([]uint64, s.lanes)
	for i := range ascending {
		ascending[i] = uint64(2*i)*bothHalves + 1<<32
	}
	p.places = s.loadLanes(table("ascending", ascending...), nil)
	return p
}

func setBits() []uint64 {
	words := make([]uint64, 256)
	for b := range words {
		for bit := 7; bit >= 0; bit-- {
			if b>>bit&1 != 0 {
				words[b] = words[b]<<8 | uint64(bit)
			}
		}
	}
	return words
}

// pack stores the places that passed, and returns their lanes as bits. It writes
// at most as many entries as the blocks, from first on, have places.
func (p packer) pack(to operand.Mem, first block, passed []mask) reg.GPVirtual {
	pack := p.packByTable
	if p.isa == avx512 {
		pack = p.packByCompress
	}
	bits := pack(to, first.live, passed)
	if first.live == nil {
		asm.VPADDD(p.strides[len(passed)-1], p.places, p.places)
	}
	return bits
}

func (p packer) packByCompress(to operand.Mem, live mask, passed []mask) reg.GPVirtual {
	m, packed, bits := passed[0], p.vector(), asm.GP64()
	if len(passed) == 2 {
		asm.KUNPCKBW(m, passed[1], m)
	} else if live != nil {
		asm.KANDB(live, m, m)
	}
	asm.VPCOMPRESSD_Z(p.places, m, packed)
	switch {
	case len(passed) == 2:
		asm.VMOVDQU32(packed, to)
	case live == nil:
		asm.VMOVDQU32(packed.AsY(), to)
	default:
		asm.VMOVDQU32(packed.AsY(), live, to)
	}
	asm.KMOVW(m, bits.As32())
	return bits
}

func (p packer) packByTable(to operand.Mem, live mask, passed []mask) reg.GPVirtual {
	if live != nil {
		passed = []mask{p.and(live, passed[0])}
	}
	bits, packed := p.bits(passed[0]), p.vector()
	if len(passed) == 2 {
		upper := p.bits(passed[1])
		asm.SHLQ(operand.U8(p.lanes), upper)
		asm.ORQ(upper, bits)
	}
	asm.VPMOVZXBD(p.setBits.element(bits, floatSize), packed)
	asm.VPADDD(p.places, packed, packed)
	switch {
	case len(passed) == 2:
		asm.VMOVDQU(packed, to)
	case live == nil:
		asm.VMOVDQU(packed.AsX(), to)
	default:
		// Rounding to float32 halves the width of each lane and keeps its sign bit.
		narrow := asm.XMM()
		asm.VCVTPD2PSY(live, narrow)
		asm.VPMASKMOVD(packed.AsX(), narrow, to)
	}
	return bits
}
