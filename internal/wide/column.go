package wide

import "math"

// Column is a column with its cost and bounds.
type Column struct {
	Cost, Lower, Upper float64
	Rows               []int32
	Values             []float64
}

// Home returns the value of a column about which a solution says nothing: its
// lower bound, or else its upper bound, or else zero.
func Home(lower, upper float64) float64 {
	switch {
	case !math.IsInf(lower, 0):
		return lower
	case !math.IsInf(upper, 0):
		return upper
	default:
		return 0
	}
}

// Slack returns how far a reduced cost is from making a column leave its home.
// It is negative if the column should leave, and infinite if it cannot.
func Slack(reduced, lower, upper float64) float64 {
	switch {
	case lower == upper:
		return math.Inf(1)
	case !math.IsInf(lower, 0):
		return reduced
	case !math.IsInf(upper, 0):
		return -reduced
	default:
		return -math.Abs(reduced)
	}
}

// Dot returns the product of the column with a vector by row.
func (c *Column) Dot(y []float64) (sum float64) {
	for e, i := range c.Rows {
		sum += c.Values[e] * y[i]
	}
	return sum
}

// Slack returns the column's slack under the duals y.
func (c *Column) Slack(y []float64) float64 { return Slack(c.Cost-c.Dot(y), c.Lower, c.Upper) }
