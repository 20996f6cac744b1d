package refine

// Likewise a value passes if it is within the tolerance of its bound. But where a row is
// nearly a combination of the tight ones, mending it takes a vast step in the duals, or
// none will do, and the model is infeasible.

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// greatestLoss tries to mend the violations of the refined solution s of a minimisation.
func (k *kernel) greatestLoss(s *lp.Solution) Drift {
	var violations []suspect
	consider := func(v variable) {
		if missed := min(max(v.value, v.lower), v.upper) - v.value; math.Abs(missed) > dataRounding*math.Abs(v.value) {
			violations = append(violations, suspect{v, missed})
		}
	}
	for _, j := range k.cols {
		consider(k.column(s, j))
	}
	for i := range s.RowValue {
		consider(k.row(s, i))
	}
	return greatest(violations, func(v suspect) float64 { return k.loss(s, v) })
}

// loss is 0 if the violation is no more than the rounding of the data could make it.
func (k *kernel) loss(s *lp.Solution, v suspect) float64 {
	weights := k.weights(v.variable)
	price, terms := math.Inf(1), 0.0
	// A unit of the other variable changes the violated one by the rate.
	offer := func(other variable, rate, multiplier float64) {
		if direction := math.Copysign(1, rate*v.amount); rate != 0 && other.room(direction) > 0 {
			price = min(price, max(0, direction*multiplier)/math.Abs(rate))
		}
	}
	for _, i := range k.rows {
		offer(k.row(s, i), weights[i], s.RowDual[i])
	}
	for j, c := range k.p.Columns() {
		other, combined := k.column(s, j), sum{}.less(c.Rows, c.Values, weights)
		if terms += combined.terms * math.Abs(other.value); s.Basis.ColStatus(k.p, j) != lp.Basic {
			offer(other, combined.Value(), s.ReducedCost(j, c))
		}
	}
	if math.Abs(v.amount) <= dataRounding*terms {
		return 0
	}
	return math.Abs(v.amount) * price
}

// weights returns the combination of rows in which v is the only basic variable.
func (k *kernel) weights(v variable) []float64 {
	weights, ofBasics := make([]float64, k.p.Rows()), make([]float64, len(k.cols))
	if v.IsRow {
		weights[v.Index] = -1
	}
	reader := k.p.ColumnReader()
	for place, j := range k.cols {
		if c := reader.Read(j); v.IsRow {
			ofBasics[place] = sum{}.less(c.Rows, c.Values, weights).Value() * k.colScale[place]
		} else if j == v.Index {
			ofBasics[place] = k.colScale[place]
		}
	}
	k.solveTransposed(ofBasics)
	for place, i := range k.rows {
		weights[i] = ofBasics[place] * k.rowScale[place]
	}
	return weights
}
