// Package shape holds the rule by which a model that is read gets its shape. The
// rule goes by the model's size alone, and not by its file or the threads.
package shape

import "github.com/parplex/parplex/internal/lp"

const (
	// A matrix is dense from one entry in so many, where 8 bytes for every entry
	// are about what 12 for every nonzero are.
	denseOneIn = 2
	// With fewer rows a dense matrix is better stored as wide, if it is that too.
	denseRows = 64
	// With fewer entries, or columns, any shape is small and quick.
	denseNonzeros, wideCols = 1 << 17, 1 << 14
	// From so many columns for each row, pricing is most of the work.
	wideRatio = 100
)

// Of returns the shape for a matrix of the given size.
func Of(rows int, cols, nonzeros int64) lp.Shape {
	isDense := nonzeros >= denseNonzeros && denseOneIn*nonzeros >= int64(rows)*cols
	isWide := rows > 0 && cols >= max(wideCols, wideRatio*int64(rows))
	switch {
	case isDense && (rows >= denseRows || !isWide):
		return lp.Dense
	case isWide:
		return lp.Wide
	default:
		return lp.General
	}
}

// Settle converts a general problem for which the rule has another shape.
func Settle(p *lp.Problem) {
	if p.Shape() != lp.General {
		return
	}
	switch Of(p.Rows(), int64(p.Cols()), p.Nonzeros()) {
	case lp.Dense:
		*p = *p.AsDense()
	case lp.Wide:
		*p = *p.AsWide()
	default:
	}
}
