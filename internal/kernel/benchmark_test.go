package kernel

import (
	"fmt"
	"slices"
	"testing"
)

// measure reports the time of run for each of its elements, at every level.
func measure(b *testing.B, name string, elements, places int, prepare func(*fixture) call) {
	for l := range supportedLevel() + 1 {
		b.Run(name+"/"+levelNames[l], func(b *testing.B) {
			use(b, l)
			f := newFixture(1)
			f.tuned, f.places = true, places
			run := prepare(f)
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(elements), "ns/element")
		})
	}
}

func BenchmarkDense(b *testing.B) {
	for _, c := range denseCases {
		for _, n := range []int{5, 50, 1000, 100000} {
			measure(b, fmt.Sprintf("%s/n=%d", c.name, n), n, 0, func(f *fixture) call { return c.prepare(f, n) })
		}
	}
}

func BenchmarkIndexed(b *testing.B) {
	for _, c := range slices.Concat(eliminationCases, sparseCases) {
		for _, size := range []struct{ n, places int }{{5, 2000}, {50, 2000}, {2000, 2000}, {20000, 20000}} {
			name := fmt.Sprintf("%s/n=%d,places=%d", c.name, size.n, size.places)
			measure(b, name, size.n, size.places, func(f *fixture) call { return c.prepare(f, size.n) })
		}
	}
}

// An element of a product is one multiplication and subtraction.
func BenchmarkSubtractProduct(b *testing.B) {
	for _, n := range []int{50, 500, 1024, 2000} {
		for _, k := range []int{8, 32, 64} {
			measure(b, fmt.Sprintf("n=%d,k=%d", n, k), n*n*k, 0, func(f *fixture) call { return product(f, n, n, k, max(n, k)) })
		}
	}
}

// The shapes are those of tableaux, with strides of an odd number of cache lines.
func BenchmarkOuterProducts(b *testing.B) {
	for _, size := range []struct{ m, n, k int }{{500, 2500, 32}, {1000, 5000, 48}, {2000, 10000, 64}} {
		name := fmt.Sprintf("m=%d,n=%d,k=%d", size.m, size.n, size.k)
		measure(b, name, size.m*size.n*size.k, 0, func(f *fixture) call {
			columns := make([]int32, size.n)
			for j := range columns {
				columns[j] = int32(j)
			}
			return outerProducts(f, size.m, size.n, size.k, (size.m+7)&^7|8, columns)
		})
	}
}

// BenchmarkPeak times fused multiply-adds that wait for nothing.
func BenchmarkPeak(b *testing.B) {
	const turns, vectorsPerTurn = 10000, 12
	for l := avx2; l <= supportedLevel(); l++ {
		lanes, run := 4, multiplyAddsAVX2
		if l == avx512 {
			lanes, run = 8, multiplyAddsAVX512
		}
		b.Run(levelNames[l], func(b *testing.B) {
			for b.Loop() {
				run(turns, 1.1)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*turns*vectorsPerTurn*lanes), "ns/element")
		})
	}
}

// BenchmarkCycle times a chain of one-cycle operations, to convert times to cycles.
func BenchmarkCycle(b *testing.B) {
	const turns, cyclesPerTurn = 1000, 4
	x := uint64(1)
	for b.Loop() {
		x = chain(x, turns)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/(turns*cyclesPerTurn), "ns/cycle")
}

//go:noinline
func chain(x, turns uint64) uint64 {
	for i := range turns {
		x = ((x ^ i) + turns) ^ turns + i
	}
	return x
}
