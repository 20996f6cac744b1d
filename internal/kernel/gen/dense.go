package main

import "github.com/mmcloughlin/avo/operand"

func (s isa) denseKernels() {
	s.axpy()
	s.dot()
	s.multiply()
	s.addSquares()
	s.argMaxAbs()
}

func (s isa) axpy() {
	s.function("axpy", "(y, x []float64, a float64)")
	y, x, a := slice("y"), slice("x"), s.scalar("a")
	s.sweep(length("x"), func(b block) {
		sum := b.load(y)
		addProduct(sum, a, b.read(x))
		b.store(y, sum)
	})
	finish()
}

func (s isa) dot() {
	s.function("dot", "(y, x []float64) float64")
	y, x, sums := slice("y"), slice("x"), s.zeros(unroll)
	s.sweep(length("x"), func(b block) { addProduct(sums[b.slot], b.load(y), b.read(x)) })
	finish(s.fold(asm.VADDPD, sums))
}

func (s isa) multiply() {
	s.function("multiply", "(y, x []float64)")
	y, x := slice("y"), slice("x")
	s.sweep(length("x"), func(b block) { b.store(y, s.mul(b.load(y), b.read(x))) })
	finish()
}

func (s isa) addSquares() {
	s.function("addSquares", "(y, x []float64)")
	y, x := slice("y"), slice("x")
	s.sweep(length("x"), func(b block) {
		sum, v := b.load(y), b.load(x)
		addProduct(sum, v, v)
		b.store(y, sum)
	})
	finish()
}

// argMaxAbs finds the greatest magnitude in one pass and its place in another.
func (s isa) argMaxAbs() {
	s.function("argMaxAbs", "(x []float64) int")
	x, n, magnitude, greatest := slice("x"), length("x"), s.magnitudeBits(), s.zeros(unroll)
	s.sweep(n, func(b block) {
		asm.VMAXPD(greatest[b.slot], s.and(magnitude, b.read(x)), greatest[b.slot])
	})
	best := s.fold(asm.VMAXPD, greatest)

	at, done := asm.GP64(), newLabel("done")
	asm.MOVQ(operand.I32(-1), at)
	asm.VUCOMISD(s.zero().AsX(), best)
	asm.JEQ(done)
	wanted := s.broadcast(best)
	s.sweep(n, func(b block) {
		next := newLabel("next")
		lane := s.bits(s.where(s.and(magnitude, b.read(x)), equal, wanted))
		asm.TESTQ(lane, lane)
		asm.JEQ(next)
		asm.TZCNTQ(lane, lane)
		asm.LEAQ(b.address(array{lane}, 1), at)
		asm.JMP(done)
		place(next)
	})
	place(done)
	finish(at)
}
