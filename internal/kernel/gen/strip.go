package main

import "github.com/mmcloughlin/avo/operand"

// The strip kernels wait for the cache that holds the columns, so the AVX2 version
// serves both levels.
func stripKernels() {
	subtractColumns()
	subtractColumnsPair()
	subtractDots()
	subtractDotsPair()
}

// stripWidth is the value of kernel.StripWidth.
const stripWidth = 4

// stripFunction begins a strip kernel, and returns its columns.
func stripFunction(name string) (columns [stripWidth]array) {
	avx2.function(name, "(y, x, value []float64, rows, stride int)")
	stride := integer("stride")
	columns[0] = slice("value")
	for j := 1; j < stripWidth; j++ {
		columns[j] = array{addressOf(columns[j-1].element(stride, floatSize))}
	}
	return columns
}

// factors loads each of the first n numbers of x into every lane of a vector.
func factors(n int) (vs []vector) {
	x := operand.Mem{Base: slice("x").base}
	for k := range n {
		vs = append(vs, avx2.broadcast(x.Offset(k*floatSize)))
	}
	return vs
}

func subtractColumns() {
	columns := stripFunction("subtractColumns")
	y, x := slice("y"), factors(stripWidth)
	avx2.sweepGroups(integer("rows"), 2, func(group []block) {
		for _, b := range group {
			v := b.load(y)
			for j, column := range columns {
				asm.VFNMADD231PD(b.read(column), x[j], v)
			}
			b.store(y, v)
		}
	})
	finish()
}

// subtractColumnsPair forms the two products apart, and only then interleaves them.
func subtractColumnsPair() {
	columns := stripFunction("subtractColumnsPair")
	x := factors(2 * stripWidth)
	avx2.sweepPair(slice("y"), integer("rows"), func(b block, y [2]half) {
		v := b.load(columns[0])
		first, second := avx2.mul(v, x[0]), avx2.mul(v, x[1])
		for j := 1; j < stripWidth; j++ {
			v = b.load(columns[j])
			addProduct(first, v, x[2*j])
			addProduct(second, v, x[2*j+1])
		}
		even, odd := avx2.apply(asm.VUNPCKLPD, first, second), avx2.apply(asm.VUNPCKHPD, first, second)
		for part, h := range y {
			h.store(avx2.sub(h.load(), halves(even, odd, part)))
		}
	})
	finish()
}

// halves joins the lower halves of two vectors, for part 0, or the upper ones.
func halves(a, b vector, part int) vector {
	v := avx2.vector()
	asm.VPERM2F128(operand.U8(0x20+0x11*part), b, a, v)
	return v
}

// subtractSums takes the sums of the lanes of each of four vectors from four numbers.
func subtractSums(from operand.Mem, sums []vector) {
	a, b := avx2.vector(), avx2.vector()
	asm.VHADDPD(sums[1], sums[0], a)
	asm.VHADDPD(sums[3], sums[2], b)
	total := avx2.apply(asm.VADDPD, halves(a, b, 0), halves(a, b, 1))
	avx2.storeLanes(from, nil, avx2.sub(avx2.loadLanes(from, nil), total))
}

func subtractDots() {
	columns := stripFunction("subtractDots")
	y, sums := slice("y"), avx2.zeros(2*stripWidth)
	avx2.sweepGroups(integer("rows"), 2, func(group []block) {
		for _, b := range group {
			v := b.load(y)
			for j, column := range columns {
				addProduct(sums[b.slot*stripWidth+j], v, b.read(column))
			}
		}
	})
	for j := range stripWidth {
		asm.VADDPD(sums[stripWidth+j], sums[j], sums[j])
	}
	subtractSums(operand.Mem{Base: slice("x").base}, sums)
	finish()
}

func subtractDotsPair() {
	columns := stripFunction("subtractDotsPair")
	sums, split := avx2.zeros(2*stripWidth), avx2.splitter()
	avx2.sweepPair(slice("y"), integer("rows"), func(b block, y [2]half) {
		lower, upper := y[0].load(), y[1].load()
		first, second := split(lower, upper, 0), split(lower, upper, 1)
		for j, column := range columns {
			v := b.load(column)
			addProduct(sums[2*j], v, first)
			addProduct(sums[2*j+1], v, second)
		}
	})
	x := operand.Mem{Base: slice("x").base}
	subtractSums(x, sums)
	subtractSums(x.Offset(avx2.lanes*floatSize), sums[avx2.lanes:])
	finish()
}
