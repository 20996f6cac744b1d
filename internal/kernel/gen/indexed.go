package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The indexed kernels load and store lane by lane, which beats the gather and
// scatter instructions. One version serves both levels.
func (s isa) indexedKernels() {
	s.eliminate("eliminate", single)
	s.eliminate("eliminatePair", double)
	s.scatterAxpy()
	s.scatterAxpyPair()
	s.gatherDot()
	s.gatherDotPair()
	s.dotSlices()
}

// The layout of kernel.Entry and kernel.SliceWidth.
const (
	entryTarget = 0
	entrySource = 4
	entryValue  = 8
	entrySize   = 16
	sliceWidth  = 8
)

// cell is what an index names: one number, or the two of a pair.
type cell int

const (
	single cell = 1
	double cell = 2
)

// at returns the address of the cell of a whose index is stored at from.
func (c cell) at(a array, from operand.Mem) operand.Mem {
	i := asm.GP64()
	asm.MOVL(from, i.As32())
	if c == double {
		asm.ADDQ(i, i)
	}
	return a.element(i, floatSize)
}

// spread loads one number into each lane of a cell.
func (c cell) spread(from operand.Mem) vector {
	v := asm.XMM()
	asm.VMOVDDUP(from, v)
	return v
}

// subtractProduct and addProduct update the cell at target by a·b.
func (c cell) update(target operand.Mem, a, b operand.Op, scalar, packed func(...operand.Op)) {
	v := asm.XMM()
	if c == single {
		asm.VMOVSD(target, v)
		scalar(b, a, v)
		asm.VMOVSD(v, target)
		return
	}
	asm.VMOVUPD(target, v)
	packed(b, a, v)
	asm.VMOVUPD(v, target)
}

// unrolled visits the places 0 to n-1, each as i plus an offset, in units of size.
func unrolled(n reg.Register, size int, body func(i reg.Register, offset int)) {
	i := counter()
	advance(i, n, unroll*size, func() {
		for offset := range unroll {
			body(i, offset)
		}
	})
	advance(i, n, size, func() { body(i, 0) })
}

func (s isa) eliminate(name string, c cell) {
	s.function(name, "(x []float64, steps []Entry)")
	x, steps, bytes := slice("x"), slice("steps"), length("steps")
	asm.IMUL3Q(operand.U8(entrySize), bytes, bytes)
	unrolled(bytes, entrySize, func(i reg.Register, offset int) {
		step := steps.element(i, 1).Offset(offset * entrySize)
		source, target := c.at(x, step.Offset(entrySource)), c.at(x, step.Offset(entryTarget))
		c.update(target, c.spread(step.Offset(entryValue)), source, asm.VFNMADD231SD, asm.VFNMADD231PD)
	})
	asm.RET()
}

// eachEntry visits the entries of the sparse vector (index, value), with the
// address of the cell of y that each names.
func (c cell) eachEntry(body func(y, value operand.Mem, slot int)) {
	y, index, value := slice("y"), slice("index"), slice("value")
	unrolled(length("index"), 1, func(k reg.Register, slot int) {
		body(c.at(y, index.element(k, indexSize).Offset(slot*indexSize)), value.element(k, floatSize).Offset(slot*floatSize), slot)
	})
}

func (s isa) scatterAxpy() {
	s.function("scatterAxpy", "(y []float64, index []int32, value []float64, a float64)")
	a := single.spread(parameter("a"))
	single.eachEntry(func(y, value operand.Mem, _ int) { single.update(y, a, value, asm.VFMADD231SD, asm.VFMADD231PD) })
	asm.RET()
}

func (s isa) scatterAxpyPair() {
	s.function("scatterAxpyPair", "(y []float64, index []int32, value []float64, a0, a1 float64)")
	a := double.spread(parameter("a0"))
	asm.VMOVHPD(parameter("a1"), a, a)
	double.eachEntry(func(y, value operand.Mem, _ int) {
		double.update(y, a, double.spread(value), asm.VFMADD231SD, asm.VFMADD231PD)
	})
	asm.RET()
}

func (s isa) gatherDot() {
	s.function("gatherDot", "(y []float64, index []int32, value []float64) float64")
	sums := s.zeros(unroll)
	single.eachEntry(func(y, value operand.Mem, slot int) { asm.VFMADD231SD(y, single.spread(value), sums[slot].AsX()) })
	finish(sumPairs(sums))
}

func (s isa) gatherDotPair() {
	s.function("gatherDotPair", "(y []float64, index []int32, value []float64) (sum0, sum1 float64)")
	sums := s.zeros(unroll)
	double.eachEntry(func(y, value operand.Mem, slot int) { addProduct(sums[slot].AsX(), double.spread(value), y) })
	pair := sumPairs(sums)
	finish(pair, secondLane(pair))
}

func sumPairs(vs []vector) reg.Register {
	for n := len(vs) / 2; n > 0; n /= 2 {
		for i := range n {
			asm.VADDPD(vs[i+n].AsX(), vs[i].AsX(), vs[i].AsX())
		}
	}
	return vs[0].AsX()
}

// gather returns the four entries of y whose indices are stored at from.
func gather(y array, from operand.Mem) vector {
	var halves [2]vector
	for h := range halves {
		halves[h] = asm.YMM()
		first, second := asm.GP64(), asm.GP64()
		asm.MOVQ(from.Offset(2*h*indexSize), second)
		asm.MOVL(second.As32(), first.As32())
		asm.SHRQ(operand.U8(32), second)
		asm.VMOVSD(y.element(first, floatSize), halves[h].AsX())
		asm.VMOVHPD(y.element(second, floatSize), halves[h].AsX(), halves[h].AsX())
	}
	asm.VINSERTF128(operand.U8(1), halves[1].AsX(), halves[0], halves[0])
	return halves[0]
}

// scatter stores the four lanes of v in the entries of out whose indices are
// stored at from.
func scatter(out array, from operand.Mem, v vector) {
	upper := asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), v, upper)
	for h, pair := range []reg.Register{v.AsX(), upper} {
		asm.VMOVSD(pair, single.at(out, from.Offset(2*h*indexSize)))
		asm.VMOVHPD(pair, single.at(out, from.Offset((2*h+1)*indexSize)))
	}
}

// dotSlices stops before a slice that would pass the end of index, and returns
// the number of slices done.
func (s isa) dotSlices() {
	s.function("dotSlices", "(out, y []float64, columns, length, index []int32, value []float64) int")
	out, y, columns, index, value := slice("out"), slice("y"), slice("columns"), slice("index"), slice("value")
	lengths, entries, at, done, overrun := slice("length"), length("index"), counter(), counter(), newLabel("overrun")
	advance(done, length("length"), 1, func() {
		end := asm.GP64()
		asm.MOVL(lengths.element(done, indexSize), end.As32())
		asm.LEAQ(array{at}.element(end, sliceWidth), end)
		asm.CMPQ(end, entries)
		asm.JHI(overrun)

		sums := s.zeros(sliceWidth / s.lanes)
		advance(at, end, sliceWidth, func() {
			for slot, sum := range sums {
				b := block{isa: s, i: at, slot: slot}
				addProduct(sum, gather(y, b.address(index, indexSize)), b.read(value))
			}
		})
		for slot, sum := range sums {
			scatter(out, operand.Mem{Base: columns.base, Disp: slot * s.lanes * indexSize}, sum)
		}
		asm.ADDQ(operand.U8(sliceWidth*indexSize), columns.base)
	})
	place(overrun)
	finish(done)
}
