package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// parallelColumn is a column that was a multiple of another, its cost included.
// The other now stands for their sum.
type parallelColumn struct {
	gone, kept int32
	sum        sum
}

// mergeParallelColumns sees the columns of a class as sources of one good:
// column j supplies factor·x of it, at a price of cost/factor. Sources of equal
// price are merged, and one without limit dominates those that are dearer.
func (w *workspace) mergeParallelColumns() {
	w.forEachClass(w.a.colAxis(), func(class []member) {
		slices.SortFunc(class, func(a, b member) int {
			return cmp.Or(cmp.Compare(w.price(a), w.price(b)), cmp.Compare(a.line, b.line))
		})
		class = w.mergeEqualPrices(class)
		class = w.fixDominatedSources(class, 1)
		slices.Reverse(class)
		w.fixDominatedSources(class, -1)
	})
}

func (w *workspace) price(m member) float64 { return w.cols[m.line].cost / m.factor }

// mergeEqualPrices merges neighbours in a sorted class, and returns what remains.
func (w *workspace) mergeEqualPrices(class []member) []member {
	remaining := class[:1]
	for _, m := range class[1:] {
		kept := remaining[len(remaining)-1]
		if !w.mergeColumn(m.line, kept.line, m.factor/kept.factor) {
			remaining = append(remaining, m)
		}
	}
	return remaining
}

// mergeColumn merges two parallel columns if their costs are parallel too.
func (w *workspace) mergeColumn(gone, kept int32, factor float64) bool {
	if difference(w.cols[gone].cost, factor*w.cols[kept].cost) != 0 {
		return false
	}
	s := sum{w.cols[kept].interval, w.cols[gone].interval, factor}
	bounds := s.bounds()
	// A free sum may end nonbasic at zero, which both must then reach at a bound.
	if bounds.isFree() && s.first.at(s.first.rest())+factor*s.second.at(s.second.rest()) != 0 {
		return false
	}
	push(&w.undo, parallelColumnRule, &w.undo.parallelColumns, parallelColumn{gone, kept, s})
	w.deleteColumn(gone)
	w.setColumnBounds(kept, bounds)
	return true
}

// fixDominatedSources finds the first source that is unlimited in the direction
// 1 or -1, fixes those after it at their other end, and returns the rest.
func (w *workspace) fixDominatedSources(class []member, direction float64) []member {
	for k, source := range class[:len(class)-1] {
		if !w.makeUnlimited(source.line, direction*source.factor) {
			continue
		}
		remaining := class[:k+1]
		for _, m := range class[k+1:] {
			margin := math.Abs(m.factor) * difference(w.price(m), w.price(source))
			if !w.fixDominated(m.line, scaledStatus(lp.AtLower, direction*m.factor), margin) {
				remaining = append(remaining, m)
			}
		}
		return remaining
	}
	return class
}

// makeUnlimited reports whether column j has no bound in the direction of the
// given sign, after dropping one that the rows enforce. The last finite bound
// is never dropped, as the column might then end nonbasic at zero.
func (w *workspace) makeUnlimited(j int32, direction float64) bool {
	bounds := w.cols[j].interval
	if !isFinite(bounds.at(favoured(-direction))) {
		return true
	}
	if !isFinite(bounds.at(favoured(direction))) {
		return false
	}
	switch lower, upper := w.impliedSides(j); {
	case direction > 0 && upper:
		bounds.hi = inf
	case direction < 0 && lower:
		bounds.lo = -inf
	default:
		return false
	}
	w.setColumnBounds(j, bounds)
	return true
}

func (c *parallelColumn) undo(p *point) { c.sum.split(p.col, c.kept, p.col, c.gone) }
