package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// maxDenseEntries keeps a mistyped size from asking for more than 16 GiB.
const maxDenseEntries = math.MaxInt32

// newDense returns a model of zeros with nonnegative columns and free rows.
func newDense(name string, rows, cols int) (*lp.Model, error) {
	if rows < 1 || cols < 1 {
		return nil, fmt.Errorf("a %s model of %d rows and %d columns is empty: ask for at least one of each", name, rows, cols)
	}
	if rows > maxDenseEntries/cols {
		return nil, fmt.Errorf("a %s model of %d rows and %d columns has more than %d entries: ask for a smaller one",
			name, rows, cols, maxDenseEntries)
	}
	repeat := func(v float64, n int) []float64 { return slices.Repeat([]float64{v}, n) }
	return &lp.Model{Name: name, Problem: lp.Problem{
		A: sparse.Matrix{Rows: rows, Cols: cols}, Dense: make([]float64, rows*cols),
		Cost: repeat(0, cols), ColLower: repeat(0, cols), ColUpper: repeat(math.Inf(1), cols),
		RowLower: repeat(math.Inf(-1), rows), RowUpper: repeat(math.Inf(1), rows),
	}}, nil
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Numbers are rounded to these many parts of a unit. That keeps files short, and
// hides the last bits of the mathematical functions, which vary between processors.
const randomGrain, cosineGrain = 1e6, 1e12

func rounded(x, grain float64) float64 { return math.Round(x*grain)/grain + 0 } // + 0 turns -0 into 0
