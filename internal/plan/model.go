package plan

import (
	"math"

	"github.com/parplex/parplex/internal/method/tableau"
)

// Tableau is the size of a tableau, and whether it is that of a problem's dual.
type Tableau struct {
	Rows       int  `json:"rows"`
	Cols       int  `json:"columns"`
	Transposed bool `json:"transposed"`
}

// MaxWorkers is the greatest number of workers that is considered.
const MaxWorkers = 1024

// The counts of an iteration that do not follow from the size.
const (
	// vectorPasses is the number of passes over a pivot row or column, for ratio
	// test, pricing and updates, weighted by their cost.
	vectorPasses = 12
	// sketchPasses is the same for each vector of the sketch, which is read and written.
	sketchPasses = 1.5
	// originalPasses is the number of passes over a matrix, for each pivot, that the
	// probes and the refinement make.
	originalPasses = 0.01
	// collectives counts the election, the pooling of breakpoints, and the broadcasts
	// of the column and of its part of the sketch.
	collectives = 4
	// proposalSize is the numbers that a worker contributes to the first two.
	proposalSize = 12
)

// Time returns the time of an iteration with the default pricing. It differs
// from the paper's in three ways. The tableau is visited once in k pivots, and in
// between its pivot row and column are corrected by k/2 held ones. Every worker
// does the work along the column. And collectives run on a tree.
func (c Machine) Time(t Tableau, workers int) float64 {
	m, p := float64(t.Rows), float64(workers)
	width, k := math.Ceil(float64(t.Cols)/p), float64(tableau.Delay(t.Rows, t.Cols))
	sketch := math.Ceil(m/p) * float64(tableau.SketchSize(t.Cols))
	if t.Transposed { // the primal method's, along the row
		sketch = width * float64(tableau.SketchSize(t.Rows))
	}
	product := m * width * (c.Multiply + c.Memory*(1/k+originalPasses))
	vectors := width*c.Miss + ((k/2+vectorPasses)*(width+m)+sketchPasses*sketch)*c.Add
	depth := math.Ceil(math.Log2(p))
	messages := depth*(collectives*c.Latency+m*c.transfer()) + (p-1)*proposalSize*c.transfer()
	return product + vectors + messages
}

// Best returns the number of workers, up to MaxWorkers, at which Time is least,
// and the speed-up there.
func (c Machine) Best(t Tableau) (best int, speedUp float64) {
	best = 1
	for workers := 2; workers <= MaxWorkers; workers++ {
		if c.Time(t, workers) < c.Time(t, best) {
			best = workers
		}
	}
	if best == 1 {
		return 1, 1
	}
	return best, c.Time(t, 1) / c.Time(t, best)
}

// revisedPasses is what the revised method spends on a nonzero in an iteration,
// in passes over a dense entry in memory: the product with the matrix, and the
// solves with factors that are at least as full.
const revisedPasses = 2.5

// Crossover returns the share of nonzeros above which an iteration on the tableau
// is quicker than one of the revised method on one core. It may exceed 1. Fill in
// the factors, which the size does not foretell, makes the true share lower.
func (c Machine) Crossover(t Tableau, workers int) float64 {
	return c.Time(t, workers) / (revisedPasses * c.Memory * max(1, float64(t.Rows)*float64(t.Cols)))
}
