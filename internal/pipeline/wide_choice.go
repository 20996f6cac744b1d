package pipeline

import (
	"fmt"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/wide"
)

const (
	// Sifting pays from siftingCols columns in all, and siftingRatio for each row.
	// Half that ratio will do for columns of ones, which get estimated duals.
	siftingCols, siftingRatio = 2000, 20
	// siftingEntries is the size from which the general shape takes gigabytes.
	siftingEntries = 1e8
	// choiceSample is the number of columns by which a problem is judged.
	choiceSample = 64
)

// prefersSifting reports whether Auto should sift, and why.
func prefersSifting(p *lp.Problem) (yes bool, reason string) {
	if p.Shape() == lp.Dense || p.Rows() == 0 || p.Cols() < max(siftingRatio/2*p.Rows(), siftingCols) {
		return false, ""
	}
	ratio := p.Cols() / p.Rows()
	ones, boxed := sampleColumns(p)
	// Boxed columns may rest at either bound in any number, which suits the dual
	// simplex and its bound flips; but not if a few of them fill every row.
	fewMove := !boxed || ones && meanRowBound(p) <= siftingRatio
	if p.Nonzeros() >= siftingEntries || fewMove && (ones || ratio >= siftingRatio) {
		return true, fmt.Sprintf("there are %d columns for each row, so few of them matter", ratio)
	}
	return false, ""
}

// sampleColumns reports whether most columns are of ones, and whether most have two bounds.
func sampleColumns(p *lp.Problem) (ones, boxed bool) {
	var onesCount, boxedCount int
	reader := p.ColumnReader()
	for k := range choiceSample {
		c := reader.Read(int(wide.Chance(k, 0) * float64(p.Cols())))
		if !slices.ContainsFunc(c.Values, func(v float64) bool { return v != 1 }) {
			onesCount++
		}
		if !math.IsInf(c.Upper-c.Lower, 0) {
			boxedCount++
		}
	}
	return 2*onesCount > choiceSample, 2*boxedCount > choiceSample
}

func meanRowBound(p *lp.Problem) (mean float64) {
	for i, lower := range p.RowLower {
		mean += math.Abs(wide.Home(lower, p.RowUpper[i])) / float64(p.Rows())
	}
	return mean
}
