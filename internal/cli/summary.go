package cli

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/parplex/parplex"
)

// summary is what info prints. Scripts rely on its JSON names.
type summary struct {
	Name  string `json:"name"`
	Sense string `json:"sense"`
	size
	Shape          parplex.Shape `json:"shape"`
	Density        float64       `json:"density"`
	RowBounds      boundKinds    `json:"row_bounds"`
	ColumnBounds   boundKinds    `json:"column_bounds"`
	IntegerColumns int           `json:"integer_columns"`
	Ranges         struct {
		Matrix magnitudes `json:"matrix"`
		Cost   magnitudes `json:"cost"`
		Bounds magnitudes `json:"bounds"`
		RHS    magnitudes `json:"rhs"`
	} `json:"ranges"`
	Stages   *stagesSummary `json:"stages,omitempty"`
	Method   parplex.Method `json:"method"`
	Reason   string         `json:"reason"`
	Warnings []string       `json:"warnings"`
}

func summarize(model *parplex.Model) *summary {
	s := &summary{
		Name: model.Name(), Sense: model.Sense().String(), size: sizeOf(model), Shape: model.Shape(),
		IntegerColumns: countIntegers(model), Warnings: append([]string{}, model.Warnings()...),
	}
	s.Stages = summarizeStages(model)
	s.Density = float64(s.Nonzeros) / max(1, float64(s.Rows)*float64(s.Columns))
	s.Method, s.Reason = model.ChooseMethod()
	for i := range s.Rows {
		lower, upper := model.RowBounds(i)
		s.RowBounds.count(lower, upper)
		s.Ranges.RHS.include(lower, upper)
	}
	for _, c := range model.AllColumns() {
		s.ColumnBounds.count(c.Bounds.Lower, c.Bounds.Upper)
		s.Ranges.Bounds.include(c.Bounds.Lower, c.Bounds.Upper)
		s.Ranges.Cost.include(c.Cost)
		s.Ranges.Matrix.include(c.Values...)
	}
	return s
}

// size is the size of a model.
type size struct {
	Rows     int `json:"rows"`
	Columns  int `json:"columns"`
	Nonzeros int `json:"nonzeros"`
}

func sizeOf(model *parplex.Model) size {
	return size{Rows: model.Rows(), Columns: model.Columns(), Nonzeros: model.Nonzeros()}
}

func (s size) String() string {
	return counted(s.Rows, "row") + ", " + counted(s.Columns, "column") + ", " + counted(s.Nonzeros, "nonzero")
}

func countIntegers(model *parplex.Model) (n int) {
	for j := range model.Columns() {
		if model.IsInteger(j) {
			n++
		}
	}
	return n
}

// boundKinds counts rows or columns by the bounds that they have.
type boundKinds struct {
	Equal int `json:"equal"`
	Lower int `json:"lower"`
	Upper int `json:"upper"`
	Both  int `json:"both"`
	Free  int `json:"free"`
}

func (k *boundKinds) count(lower, upper float64) {
	switch hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0); {
	case lower == upper:
		k.Equal++
	case hasLower && hasUpper:
		k.Both++
	case hasLower:
		k.Lower++
	case hasUpper:
		k.Upper++
	default:
		k.Free++
	}
}

// describe lists the kinds that occur, given the words for Equal and for Both.
func (k *boundKinds) describe(equal, both string) string {
	words := []string{equal, "bounded below", "bounded above", both, "free"}
	var parts []string
	for kind, n := range []int{k.Equal, k.Lower, k.Upper, k.Both, k.Free} {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, words[kind]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

// magnitudes is the range of some finite, nonzero absolute values. Both ends
// are 0 if there are none.
type magnitudes struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func (m *magnitudes) include(values ...float64) {
	for _, v := range values {
		if v = math.Abs(v); (v < m.Min || v > m.Max) && v != 0 && !math.IsInf(v, 0) {
			m.Min, m.Max = min(cmp.Or(m.Min, v), v), max(m.Max, v)
		}
	}
}

func (m magnitudes) String() string {
	if m.Max == 0 {
		return "none"
	}
	return fmt.Sprintf("%g to %g", m.Min, m.Max)
}
