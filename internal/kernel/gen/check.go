package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/reg"
)

// avx2Registers is the number of vector registers without AVX-512.
const avx2Registers = 16

// checkAVX2 rejects an AVX2 function that needs AVX-512. The register allocator
// hands out the upper registers silently, and tests on a processor that has
// them would pass.
func checkAVX2(f *ir.Function) error {
	if !strings.HasSuffix(f.Name, avx2.name) {
		return nil
	}
	for _, i := range f.Instructions() {
		if slices.ContainsFunc(i.ISA, isAVX512Extension) || slices.ContainsFunc(i.Registers(), isUpperRegister) {
			return fmt.Errorf("%s: %s needs AVX-512", f.Name, i.Opcode)
		}
	}
	return nil
}

func isAVX512Extension(name string) bool { return strings.HasPrefix(name, "AVX512") }

func isUpperRegister(r reg.Register) bool {
	return r.Kind() == reg.KindVector && r.ID().Index() >= avx2Registers
}
