package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set, with the number of float64 lanes in its vectors.
type isa struct {
	name  string
	lanes int
}

var (
	avx2   = isa{"AVX2", 4}
	avx512 = isa{"AVX512", 8}
)

type (
	// vector is a register of lanes.
	vector = reg.VecVirtual
	// mask selects lanes: a mask register with AVX-512, a vector with AVX2.
	mask = reg.Register
)

// Predicates of VCMPPD. All are false of NaN.
const (
	equal   operand.U8 = 0x00
	less    operand.U8 = 0x11
	atMost  operand.U8 = 0x12
	atLeast operand.U8 = 0x1d
	greater operand.U8 = 0x1e
)

func (s isa) vector() vector {
	if s == avx512 {
		return asm.ZMM()
	}
	return asm.YMM()
}

func (s isa) zero() vector {
	v := s.vector()
	asm.VXORPD(v.AsX(), v.AsX(), v.AsX())
	return v
}

func (s isa) zeros(n int) []vector {
	vs := make([]vector, n)
	for i := range vs {
		vs[i] = s.zero()
	}
	return vs
}

func (s isa) broadcast(from operand.Op) vector {
	v := s.vector()
	asm.VBROADCASTSD(from, v)
	return v
}

// scalar loads a float64 parameter into every lane.
func (s isa) scalar(name string) vector { return s.broadcast(parameter(name)) }

// magnitudeBits returns the vector that clears signs under and.
func (s isa) magnitudeBits() vector { return s.broadcast(table("magnitudeBits", math.MaxInt64)) }

// apply returns a ∘ b for a three-operand instruction ∘.
func (s isa) apply(instruction func(...operand.Op), a, b operand.Op) vector {
	v := s.vector()
	instruction(b, a, v)
	return v
}

func (s isa) sub(a, b operand.Op) vector { return s.apply(asm.VSUBPD, a, b) }
func (s isa) mul(a, b operand.Op) vector { return s.apply(asm.VMULPD, a, b) }
func (s isa) div(a, b operand.Op) vector { return s.apply(asm.VDIVPD, a, b) }
func (s isa) and(a, b operand.Op) vector { return s.apply(asm.VANDPD, a, b) }

// max returns a where a > b, and b elsewhere, as where either is NaN.
func (s isa) max(a, b operand.Op) vector { return s.apply(asm.VMAXPD, a, b) }

// addProduct adds a·b to sum with one rounding.
func addProduct(sum, a, b operand.Op) { asm.VFMADD231PD(b, a, sum) }

// where returns the lanes in which a stands in the relation to b.
func (s isa) where(a operand.Op, relation operand.U8, b operand.Op) mask {
	var m mask = asm.YMM()
	if s == avx512 {
		m = asm.K()
	}
	asm.VCMPPD(relation, b, a, m)
	return m
}

// andWhere returns those of the given lanes in which the relation holds.
func (s isa) andWhere(given mask, a operand.Op, relation operand.U8, b operand.Op) mask {
	if s == avx2 {
		return s.and(given, s.where(a, relation, b))
	}
	m := asm.K()
	asm.VCMPPD(relation, b, a, given, m)
	return m
}

// either returns the union of two masks.
func (s isa) either(a, b mask) mask {
	if s == avx2 {
		return s.apply(asm.VORPD, a, b)
	}
	m := asm.K()
	asm.KORB(a, b, m)
	return m
}

// keep returns v in the lanes of m, and zero elsewhere.
func (s isa) keep(m mask, v vector) vector {
	if s == avx2 {
		return s.and(m, v)
	}
	kept := s.vector()
	asm.VMOVAPD_Z(v, m, kept)
	return kept
}

// bits returns m as an integer, with a bit for each lane.
func (s isa) bits(m mask) reg.GPVirtual {
	r := asm.GP64()
	if s == avx512 {
		asm.KMOVB(m, r.As32())
	} else {
		asm.VMOVMSKPD(m, r.As32())
	}
	return r
}

// foldToPair combines the even lanes of all the vectors into lane 0 of the
// result, and the odd ones into lane 1. Their number is a power of two.
func (s isa) foldToPair(combine func(...operand.Op), vs []vector) reg.Register {
	for n := len(vs) / 2; n > 0; n /= 2 {
		for i := range n {
			combine(vs[i+n], vs[i], vs[i])
		}
	}
	v := vs[0]
	if s == avx512 {
		upper := asm.YMM()
		asm.VEXTRACTF64X4(operand.U8(1), v, upper)
		combine(upper, v.AsY(), v.AsY())
	}
	combine(upperHalf(v), v.AsX(), v.AsX())
	return v.AsX()
}

// fold combines all lanes of the vectors into lane 0 of the result.
func (s isa) fold(combine func(...operand.Op), vs []vector) reg.Register {
	pair := s.foldToPair(combine, vs)
	combine(secondLane(pair), pair, pair)
	return pair
}

func secondLane(pair reg.Register) reg.Register {
	r := asm.XMM()
	asm.VUNPCKHPD(pair, pair, r)
	return r
}
