package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOuterProductsDoNotDependOnTheBlocking(t *testing.T) {
	const m, n, k, stride = bandHeight + 45, groupWidth + 11, 19, bandHeight + 50
	random := rand.New(rand.NewPCG(1, 2))
	gaussian := func(size int) []float64 {
		x := make([]float64, size)
		for i := range x {
			x[i] = random.NormFloat64()
		}
		return x
	}
	terms := OuterProducts{U: gaussian(k * stride), V: gaussian(k * n), Count: k, UStride: stride, VStride: n}
	start, columns := gaussian(n*stride), newFixture(1).indices(n, n)
	atEachLevel(t, func(t *testing.T) {
		whole, pieces := slices.Clone(start), slices.Clone(start)
		terms.SubtractFrom(whole, columns, 0, m)
		for _, part := range [][]int32{columns[:1], columns[1:9], columns[9:]} {
			terms.SubtractFrom(pieces, part, 0, 13)
			terms.SubtractFrom(pieces, part, 13, m)
		}
		if !slices.Equal(whole, pieces) {
			t.Error("the result depends on how rows and columns are grouped")
		}
		for at, want := range start {
			for l := 0; l < k && at%stride < m; l++ {
				want -= terms.U[l*stride+at%stride] * terms.V[l*n+at/stride]
			}
			if math.Abs(whole[at]-want) > 1e-12 {
				t.Fatalf("entry %d is %v, want %v", at, whole[at], want)
			}
		}
	})
}
