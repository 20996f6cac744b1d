package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes.
const (
	floatSize = 8
	wordSize  = 8
	indexSize = 4
	cacheLine = 64
)

// array is the address of a slice's first element.
type array struct{ base reg.Register }

// slice loads the address of a slice parameter.
func slice(name string) array { return array{asm.Load(asm.Param(name).Base(), asm.GP64())} }

// length loads the length of a slice parameter.
func length(name string) reg.Register { return asm.Load(asm.Param(name).Len(), asm.GP64()) }

// integer loads an int parameter.
func integer(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

// parameter returns the address of a scalar parameter.
func parameter(name string) operand.Mem {
	p, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return p.Addr
}

// element returns the address of entry i, where entries have the given size.
func (a array) element(i reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: a.base, Index: i, Scale: size}
}

func counter() reg.GPVirtual {
	r := asm.GP64()
	asm.XORL(r.As32(), r.As32())
	return r
}

func clone(r reg.Register) reg.GPVirtual {
	c := asm.GP64()
	asm.MOVQ(r, c)
	return c
}

func addressOf(m operand.Mem) reg.GPVirtual {
	r := asm.GP64()
	asm.LEAQ(m, r)
	return r
}

// finish returns the results, and clears the upper halves of the vector
// registers, which would slow the caller's SSE code.
func finish(results ...reg.Register) {
	asm.VZEROUPPER()
	for i, r := range results {
		asm.Store(r, asm.ReturnIndex(i))
	}
	asm.RET()
}

// labelCount numbers the labels of the current function.
var labelCount int

func newLabel(name string) operand.LabelRef {
	labelCount++
	return operand.LabelRef(fmt.Sprint(name, labelCount))
}

func place(l operand.LabelRef) { asm.Label(string(l)) }

// loopHead places the label of a hot loop at the start of a fetch block.
func loopHead() operand.LabelRef {
	const fetchBlock = 32
	asm.Instruction(&ir.Instruction{Opcode: "PCALIGN", Operands: []operand.Op{operand.U8(fetchBlock)}})
	l := newLabel("loop")
	place(l)
	return l
}

// advance repeats body and adds step to i for as long as i+step ≤ n.
func advance(i, n reg.Register, step int, body func()) {
	done := newLabel("done")
	last := addressOf(operand.Mem{Base: n, Disp: -step})
	asm.CMPQ(i, last)
	asm.JGT(done)
	loop := loopHead()
	body()
	asm.ADDQ(operand.U32(step), i)
	asm.CMPQ(i, last)
	asm.JLE(loop)
	place(done)
}

var tables = map[string]operand.Mem{}

// table returns read-only words, which are emitted at the first use of the name.
func table(name string, words ...uint64) operand.Mem {
	if _, ok := tables[name]; !ok {
		tables[name] = asm.StaticGlobal(name)
		asm.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, w := range words {
			asm.AppendDatum(operand.U64(w))
		}
	}
	return tables[name]
}
