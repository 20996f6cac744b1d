package blocks

import (
	"context"
	"math"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// Split is a problem in the two-stage shape, and the way back from it. It is the original
// with its rows and columns in another order: no number is rounded.
type Split struct {
	Problem *lp.Problem
	// The original of each row and column.
	rows, cols []int32
}

// splitter holds the original while its parts are read.
type splitter struct {
	*Split
	original           *lp.Problem
	rowStart, colStart []int         // of each part
	linkByRow          sparse.Matrix // the first stage's columns
	place              []int32       // of an original row, within the part that was read last
}

// Split gives p, whose partition this is, the two-stage shape. Its errors are those of ctx.
func (t *Partition) Split(ctx context.Context, p *lp.Problem) (*Split, error) {
	s := &splitter{Split: &Split{Problem: &lp.Problem{Offset: p.Offset, Maximize: p.Maximize}}, original: p, place: make([]int32, p.Rows())}
	s.rows, s.rowStart = groupBy(t.ofRow, t.Blocks+1)
	s.cols, s.colStart = groupBy(t.ofCol, t.Blocks+1)
	links := sparse.NewMatrix(p.Rows(), t.FirstCols, 0)
	for _, j := range s.colsOf(0) {
		rows, values := p.A.Column(int(j))
		links.Index, links.Value = append(links.Index, rows...), append(links.Value, values...)
		links.EndColumn()
	}
	s.linkByRow = links.Transpose()

	var first block
	s.read(0, 1, &first)
	first.A = first.linkByRow.Transpose()
	shared := templates{builder: lp.NewStagesBuilder(&first.Problem), bySize: map[[2]int][]*template{}}
	for k, weight := range s.weights() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		shared.add(s, k+1, weight)
	}
	s.Problem.SetStages(shared.builder.Finish())
	return s.Split, nil
}

func (s *splitter) rowsOf(part int) []int32 { return s.rows[s.rowStart[part]:s.rowStart[part+1]] }
func (s *splitter) colsOf(part int) []int32 { return s.cols[s.colStart[part]:s.colStart[part+1]] }

// minWeight keeps a cost that is divided by its weight from overflowing.
const minWeight = 0x1p-100

// weights guesses the probabilities, from each block's share of the largest costs.
// They are powers of two, so that costs are divided by them exactly.
func (s *splitter) weights() []float64 {
	weights, total := make([]float64, len(s.colStart)-2), 0.0
	for k := range weights {
		for _, j := range s.colsOf(k + 1) {
			weights[k] = max(weights[k], math.Abs(s.original.Cost[j]))
		}
		total += weights[k]
	}
	for k, largest := range weights {
		share := 1 / float64(len(weights))
		if largest > 0 {
			share = max(largest/total, minWeight)
		}
		weights[k] = math.Ldexp(1, int(math.Round(math.Log2(share))))
	}
	return weights
}

// block is a part as read. Its matrix is W, or empty in the first stage.
type block struct {
	lp.Problem
	linkByRow sparse.Matrix // T
}

// read reads a part in its present order, into storage that it reuses.
func (s *splitter) read(part int, weight float64, b *block) {
	p, rows, cols := s.original, s.rowsOf(part), s.colsOf(part)
	b.RowLower, b.RowUpper = gather(b.RowLower, p.RowLower, rows), gather(b.RowUpper, p.RowUpper, rows)
	b.ColLower, b.ColUpper = gather(b.ColLower, p.ColLower, cols), gather(b.ColUpper, p.ColUpper, cols)
	b.Cost = gather(b.Cost, p.Cost, cols)
	for j := range b.Cost {
		b.Cost[j] /= weight
	}
	b.linkByRow.Reset(s.linkByRow.Rows)
	for k, i := range rows {
		s.place[i] = int32(k)
		links, values := s.linkByRow.Column(int(i))
		b.linkByRow.Index, b.linkByRow.Value = append(b.linkByRow.Index, links...), append(b.linkByRow.Value, values...)
		b.linkByRow.EndColumn()
	}
	if b.A.Reset(len(rows)); part == 0 {
		return
	}
	for _, j := range cols {
		rows, values := p.A.Column(int(j))
		for k, i := range rows {
			b.A.Push(s.place[i], values[k])
		}
		b.A.EndColumn()
	}
}

// gather returns the listed entries of src, in the storage of dst.
func gather[T any](dst, src []T, list []int32) []T {
	dst = sparse.Resize(dst, len(list))
	for k, index := range list {
		dst[k] = src[index]
	}
	return dst
}

// scatter undoes a gather of all entries. It keeps nil.
func scatter[T any](src []T, list []int32) []T {
	if src == nil {
		return nil
	}
	dst := make([]T, len(src))
	for k, index := range list {
		dst[index] = src[k]
	}
	return dst
}

// Basis returns a basis of the original, which may be nil, as one of the split problem.
// It must have a status for every column.
func (s *Split) Basis(b *lp.Basis) *lp.Basis {
	if b == nil {
		return nil
	}
	return &lp.Basis{Col: gather(nil, b.Col, s.cols), Row: gather(nil, b.Row, s.rows)}
}

// RestoreBasis is the inverse of Basis.
func (s *Split) RestoreBasis(b *lp.Basis) *lp.Basis {
	if b = b.Expanded(s.Problem); b == nil {
		return nil
	}
	return &lp.Basis{Col: scatter(b.Col, s.cols), Row: scatter(b.Row, s.rows)}
}

// Restore returns a solution of the split problem as one of the original.
func (s *Split) Restore(solution *lp.Solution) *lp.Solution {
	restored := solution.Expanded(s.Problem)
	for _, byCol := range []*[]float64{&restored.ColValue, &restored.ColDual, &restored.Ray} {
		*byCol = scatter(*byCol, s.cols)
	}
	for _, byRow := range []*[]float64{&restored.RowValue, &restored.RowDual, &restored.Farkas} {
		*byRow = scatter(*byRow, s.rows)
	}
	restored.Basis = s.RestoreBasis(restored.Basis)
	return restored
}
