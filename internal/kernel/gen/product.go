package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// panelWidth matches the constant of package kernel.
const panelWidth = 6

func (s isa) productKernels() {
	// A tile of C, a column of A and an entry of B fill 15 of 16 registers, or 29 of 32.
	s.subtractTiles("subtractPanel", s.lanes/2, panelWidth)
	s.subtractTiles("subtractColumn", s.lanes, 1)
}

// subtractTiles subtracts A·B from width columns of C, for k > 0. A tile of
// height vectors by width columns stays in registers through all k terms.
func (s isa) subtractTiles(name string, height, width int) {
	s.function(name, "(c, a, b []float64, m, k, stride int)")
	stride := integer("stride")
	asm.SHLQ(operand.U8(3), stride)
	s.sweepGroups(integer("m"), height, func(rows []block) {
		c := newColumns(rows[0].address(slice("c"), floatSize), stride, width)
		tile := make([][]vector, width)
		for j := range tile {
			tile[j] = loadColumn(rows, c.column(j))
			prefetchBelow(rows, c.column(j))
		}
		s.subtractTerms(tile, rows, stride)
		for j, column := range tile {
			for r, v := range column {
				s.storeLanes(c.column(j).Offset(r*s.lanes*floatSize), rows[r].live, v)
			}
		}
	})
	finish()
}

// subtractTerms subtracts the k outer products from the tile.
func (s isa) subtractTerms(tile [][]vector, rows []block, stride reg.Register) {
	a := addressOf(rows[0].address(slice("a"), floatSize))
	b := newColumns(operand.Mem{Base: slice("b").base}, stride, len(tile))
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
