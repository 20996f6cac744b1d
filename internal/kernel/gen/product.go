package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// panelWidth matches the constant of package kernel.
const panelWidth = 6

func (s isa) productKernels() {
	// A tile of C, a column of A and an entry of B fill 15 of 16 registers, or 29 of 32.
	s.subtractAdjacent("subtractPanel", s.lanes/2, panelWidth)
	s.subtractAdjacent("subtractColumn", s.lanes, 1)
	s.subtractScattered()
	s.multiplyAdds()
}

// subtractAdjacent subtracts A·B from width adjacent columns of C, for k > 0.
func (s isa) subtractAdjacent(name string, height, width int) {
	s.function(name, "(c, a, b []float64, m, k, stride int)")
	stride := strideInBytes()
	s.sweepGroups(integer("m"), height, func(rows []block) {
		c := newColumns(rows[0].address(slice("c"), floatSize), stride, width)
		b := newColumns(operand.Mem{Base: slice("b").base}, stride, width)
		s.subtractTile(rows, width, stride, c.column, b)
	})
	finish()
}

// subtractScattered subtracts A·B from the columns of C that start at the given
// places, for k > 0. B is packed by rows.
func (s isa) subtractScattered() {
	s.function("subtractScattered", "(c, a, b []float64, starts []int, m, k, stride int)")
	stride := strideInBytes()
	s.sweepGroups(integer("m"), s.lanes/2, func(rows []block) {
		top, starts := array{addressOf(rows[0].address(slice("c"), floatSize))}, slice("starts")
		column := func(j int) operand.Mem {
			start := asm.GP64()
			asm.MOVQ(operand.Mem{Base: starts.base, Disp: j * wordSize}, start)
			return top.element(start, floatSize)
		}
		s.subtractTile(rows, panelWidth, stride, column, packedRows(slice("b")))
	})
	finish()
}

func strideInBytes() reg.Register {
	stride := integer("stride")
	asm.SHLQ(operand.U8(3), stride)
	return stride
}

// subtractTile keeps the given rows of width columns of C in registers through
// all k terms. It loads them all before it stores any.
func (s isa) subtractTile(rows []block, width int, stride reg.Register, c func(j int) operand.Mem, b multipliers) {
	tile := make([][]vector, width)
	for j := range tile {
		top := c(j)
		tile[j] = loadColumn(rows, top)
		prefetchBelow(rows, top)
	}
	s.subtractTerms(tile, rows, stride, b)
	for j, column := range tile {
		top := c(j)
		for r, v := range column {
			s.storeLanes(top.Offset(r*s.lanes*floatSize), rows[r].live, v)
		}
	}
}

// multipliers addresses one row of B after another.
type multipliers interface {
	column(j int) operand.Mem
	moveDown()
}

// packedRows is a panel of B whose rows follow each other in memory.
type packedRows array

func (p packedRows) column(j int) operand.Mem { return operand.Mem{Base: p.base, Disp: j * floatSize} }
func (p packedRows) moveDown()                { asm.ADDQ(operand.U8(panelWidth*floatSize), p.base) }

// subtractTerms subtracts the k outer products from the tile.
func (s isa) subtractTerms(tile [][]vector, rows []block, stride reg.Register, b multipliers) {
	a := addressOf(rows[0].address(slice("a"), floatSize))
	left := integer("k")
	loop := loopHead()
	factors := loadColumn(rows, operand.Mem{Base: a})
	for j, column := range tile {
		multiplier := s.broadcast(b.column(j))
		for r, v := range column {
			asm.VFNMADD231PD(multiplier, factors[r], v)
		}
	}
	asm.ADDQ(stride, a)
	b.moveDown()
	asm.DECQ(left)
	asm.JNE(loop)
}

// multiplyAdds is the yardstick of the products: each turn makes one fused
// multiply-add on each of 12 independent vectors, and touches no memory.
func (s isa) multiplyAdds() {
	s.function("multiplyAdds", "(turns int, x float64)")
	left, x, sums := integer("turns"), s.scalar("x"), s.zeros(12)
	loop := loopHead()
	for _, sum := range sums {
		addProduct(sum, x, x)
	}
	asm.DECQ(left)
	asm.JNE(loop)
	finish()
}

func loadColumn(rows []block, top operand.Mem) []vector {
	column := make([]vector, len(rows))
	for r, b := range rows {
		column[r] = b.loadLanes(top.Offset(r*b.lanes*floatSize), b.live)
	}
	return column
}

// prefetchBelow requests the same column of the next tile.
func prefetchBelow(rows []block, top operand.Mem) {
	size := len(rows) * rows[0].lanes * floatSize
	for at := size; at+cacheLine <= 2*size; at += cacheLine {
		asm.PREFETCHT0(top.Offset(at))
	}
}

// columnsPerBase is how many columns one register reaches: at 0, 1 and 2 strides.
const columnsPerBase = 3

// columns addresses one row of adjacent columns that lie stride bytes apart.
type columns struct {
	bases  []reg.Register
	stride reg.Register
}

func newColumns(first operand.Mem, stride reg.Register, width int) columns {
	c := columns{[]reg.Register{addressOf(first)}, stride}
	for j := columnsPerBase; j < width; j += columnsPerBase {
		base := addressOf(c.column(j - 1))
		asm.ADDQ(stride, base)
		c.bases = append(c.bases, base)
	}
	return c
}

func (c columns) column(j int) operand.Mem {
	m := operand.Mem{Base: c.bases[j/columnsPerBase]}
	if j%columnsPerBase > 0 {
		m = m.Idx(c.stride, uint8(j%columnsPerBase))
	}
	return m
}

func (c columns) moveDown() {
	for _, base := range c.bases {
		asm.ADDQ(operand.U8(floatSize), base)
	}
}
