package kernel

import (
	"math"
	"slices"
	"testing"
)

// These examples, worked from the definitions, anchor the twins against which
// the assembly is tested.

type floats = []float64

func expect[T comparable](t *testing.T, kernel string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s gives %v, want %v", kernel, got, want)
	}
}

func TestDenseExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		y, x := floats{1, 2, 3, 4, 5, 9}, floats{1, -3, 0, 3, 2}
		expect(t, "Dot", floats{Dot(y, x)}, 17)
		Axpy(y, x, 2)
		expect(t, "Axpy", y, 3, -4, 3, 10, 9, 9)
		Multiply(y, x)
		expect(t, "Multiply", y, 3, 12, 0, 30, 18, 9)
		expect(t, "ArgMaxAbs", []int{ArgMaxAbs(x), ArgMaxAbs(floats{0, math.NaN()}), ArgMaxAbs(nil)}, 1, -1, -1)
	})
}

func TestPairExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		y, x := floats{1, 2, 3, 4, 8, 9}, floats{2, -1}
		sum0, sum1 := DotPair(y, x)
		expect(t, "DotPair", floats{sum0, sum1}, -1, 0)
		AxpyPair(y, x, 1, 10)
		expect(t, "AxpyPair", y, 3, 22, 2, -6, 8, 9)
		MultiplyPair(y, x)
		expect(t, "MultiplyPair", y, 6, 44, -2, 6, 8, 9)
		x0, x1 := make(floats, 2), make(floats, 2)
		SplitPair(x0, x1, y)
		expect(t, "SplitPair", slices.Concat(x0, x1, y), 6, -2, 44, 6, 0, 0, 0, 0, 8, 9)
	})
}

// The numbers are small integers, so that every order of a sum gives the same.
func TestStripIsAMatrixProduct(t *testing.T) {
	const rows, stride = 19, 23
	integers := func(n, seed int) (list floats) {
		for k := range n {
			list = append(list, float64((k+seed)*(k+seed)%13-6))
		}
		return list
	}
	s := Strip{integers(StripWidth*stride, 0), rows, stride}
	atEachLevel(t, func(t *testing.T) {
		for k, m := range []struct{ subtract, transposed func(to, by floats) }{
			{s.Subtract, s.SubtractTransposed}, {s.SubtractPair, s.SubtractTransposedPair},
		} {
			vectors := k + 1
			y, x := integers(vectors*rows, 1), integers(vectors*StripWidth, 2)
			gotY, gotX, wantY, wantX := slices.Clone(y), slices.Clone(x), slices.Clone(y), slices.Clone(x)
			for at := range y {
				for j := range StripWidth {
					a, of := s.Value[j*stride+at/vectors], j*vectors+at%vectors
					wantY[at] -= a * x[of]
					wantX[of] -= a * y[at]
				}
			}
			m.subtract(gotY, x)
			m.transposed(gotX, y)
			expect(t, "y - Sx", gotY, wantY...)
			expect(t, "x - Sᵀy", gotX, wantX...)
		}
	})
}

func TestGradientExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		z := Iterate{
			Now: floats{1, 1, 1}, Next: make(floats, 3), Reflected: make(floats, 3), Anchor: floats{0, 2, 0},
			Step: floats{2, 2, 2}, Lower: floats{0, 0, 0}, Upper: floats{2, 9, math.Inf(1)},
		}
		z.Descend(floats{5, 2, 0}, floats{1, 1, 1}, 0.5)
		expect(t, "Descend", z.Next, 2, 3, 0)
		expect(t, "its reflection", z.Reflected, 3, 5, -1)
		expect(t, "its iterate", z.Now, 1.5, 3.5, -0.5)
		z.Ascend(floats{4, -1, 7}, 0.5)
		expect(t, "Ascend", z.Next, -2.5, 5.5, 0)
	})
}

func TestPricingExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		weight, merit, inf := floats{1, 2, 4}, floats{9, 9, 9}, math.Inf(1)
		RowMerits(merit, floats{-2, 5, 1.5}, floats{0, -inf, 0}, floats{inf, 1, 1}, weight, 0.5)
		expect(t, "RowMerits", merit, 4, 8, 0)
		ColumnMerits(merit, floats{-3, -3, 2}, []int8{1, -1, -1}, weight, 0.5)
		expect(t, "ColumnMerits", merit, 9, 0, 1)
		SteepestEdge(weight, floats{2, 1, 0}, floats{1, 9, 9}, 3, -1, 0.5)
		expect(t, "SteepestEdge", weight, 11, 0.5, 4)
		Devex(weight, floats{2, -1, 3}, 2)
		expect(t, "Devex", weight, 11, 2, 18)
	})
}

func TestFilterExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		hits, x, inf := make([]int32, 5), floats{1, -2, math.NaN(), 3, -1}, math.Inf(1)
		expect(t, "Above", hits[:Above(hits, x, -1)], 0, 3)
		expect(t, "EvenNonzeros", hits[:EvenNonzeros(hits[:2], x[1:], 1)], 0, 1)
		expect(t, "Nonzeros", hits[:Nonzeros(hits, x, 1)], 1, 3)
		expect(t, "Nonzeros", x, 0, -2, 0, 3, 0)

		row, dual, move := floats{-1, 2, -2, 1, -0.5}, floats{2, -5, 0, 0, 0}, []int8{1, -1, 0, 1, 1}
		expect(t, "DualBreakpoints", hits[:DualBreakpoints(hits, row, dual, move, -1, 0.5, 2)], 0)
		expect(t, "DualBreakpoints", hits[:DualBreakpoints(hits, row, dual, move, -1, 0.5, inf)], 0, 1)

		value, lower, upper := floats{2, 0, 0, 0, 0}, floats{0, 0, -inf, 0, 0}, floats{inf, 3, 0, 3, 0}
		expect(t, "PrimalBreakpoints", hits[:PrimalBreakpoints(hits, row, value, lower, upper, -1, 0.5, 2)], 0, 1)
	})
}

func TestIndexedExamples(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		steps, x, pair := []Entry{{1, 0, 2}, {2, 1, -1}}, floats{1, 5, 1}, floats{1, 2, 5, 0, 1, 1}
		Eliminate(x, steps)
		expect(t, "Eliminate", x, 1, 3, 4)
		EliminatePair(pair, steps)
		expect(t, "EliminatePair", pair, 1, 2, 3, -4, 4, -3)

		index, value := []int32{2, 0}, floats{2, -1}
		sum0, sum1 := GatherDotPair(pair, index, value)
		expect(t, "GatherDot and GatherDotPair", floats{GatherDot(x, index, value), sum0, sum1}, 7, 7, -8)
		ScatterAxpy(x, index, value, 3)
		expect(t, "ScatterAxpy", x, -2, 3, 10)
		ScatterAxpyPair(pair, index, value, 3, 1)
		expect(t, "ScatterAxpyPair", pair, -2, 1, 3, -4, 10, -1)
	})
}

func TestDotSlicesExample(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		// The first slice is empty, and all its lanes name column 8.
		columns := append(slices.Repeat([]int32{8}, SliceWidth), 7, 6, 5, 4, 3, 2, 1, 0)
		index := []int32{0, 1, 0, 1, 0, 1, 0, 1, 2, 2, 2, 2, 2, 2, 2, 2}
		value := floats{1, 2, 3, 4, 5, 6, 7, 8, 1, 0, 0, 0, 0, 0, 0, 2}
		out := slices.Repeat(floats{-1}, 10)
		DotSlices(out, floats{1, 10, 100}, columns, []int32{0, 2}, index, value)
		expect(t, "DotSlices", out, 280, 7, 60, 5, 40, 3, 20, 101, 0, -1)
	})
}

// The three blocks share one matrix, as in the trailing update of an LU.
func TestSubtractProductMatchesItsDefinition(t *testing.T) {
	const m, n, k = bandHeight + 37, 2*panelWidth + 3, 7
	const stride = k + m + 1
	atEachLevel(t, func(t *testing.T) {
		matrix := newFixture(1).floats((k + n) * stride)
		want := slices.Clone(matrix)
		for j := k; j < k+n; j++ {
			for i := k; i < k+m; i++ {
				for l := range k {
					want[j*stride+i] -= want[l*stride+i] * want[j*stride+l]
				}
			}
		}
		SubtractProduct(matrix[k*stride+k:], matrix[k:], matrix[k*stride:], m, n, k, stride)
		if !slices.Equal(matrix, want) {
			t.Error("the matrices differ")
		}
	})
}
