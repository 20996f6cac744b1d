package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBundlesMultiplyWhateverTheEntries(t *testing.T) {
	const rows, cols = 50, minSmallEntries/3 + 5
	for _, last := range []float64{-1, 127, 128, 0.5} {
		random, a := rand.New(rand.NewPCG(1, 2)), NewMatrix(rows, cols, 0)
		y, all := make([]float64, rows), make([]int32, cols)
		for i := range y {
			y[i] = float64(random.IntN(99))
		}
		for j := range all {
			for k := range 1 + j%5 {
				a.Push(int32(10*k+random.IntN(10)), float64(1-2*random.IntN(2)))
			}
			a.EndColumn()
			all[j] = int32(j)
		}
		a.Value[len(a.Value)-1] = last
		var c Bundles
		c.Build(&a, all)
		if want := last == -1 || last == 127; c.isSmall != want {
			t.Errorf("with an entry of %v, bytes are used: %v", last, c.isSmall)
		}
		out := make([]float64, cols)
		c.Multiply(out, y)
		for j, got := range out {
			want := 0.0
			index, values := a.Column(j)
			for k, i := range index {
				want += y[i] * values[k]
			}
			if got != want {
				t.Fatalf("with an entry of %v, product %d is %v, want %v", last, j, got, want)
			}
		}
	}
}

func TestParcelReplacesWhatTheVectorHeld(t *testing.T) {
	const places = 40
	var parcel Parcel
	random, received := rand.New(rand.NewPCG(1, 2)), NewVector(places)
	for _, count := range []int{3, 35, 0, 20, 21, 2} {
		sent := NewVector(places)
		for _, i := range random.Perm(places)[:count] {
			sent.Set(int32(i), 1+random.Float64())
		}
		parcel.Pack(&sent)
		if parcel.Unpack(&received); !slices.Equal(received.Index, sent.Index) || !slices.Equal(received.Value, sent.Value) {
			t.Fatalf("sent %v, received %v", sent, received)
		}
	}
}

func TestSumKeepsWhatRoundingLoses(t *testing.T) {
	var s Sum
	s.Add(0x1p-70)
	s.AddProduct(1+0x1p-30, 1-0x1p-30)
	if s.Add(-1); s.High != 0 || s.Value() != 0x1p-70-0x1p-60 {
		t.Errorf("the sum is %+v", s)
	}
}
