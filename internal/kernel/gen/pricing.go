package main

import "github.com/mmcloughlin/avo/operand"

func (s isa) pricingKernels() {
	s.steepestEdge()
	s.devex()
	s.rowMerits()
	s.columnMerits()
	s.updateSketch()
}

func (s isa) steepestEdge() {
	s.function("steepestEdge", "(weight, a, cross []float64, p, q, floor float64)")
	weight, a, cross := slice("weight"), slice("a"), slice("cross")
	p, q, floor := s.scalar("p"), s.scalar("q"), s.scalar("floor")
	s.sweep(length("a"), func(b block) {
		v, w, slope := b.load(a), b.load(weight), s.mul(q, b.read(cross))
		addProduct(slope, p, v)
		addProduct(w, v, slope)
		b.store(weight, s.max(floor, w))
	})
	finish()
}

func (s isa) devex() {
	s.function("devex", "(weight, a []float64, p float64)")
	weight, a, p := slice("weight"), slice("a"), s.scalar("p")
	s.sweep(length("a"), func(b block) {
		v := b.load(a)
		b.store(weight, s.max(s.mul(s.mul(p, v), v), b.read(weight)))
	})
	finish()
}

func (s isa) rowMerits() {
	s.function("rowMerits", "(merit, value, lower, upper, weight []float64, tolerance float64)")
	value, lower, upper := slice("value"), slice("lower"), slice("upper")
	s.merits("value", func(b block) vector {
		x := b.load(value)
		return s.max(s.sub(b.load(lower), x), s.sub(x, b.read(upper)))
	})
}

func (s isa) columnMerits() {
	s.function("columnMerits", "(merit, dual []float64, move []int8, weight []float64, tolerance float64)")
	dual, move, zero := slice("dual"), slice("move"), s.zero()
	s.merits("dual", func(b block) vector { return s.mul(s.sub(zero, b.loadInt8(move)), b.read(dual)) })
}

// merits ends a kernel that sets merit to violation²/weight, or to 0 within the
// tolerance, over the length of the named slice.
func (s isa) merits(over string, violation func(block) vector) {
	merit, weight, tolerance := slice("merit"), slice("weight"), s.scalar("tolerance")
	s.sweep(length(over), func(b block) {
		v := violation(b)
		b.store(merit, s.keep(s.where(v, greater, tolerance), s.div(s.mul(v, v), b.read(weight))))
	})
	finish()
}

// sketchHeight is the number of vectors of a sketch that are in flight at once.
const sketchHeight = 4

// updateSketch runs through the columns of y for a few rows at a time, for len(c) > 0.
func (s isa) updateSketch() {
	s.function("updateSketch", "(norm, y, x, c []float64, stride int, floor float64)")
	stride := strideInBytes()
	s.sweepGroups(length("x"), sketchHeight, func(rows []block) {
		x, sums := loadColumn(rows, rows[0].address(slice("x"), floatSize)), make([]vector, len(rows))
		for r := range sums {
			sums[r] = s.scalar("floor")
		}
		y, c, left := addressOf(rows[0].address(slice("y"), floatSize)), slice("c").base, length("c")
		loop := loopHead()
		multiplier := s.broadcast(operand.Mem{Base: c})
		for r, v := range loadColumn(rows, operand.Mem{Base: y}) {
			asm.VFNMADD231PD(multiplier, x[r], v)
			s.storeLanes(operand.Mem{Base: y, Disp: r * s.lanes * floatSize}, rows[r].live, v)
			addProduct(sums[r], v, v)
		}
		asm.ADDQ(stride, y)
		asm.ADDQ(operand.U8(floatSize), c)
		asm.DECQ(left)
		asm.JNE(loop)
		norm := slice("norm")
		for r, b := range rows {
			b.store(norm, sums[r])
		}
	})
	finish()
}
