package verify

// Nearly all columns of a wide problem rest at zero with a reduced cost that is
// far from the wrong sign. Such a column meets every condition and adds nothing
// to the gap, and plain arithmetic with a bound on its error can tell.

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// termError bounds what one product and its addition lose, relative to a sum's terms.
const termError = 0x1p-52

// prepareScreen sets the duals of the screen. A dual that needs its tolerance
// must be limited by every column of its row, so it is NaN there, and no such
// column passes. The other duals do without: none of them counts as noise.
func (du *duality) prepareScreen() {
	du.screen = slices.Clone(du.s.RowDual)
	for i, y := range du.s.RowDual {
		r := du.row(i)
		_, bound, _ := du.askedFor(&r, y)
		if y != 0 && (!r.restsOn(bound) || du.basis != nil && du.basis.Row[i] == lp.Basic) {
			du.screen[i] = math.NaN()
		} else {
			du.duals[i].noise = 0
		}
	}
}

// isPlainlyInOrder reports whether a column at its home needs no closer look.
func (du *duality) isPlainlyInOrder(c *lp.Column) bool {
	if c.Lower != 0 {
		return false
	}
	d, terms, y, values := c.Cost, math.Abs(c.Cost), du.screen, c.Values[:len(c.Rows)]
	for k, i := range c.Rows {
		product := values[k] * y[i]
		d, terms = d-product, terms+math.Abs(product)
	}
	return sense(du.p.Problem)*d > float64(len(values)+1)*termError*terms
}
