package kernel

import (
	"math"
	"slices"
)

// call runs a kernel on prepared arguments, and leaves what it returns in the fixture.
type call func()

// kernelCase prepares a call on n elements.
type kernelCase struct {
	name    string
	prepare func(f *fixture, n int) call
}

var denseCases = []kernelCase{
	{"Axpy", func(f *fixture, n int) call {
		y, x := f.floats(n), f.floats(n)
		return func() { Axpy(y, x, 1.5) }
	}},
	{"Dot", func(f *fixture, n int) call {
		y, x := f.floats(n), f.floats(n)
		return func() { f.result[0] = Dot(y, x) }
	}},
	{"Multiply", func(f *fixture, n int) call {
		y, x := f.floats(n), f.factors(n)
		return func() { Multiply(y, x) }
	}},
	{"AddSquares", func(f *fixture, n int) call {
		y, x := f.floats(n), f.floats(n)
		return func() { AddSquares(y, x) }
	}},
	{"ArgMaxAbs", func(f *fixture, n int) call {
		x := f.between(n, -n/8, n/8)
		return func() { f.result[0] = float64(ArgMaxAbs(x)) }
	}},
	{"AxpyPair", func(f *fixture, n int) call {
		y, x := f.floats(2*n), f.floats(n)
		return func() { AxpyPair(y, x, 1.5, -2) }
	}},
	{"DotPair", func(f *fixture, n int) call {
		y, x := f.floats(2*n), f.floats(n)
		return func() { f.result[0], f.result[1] = DotPair(y, x) }
	}},
	{"MultiplyPair", func(f *fixture, n int) call {
		y, x := f.floats(2*n), f.factors(n)
		return func() { MultiplyPair(y, x) }
	}},
	{"SplitPair", func(f *fixture, n int) call {
		x1, y, x0 := f.floats(n), f.floats(2*n), f.floats(n)
		return func() { SplitPair(x0, x1, y) }
	}},
	{"SteepestEdge", func(f *fixture, n int) call {
		weight, cross, a, q := f.weights(n), f.floats(n), f.floats(n), f.pick(-2, 0)
		return func() { SteepestEdge(weight, a, cross, 0.5, q, 0.25) }
	}},
	{"Devex", func(f *fixture, n int) call {
		weight, a := f.weights(n), f.floats(n)
		return func() { Devex(weight, a, 0.75) }
	}},
	{"Descend", func(f *fixture, n int) call {
		product, cost, z := f.floats(n), f.floats(n), f.iterate(n)
		return func() { z.Descend(product, cost, 0.75) }
	}},
	{"Ascend", func(f *fixture, n int) call {
		product, z := f.floats(n), f.iterate(n)
		return func() { z.Ascend(product, 0.75) }
	}},
	{"RowMerits", func(f *fixture, n int) call {
		merit, lower, upper, weight, value := f.floats(n), f.bounds(n, -1), f.bounds(n, 1), f.weights(n), f.floats(n)
		return func() { RowMerits(merit, value, lower, upper, weight, 0.125) }
	}},
	{"ColumnMerits", func(f *fixture, n int) call {
		merit, move, weight, dual := f.floats(n), f.moves(n), f.weights(n), f.floats(n)
		return func() { ColumnMerits(merit, dual, move, weight, 0.125) }
	}},
	{"Nonzeros", func(f *fixture, n int) call {
		hits, x, tiny := allocate[int32](f, n), f.floats(n), f.pick(float64(f.IntN(5)-1), 2)
		return func() { f.hits = hits[:Nonzeros(hits, x, tiny)] }
	}},
	{"EvenNonzeros", func(f *fixture, n int) call {
		y, hits, tiny := f.floats(2*n), allocate[int32](f, n), f.pick(float64(f.IntN(5)-1), 2)
		return func() { f.hits = hits[:EvenNonzeros(hits, y, tiny)] }
	}},
	{"Above", func(f *fixture, n int) call {
		hits, x, cutoff := allocate[int32](f, n), f.floats(n), f.pick(float64(f.IntN(10)-5), 3.9)
		return func() { f.hits = hits[:Above(hits, x, cutoff)] }
	}},
	{"DualBreakpoints", func(f *fixture, n int) call {
		hits, dual, move, row := allocate[int32](f, n), f.floats(n), f.moves(n), f.floats(n)
		sign, step := f.sign(), f.pick([]float64{0, 0.5, 2, math.Inf(1)}[f.IntN(4)], 0.02)
		if f.tuned {
			for j := range dual {
				dual[j] = float64(move[j]) * math.Abs(dual[j])
			}
		}
		return func() { f.hits = hits[:DualBreakpoints(hits, row, dual, move, sign, 0.25, step)] }
	}},
	{"PrimalBreakpoints", func(f *fixture, n int) call {
		hits, value, lower, upper, column := allocate[int32](f, n), f.floats(n), f.bounds(n, -1), f.bounds(n, 1), f.floats(n)
		sign, step := f.sign(), f.pick(float64(f.IntN(3)), 0.125)
		return func() {
			f.hits = hits[:PrimalBreakpoints(hits, column, value, lower, upper, sign, 0.25, step)]
		}
	}},
}

var eliminationCases = []kernelCase{
	{"Eliminate", func(f *fixture, n int) call {
		x, steps := f.floats(f.places), f.steps(n)
		return func() { Eliminate(x, steps) }
	}},
	{"EliminatePair", func(f *fixture, n int) call {
		x, steps := f.floats(2*f.places), f.steps(n)
		return func() { EliminatePair(x, steps) }
	}},
}

var sparseCases = []kernelCase{
	{"ScatterAxpy", func(f *fixture, n int) call {
		value, y, index := f.sparse(n, 1)
		return func() { ScatterAxpy(y, index, value, 1.5) }
	}},
	{"GatherDot", func(f *fixture, n int) call {
		value, y, index := f.sparse(n, 1)
		return func() { f.result[0] = GatherDot(y, index, value) }
	}},
	{"ScatterAxpyPair", func(f *fixture, n int) call {
		value, y, index := f.sparse(n, 2)
		return func() { ScatterAxpyPair(y, index, value, 1.5, -2) }
	}},
	{"GatherDotPair", func(f *fixture, n int) call {
		value, y, index := f.sparse(n, 2)
		return func() { f.result[0], f.result[1] = GatherDotPair(y, index, value) }
	}},
	{"DotSlices", func(f *fixture, n int) call {
		length := f.sliceLengths((n + SliceWidth - 1) / SliceWidth)
		entries, width := (n+SliceWidth-1)/SliceWidth*SliceWidth, SliceWidth*len(length)
		value, index, y := f.floats(entries), f.indices(entries, f.places), f.floats(f.places)
		columns, out := f.indices(width, width+1), f.floats(width+1)
		return func() { DotSlices(out, y, columns, length, index, value) }
	}},
	{"DotSmallSlices", func(f *fixture, n int) call {
		length := f.sliceLengths((n + SliceWidth - 1) / SliceWidth)
		entries, width := (n+SliceWidth-1)/SliceWidth*SliceWidth, SliceWidth*len(length)
		value, index, y := f.moves(entries), f.indices(entries, f.places), f.floats(f.places)
		columns, out := f.indices(width, width+1), f.floats(width+1)
		return func() { DotSmallSlices(out, y, columns, length, index, value) }
	}},
}

func (f *fixture) iterate(n int) *Iterate {
	return &Iterate{
		Next: f.floats(n), Reflected: f.floats(n), Anchor: f.floats(n), Step: f.weights(n),
		Lower: f.bounds(n, -1), Upper: f.bounds(n, 1), Now: f.floats(n),
	}
}

// sparse returns a sparse vector of n entries, and the given number of dense
// vectors, stored alternately, for it to point into.
func (f *fixture) sparse(n, vectors int) (value, y []float64, index []int32) {
	places := max(n, f.places)
	return f.floats(n), f.floats(vectors * places), f.indices(n, places)
}

// productCase takes n as the number of rows.
var productCase = kernelCase{"SubtractProduct", func(f *fixture, m int) call {
	return product(f, m, 1+f.IntN(3*panelWidth), 1+f.IntN(11), max(m, 11)+f.IntN(3))
}}

func product(f *fixture, m, n, k, stride int) call {
	c, a, b := f.floats((n-1)*stride+m), f.floats((k-1)*stride+m), f.floats((n-1)*stride+k)
	return func() { SubtractProduct(c, a, b, m, n, k, stride) }
}

// outerCase takes n as the number of rows, and leaves some columns out.
var outerCase = kernelCase{"SubtractOuterProducts", func(f *fixture, m int) call {
	n := 1 + f.IntN(3*panelWidth)
	return outerProducts(f, m, n, 1+f.IntN(11), m+f.IntN(3), f.indices(1+f.IntN(n), n))
}}

func outerProducts(f *fixture, m, n, k, stride int, columns []int32) call {
	c, u, v := f.floats((n-1)*stride+m), f.floats((k-1)*stride+m), f.floats(k*n)
	terms := OuterProducts{U: u, V: v, Count: k, UStride: stride, VStride: n}
	return func() { terms.SubtractFrom(c, columns, 0, m) }
}

var sketchCase = kernelCase{"UpdateSketch", func(f *fixture, n int) call {
	columns, stride := 1+f.IntN(9), n+f.IntN(3)
	norm, y, x, c := f.floats(n), f.floats((columns-1)*stride+n), f.floats(n), f.floats(columns)
	return func() { UpdateSketch(norm, y, x, c, stride, 0.25) }
}}

// stripCase takes n as the number of rows, and passes the vectors in the order y, x.
func stripCase(name string, vectors int, method func(s Strip, y, x []float64)) kernelCase {
	return kernelCase{name, func(f *fixture, n int) call {
		stride := n + f.IntN(3)
		y, x, value := f.floats(vectors*n), f.floats(vectors*StripWidth), f.floats((StripWidth-1)*stride+n)
		return func() { method(Strip{value, n, stride}, y, x) }
	}}
}

var stripCases = []kernelCase{
	stripCase("Strip.Subtract", 1, Strip.Subtract),
	stripCase("Strip.SubtractPair", 2, Strip.SubtractPair),
	stripCase("Strip.SubtractTransposed", 1, func(s Strip, y, x []float64) { s.SubtractTransposed(x, y) }),
	stripCase("Strip.SubtractTransposedPair", 2, func(s Strip, y, x []float64) { s.SubtractTransposedPair(x, y) }),
}

var allCases = slices.Concat(denseCases, stripCases, eliminationCases, sparseCases, []kernelCase{productCase, outerCase, sketchCase})
