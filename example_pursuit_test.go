package parplex_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/parplex/parplex"
)

// Basis pursuit recovers a signal of 400 samples, few of which are nonzero, from
// 60 random measurements: it is the signal of least 1-norm that explains them.
func Example_sparseSignal() {
	const samples, measurements = 400, 60
	signal := map[int]float64{17: 2.5, 101: -1, 102: 0.75, 333: 4}

	// Columns 2k and 2k+1 are the positive and the negative part of sample k.
	random := rand.New(rand.NewPCG(1, 2))
	measured := make([]float64, measurements)
	data := parplex.DenseData{Rows: measurements, Columns: 2 * samples, ByRows: true, RowLower: measured, RowUpper: measured}
	for i := range measured {
		for k := range samples {
			weight := random.NormFloat64()
			data.Value = append(data.Value, weight, -weight)
			measured[i] += weight * signal[k]
		}
	}
	for range data.Columns {
		data.Cost = append(data.Cost, 1)
	}

	m, err := parplex.NewDenseModel(data)
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status())
	for k := range samples {
		if sample := r.Value(2*k) - r.Value(2*k+1); math.Abs(sample) > 1e-6 {
			fmt.Printf("sample %d is %.4g\n", k, sample)
		}
	}
	// Output:
	// optimal
	// sample 17 is 2.5
	// sample 101 is -1
	// sample 102 is 0.75
	// sample 333 is 4
}
