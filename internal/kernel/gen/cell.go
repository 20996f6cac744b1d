package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// cell is what an index names, by its number of lanes: one number, or the two
// of a pair. Loads bound the speed of the indexed kernels, so the full blocks
// fetch indices two at a time, and values by vectors.
type cell int

const (
	single cell = 1
	double cell = 2
)

// at returns the cell of a whose index is stored at from.
func (c cell) at(a array, from operand.Mem) operand.Mem {
	i := asm.GP64()
	asm.MOVL(from, i.As32())
	if c == double {
		asm.ADDQ(i, i)
	}
	return a.element(i, floatSize)
}

// twoAt returns the cells of a whose two indices are stored at from.
func (c cell) twoAt(a array, from operand.Mem) [2]operand.Mem {
	first, second := asm.GP64(), asm.GP64()
	asm.MOVQ(from, second)
	if c == double {
		asm.ADDQ(second, second) // Doubles both, as neither is negative.
	}
	asm.MOVL(second.As32(), first.As32())
	asm.SHRQ(operand.U8(32), second)
	return [2]operand.Mem{a.element(first, floatSize), a.element(second, floatSize)}
}

func (c cell) load(from operand.Mem) vector {
	v := asm.XMM()
	if c == single {
		asm.VMOVSD(from, v)
	} else {
		asm.VMOVUPD(from, v)
	}
	return v
}

func (c cell) store(to operand.Mem, v reg.Register) {
	if c == single {
		asm.VMOVSD(v, to)
	} else {
		asm.VMOVUPD(v, to)
	}
}

// loadTwo loads two cells side by side.
func (c cell) loadTwo(from [2]operand.Mem) vector {
	if c == double {
		return join(c.load(from[0]), from[1])
	}
	v := c.load(from[0])
	asm.VMOVHPD(from[1], v, v)
	return v
}

// storeTwo is the reverse of loadTwo.
func (c cell) storeTwo(to [2]operand.Mem, v vector) {
	c.store(to[0], v.AsX())
	if c == double {
		c.store(to[1], upperHalf(v))
	} else {
		asm.VMOVHPD(v.AsX(), to[1])
	}
}

// gather returns the four numbers of y whose indices are stored at from.
func gather(y array, from operand.Mem) vector {
	lower := single.loadTwo(single.twoAt(y, from))
	return join(lower, single.loadTwo(single.twoAt(y, from.Offset(2*indexSize))))
}

// scatter is the reverse of gather.
func scatter(y array, from operand.Mem, v vector) {
	single.storeTwo(single.twoAt(y, from), v)
	single.storeTwo(single.twoAt(y, from.Offset(2*indexSize)), upperHalf(v))
}

// twice loads one number into both lanes of a half vector.
func twice(from operand.Mem) vector {
	v := asm.XMM()
	asm.VMOVDDUP(from, v)
	return v
}

func join(lower vector, upper operand.Op) vector {
	v := asm.YMM()
	asm.VINSERTF128(operand.U8(1), upper, lower.AsY(), v)
	return v
}

func upperHalf(v vector) vector {
	half := asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), v.AsY(), half)
	return half
}
