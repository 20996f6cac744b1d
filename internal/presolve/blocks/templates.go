package blocks

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

const (
	// changeShare is the share of a template's entries, as a divisor, that a block may
	// change. Blocks that differ more are hardly the same LP, or not in the same order.
	changeShare = 4
	// maxRivals is the number of templates of its size with which a block is compared.
	maxRivals = 4
)

// templates stores each block as changes to an earlier one, where those are few.
type templates struct {
	builder *lp.StagesBuilder
	bySize  map[[2]int][]*template
	block   block
	changes []lp.Change
	column  []float64 // zero between uses
	colours colouring
}

// template is a block that later ones may be changes to.
type template struct {
	block
	index   int
	palette *palette // set when first needed
}

// add appends a part as a scenario. It may reorder the part's rows and columns.
func (t *templates) add(s *splitter, part int, weight float64) {
	s.read(part, weight, &t.block)
	size := [2]int{t.block.Rows(), t.block.Cols()}
	rivals := t.bySize[size]
	for _, reorder := range []bool{false, true} {
		for _, rival := range rivals {
			if reorder {
				t.align(rival, s.rowsOf(part), s.colsOf(part))
				s.read(part, weight, &t.block)
			}
			if t.compare(&rival.block) {
				t.builder.AddScenario(rival.index, weight, t.changes)
				return
			}
		}
	}
	own := &template{block: t.block}
	own.index, t.block = t.builder.AddTemplate(&lp.Recourse{Problem: own.Problem, T: own.linkByRow.Transpose()}), block{}
	t.builder.AddScenario(own.index, weight, nil)
	if len(rivals) < maxRivals {
		t.bySize[size] = append(rivals, own)
	}
}

// align puts the block's rows and columns where the template has their likes.
func (t *templates) align(to *template, rows, cols []int32) {
	if to.palette == nil {
		to.palette = t.colours.paletteOf(&to.block)
	}
	rowPlaces, colPlaces := t.colours.places(&t.block, to.palette)
	copy(rows, scatter(rows, rowPlaces))
	copy(cols, scatter(cols, colPlaces))
}

// compare lists where the block differs from one of its size, and reports false if
// its matrices do so too much.
func (t *templates) compare(with *block) bool {
	b := &t.block
	t.changes = t.changes[:0]
	t.compareVector(lp.PartCost, b.Cost, with.Cost)
	t.compareVector(lp.PartColLower, b.ColLower, with.ColLower)
	t.compareVector(lp.PartColUpper, b.ColUpper, with.ColUpper)
	t.compareVector(lp.PartRowLower, b.RowLower, with.RowLower)
	t.compareVector(lp.PartRowUpper, b.RowUpper, with.RowUpper)
	limit := len(t.changes) + (with.A.Nonzeros()+with.linkByRow.Nonzeros())/changeShare
	return t.compareMatrix(lp.PartW, &b.A, &with.A, limit) && t.compareMatrix(lp.PartT, &b.linkByRow, &with.linkByRow, limit)
}

func (t *templates) compareVector(part lp.Part, values, old []float64) {
	for k, v := range values {
		switch {
		case v == old[k]:
		case part == lp.PartRowLower || part == lp.PartRowUpper:
			t.note(part, int32(k), 0, v)
		default:
			t.note(part, 0, int32(k), v)
		}
	}
}

// compareMatrix reports false once the changes are more than a limit.
func (t *templates) compareMatrix(part lp.Part, a, old *sparse.Matrix, limit int) bool {
	t.column = sparse.Zeroed(t.column, a.Rows)
	for j := 0; j < a.Cols && len(t.changes) <= limit; j++ {
		oldRows, oldValues := old.Column(j)
		for k, i := range oldRows {
			t.column[i] = oldValues[k]
		}
		rows, values := a.Column(j)
		for k, i := range rows {
			if values[k] != t.column[i] {
				t.note(part, i, int32(j), values[k])
			}
			t.column[i] = 0
		}
		for _, i := range oldRows {
			if t.column[i] != 0 {
				t.note(part, i, int32(j), 0)
			}
			t.column[i] = 0
		}
	}
	return len(t.changes) <= limit
}

func (t *templates) note(part lp.Part, row, col int32, value float64) {
	if part == lp.PartT { // which is stored by rows here
		row, col = col, row
	}
	t.changes = append(t.changes, lp.Change{Part: part, Place: lp.Place{Row: row, Col: col}, Value: value})
}
