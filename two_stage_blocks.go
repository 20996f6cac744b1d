package parplex

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Block is the first stage of a two-stage model, or one of its scenarios. If an SMPS
// model has more stages, a scenario is an outcome of the second with all that follows it.
type Block struct {
	// Name is that of a scenario, or its number if it was given none.
	Name string
	// Probability is the weight of its costs in the objective, and 1 for the first stage.
	Probability float64
	// Its rows in the model are those from StartRow up to EndRow, and likewise its columns.
	StartRow, EndRow       int
	StartColumn, EndColumn int

	stages   *lp.Stages
	scenario int
}

// FirstStage returns the block that the model begins with. It is empty unless the
// model has the [ShapeTwoStage].
func (m *Model) FirstStage() Block {
	t := m.data.Stages
	if t == nil {
		return Block{}
	}
	return Block{Probability: 1, EndRow: t.RowStart[0], EndColumn: t.ColStart[0], stages: t, scenario: lp.FirstStage}
}

// Scenarios returns the blocks that follow the first stage. There are none unless the
// model has the [ShapeTwoStage], which any edit but that of its name, sense or offset ends.
func (m *Model) Scenarios() []Block {
	t := m.data.Stages
	if t == nil {
		return nil
	}
	blocks := make([]Block, t.Count())
	for s := range blocks {
		blocks[s] = Block{
			Name: m.data.ScenarioName(s), Probability: t.Scenarios[s].Probability,
			StartRow: t.RowStart[s], EndRow: t.RowStart[s+1], StartColumn: t.ColStart[s], EndColumn: t.ColStart[s+1],
			stages: t, scenario: s,
		}
	}
	return blocks
}

// Column returns the column of the model that a column of [TwoStageData.Core] is in
// this block. One of the first stage is the same in all.
func (b Block) Column(core int) int {
	return inBlock("column", core, b.firstStage().Cols(), b.StartColumn, b.EndColumn)
}

// Row is [Block.Column] for a row.
func (b Block) Row(core int) int {
	return inBlock("row", core, b.firstStage().Rows(), b.StartRow, b.EndRow)
}

func (b Block) firstStage() *lp.Problem {
	if b.stages == nil {
		return new(lp.Problem)
	}
	return &b.stages.First
}

func inBlock(kind string, core, first, start, end int) int {
	if 0 <= core && core < first {
		return core
	}
	mustBeIndex(kind, core, first+end-max(start, first))
	return start + core - first
}

// BlockCost returns what the columns of a block cost at the point, before that is
// weighted by its probability. The weighted costs and the offset sum to the objective.
// It is NaN without a point, or for a block of another model.
func (s *Solution) BlockCost(b Block) float64 {
	if b.stages == nil || b.stages != s.model.Stages || !hasPoint(&s.data) {
		return math.NaN()
	}
	return s.data.BlockCost(&s.model.Problem, b.scenario)
}
