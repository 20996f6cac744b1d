package simplex

import (
	"os"
	"strconv"
)

// Tune is scratch for experiments.
var Tune = [20]float64{0: 1, 1: 5e-7, 2: 0.25, 3: 0.1, 4: 1, 5: 1, 6: 1e-6, 7: 1, 8: 1, 10: 6000, 11: 12000, 12: 1, 13: 4, 14: 0.95, 15: 20000, 16: 1, 17: 2, 18: 3}

// Stat is scratch for experiments.
var Stat [20]int64

func init() {
	for i := range Tune {
		if v, err := strconv.ParseFloat(os.Getenv("T"+strconv.Itoa(i)), 64); err == nil {
			Tune[i] = v
		}
	}
}
