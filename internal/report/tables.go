package report

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/parplex/parplex"
)

// tableLength is the number of lines in a table of the largest.
const tableLength = 10

// table lists rows or columns by the size of one figure.
type table struct {
	Title, Note string
	// Heads are those of the name, the detail and the figure.
	Heads [3]string
	Lines []tableLine
}

type tableLine struct {
	Name, Detail, Figure string
	Length               float64
	Negative             bool
}

func tablesOf(model *parplex.Model, result *parplex.Result) []table {
	row := func(i int) (string, string) { return model.RowName(i), bounds(model.RowBounds(i)) }
	column := func(j int) (string, string) { return model.ColumnName(j), number(model.Cost(j), 6) }
	switch result.Status() {
	case parplex.Optimal:
		title, note, values := "Largest values", "The columns that are farthest from zero at the optimum.", result.NonzeroValues()
		if model.Shape() == parplex.ShapeTwoStage {
			title, note = "First-stage decisions", "The largest of those that are made before the scenario is known."
			values = each(model.FirstStage().EndColumn, result.Value)
		}
		return []table{
			{"Largest duals", "The change of the objective per unit of a row’s right-hand side.",
				[3]string{"Row", "Bounds", "Dual"}, largest(each(model.Rows(), result.Dual), row)},
			{title, note, [3]string{"Column", "Cost", "Value"}, largest(values, column)},
		}
	case parplex.Infeasible:
		return []table{{"Largest multipliers of the proof", "Weighted by such multipliers, the rows add up to a contradiction.",
			[3]string{"Row", "Bounds", "Multiplier"}, largest(each(model.Rows(), result.DualRay), row)}}
	case parplex.Unbounded:
		return []table{{"Largest steps of the ray", "The columns can move in these proportions for ever.",
			[3]string{"Column", "Cost", "Step"}, largest(each(model.Columns(), result.PrimalRay), column)}}
	}
	return nil // the duals of a stopped solve would be taken for prices
}

func each(count int, figure func(int) float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for k := range count {
			if !yield(k, figure(k)) {
				return
			}
		}
	}
}

// largest lists the figures of greatest magnitude, the earlier first among equals.
func largest(figures iter.Seq2[int, float64], describe func(int) (name, detail string)) (lines []tableLine) {
	type entry struct {
		index int
		value float64
	}
	var top []entry
	least := 0.0
	for k, v := range figures {
		if math.Abs(v) > least {
			top = append(top, entry{k, v})
			slices.SortStableFunc(top, func(a, b entry) int { return cmp.Compare(math.Abs(b.value), math.Abs(a.value)) })
			if len(top) >= tableLength {
				top, least = top[:tableLength], math.Abs(top[tableLength-1].value)
			}
		}
	}
	for _, e := range top {
		name, detail := describe(e.index)
		lines = append(lines, tableLine{label(name), detail, number(e.value, 6), percent(math.Abs(e.value), math.Abs(top[0].value)), e.value < 0})
	}
	return lines
}

func bounds(lower, upper float64) string {
	switch hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0); {
	case lower == upper:
		return "= " + number(lower, 6)
	case hasLower && hasUpper:
		return number(lower, 6) + " to " + number(upper, 6)
	case hasLower:
		return "≥ " + number(lower, 6)
	case hasUpper:
		return "≤ " + number(upper, 6)
	}
	return "free"
}
