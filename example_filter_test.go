package parplex_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/parplex/parplex"
)

// A symmetric filter of 61 taps is to pass frequencies up to 0.1 cycles a sample
// and stop those from 0.15, with the least ripple. Its gain at the frequency f is
// h₀ + 2 Σ h_k cos 2πkf, which is linear in the taps.
func Example_lowPassFilter() {
	const taps, ripple = 31, 31 // the columns of h₀ to h₃₀, and that of the ripple
	data := parplex.DenseData{
		Columns: taps + 1, ByRows: true,
		Cost: make([]float64, taps+1), ColumnLower: slices.Repeat([]float64{math.Inf(-1)}, taps+1),
	}
	data.Cost[ripple], data.ColumnLower[ripple] = 1, 0

	// require adds the two rows of |gain(f) - wanted| ≤ ripple.
	require := func(f, wanted float64) {
		gain := []float64{1}
		for k := 1; k < taps; k++ {
			gain = append(gain, 2*math.Cos(2*math.Pi*float64(k)*f))
		}
		data.Value = append(data.Value, slices.Concat(gain, []float64{-1}, gain, []float64{1})...)
		data.RowLower = append(data.RowLower, math.Inf(-1), wanted)
		data.RowUpper = append(data.RowUpper, wanted, math.Inf(1))
		data.Rows += 2
	}
	for step := range 501 {
		if f := float64(step) / 1000; f <= 0.1 {
			require(f, 1)
		} else if f >= 0.15 {
			require(f, 0)
		}
	}

	m, err := parplex.NewDenseModel(data)
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: the stop band is %.1f dB down\n", r.Status(), -20*math.Log10(r.Value(ripple)))
	fmt.Printf("the middle taps are %.4f, %.4f and %.4f\n", r.Value(0), r.Value(1), r.Value(2))
	// Output:
	// optimal: the stop band is 56.2 dB down
	// the middle taps are 0.2501, 0.2247 and 0.1578
}
