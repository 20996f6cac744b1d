package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format/scan"
)

// stagesSummary is what info adds for a two-stage model. Scripts rely on its JSON names.
type stagesSummary struct {
	Scenarios  int       `json:"scenarios"`
	FirstStage blockSize `json:"first_stage"`
	// Largest has the most rows, and the most columns, of any scenario.
	Largest     blockSize  `json:"largest_scenario"`
	Probability magnitudes `json:"probability"`
}

type blockSize struct {
	Rows    int `json:"rows"`
	Columns int `json:"columns"`
}

func (s blockSize) String() string {
	return counted(s.Rows, "row") + ", " + counted(s.Columns, "column")
}

// summarizeStages returns nil for a model of another shape.
func summarizeStages(model *parplex.Model) *stagesSummary {
	if model.Shape() != parplex.ShapeTwoStage {
		return nil
	}
	first := model.FirstStage()
	s := &stagesSummary{FirstStage: blockSize{first.EndRow, first.EndColumn}}
	for _, b := range model.Scenarios() {
		s.Scenarios++
		s.Largest = blockSize{max(s.Largest.Rows, b.EndRow-b.StartRow), max(s.Largest.Columns, b.EndColumn-b.StartColumn)}
		s.Probability.include(b.Probability)
	}
	return s
}

func (s *stagesSummary) addTo(t *table) {
	if s == nil {
		return
	}
	odds := "equally likely"
	if p := s.Probability; p.Min < p.Max {
		odds = fmt.Sprintf("of probability %.3g to %.3g", p.Min, p.Max)
	}
	t.add("First stage", "%s", s.FirstStage)
	t.add("Scenarios", "%d, %s; the largest has %s", s.Scenarios, odds, s.Largest)
}

// stagesReport is what solve adds for the optimum of a two-stage model. Scripts rely on its JSON names.
type stagesReport struct {
	FirstStage struct {
		Cost    float64      `json:"cost"`
		Columns []namedValue `json:"columns"`
	} `json:"first_stage"`
	Scenarios []scenarioCost `json:"scenarios"`
}

type namedValue struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

type scenarioCost struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
	Cost        float64 `json:"cost"`
}

// reportStages returns nil unless the result is the optimum of a two-stage model.
func reportStages(model *parplex.Model, result *parplex.Result) *stagesReport {
	if model.Shape() != parplex.ShapeTwoStage || result.Status() != parplex.Optimal {
		return nil
	}
	r, first := new(stagesReport), model.FirstStage()
	r.FirstStage.Cost, r.FirstStage.Columns = result.BlockCost(first), make([]namedValue, first.EndColumn)
	for j := range first.EndColumn {
		r.FirstStage.Columns[j] = namedValue{model.ColumnName(j), result.Value(j)}
	}
	for _, b := range model.Scenarios() {
		r.Scenarios = append(r.Scenarios, scenarioCost{b.Name, b.Probability, result.BlockCost(b)})
	}
	return r
}

func (r *stagesReport) addTo(t *table) {
	// shown is the most nonzero values of the decision that suit a terminal.
	const shown = 6
	if r == nil {
		return
	}
	var values []string
	for _, c := range r.FirstStage.Columns {
		if c.Value != 0 {
			values = append(values, fmt.Sprintf("%s = %.9g", scan.Printable(c.Name), c.Value))
		}
	}
	switch {
	case len(values) == 0:
		values = []string{"all zero"}
	case len(values) > shown:
		values = append(values[:shown], fmt.Sprintf("and %d more: see --solution", len(values)-shown))
	}
	t.add("First stage", "costs %.12g: %s", r.FirstStage.Cost, strings.Join(values, ", "))
	expected, least, most := 0.0, math.Inf(1), math.Inf(-1)
	for _, s := range r.Scenarios {
		expected, least, most = expected+s.Probability*s.Cost, min(least, s.Cost), max(most, s.Cost)
	}
	t.add("Scenarios", "%d, which cost from %.9g to %.9g, and %.12g in expectation", len(r.Scenarios), least, most, expected)
}
