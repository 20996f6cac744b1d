package parplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/parplex/parplex"
)

var inf, nan = math.Inf(1), math.NaN()

// must unwraps a call that the test does not expect to fail.
func must[T any](v T, err error) T {
	succeed(err)
	return v
}

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

// workshop returns a maximisation whose optimum is 2200, at (24, 14).
func workshop() *parplex.Model {
	m := must(parplex.NewSparseModel(workshopData()))
	m.SetSense(parplex.Maximize)
	return m
}

func workshopData() parplex.SparseData {
	return parplex.SparseData{
		Rows: 2, Columns: 2, ByRows: true,
		Start: []int{0, 2, 4}, Index: []int{0, 1, 0, 1}, Value: []float64{5, 20, 10, 15},
		Cost: []float64{45, 80}, ColumnNames: []string{"chairs", "tables"},
		RowUpper: []float64{400, 450}, RowNames: []string{"wood", "hours"},
	}
}

// contents is all that a model's accessors tell.
type contents struct {
	Sense   parplex.Sense
	Offset  float64
	Names   []string
	Numbers []float64
	Matrix  map[[2]int]float64
}

func contentsOf(t *testing.T, m *parplex.Model) contents {
	t.Helper()
	c := contents{Sense: m.Sense(), Offset: m.Offset(), Matrix: map[[2]int]float64{}}
	nonzeros := m.Nonzeros()
	for i := range m.Rows() {
		lower, upper := m.RowBounds(i)
		c.Names, c.Numbers = append(c.Names, m.RowName(i)), append(c.Numbers, lower, upper)
	}
	for j := range m.Columns() {
		lower, upper := m.ColumnBounds(j)
		c.Names, c.Numbers = append(c.Names, m.ColumnName(j)), append(c.Numbers, m.Cost(j), lower, upper)
		for i, v := range m.ColumnEntries(j) {
			c.Matrix[[2]int{i, j}] = v
		}
	}
	if nonzeros != len(c.Matrix) || m.Nonzeros() != nonzeros {
		t.Fatalf("Nonzeros gives %d and then %d, for %d distinct entries", nonzeros, m.Nonzeros(), len(c.Matrix))
	}
	return c
}

func expectEqual(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestMixedBuildingSumsRepeatsAndDropsZeros(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var m parplex.Model
		want := map[[2]int]float64{}
		for range random.IntN(30) {
			addRandomLine(random, &m, want)
			if random.IntN(8) == 0 {
				expectEqual(t, "matrix so far", contentsOf(t, &m).Matrix, want)
			}
		}
		expectEqual(t, "matrix", contentsOf(t, &m).Matrix, want)
	}
}

// addRandomLine adds a row or a column to the model, and its sums to the matrix.
func addRandomLine(random *rand.Rand, m *parplex.Model, matrix map[[2]int]float64) {
	size, across := [2]int{m.Rows(), m.Columns()}, random.IntN(2)
	var index []int
	var values []float64
	for range random.IntN(2*size[across] + 1) {
		at, v := size, float64(random.IntN(5)-2)
		at[across] = random.IntN(size[across])
		index, values = append(index, at[across]), append(values, v)
		if matrix[at] += v; matrix[at] == 0 {
			delete(matrix, at)
		}
	}
	if across == 0 {
		must(m.AddColumn("", 1, 0, 1, index, values))
	} else {
		must(m.AddRow("", 0, 1, index, values))
	}
}

func TestMixedBuildingAllocatesLinearly(t *testing.T) {
	allocated := func(n int) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		var m parplex.Model
		for k := range n {
			must(m.AddRow("", 0, 1, []int{k - 1}[:min(k, 1)], []float64{1}[:min(k, 1)]))
			must(m.AddColumn("", 1, 0, 1, []int{k}, []float64{1}))
		}
		m.ColumnEntries(0)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if growth := allocated(40_000) / allocated(4_000); growth > 20 {
		t.Errorf("ten times the model allocates %.0f times the memory", growth)
	}
}

func TestCompressedRowsAndColumnsAgree(t *testing.T) {
	d := workshopData()
	byRows := contentsOf(t, must(parplex.NewSparseModel(d)))
	d.ByRows, d.Start, d.Index, d.Value = false, []int{0, 3, 5}, []int{1, 0, 1, 0, 1}, []float64{4, 5, 6, 20, 15}
	m := must(parplex.NewSparseModel(d))
	clear(d.Value)
	clear(d.Cost)
	expectEqual(t, "by columns", contentsOf(t, m), byRows)
	expectEqual(t, "defaults", byRows.Numbers, []float64{-inf, 400, -inf, 450, 45, 0, inf, 80, 0, inf})
}

func TestHugeBoundsAreInfinite(t *testing.T) {
	m := workshop()
	must(m.AddRow("", -1e20, 1e30, nil, nil))
	must(m.AddColumn("", 0, -1e21, 1e20, nil, nil))
	succeed(m.SetRowBounds(0, -1e20, 9e19))
	succeed(m.SetColumnBounds(0, -9e19, 1e20))
	expectEqual(t, "bounds", contentsOf(t, m).Numbers,
		[]float64{-inf, 9e19, -inf, 450, -inf, inf, 45, -9e19, inf, 80, 0, inf, 0, -inf, inf})
}

func TestBadEditIsRefusedAndChangesNothing(t *testing.T) {
	m := workshop()
	only := func(_ int, err error) error { return err }
	one := []float64{1}
	for _, c := range []struct {
		err  error
		want string
	}{
		{only(m.AddColumn("x", nan, 0, 1, nil, nil)), `column 2 ("x"): the cost is NaN`},
		{only(m.AddColumn("", -1e20, 0, 1, nil, nil)), "column 2: the cost is -1e+20"},
		{only(m.AddColumn("", 0, inf, inf, nil, nil)), "lower bound is +Inf"},
		{only(m.AddColumn("", 0, 0, nan, nil, nil)), "upper bound is NaN"},
		{only(m.AddColumn("", 0, 0, 1, []int{2}, one)), "no row 2"},
		{only(m.AddColumn("", 0, 0, 1, []int{0, 1}, one)), "2 row indices but 1 values"},
		{only(m.AddColumn("chairs", 0, 0, 1, []int{0}, one)), "duplicate name: column 0"},
		{only(m.AddRow("r", nan, 1, nil, nil)), `row 2 ("r"): the lower bound is NaN`},
		{only(m.AddRow("", 0, -1e20, nil, nil)), "upper bound is -1e+20"},
		{only(m.AddRow("", 0, 1, []int{-1}, one)), "no column -1"},
		{only(m.AddRow("", 0, 1, []int{0, 1}, []float64{1, inf})), "in column 1, the coefficient is +Inf"},
		{only(m.AddRow("", 0, 1, []int{0, 0}, []float64{inf, -inf})), "coefficient is NaN"},
		{only(m.AddRow("hours", 0, 1, nil, nil)), "duplicate name: row 1"},
		{only(m.AddRow(strings.Repeat("n", 1<<17), 0, 1, nil, nil)), "a name has at most"},
		{m.SetOffset(inf), "model: the offset is +Inf"},
		{m.SetCost(2, 1), "no column 2"},
		{m.SetCost(0, nan), "cost is NaN"},
		{m.SetColumnBounds(-1, 0, 1), "no column -1"},
		{m.SetColumnBounds(0, 1e20, inf), "lower bound is 1e+20"},
		{m.SetRowBounds(2, 0, 1), "no row 2"},
		{m.SetRowBounds(0, 0, nan), "upper bound is NaN"},
	} {
		expectModelError(t, c.err, c.want)
	}
	expectEqual(t, "model", contentsOf(t, m), contentsOf(t, workshop()))
	must(m.AddColumn("x", 0, 0, 1, nil, nil)) // the refused name is still free
}

func TestBadSparseDataIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*parplex.SparseData){
		"-1 rows":           func(d *parplex.SparseData) { d.Rows = -1 },
		"at most":           func(d *parplex.SparseData) { d.Columns = math.MaxInt },
		"len(Start) is 0":   func(d *parplex.SparseData) { d.Start = nil },
		"must rise":         func(d *parplex.SparseData) { d.Start[1] = 5 },
		"rise from 0":       func(d *parplex.SparseData) { d.Start[0] = 1 },
		"to len(Index)":     func(d *parplex.SparseData) { d.Start[2] = 3 },
		"len(Value) is 3":   func(d *parplex.SparseData) { d.Value = d.Value[1:] },
		"len(Cost) is 0":    func(d *parplex.SparseData) { d.Cost = []float64{} },
		"len(RowLower)":     func(d *parplex.SparseData) { d.RowLower = []float64{1} },
		"no column 2":       func(d *parplex.SparseData) { d.Index[3] = 2 },
		"duplicate name":    func(d *parplex.SparseData) { d.RowNames[1] = "wood" },
		"coefficient is Na": func(d *parplex.SparseData) { d.Value[0] = nan },
	} {
		d := workshopData()
		spoil(&d)
		_, err := parplex.NewSparseModel(d)
		expectModelError(t, err, want)
	}
}

func expectModelError(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*parplex.ModelError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a ModelError with %q", err, want)
	}
	if errors.Is(err, parplex.ErrDuplicateName) != strings.HasPrefix(want, "duplicate name") {
		t.Errorf("errors.Is misjudges whether %q is a duplicate name", err)
	}
}

func TestDefaultNamesStayUnique(t *testing.T) {
	var m parplex.Model
	for _, name := range []string{"", "R3", "R3_", "", "", "R00"} {
		must(m.AddRow(name, 0, 1, nil, nil))
	}
	want := []string{"R0", "R3", "R3_", "R3__", "R4", "R00"}
	expectEqual(t, "names", contentsOf(t, &m).Names, want)
	for i, name := range want {
		if got, found := m.RowIndex(name); !found || got != i {
			t.Errorf("RowIndex(%q) = %d, %t, want %d", name, got, found, i)
		}
		_, err := m.AddRow(name, 0, 1, nil, nil)
		expectModelError(t, err, "duplicate name")
	}
	for _, name := range []string{"", "R", "R1", "R6", "R-1", "R+0", "C0"} {
		if i, found := m.RowIndex(name); found {
			t.Errorf("RowIndex(%q) finds row %d", name, i)
		}
	}
}
