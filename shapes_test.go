package parplex_test

import (
	"errors"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/parplex/parplex"
)

// inEveryShape returns m, and copies of it that are wide and dense, without its names.
func inEveryShape(m *parplex.Model) []*parplex.Model {
	d := parplex.DenseData{Rows: m.Rows(), Columns: m.Columns(), Value: make([]float64, m.Rows()*m.Columns())}
	for i := range d.Rows {
		lower, upper := m.RowBounds(i)
		d.RowLower, d.RowUpper = append(d.RowLower, lower), append(d.RowUpper, upper)
	}
	w := parplex.WideData{Rows: d.Rows, RowLower: d.RowLower, RowUpper: d.RowUpper}
	w.Columns = func(yield func(parplex.Column) bool) {
		for _, c := range m.AllColumns() {
			if !yield(c) {
				return
			}
		}
	}
	for j, c := range m.AllColumns() {
		d.Cost = append(d.Cost, c.Cost)
		d.ColumnLower, d.ColumnUpper = append(d.ColumnLower, c.Bounds.Lower), append(d.ColumnUpper, c.Bounds.Upper)
		for k, i := range c.Rows {
			d.Value[j*d.Rows+i] = c.Values[k]
		}
	}
	all := []*parplex.Model{m, must(parplex.NewWideModel(w)), must(parplex.NewDenseModel(d))}
	for _, other := range all[1:] {
		other.SetSense(m.Sense())
		succeed(other.SetOffset(m.Offset()))
	}
	return all
}

// unnamedWorkshop has a bounded column with a zero, too.
func unnamedWorkshop() *parplex.Model {
	d := workshopData()
	d.RowNames, d.ColumnNames = nil, nil
	m := must(parplex.NewSparseModel(d))
	must(m.AddColumn("", 1, -2, 3, []int{1}, []float64{4}))
	m.SetSense(parplex.Maximize)
	return m
}

func TestShapesHaveTheSameContents(t *testing.T) {
	models := inEveryShape(unnamedWorkshop())
	for k, shape := range []parplex.Shape{parplex.ShapeGeneral, parplex.ShapeWide, parplex.ShapeDense} {
		expectEqual(t, "shape", models[k].Shape(), shape)
		expectEqual(t, "contents", contentsOf(t, models[k]), contentsOf(t, models[0]))
	}
}

func TestEveryShapeTakesEveryEdit(t *testing.T) {
	for name, edit := range map[string]func(*parplex.Model){
		"cost":          func(m *parplex.Model) { succeed(m.SetCost(0, 60)) },
		"column bounds": func(m *parplex.Model) { succeed(m.SetColumnBounds(1, 1, 10)) },
		"row bounds":    func(m *parplex.Model) { succeed(m.SetRowBounds(0, 0, 300)) },
		"column":        func(m *parplex.Model) { must(m.AddColumn("new", 50, 0, inf, []int{0, 1}, []float64{1, 9})) },
		"row":           func(m *parplex.Model) { must(m.AddRow("new", 0, 20, []int{0, 2}, []float64{1, 1})) },
	} {
		edited := unnamedWorkshop()
		edit(edited)
		want := verdict(t, edited, nil, parplex.Optimal).Objective()
		for _, m := range inEveryShape(unnamedWorkshop()) {
			before := verdict(t, m, &parplex.Options{Method: parplex.MethodSifting}, parplex.Optimal)
			values := maps.Collect(before.NonzeroValues())
			edit(m)
			expectEqual(t, name, contentsOf(t, m), contentsOf(t, edited))
			expectNear(t, name, verdict(t, m, &parplex.Options{Start: before.Basis()}, parplex.Optimal).Objective(), want)
			expectEqual(t, "the earlier result", maps.Collect(before.NonzeroValues()), values)
		}
	}
}

func TestWideColumnsAreSummedAndDefaulted(t *testing.T) {
	m := must(parplex.NewWideModel(parplex.WideData{Rows: 3, Columns: slices.Values([]parplex.Column{
		{Cost: 2, Rows: []int{2, 0, 2}},
		{Bounds: &parplex.Bounds{Lower: -1e30, Upper: 4}, Rows: []int{1, 0, 1}, Values: []float64{5, 7, -5}},
	})}))
	c := contentsOf(t, m)
	expectEqual(t, "matrix", c.Matrix, map[[2]int]float64{{0, 0}: 1, {2, 0}: 2, {0, 1}: 7})
	expectEqual(t, "costs and bounds", c.Numbers[6:], []float64{2, 0, inf, 0, -inf, 4})
}

func TestBadWideDataIsRefused(t *testing.T) {
	for want, c := range map[string]parplex.Column{
		"column 1: there is no row 2":      {Rows: []int{2}},
		"column 1: the cost is NaN":        {Cost: nan},
		"column 1: the lower bound is":     {Bounds: &parplex.Bounds{Lower: inf, Upper: inf}},
		"1 row indices but 0 values":       {Rows: []int{0}, Values: []float64{}},
		"in row 0, the coefficient is NaN": {Rows: []int{0}, Values: []float64{nan}},
	} {
		_, err := parplex.NewWideModel(parplex.WideData{Rows: 2, Columns: slices.Values([]parplex.Column{{}, c, {}})})
		expectModelError(t, err, want)
	}
	_, err := parplex.NewWideModel(parplex.WideData{Rows: 2})
	expectModelError(t, err, "iterator")
	_, err = parplex.NewWideModel(parplex.WideData{Rows: 2, RowLower: []float64{1}, Columns: slices.Values([]parplex.Column{})})
	expectModelError(t, err, "len(RowLower) is 1")
}

// table is a parplex.Matrix.
type table [][]float64

func (m table) Dims() (rows, columns int) { return len(m), len(m[0]) }
func (m table) At(i, j int) float64       { return m[i][j] }

func TestDenseLayoutsAgree(t *testing.T) {
	want := map[[2]int]float64{{0, 0}: 1, {0, 1}: 2, {1, 0}: 4, {1, 1}: 5, {1, 2}: 6}
	for _, d := range []parplex.DenseData{
		{Matrix: table{{1, 2, 0}, {4, 5, 6}}},
		{Rows: 2, Columns: 3, Value: []float64{1, 4, 2, 5, 0, 6}},
		{Rows: 2, Columns: 3, Value: []float64{1, 2, 0, 4, 5, 6}, ByRows: true},
	} {
		expectEqual(t, "matrix", contentsOf(t, must(parplex.NewDenseModel(d))).Matrix, want)
	}
}

func TestBadDenseDataIsRefused(t *testing.T) {
	for want, d := range map[string]parplex.DenseData{
		"len(Value) is 1":         {Rows: 2, Columns: 1, Value: []float64{1}},
		"there cannot be -1 rows": {Rows: -1, Columns: -1, Value: []float64{1}},
		"not both":                {Matrix: table{{1}}, Value: []float64{1}},
		"len(Cost) is 1":          {Matrix: table{{1, 2}}, Cost: []float64{1}},
		"column 1: in row 0, the coefficient is NaN": {Matrix: table{{1, nan}}},
	} {
		_, err := parplex.NewDenseModel(d)
		expectModelError(t, err, want)
	}
}

// identity is a parplex.Matrix that takes no memory.
type identity int

func (n identity) Dims() (rows, columns int) { return int(n), int(n) }

func (identity) At(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}

func TestMatrixThatCannotFitIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 30))
	_, err := parplex.NewDenseModel(parplex.DenseData{Matrix: identity(1_000_000)})
	expectModelError(t, err, "7.3 TiB")
	expectEqual(t, "too large", errors.Is(err, parplex.ErrTooLarge), true)
}

func TestMethodThatCannotFitIsRefusedWithItsSize(t *testing.T) {
	const columns = 200_000
	m := must(parplex.NewWideModel(parplex.WideData{Rows: 50, Columns: slices.Values(make([]parplex.Column, columns))}))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(16 << 20))
	for _, method := range []parplex.Method{parplex.MethodDual, parplex.MethodTableau} {
		if _, err := m.Solve(t.Context(), &parplex.Options{Method: method}); !errors.Is(err, parplex.ErrTooLarge) || !strings.Contains(err.Error(), " MiB, but") {
			t.Errorf("%s: %v", method, err)
		}
	}
}
