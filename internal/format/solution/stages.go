package solution

// A two-stage model's solution lists the first stage and then each scenario, as the
// model does. Each layout adds the cost of every block. Those follow from the values,
// so that a reader passes over them.

import (
	"encoding/json"
	"strconv"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/lp"
)

const (
	firstStageKind, scenarioKind, probabilityKind = "first_stage", "scenario", "probability"

	firstStageTitle, scenariosTitle = "First-stage cost", "Scenarios: name, probability, cost"
)

func hasBlockCosts(m *lp.Model, s *lp.Solution) bool { return m.Stages != nil && hasPoint(m, s) }

func writeJSONBlocks(w *emit.Writer, m *lp.Model, s *lp.Solution) {
	if !hasBlockCosts(m, s) {
		return
	}
	t := m.Stages
	block := func(scenario, fromRow, fromCol int) {
		w.Text(`"cost": `)
		writeJSONNumber(w, s.BlockCost(&m.Problem, scenario))
		w.Text(`, "columns": [` + strconv.Itoa(fromCol) + ", " + strconv.Itoa(t.ColStart[scenario+1]) + "]")
		w.Text(`, "rows": [` + strconv.Itoa(fromRow) + ", " + strconv.Itoa(t.RowStart[scenario+1]) + "]}")
	}
	w.Text(",\n" + `  "` + firstStageKind + `": {`)
	block(lp.FirstStage, 0, 0)
	w.Text(",\n" + `  "scenarios": [`)
	for k, scenario := range t.Scenarios {
		if k > 0 {
			w.Text(",")
		}
		w.Line("")
		w.Text(`    {"name": `)
		name, _ := json.Marshal(m.ScenarioName(k)) // any string has a spelling
		w.Bytes(name)
		w.Text(`, "probability": `)
		w.Number(scenario.Probability)
		w.Text(", ")
		block(k, t.RowStart[k], t.ColStart[k])
	}
	w.Text("\n  ]")
}

func writeCSVBlocks(w *emit.Writer, m *lp.Model, s *lp.Solution) {
	if !hasBlockCosts(m, s) {
		return
	}
	record := func(kind string, name []byte, value float64) {
		beginRecord(w, kind, name)
		w.Number(value)
		w.Line(",,,")
	}
	record(firstStageKind, nil, s.BlockCost(&m.Problem, lp.FirstStage))
	for k, scenario := range m.Stages.Scenarios {
		name := csvNames.Repair(nil, []byte(m.ScenarioName(k)))
		record(scenarioKind, name, s.BlockCost(&m.Problem, k))
		record(probabilityKind, name, scenario.Probability)
	}
}

func writeTextBlocks(w *emit.Writer, m *lp.Model, s *lp.Solution) {
	if !hasBlockCosts(m, s) {
		return
	}
	w.Line(firstStageTitle)
	w.Number(s.BlockCost(&m.Problem, lp.FirstStage))
	w.Line("\n" + scenariosTitle)
	for k, scenario := range m.Stages.Scenarios {
		w.Bytes(textNames.Repair(nil, []byte(m.ScenarioName(k))))
		w.Text(" ")
		w.Number(scenario.Probability)
		w.Text(" ")
		w.Number(s.BlockCost(&m.Problem, k))
		w.Line("")
	}
}

// skipBlocks passes over the costs of the blocks, if the line opens them, and reads
// the line after. It reports whether there is one.
func (r *textReader) skipBlocks() bool {
	if !r.is(firstStageTitle) {
		return true
	}
	r.next() // the first stage's cost
	if !r.next() || !r.check(r.is(scenariosTitle), strconv.Quote(scenariosTitle)) {
		return false
	}
	for r.next() && len(r.fields) == 3 {
		continue
	}
	return r.err == nil
}
