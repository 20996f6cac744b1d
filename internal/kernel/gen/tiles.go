package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	tileWidth      = 8 // kernel.TileWidth
	tileIndexSize  = 2
	tileLookahead  = 2048 // bytes; the tiles usually come from memory
	tileParameters = ", tiles [][8]uint16, length int)"
)

// The tile kernels load cell by cell, so the AVX2 version serves both levels.
func tileKernels() {
	avx2.function("sumTiles", "(sums, y []float64"+tileParameters)
	single.sumTiles("sums")
	avx2.function("sumTilesPair", "(first, second []float64, y [][2]float64"+tileParameters)
	double.sumTiles("first", "second")
}

// sumTiles stores lane k of each list's sum in the parameter that outputs[k] names.
func (c cell) sumTiles(outputs ...string) {
	y, next, size, k := slice("y"), slice("tiles").base, integer("length"), counter()
	asm.IMUL3Q(operand.U8(tileWidth*tileIndexSize), size, size)
	var out []array
	for _, name := range outputs {
		out = append(out, slice(name))
	}
	advance(k, length(outputs[0]), tileWidth, func() {
		sums, end := avx2.zeros(tileWidth), addressOf(array{next}.element(size, 1))
		loop := loopHead()
		c.addTileEntries(sums, y, operand.Mem{Base: next})
		asm.ADDQ(operand.U8(tileWidth*tileIndexSize), next)
		asm.CMPQ(next, end)
		asm.JCS(loop)
		for lane, to := range out {
			for list := 0; list < tileWidth; list += 2 {
				both := asm.XMM()
				asm.VSHUFPD(operand.U8(0b11*lane), sums[list+1].AsX(), sums[list].AsX(), both)
				asm.VMOVUPD(both, to.element(k, floatSize).Offset(list*floatSize))
			}
		}
	})
	finish()
}

// addTileEntries adds one entry to each list's sum. It fetches two indices at a time.
func (c cell) addTileEntries(sums []vector, y array, indices operand.Mem) {
	add := asm.VADDSD
	if c == double {
		add = asm.VADDPD
	}
	asm.PREFETCHT0(indices.Offset(tileLookahead))
	for list := 0; list < tileWidth; list += 2 {
		low, high := asm.GP64(), asm.GP64()
		asm.MOVL(indices.Offset(list*tileIndexSize), high.As32())
		asm.MOVWLZX(high.As16(), low.As32())
		asm.SHRL(operand.U8(16), high.As32())
		for k, i := range []reg.GPVirtual{low, high} {
			if c == double {
				asm.ADDL(i.As32(), i.As32())
			}
			add(y.element(i, floatSize), sums[list+k].AsX(), sums[list+k].AsX())
		}
	}
}
