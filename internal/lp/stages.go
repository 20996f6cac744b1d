package lp

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// Stages holds a two-stage problem without forming its extensive form:
//
//	minimise    c·x + p₁ q₁·y₁ + … + pₙ qₙ·yₙ
//	subject to  A x            within its bounds
//	            Tₛ x + Wₛ yₛ   within its bounds, for each scenario s
//
// Rows and columns are numbered through the first stage and then through each
// scenario. A scenario is a template with a few numbers replaced, and scenarios
// that replace the same places share one Pattern. Costs are stored without the
// weights p, but a Solution is that of the extensive form: its duals carry them.
//
// The fields are for reading. A StagesBuilder makes them, and nothing changes them.
type Stages struct {
	// First has the general shape. Its Offset and Maximize, and those of the
	// templates, are not used: the whole Problem has them.
	First     Problem
	Templates []Recourse
	Patterns  []Pattern
	Scenarios []Scenario
	// Values has the numbers of every scenario, one for each place of its pattern.
	Values []float64
	// Scenario s has the rows from RowStart[s] up to RowStart[s+1], and likewise
	// the columns. So the first stage ends at RowStart[0] and ColStart[0].
	RowStart, ColStart []int
}

// Recourse is the second stage in one scenario, with its own rows and columns
// numbered from 0. Its Problem has the general shape, and W for its matrix.
type Recourse struct {
	Problem
	// T has the rows of the scenario and the columns of the first stage.
	T sparse.Matrix
}

// Scenario is one block of the second stage.
type Scenario struct {
	// Probability is the weight of the costs. It is positive. The weights need not
	// sum to 1: blocks that were found in a plain model may all have the weight 1.
	Probability float64
	Pattern     int // in Stages.Patterns
	Offset      int // of its numbers in Stages.Values
}

// Part names one of the arrays of a Recourse.
type Part uint8

// The parts, in the order in which a Pattern lists them.
const (
	PartCost Part = iota
	PartColLower
	PartColUpper
	PartRowLower
	PartRowUpper
	PartW
	PartT
	partCount
)

// Place is a number within a Part. Of a vector, the index that it lacks is 0.
type Place struct{ Row, Col int32 }

// Pattern lists the places at which scenarios differ from their template.
type Pattern struct {
	Template int // in Stages.Templates
	// Places from Start[part] up to Start[part+1] are those of a part, in the order
	// of columns and then of rows. A template need have no entry at a place of a matrix.
	Places []Place
	Start  [partCount + 1]int
}

// FirstStage stands for the first stage among the indices of scenarios.
const FirstStage = -1

// Count returns the number of scenarios.
func (t *Stages) Count() int { return len(t.Scenarios) }

// Rows returns the number of rows in the extensive form.
func (t *Stages) Rows() int { return t.RowStart[t.Count()] }

// Cols returns the number of columns in the extensive form.
func (t *Stages) Cols() int { return t.ColStart[t.Count()] }

// scenarioOfCol returns the scenario that has column j, or FirstStage.
func (t *Stages) scenarioOfCol(j int) int { return blockOf(t.ColStart, j) }

func blockOf(start []int, k int) int {
	if len(start) > 1 && start[0] <= k && start[0] < start[1] { // most often the scenarios are of one size
		if s := (k - start[0]) / (start[1] - start[0]); s+1 < len(start) && start[s] <= k && k < start[s+1] {
			return s
		}
	}
	after, _ := slices.BinarySearch(start, k+1)
	return after - 1
}

// TemplateIndex returns the index of the template of scenario s.
func (t *Stages) TemplateIndex(s int) int { return t.Patterns[t.Scenarios[s].Pattern].Template }

// Template returns the template of scenario s.
func (t *Stages) Template(s int) *Recourse { return &t.Templates[t.TemplateIndex(s)] }

// Changes returns where, and with what, scenario s replaces a part of its template.
// A zero in a matrix removes the entry.
func (t *Stages) Changes(s int, part Part) ([]Place, []float64) {
	scenario := &t.Scenarios[s]
	pattern := &t.Patterns[scenario.Pattern]
	from, to := pattern.Start[part], pattern.Start[part+1]
	return pattern.Places[from:to], t.Values[scenario.Offset+from : scenario.Offset+to]
}

// Varies reports whether scenario s changes any part from one to another, both included.
func (t *Stages) Varies(s int, first, last Part) bool {
	start := &t.Patterns[t.Scenarios[s].Pattern].Start
	return start[first] < start[last+1]
}

// Share reports whether two scenarios make the same changes to a part of the
// same template. It costs as much as those changes are many.
func (t *Stages) Share(a, b int, part Part) bool {
	placesA, valuesA := t.Changes(a, part)
	placesB, valuesB := t.Changes(b, part)
	return t.TemplateIndex(a) == t.TemplateIndex(b) && slices.Equal(valuesA, valuesB) && slices.Equal(placesA, placesB)
}

// Slice returns the first stage with the scenarios from one index up to another,
// at their present weights. It keeps nothing alive that only the others need.
func (t *Stages) Slice(from, to int) *Stages {
	b := NewStagesBuilder(&t.First)
	templates, patterns := map[int]int{}, map[int]int{}
	for _, scenario := range t.Scenarios[from:to] {
		pattern := t.Patterns[scenario.Pattern]
		if _, known := templates[pattern.Template]; !known {
			templates[pattern.Template] = b.AddTemplate(&t.Templates[pattern.Template])
		}
		if _, known := patterns[scenario.Pattern]; !known {
			pattern.Template = templates[pattern.Template]
			patterns[scenario.Pattern] = len(b.stages.Patterns)
			b.stages.Patterns = append(b.stages.Patterns, pattern)
		}
		b.stages.Values = append(b.stages.Values, t.Values[scenario.Offset:][:len(pattern.Places)]...)
		b.endScenario(patterns[scenario.Pattern], scenario.Probability, nil)
	}
	return b.Finish()
}

// negated returns the stages with the opposite costs.
func (t *Stages) negated() *Stages {
	n := *t
	n.First.Cost = negated(t.First.Cost)
	n.Templates, n.Values = slices.Clone(t.Templates), slices.Clone(t.Values)
	for k := range n.Templates {
		n.Templates[k].Cost = negated(t.Templates[k].Cost)
	}
	for s := range n.Scenarios {
		_, costs := n.Changes(s, PartCost)
		for k, c := range costs {
			costs[k] = -c
		}
	}
	return &n
}

// SetStages gives p the two-stage shape, with these rows and columns.
func (p *Problem) SetStages(t *Stages) {
	*p = Problem{A: sparse.Matrix{Rows: t.Rows(), Cols: t.Cols()}, Stages: t, Offset: p.Offset, Maximize: p.Maximize}
	p.RowLower, p.RowUpper = t.rowBounds(PartRowLower), t.rowBounds(PartRowUpper)
}

// rowBounds returns one side's bounds of all rows.
func (t *Stages) rowBounds(part Part) []float64 {
	all := append(make([]float64, 0, t.Rows()), *t.First.vector(part)...)
	for s := range t.Scenarios {
		all = append(all, *t.Template(s).vector(part)...)
		t.overwrite(all[t.RowStart[s]:], s, part)
	}
	return all
}

// overwrite makes the changes of scenario s to a copy of one of its template's vectors.
func (t *Stages) overwrite(vector []float64, s int, part Part) {
	places, values := t.Changes(s, part)
	for k, place := range places {
		vector[place.Row+place.Col] = values[k]
	}
}

// vector returns the array of a part that is no matrix.
func (p *Problem) vector(part Part) *[]float64 {
	return [...]*[]float64{&p.Cost, &p.ColLower, &p.ColUpper, &p.RowLower, &p.RowUpper}[part]
}

// matrix returns W or T.
func (r *Recourse) matrix(part Part) *sparse.Matrix {
	if part == PartT {
		return &r.T
	}
	return &r.A
}
