package parplex_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/parplex/parplex"
)

// orchardData is examples/orchard.sto, stated through the library.
func orchardData(t *testing.T) parplex.TwoStageData {
	t.Helper()
	core, err := parplex.ReadFile(t.Context(), "examples/orchard.cor", &parplex.ReadOptions{Format: parplex.FormatMPS})
	if err != nil {
		t.Fatal(err)
	}
	const apples, demand, contract, spot = 1, 3, 0, 2
	d := parplex.TwoStageData{Core: core, FirstRows: 1, FirstColumns: 2}
	for _, harvest := range [][3]float64{{0.75, -1, 45}, {0.25, -0.7, 80}} {
		for _, market := range [][2]float64{{0.3, 60}, {0.5, 100}, {0.2, 150}} {
			d.Scenarios = append(d.Scenarios, parplex.Scenario{
				Probability:  harvest[0] * market[0],
				Costs:        map[int]float64{spot: harvest[2]},
				Coefficients: map[[2]int]float64{{apples, contract}: harvest[1]},
				RowBounds:    map[int]parplex.Bounds{demand: {Lower: -1e30, Upper: market[1]}},
			})
		}
	}
	return d
}

func builtOrchard(t *testing.T) *parplex.Model {
	t.Helper()
	m, err := parplex.NewTwoStageModel(orchardData(t))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func spelledAsMPS(t *testing.T, m *parplex.Model) string {
	t.Helper()
	var text strings.Builder
	if _, err := m.Write(&text, parplex.FormatMPS); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestABuiltTwoStageModelIsTheOneThatIsRead(t *testing.T) {
	read, err := parplex.ReadFile(t.Context(), "examples/orchard.sto", nil)
	if err != nil {
		t.Fatal(err)
	}
	m := builtOrchard(t)
	if got, want := spelledAsMPS(t, m), spelledAsMPS(t, read); got != want || m.Shape() != parplex.ShapeTwoStage {
		t.Fatalf("built as %s\n%s\nread\n%s", m.Shape(), got, want)
	}
	last := m.Scenarios()[5]
	if j, found := m.ColumnIndex("JUICE@5"); !found || j != last.Column(3) || m.RowName(last.Row(3)) != "DEMAND@5" || last.Row(0) != 0 || m.Cost(j) != -4.5 {
		t.Errorf("JUICE@5 is column %d of %+v", j, last)
	}
	r, err := m.Solve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	total := r.BlockCost(m.FirstStage())
	for _, b := range m.Scenarios() {
		total += b.Probability * r.BlockCost(b)
	}
	if math.Abs(total+3300) > 1e-9 || math.Abs(r.BlockCost(last)+6600) > 1e-9 || !math.IsNaN(r.BlockCost(read.FirstStage())) {
		t.Errorf("the blocks cost %v, and the last %v", total, r.BlockCost(last))
	}
}

func TestAnEditOfATwoStageModelTakesEffect(t *testing.T) {
	for name, edit := range map[string]func(*parplex.Model) error{
		"row bounds":    func(m *parplex.Model) error { return m.SetRowBounds(6, 0, 10) },
		"cost":          func(m *parplex.Model) error { return m.SetCost(5, -100) },
		"column bounds": func(m *parplex.Model) error { return m.SetColumnBounds(5, 0, 10) },
		"coefficient":   func(m *parplex.Model) error { return m.SetCoefficient(6, 5, 2) },
		"deletion":      func(m *parplex.Model) error { return m.DeleteColumns(3) },
		"row": func(m *parplex.Model) error {
			_, err := m.AddRow("", 0, 10, []int{5}, []float64{1})
			return err
		},
	} {
		m := builtOrchard(t)
		plain, err := parplex.Read(t.Context(), strings.NewReader(spelledAsMPS(t, m)), nil)
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(edit(m), edit(plain)); err != nil {
			t.Fatal(err)
		}
		if got, want := spelledAsMPS(t, m), spelledAsMPS(t, plain); got != want || m.Scenarios() != nil {
			t.Errorf("%s: got\n%s\nwanted\n%s", name, got, want)
		}
	}
}

func TestFaultsInTwoStageData(t *testing.T) {
	type data = parplex.TwoStageData
	for want, spoil := range map[string]func(*data){
		"model: there is no Core":                        func(d *data) { d.Core = nil },
		"model: there are 0 scenarios":                   func(d *data) { d.Scenarios = nil },
		"cannot have 5 rows and 2 columns":               func(d *data) { d.FirstRows = 5 },
		"row 1, column 2: a row of the first stage uses": func(d *data) { d.FirstRows = 2 },
		"in scenario 1: the probability is NaN":          func(d *data) { d.Scenarios[1].Probability = math.NaN() },
		"column 0: in scenario 2: the column is in the":  func(d *data) { d.Scenarios[2].Costs[0] = 1 },
		"in scenario 0: the cost is +Inf":                func(d *data) { d.Scenarios[0].Costs[3] = math.Inf(1) },
		"in scenario 0: there is no row 4":               func(d *data) { d.Scenarios[0].RowBounds[4] = parplex.Bounds{} },
		"in scenario 0: there is no column -1":           func(d *data) { d.Scenarios[0].Coefficients[[2]int{1, -1}] = 1 },
		"in scenario 0: the lower bound is +Inf":         func(d *data) { d.Scenarios[0].ColumnBounds = map[int]parplex.Bounds{2: {Lower: math.Inf(1)}} },
	} {
		d := orchardData(t)
		spoil(&d)
		if _, err := parplex.NewTwoStageModel(d); !errors.As(err, new(*parplex.ModelError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, wanted %q", err, want)
		}
	}
}
