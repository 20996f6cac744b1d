package plan

// The solver's choices must not depend on the number of ranks, or the pivots
// would. The orientation is chosen for a small group, where that of the tall
// tableau, whose long columns every rank works on, has begun to lose.
const orientationWorkers = 4

// transposedSaving is the share of the time that the dual's tableau must save, as
// it is slower to load and to check.
const transposedSaving = 0.2

// maxTransposedGrowth limits the entries that ranges and boxes may add to the
// dual's tableau, and so keeps the memory in bounds.
const maxTransposedGrowth = 1.25

// Orient returns the cheaper of a problem's tableau and that of its dual, which has
// a row for each of its columns, and dualCols columns.
func Orient(rows, cols, dualCols int) Tableau {
	straight, dual := Tableau{Rows: rows, Cols: cols}, Tableau{Rows: cols, Cols: dualCols, Transposed: true}
	if rows > cols && float64(dualCols) <= maxTransposedGrowth*float64(rows) &&
		typical.Time(dual, orientationWorkers) < (1-transposedSaving)*typical.Time(straight, orientationWorkers) {
		return dual
	}
	return straight
}

// halfFull caps the fixed crossover. Above it the revised method's copies take
// more memory than the tableau, whose thinnest shapes the model overrates.
const halfFull = 0.5

// FixedCrossover is the Crossover of one worker on a typical machine.
func FixedCrossover(t Tableau) float64 { return min(typical.Crossover(t, 1), halfFull) }

// FixedBest is the Best number of workers on a typical machine.
func FixedBest(t Tableau) int {
	best, _ := typical.Best(t)
	return best
}
