package pipeline

import (
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
)

// scenarioBytes returns the least that the method and its solution take.
func scenarioBytes(rows, cols int) float64 {
	const perRow, perColumn = 180, 70
	return perRow*float64(rows) + perColumn*float64(cols)
}

// roomForScenarios refuses a problem whose blocks would not fit.
func roomForScenarios(p *lp.Problem, limit memory.Limit) error {
	if p.Shape() != lp.TwoStage {
		return roomForGeneral(p, limit)
	}
	return limit.Check("a basis for every scenario", scenarioBytes(p.Rows(), p.Cols()), "draw fewer scenarios, or spread them over workers")
}

// haveSoundBounds reports, at little cost, whether p has stages in which no bounds cross.
func haveSoundBounds(p *lp.Problem) bool {
	if p.Shape() != lp.TwoStage {
		return false
	}
	inOrder := func(lower, upper float64) bool { return lower <= upper }
	sound := func(b *lp.Problem) bool {
		return slices.EqualFunc(b.ColLower, b.ColUpper, inOrder) && slices.EqualFunc(b.RowLower, b.RowUpper, inOrder)
	}
	reader := p.Stages.Reader()
	for s := range p.Stages.Count() {
		if !sound(&reader.Read(s).Problem) {
			return false
		}
	}
	return sound(&p.Stages.First)
}
