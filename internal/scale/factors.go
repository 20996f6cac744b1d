package scale

import (
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/parplex/parplex/internal/sparse"
)

const (
	// wellScaled is the factor around 1 within which entries are left alone.
	wellScaled = 5
	// maxExponent bounds the factors, so that no finite number overflows.
	maxExponent = 60
)

func env(name string, v int) int {
	if n, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return n
	}
	return v
}

// matrixFactors returns the row and column factors for a, or nil if it needs
// none. Geometric passes centre each line's extreme entries around 1.
func matrixFactors(a *sparse.Matrix) (row, col []float64) {
	if env("SP", 6) < 0 || !slices.ContainsFunc(a.Value, func(v float64) bool { return math.Abs(v) > wellScaled || math.Abs(v)*wellScaled < 1 }) {
		return nil, nil
	}
	row, col = slices.Repeat([]float64{1}, a.Rows), slices.Repeat([]float64{1}, a.Cols)
	extremes := make([]extent, a.Rows)
	for range env("SP", 6) {
		scaleColumns(a, row, col, extent.centre)
		scaleRows(a, row, col, extremes, extent.centre)
	}
	switch env("SE", 0) {
	case 1:
		scaleColumns(a, row, col, extent.top)
	case 2:
		scaleRows(a, row, col, extremes, extent.top)
	case 3:
		scaleRows(a, row, col, extremes, extent.top)
		scaleColumns(a, row, col, extent.top)
	case 4:
		scaleColumns(a, row, col, extent.top)
		scaleRows(a, row, col, extremes, extent.top)
	}
	for _, factors := range [][]float64{row, col} {
		for i, f := range factors {
			factors[i] = powerOfTwo(f)
		}
	}
	return row, col
}

// extent is the least and the greatest magnitude in a line. They are kept as
// bits, which order like the magnitudes and compare without a branch.
type extent struct{ least, greatest uint64 }

var emptyExtent = extent{least: math.MaxUint64}

func (e extent) with(v float64) extent {
	bits := math.Float64bits(math.Abs(v))
	return extent{min(e.least, bits), max(e.greatest, bits)}
}

// centre returns the geometric mean of the extremes, and top the greater.
func (e extent) centre() float64 {
	return math.Sqrt(math.Float64frombits(e.least)) * math.Sqrt(e.top())
}

func (e extent) top() float64 { return math.Float64frombits(e.greatest) }

// factor returns the bounded factor that brings a line's size to 1.
func (e extent) factor(size func(extent) float64) float64 {
	if e.greatest == 0 {
		return 1
	}
	return math.Min(math.Max(1/size(e), 1.0/(1<<maxExponent)), 1<<maxExponent)
}

func scaleColumns(a *sparse.Matrix, row, col []float64, size func(extent) float64) {
	for j := range col {
		rows, values := a.Column(j)
		e := emptyExtent
		for k, i := range rows {
			e = e.with(values[k] * row[i])
		}
		col[j] = e.factor(size)
	}
}

func scaleRows(a *sparse.Matrix, row, col []float64, extremes []extent, size func(extent) float64) {
	extremes = sparse.Filled(extremes, a.Rows, emptyExtent)
	for j, c := range col {
		rows, values := a.Column(j)
		for k, i := range rows {
			extremes[i] = extremes[i].with(values[k] * c)
		}
	}
	for i, e := range extremes {
		row[i] = e.factor(size)
	}
}

// powerOfTwo returns the allowed power of two that is nearest to x in ratio.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(math.Min(x*math.Sqrt2, math.MaxFloat64))
	return math.Ldexp(1, min(max(exponent-1, -maxExponent), maxExponent))
}
